"""Incidents and decisions, as they are read."""

from functools import cached_property
from typing import Any

from django.utils import timezone
from django_filters import CharFilter, ChoiceFilter, FilterSet, NumberFilter
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.filters import Search, Time, TrueOrFalse
from departments.api.views import NumberedRecords
from incidents.api.answer_schema import AnswerSerializer, ShortfallSerializer
from incidents.dispatch.ledgers import ledger_of, units_that_went
from incidents.dispatch.places import open_places
from incidents.dispatch.silence import response_limit, silent
from incidents.dispatch.steps import units_on
from incidents.models import Commitment, Decision, Incident, IncidentEvent
from incidents.record.packing import unpack
from incidents.record.replaying import ReplayVerdict, replay
from incidents.resolving.answers import qualifiers_json
from runcards.engine.ledger import Origin, Place, PlaceState


class CommitmentSerializer(serializers.ModelSerializer):
    unit = serializers.CharField(source="code")

    class Meta:
        model = Commitment
        fields = [
            *("unit", "purpose", "fills", "due", "crew", "decision"),
            *("committed_at", "en_route_at", "on_scene_at", "released_at", "released_because"),
        ]


class IncidentEventSerializer(serializers.ModelSerializer):
    kind = serializers.CharField(help_text=f"One of: {', '.join(IncidentEvent.Kind.values)}.")

    class Meta:
        model = IncidentEvent
        fields = ["kind", "at", "text", "by", "officer", "rank", "reason", "decision"]


class PlaceSerializer(serializers.Serializer):
    number = serializers.IntegerField(help_text="It keeps this when its unit is replaced.")
    resource = serializers.CharField(source="need.resource")
    role = serializers.SerializerMethodField(help_text="Its job, such as RIT, which stays with it.")
    response_type = serializers.SerializerMethodField(help_text="How its unit drives, if not as the call does.")
    state = serializers.ChoiceField([choice.value for choice in PlaceState])
    unit = serializers.CharField(help_text="The unit that holds it, or held it last. Empty if it is open.")
    origin = serializers.ChoiceField([choice.value for choice in Origin])
    alarm = serializers.IntegerField(help_text="The lowest alarm at which the card needs it. 0 if the card does not.")
    reason = serializers.CharField(help_text="Why it is open or waived.")

    def get_response_type(self, place: Place) -> str | None:
        return place.need.qualifiers.response_type or None

    def get_role(self, place: Place) -> str | None:
        return place.need.qualifiers.role or None


class CoverSerializer(serializers.Serializer):
    unit = serializers.CharField()
    station = serializers.CharField()


class IncidentSerializer(serializers.ModelSerializer):
    kind = serializers.CharField(help_text=f"One of: {', '.join(Incident.Kind.values)}.")
    units = serializers.SerializerMethodField(help_text="Those on it now. For a past call, those that went.")
    silent = serializers.SerializerMethodField(help_text="Those that are not en route within the policy's time.")
    shortfalls = serializers.SerializerMethodField(help_text="Places that are still open.")

    class Meta:
        model = Incident
        fields = [
            *("cad_id", "call_type", "alarm", "response_type", "priority", "address", "latitude", "longitude"),
            *("opened_at", "reported_at", "closed_at", "kind", "units", "silent", "shortfalls"),
        ]

    def get_units(self, incident: Incident) -> list[str]:
        return units_that_went(incident) if incident.kind == Incident.Kind.PAST else units_on(incident)

    def get_silent(self, incident: Incident) -> list[str]:
        return [row.code for row in silent(incident.commitments.all(), self._response_limit, timezone.now())]

    @cached_property
    def _response_limit(self) -> int | None:
        return response_limit(self.context["view"].department, timezone.now())

    @extend_schema_field(ShortfallSerializer(many=True))
    def get_shortfalls(self, incident: Incident) -> list[dict[str, Any]]:
        places = open_places(incident)
        return [
            {"resource": gap.place.resource, "count": gap.place.count, "reason": gap.reason}
            | qualifiers_json(gap.place.qualifiers)
            for gap in places
        ]


