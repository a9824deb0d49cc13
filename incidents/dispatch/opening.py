"""The start and the end of an incident."""

from dataclasses import replace
from datetime import datetime

from apparatus.models import UnitStatus
from common.actors import Actor
from common.api.errors import quoted
from common.errors import Conflict, Refused
from departments.models import Department
from incidents.dispatch.commitments import ON_THE_ROAD, is_elsewhere, make_available
from incidents.dispatch.deciding import decide, decide_opening
from incidents.dispatch.steps import RequestDetails, SavedStep, dispatching, find_incident
from incidents.models import Incident, IncidentEvent
from runcards.engine.calls import Call
from runcards.engine.ledger import events

Kind = IncidentEvent.Kind


def open_incident(
    *,
    department: Department,
    cad_id: str,
    call: Call,
    priority: int | None = None,
    kind: str = Incident.Kind.LIVE,
    request_details: RequestDetails,
    actor: Actor,
    now: datetime,
) -> SavedStep:
    """Open an incident and dispatch its first card. A retry returns the first step again.

    A live call or a drill is answered as of now, and its own time is only recorded. A past call is answered as of its
    own time, and closed at once.
    """
    with dispatching(department, actor):
        opened = IncidentEvent.objects.filter(incident__department=department, incident__cad_id=cad_id).first()
        if opened and request_details.digest and opened.digest == request_details.digest:
            return SavedStep(opened, repeated=True)
        if opened:
            message = f"The incident {quoted(cad_id)} was opened by a different request."
            raise Conflict(message, code="cad_id_in_use", field="cad_id")
        is_past = kind == Incident.Kind.PAST
        if is_past and call.at >= now:
            raise Refused("A past call needs “at”: the time, before now, at which it came in.", field="at")
        reported_at = None if call.at == now else call.at
        incident = Incident(department=department, cad_id=cad_id, kind=kind, opened_at=now, reported_at=reported_at)
        proposal = decide_opening(incident, call if is_past else replace(call, at=now), priority, request_details)
        step = proposal.carry_out(Kind.OPENED, request_details=request_details, now=now)
        if is_past:
            _close(incident, RequestDetails(), now)
        return step


def close_incident(
    *, department: Department, cad_id: str, request_details: RequestDetails, actor: Actor, now: datetime
) -> SavedStep:
    """Close the incident and release its units. If it is closed already, return the step that closed it."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if incident.closed_at:
            return SavedStep(incident.events.get(kind=Kind.CLOSED), repeated=True)
        return _close(incident, request_details, now)


def _close(incident: Incident, request_details: RequestDetails, now: datetime) -> SavedStep:
    proposal = decide(incident, events.Close(), request_details, now)
    incident.closed_at = now
    extras = proposal.result.ledger.extras
    if incident.is_live and extras:
        # Extra units have no commitment to release, so they are made available here.
        out = UnitStatus.objects.filter(
            unit__department=incident.department, unit__code__in=extras, status__in=ON_THE_ROAD, incident=""
        )
        make_available(out.exclude(pk__in=[state.pk for state in out if is_elsewhere(state, incident.cad_id)]), now)
    return proposal.carry_out(
        Kind.CLOSED, "" if incident.is_live else "Closed.", request_details=request_details, now=now
    )
