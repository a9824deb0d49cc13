"""Opening, reading and changing an incident."""

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from departments.api.fields import Text
from departments.api.views import Records
from incidents.api.records import IncidentFilters, IncidentSerializer, WholeIncidentSerializer
from incidents.api.steps import DECIDED, DecidedSerializer, SendingRequest, ask_from, reply
from incidents.calls import CallRequest, call_from
from incidents.dispatch.balance import change_call
from incidents.dispatch.opening import open_incident
from incidents.models import Incident

CHANGEABLE = ("call_type", "address", "zones", "conditions", "occupancy", "alarm")


class IncidentRequest(CallRequest):
    cad_id = Text(max_length=64, help_text="CAD's own id for the incident.")

    def validate_cad_id(self, cad_id: str) -> str:
        if "/" in cad_id or not cad_id.strip(".") or not cad_id.isprintable():
            raise ValidationError("It goes in the incident's routes, so it cannot hold “/” or be only dots.")
        return cad_id


class ChangeRequest(SendingRequest, CallRequest):
    """What is left out stays, except that a new address drops the old position, zones and occupancy."""

    call_type = Text(required=False, help_text="A new type starts at the first alarm, unless `alarm` is given.")
    at = modes = None  # type: ignore[assignment]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.keys().isdisjoint((*CHANGEABLE, "latitude", "longitude")):
            raise ValidationError(f"Give a position, or one of: {', '.join(CHANGEABLE)}.")
        return super().validate(attrs)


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
        call, doubts = call_from(values, self.department, now)
        ask, cad_id = ask_from(values, warnings + doubts), values["cad_id"]
        outcome = open_incident(
            department=self.department, cad_id=cad_id, call=call, ask=ask, actor=self.actor, now=now
        )
        return reply(outcome, ask)

    @extend_schema(summary="Change the call", request=ChangeRequest, responses=DecidedSerializer)
    def partial_update(self, request: Request, slug: str, cad_id: str) -> Response:
        """Sends the balance of the new card. `surplus` names the units that it no longer needs."""
        now = timezone.now()
        values, warnings = ChangeRequest.read(request.data)
        call, _ = call_from({"call_type": "", **values}, self.department, now)
        changes = {name: getattr(call, name) for name in CHANGEABLE if name in values}
        changes |= {"point": call.point} if call.point else {}
        ask = ask_from(values, warnings)
        outcome = change_call(
            department=self.department, cad_id=cad_id, changes=changes, ask=ask, actor=self.actor, now=now
        )
        return reply(outcome, ask, status=200)
