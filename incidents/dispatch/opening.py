"""The start and the end of an incident."""

from dataclasses import replace
from datetime import datetime

from departments.actors import Actor
from departments.api.errors import quoted
from departments.errors import Conflict
from departments.models import Department
from incidents.dispatch.commitments import on_incident, release
from incidents.dispatch.deciding import send_card
from incidents.dispatch.steps import Ask, Outcome, dispatching, find_incident, note
from incidents.models import Incident, IncidentEvent
from runcards.engine.calls import Call
from runcards.engine.names import listed

Kind = IncidentEvent.Kind


def open_incident(*, department: Department, cad_id: str, call: Call, ask: Ask, actor: Actor, now: datetime) -> Outcome:
    """The call's own time is only recorded: the revision, modes and crews are those of now."""
    with dispatching(department, actor):
        opened = IncidentEvent.objects.filter(incident__department=department, incident__cad_id=cad_id).first()
        if opened and ask.digest and opened.digest == ask.digest:
            return Outcome(opened, repeated=True)
        if opened:
            message = f"The incident {quoted(cad_id)} was opened by a different request."
            raise Conflict(message, code="cad_id_in_use", field="cad_id")
        reported_at = None if call.at == now else call.at
        incident = Incident(department=department, cad_id=cad_id, opened_at=now, reported_at=reported_at)
        return send_card(incident, replace(call, at=now), Kind.OPENED, f"Opened as {call.call_type}", ask=ask, now=now)


def close_incident(*, department: Department, cad_id: str, ask: Ask, actor: Actor, now: datetime) -> Outcome:
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if incident.closed_at:
            return Outcome(incident.events.get(kind=Kind.CLOSED), repeated=True)
        there = list(on_incident(incident))
        release(there, because="The incident was closed", now=now)
        incident.closed_at, incident.open_places = now, []
        incident.save()
        released = f" Released {listed(each.code for each in there)}." if there else ""
        return note(incident, Kind.CLOSED, f"Closed.{released}", ask=ask, now=now)
