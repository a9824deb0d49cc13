"""Asking for a mode and ending it. A key cannot approve one."""

from typing import Any

from django.utils import timezone
from django_filters import CharFilter, FilterSet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.fields import LocalTime, Text
from common.api.filters import TrueOrFalse
from departments.api.views import NumberedRecords
from incidents.api.steps import StepRequest, details_from
from incidents.mode_groups import replacements
from incidents.models import ModePeriod
from incidents.models.mode import in_force_at
from incidents.modes import end_mode, request_mode
from runcards.engine.warnings import code_of


class ModeRequest(StepRequest):
    mode = Text()
    reason = Text(max_length=500)
    starts_at = LocalTime(required=False, help_text="The default is as soon as it is approved.")
    ends_at = LocalTime(required=False, help_text="Required, unless `until_further_notice` is true.")
    until_further_notice = serializers.BooleanField(required=False, help_text="It runs until it is ended or replaced.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        is_open_ended = attrs.get("until_further_notice", False)
        if is_open_ended and "ends_at" in attrs:
            message = "This could mean that it ends then, or that it runs until further notice. Give only one."
            raise ValidationError({"ends_at": [message]})
        if not is_open_ended and "ends_at" not in attrs:
            raise ValidationError({"ends_at": ["This field is required, unless until_further_notice is true."]})
        return attrs


class ReplacementSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="period.pk")
    mode = serializers.CharField(source="period.mode")
    ends_at = serializers.DateTimeField(source="at")

    class Meta:
        ref_name = "ReplacedMode"


class ModePeriodSerializer(serializers.ModelSerializer):
    state = serializers.SerializerMethodField(help_text=f"One of: {', '.join(ModePeriod.State.values)}.")
    ends_at = serializers.DateTimeField(source="until", allow_null=True, help_text="Null means until further notice.")
    replaces = serializers.SerializerMethodField(
        help_text="The periods of its group that it ends. While it waits for approval, those that it would end."
    )
    replaced_by = serializers.IntegerField(
        source="replaced_by_id", allow_null=True, help_text="The period of its group that takes over at `ends_at`."
    )
    warnings = serializers.SerializerMethodField()
    warning_codes = serializers.SerializerMethodField()

    class Meta:
        model = ModePeriod
        fields = [
            *("id", "mode", "state", "reason", "starts_at", "ends_at", "replaces", "replaced_by"),
            *("requested_at", "requested_by", "approved_at", "approved_by", "ended_by", "warnings", "warning_codes"),
        ]

    def get_state(self, period: ModePeriod) -> str:
        return period.state_at(timezone.now())

    @extend_schema_field(ReplacementSerializer(many=True))
    def get_replaces(self, period: ModePeriod) -> Any:
        endings = [ending for ending in replacements(period, timezone.now()) if ending.replaced_by == period]
        return ReplacementSerializer(endings, many=True).data

    def get_warnings(self, period: ModePeriod) -> list[str]:
        return self.context.get("warnings", [])

    def get_warning_codes(self, period: ModePeriod) -> list[str]:
        return [code_of(warning) for warning in self.get_warnings(period)]


class ModeFilters(FilterSet):
    mode = CharFilter("mode", "iexact")
    in_force = TrueOrFalse(method="on_now")

    def on_now(self, rows: Any, name: str, value: bool) -> Any:
        return rows.filter(in_force_at(timezone.now()) if value else ~in_force_at(timezone.now()))


@extend_schema(tags=["Incidents"])
class Modes(NumberedRecords):
    """Periods for which a mode was asked, newest first."""

    queryset = ModePeriod.objects.select_related("replaced_by").prefetch_related("replaced")
    serializer_class = ModePeriodSerializer
    filterset_class = ModeFilters

    @extend_schema(
        summary="Ask for a mode", request=ModeRequest, responses={201: ModePeriodSerializer, 200: ModePeriodSerializer}
    )
    def create(self, request: Request, slug: str) -> Response:
        """It takes effect when the role that the policy names has approved it in the admin.

        At that moment it ends any other mode of its group, which `replaces` lists.
        """
        values, warnings = ModeRequest.read(request.data)
        period, repeated = request_mode(
            department=self.department,
            mode=values["mode"],
            starts_at=values.get("starts_at"),
            ends_at=values.get("ends_at"),
            request_details=details_from(values, warnings),
            actor=self.actor,
            now=timezone.now(),
        )
        return Response(ModePeriodSerializer(period, context={"warnings": warnings}).data, 200 if repeated else 201)

    @extend_schema(summary="End a mode, or withdraw the request", request=StepRequest)
    @action(methods=["post"], detail=True)
    def end(self, request: Request, **kwargs: str) -> Response:
        period = self.get_object()
        values, warnings = StepRequest.read(request.data)
        end_mode(period=period, request_details=details_from(values, warnings), actor=self.actor, now=timezone.now())
        return Response(ModePeriodSerializer(period, context={"warnings": warnings}).data)
