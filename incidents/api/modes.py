"""Asking for a mode and ending it. A key cannot approve one."""

from typing import Any

from django.utils import timezone
from django_filters import CharFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.fields import LocalTime, Text
from common.api.filters import TrueOrFalse
from departments.api.views import NumberedRecords
from incidents.api.steps import StepRequest, details_from
from incidents.models import ModePeriod
from incidents.models.mode import in_force_at
from incidents.modes import end_mode, request_mode
from runcards.engine.warnings import code_of


class ModeRequest(StepRequest):
    mode = Text()
    reason = Text(max_length=500)
    starts_at = LocalTime(required=False, help_text="The default is as soon as it is approved.")
    ends_at = LocalTime()


class ModePeriodSerializer(serializers.ModelSerializer):
    state = serializers.SerializerMethodField(help_text=f"One of: {', '.join(ModePeriod.State.values)}.")
    warnings = serializers.SerializerMethodField()
    warning_codes = serializers.SerializerMethodField()

    class Meta:
        model = ModePeriod
        fields = [
            *("id", "mode", "state", "reason", "starts_at", "ends_at"),
            *("requested_at", "requested_by", "approved_at", "approved_by", "ended_by", "warnings", "warning_codes"),
        ]

    def get_state(self, period: ModePeriod) -> str:
        return period.state_at(timezone.now())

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

    queryset = ModePeriod.objects.all()
    serializer_class = ModePeriodSerializer
    filterset_class = ModeFilters

    @extend_schema(
        summary="Ask for a mode", request=ModeRequest, responses={201: ModePeriodSerializer, 200: ModePeriodSerializer}
    )
    def create(self, request: Request, slug: str) -> Response:
        """It takes effect when the role that the policy names has approved it in the admin."""
        values, warnings = ModeRequest.read(request.data)
        period, repeated = request_mode(
            department=self.department,
            mode=values["mode"],
            starts_at=values.get("starts_at"),
            ends_at=values["ends_at"],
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
