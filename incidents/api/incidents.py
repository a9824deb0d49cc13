"""Opening, reading and changing an incident."""

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.fields import Choice, Text, WholeNumber
from departments.api.views import Records
from incidents.api.records import IncidentFilters, IncidentSerializer, WholeIncidentSerializer
from incidents.api.steps import (
    DECIDED,
    IDEMPOTENCY_KEY,
    DecidedSerializer,
    SendingRequest,
    details_from,
    reply,
    with_request_id,
)
from incidents.dispatch.balance import change_call
from incidents.dispatch.opening import open_incident
from incidents.models import Incident
from incidents.resolving.calls import CallRequest, call_from

CHANGEABLE = ("call_type", "address", "zones", "conditions", "occupancy", "alarm")


def _priority() -> WholeNumber:
    return WholeNumber(
        min_value=1, max_value=9, required=False, help_text="1 is the most urgent. It overrides the call type's."
    )


class IncidentRequest(CallRequest):
    cad_id = Text(max_length=64, help_text="CAD's own id for the incident.")
    priority = _priority()
    kind = Choice(
        Incident.Kind.choices,
        required=False,
        help_text="A `drill` or a `past` call commits and notifies nobody. A past call's `units` are those that went.",
    )

    def validate_cad_id(self, cad_id: str) -> str:
        if "/" in cad_id or not cad_id.strip(".") or not cad_id.isprintable():
            raise ValidationError("It goes in the incident's routes, so it cannot hold “/” or be only dots.")
        return cad_id


class ChangeRequest(SendingRequest, CallRequest):
    """What is left out stays, except that another address drops the old position, zones and occupancy."""

    call_type = Text(required=False, help_text="Alarms and classes that were asked for stand.")
    priority = _priority()
    at = modes = None  # type: ignore[assignment]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.keys().isdisjoint((*CHANGEABLE, "priority", "latitude", "longitude")):
            raise ValidationError(f"Give a position, or one of: {', '.join(CHANGEABLE)}, priority.")
        return super().validate(attrs)


class SwapSerializer(serializers.Serializer):
    unit = serializers.CharField()
    replaces = serializers.CharField()
    saves_seconds = serializers.IntegerField(allow_null=True, help_text="Null where units rank by station order.")


class CorrectedSerializer(DecidedSerializer):
    closer = SwapSerializer(
        many=True, help_text="When the call has moved: free units that are now closer. None is sent."
    )

    class Meta:
        ref_name = "Corrected"


@extend_schema(tags=["Incidents"])
class Incidents(Records):
    """Incidents, newest first. One read by its CAD id has its timeline."""

    queryset = Incident.objects.prefetch_related("commitments")
    filterset_class = IncidentFilters
    lookup_field = "cad_id"

    def get_serializer_class(self) -> Any:
        return WholeIncidentSerializer if self.detail else IncidentSerializer

    def named(self, rows: QuerySet[Any], name: str) -> QuerySet[Any]:
        return rows.filter(cad_id=name)

    @extend_schema(summary="Open an incident", request=IncidentRequest, responses=DECIDED)
    def create(self, request: Request, slug: str) -> Response:
        """Answers as `resolve` does, and commits the units. The same request again is a 200, and another a 409."""
        now = timezone.now()
        values, warnings = IncidentRequest.read(request.data)
        call, call_warnings = call_from(values, self.department, now)
        request_details = details_from(with_request_id(values, request), warnings + call_warnings)
        arguments = {name: values[name] for name in ("cad_id", "priority", "kind") if name in values}
        step = open_incident(
            department=self.department,
            call=call,
            request_details=request_details,
            actor=self.actor,
            now=now,
            **arguments,
        )
        return reply(step, request_details)

    @extend_schema(
        summary="Change the call", parameters=[IDEMPOTENCY_KEY], request=ChangeRequest, responses=CorrectedSerializer
    )
    def partial_update(self, request: Request, slug: str, cad_id: str) -> Response:
        """Sends only what the new card needs beyond all that the incident has had.

        `surplus` names the units that it no longer needs.
        """
        now = timezone.now()
        values, warnings = ChangeRequest.read(request.data)
        call, _ = call_from({"call_type": "", **values}, self.department, now)
        changes = {name: getattr(call, name) for name in CHANGEABLE if name in values}
        if call.alarm_name:
            changes["alarm_name"] = call.alarm_name
        if call.point:
            changes["point"] = call.point
        if "priority" in values:
            changes["priority"] = values["priority"]
        request_details = details_from(with_request_id(values, request), warnings)
        step = change_call(
            department=self.department,
            cad_id=cad_id,
            changes=changes,
            request_details=request_details,
            actor=self.actor,
            now=now,
        )
        # A correction that was stored before `closer` existed offers nobody when it is retried.
        return reply(step, request_details, status=200, closer=(step.answer or {}).get("closer", []))
