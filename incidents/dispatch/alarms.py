"""Greater alarms, and taking them back."""

from dataclasses import replace
from datetime import datetime

from common.actors import Actor
from common.errors import Refused
from departments.changes import DepartmentCache
from departments.models import Department
from incidents.dispatch.deciding import state_for, take_step
from incidents.dispatch.ledgers import ledger_of
from incidents.dispatch.ranks import check_upgrade
from incidents.dispatch.steps import RequestDetails, SavedStep, dispatching, done_before, find_incident, require_open
from incidents.models import Incident, IncidentEvent
from incidents.resolving.resolve import UnknownAlarm
from runcards.engine.document.alarm_names import UnknownAlarmError
from runcards.engine.ledger import StepInputs, events
from runcards.engine.ledger.alarms import alarm_asked_for, more_units_advice, waived_at
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.warnings import CodedWarning, WarningCode
from runcards.policies import compiled_in_force

Kind = IncidentEvent.Kind


def strike_alarm(
    *,
    department: Department,
    cad_id: str,
    alarm: int | str,
    request_details: RequestDetails,
    actor: Actor,
    now: datetime,
) -> SavedStep:
    """Send the balance of that alarm level.

    For a level that is struck already, send its waived places again. If it has none, send nothing and warn.
    """
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        alarm, request_details = read_alarm(incident, alarm, request_details, now)
        request_details = replace(request_details, digest=f"alarm {alarm}")
        ledger = ledger_of(incident)
        done = done_before(incident, Kind.ALARM, request_details, now)
        if done and (
            request_details.request_id
            or incident.closed_at
            or _still_in_effect(done, incident, waived_at(ledger, alarm))
        ):
            return done
        require_open(incident)
        if 1 < alarm <= incident.alarm and not waived_at(ledger, alarm):
            text = f"Alarm {alarm} was struck already, and nothing more was sent. {more_units_advice(ledger)}"
            warnings = (*request_details.warnings, CodedWarning(WarningCode.ALARM_ALREADY_STRUCK, text))
            return SavedStep(_event_that_struck(incident, alarm), repeated=True, warnings=warnings)
        request_details = check_upgrade(compiled_in_force(DepartmentCache.of(department), now).policy, request_details)
        return take_step(
            incident, events.StrikeAlarm(alarm=alarm), Kind.ALARM, request_details=request_details, now=now
        )


def cancel_alarm(
    *,
    department: Department,
    cad_id: str,
    alarm: int | str,
    request_details: RequestDetails,
    actor: Actor,
    now: datetime,
) -> SavedStep:
    """Take back that level and any above, and release their units."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        alarm, request_details = read_alarm(incident, alarm, request_details, now)
        done = done_before(incident, Kind.CANCELLED, request_details, now)
        if done and (request_details.request_id or incident.alarm < alarm):
            return done
        require_open(incident)
        if alarm < 2:
            message = (
                "Only a greater alarm can be cancelled. To end the first, reduce the response or close the incident."
            )
            raise Refused(message, field="alarm")
        request_details = replace(request_details, details={"alarm": alarm - 1, "released": []})
        return take_step(
            incident,
            events.CancelAlarm(alarm=alarm, officer=request_details.officer),
            Kind.CANCELLED,
            request_details=request_details,
            now=now,
        )


def read_alarm(
    incident: Incident, alarm: int | str, request_details: RequestDetails, now: datetime
) -> tuple[int, RequestDetails]:
    """Return the level that a number or a name means, and the details with a warning if it could mean another.

    Raises UnknownAlarm for a name that the call does not have.
    """
    ledger = ledger_of(incident)
    state, _ = state_for(incident, ledger, None, now)
    inputs = StepInputs(policy=state.revision.policy, crewing=state.crewing, states={}, now=now)
    working = WorkingLedger(ledger, inputs)
    try:
        level = alarm_asked_for(working, 1, str(alarm))
    except UnknownAlarmError as error:
        raise UnknownAlarm(error) from error
    return level, replace(request_details, warnings=(*request_details.warnings, *working.warnings))


def _still_in_effect(struck: SavedStep, incident: Incident, waived: set[int]) -> bool:
    """Return whether nothing has undone an alarm since it was struck."""
    return not waived and (struck.answer or {})["alarm"] <= incident.alarm


def _event_that_struck(incident: Incident, alarm: int) -> IncidentEvent:
    """Return the last step that took the incident to this level or past it, or struck that level again."""
    level = 0
    found = []
    for event in incident.events.select_related("decision"):
        reached = (SavedStep(event).answer or event.details or {}).get("alarm", level)
        if event.decision and (level < alarm <= reached or event.digest == f"alarm {alarm}"):
            found.append(event)
        level = reached
    return found[-1]