class WholeIncidentSerializer(IncidentSerializer):
    commitments = CommitmentSerializer(many=True, help_text="Every unit that was ever on it.")
    timeline = IncidentEventSerializer(source="events", many=True)
    places = serializers.SerializerMethodField(help_text="All that it needs or has needed.")
    extras = serializers.SerializerMethodField(help_text="Units that respond uncommitted.")
    continuing = serializers.SerializerMethodField(help_text="The unit that goes on after a reduction.")
    alarm_name = serializers.SerializerMethodField(help_text="What the policy calls its alarm level.")
    move_ups = serializers.SerializerMethodField(help_text="The units that cover a station for it. They are not on it.")

    class Meta:
        model = Incident
        fields = [
            *IncidentSerializer.Meta.fields,
            "alarm_name",
            "places",
            "move_ups",
            "extras",
            "continuing",
            "commitments",
            "timeline",
        ]

    def to_representation(self, incident: Incident) -> dict[str, Any]:
        self.ledger = ledger_of(incident)
        return super().to_representation(incident)

    @extend_schema_field(PlaceSerializer(many=True))
    def get_places(self, incident: Incident) -> Any:
        return PlaceSerializer(self.ledger.places, many=True).data

    @extend_schema_field(CoverSerializer(many=True))
    def get_move_ups(self, incident: Incident) -> Any:
        return CoverSerializer(self.ledger.covers.values(), many=True).data

    def get_alarm_name(self, incident: Incident) -> str | None:
        return self.ledger.summary.alarm_name or None

    def get_extras(self, incident: Incident) -> list[str]:
        return list(self.ledger.extras)

    def get_continuing(self, incident: Incident) -> str | None:
        return self.ledger.continuing.unit if self.ledger.continuing else None


class IncidentFilters(FilterSet):
    open = TrueOrFalse("closed_at", "isnull")
    short = TrueOrFalse(method="with_shortfall", help_text="True for those with an open shortfall.")
    kind = ChoiceFilter(choices=Incident.Kind.choices)
    call_type = CharFilter("call_type", "iexact", help_text="The policy's name for it.")
    unit = CharFilter("commitments__code", "iexact", distinct=True, help_text="A unit that was ever on it.")
    since = Time("opened_at", "gte", help_text="Opened at or after this time.")
    until = Time("opened_at", "lt", help_text="Opened before this time.")
    search = Search("cad_id", "address", "call_type", help_text="Part of the CAD id, address or call type.")

    def with_shortfall(self, rows: Any, name: str, value: bool) -> Any:
        return rows.exclude(open_places=[]) if value else rows.filter(open_places=[])


class DecisionSerializer(serializers.ModelSerializer):
    cad_id = serializers.CharField(source="incident.cad_id")
    revision = serializers.IntegerField(source="revision.number")
    sha256 = serializers.CharField(source="revision.sha256")

    class Meta:
        model = Decision
        fields = ["id", "cad_id", "at", "revision", "sha256", "engine", "libraries"]


class WholeDecisionSerializer(DecisionSerializer):
    given = serializers.SerializerMethodField(help_text="The call, units' states, fleet and staffing, as it had them.")
    answer = serializers.SerializerMethodField()

    class Meta:
        model = Decision
        fields = [*DecisionSerializer.Meta.fields, "given", "answer"]

    def get_given(self, decision: Decision) -> dict[str, Any]:
        return {**unpack(decision.given), "fleet": unpack(decision.fleet.packed), "duty": unpack(decision.duty.packed)}

    @extend_schema_field(AnswerSerializer)
    def get_answer(self, decision: Decision) -> dict[str, Any]:
        return unpack(decision.answer)


class ReplaySerializer(serializers.Serializer):
    verdict = serializers.ChoiceField(ReplayVerdict.choices)
    detail = serializers.CharField()
    differences = serializers.ListField(child=serializers.CharField(), help_text="Fields that are not as recorded.")
    answer = serializers.JSONField(allow_null=True, help_text="What the engine answers today.")


class DecisionFilters(FilterSet):
    cad_id = CharFilter("incident__cad_id")
    revision = NumberFilter("revision__number", min_value=0, max_value=10**9, decimal_places=0)
    since = Time("at", "gte")
    until = Time("at", "lt")


@extend_schema(tags=["Incidents"])
class Decisions(NumberedRecords):
    """The decision record, oldest first."""

    queryset = Decision.objects.select_related("incident", "revision")
    filterset_class = DecisionFilters

    def get_serializer_class(self) -> Any:
        return WholeDecisionSerializer if self.detail else DecisionSerializer

    @extend_schema(summary="Replay a decision", responses=ReplaySerializer)
    @action(detail=True)
    def replay(self, request: Request, **kwargs: str) -> Response:
        """Checks its seal, and gives its inputs to the engine again. It changes nothing."""
        return Response(ReplaySerializer(replay(self.get_object())).data)
