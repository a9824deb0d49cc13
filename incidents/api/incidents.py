"""Opening, escalating and closing an incident."""

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from departments.api.fields import Text, WholeNumber
from departments.api.views import DepartmentView
from incidents.api.steps import DecidedSerializer, SendingRequest, StepRequest, StepSerializer, ask_from, reply
from incidents.calls import HIGHEST_ALARM, CallRequest, call_from
from incidents.dispatch.alarms import strike_alarm
from incidents.dispatch.opening import close_incident, open_incident

DECIDED = {201: DecidedSerializer, 200: DecidedSerializer}


class IncidentRequest(CallRequest):
    cad_id = Text(max_length=64, help_text="CAD's own id for the incident.")

    def validate_cad_id(self, cad_id: str) -> str:
        if "/" in cad_id or not cad_id.strip(".") or not cad_id.isprintable():
            raise ValidationError("It goes in the incident's routes, so it cannot hold “/” or be only dots.")
        return cad_id


class AlarmRequest(SendingRequest):
    alarm = WholeNumber(min_value=1, max_value=HIGHEST_ALARM)


class IncidentsView(DepartmentView):
    @extend_schema(summary="Open an incident", tags=["Incidents"], request=IncidentRequest, responses=DECIDED)
    def post(self, request: Request, slug: str) -> Response:
        """Answers as `resolve` does, and commits the units. The same request again is a 200, and another a 409."""
        now = timezone.now()
        values, warnings = IncidentRequest.read(request.data)
        call, doubts = call_from(values, self.department, now)
        ask, cad_id = ask_from(values, warnings + doubts), values["cad_id"]
        outcome = open_incident(
            department=self.department, cad_id=cad_id, call=call, ask=ask, actor=self.actor, now=now
        )
        return reply(outcome, ask)


class AlarmsView(DepartmentView):
    @extend_schema(summary="Strike a greater alarm", tags=["Incidents"], request=AlarmRequest, responses=DECIDED)
    def post(self, request: Request, slug: str, cad_id: str) -> Response:
        """Units already on the incident count, and `units` lists only the additional ones."""
        values, warnings = AlarmRequest.read(request.data)
        ask = ask_from(values, warnings)
        outcome = strike_alarm(
            department=self.department,
            cad_id=cad_id,
            alarm=values["alarm"],
            ask=ask,
            actor=self.actor,
            now=timezone.now(),
        )
        return reply(outcome, ask)


class CloseView(DepartmentView):
    @extend_schema(summary="Close an incident", tags=["Incidents"], request=StepRequest, responses=StepSerializer)
    def post(self, request: Request, slug: str, cad_id: str) -> Response:
        """Its units are available again."""
        ask = ask_from(*StepRequest.read(request.data))
        outcome = close_incident(
            department=self.department, cad_id=cad_id, ask=ask, actor=self.actor, now=timezone.now()
        )
        return reply(outcome, ask, status=200)
