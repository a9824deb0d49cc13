"""Steps that send more to an incident: a changed call, a special request, and filling a shortfall."""

from collections.abc import Mapping
from dataclasses import fields
from datetime import datetime
from typing import Any

from common.actors import Actor
from common.api.errors import quoted
from common.errors import Conflict, Refused
from departments.changes import DepartmentCache
from departments.models import Department
from incidents.dispatch.alarms import read_alarm
from incidents.dispatch.deciding import call_of, decide, take_step
from incidents.dispatch.ranks import check_upgrade, require_rank
from incidents.dispatch.steps import RequestDetails, SavedStep, dispatching, done_before, find_incident, require_open
from incidents.models import IncidentEvent
from runcards.engine.cards.lookup import Strike
from runcards.engine.document import AlarmAction, AlarmLevel
from runcards.engine.ledger import events
from runcards.engine.names import listed
from runcards.engine.notation import NotationError
from runcards.engine.notation.assignments import AssignmentCache, ParsedAssignment
from runcards.engine.resources import Catalog, Kind
from runcards.fleet import read_fleet
from runcards.policies import compiled_in_force

Step = IncidentEvent.Kind
# After one of these, the same correction again is a new one.
UNDOING = (Step.CHANGED, Step.CANCELLED)


def change_call(
    *,
    department: Department,
    cad_id: str,
    changes: Mapping[str, Any],
    request_details: RequestDetails,
    actor: Actor,
    now: datetime,
) -> SavedStep:
    """Correct the call, and send the balance of its new card.

    `changes` are fields of `Call`, or `priority`. Nothing is released: `surplus` names what is no longer needed.
    """
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        done = done_before(incident, Step.CHANGED, request_details, now)
        if done and (
            request_details.request_id or not incident.events.filter(kind__in=UNDOING, pk__gt=done.event.pk).exists()
        ):
            return done
        require_open(incident)
        policy = compiled_in_force(DepartmentCache.of(department), now).policy
        find = policy.glossaries["call_types"].find
        call_type = call_of(incident).call_type
        is_retyped = find(changes.get("call_type", call_type)) != find(call_type)
        alarm = changes.get("alarm", 0)
        if changes.get("alarm_name") and not is_retyped:
            alarm, _ = read_alarm(incident, changes["alarm_name"], request_details, now)
        if is_retyped or alarm > incident.alarm:
            request_details = check_upgrade(policy, request_details)
        facts = {field.name: changes[field.name] for field in fields(events.Correct) if field.name in changes}
        event = events.Correct(**facts, by_officer=bool(request_details.officer or request_details.rank))
        return take_step(incident, event, Step.CHANGED, request_details=request_details, now=now)


def special_request(
    *,
    department: Department,
    cad_id: str,
    request: str,
    additional: bool = False,
    request_details: RequestDetails,
    actor: Actor,
    now: datetime,
) -> SavedStep:
    """Send a class, a resource or a unit that command asks for.

    A special class, a resource or a unit is added to what is there. For any other class only the balance is sent,
    unless it is `additional`.
    """
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.REQUEST, request_details, now):
            return done
        require_open(incident)
        assignment = _read_request(department, request, now)
        for entry in assignment.classes:
            require_rank(entry.requested_by, request_details, f"ask for {entry.code}")
        adds = additional or not assignment.classes or any(entry.special for entry in assignment.classes)
        level = AlarmLevel(level=0, action=AlarmAction.ADD if adds else AlarmAction.UPGRADE)
        event = events.Request(asked=Strike.of(0, level, assignment), label=assignment.label)
        return take_step(incident, event, Step.REQUEST, request_details=request_details, now=now)


def fill_shortfalls(
    *, department: Department, cad_id: str, request_details: RequestDetails, actor: Actor, now: datetime
) -> SavedStep:
    """Send units to the incident's open places. Raises Conflict if none can be filled."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        done = done_before(incident, Step.FILLED, request_details, now)
        if done and request_details.request_id:
            return done
        try:
            require_open(incident)
            proposal = decide(incident, events.Fill(), request_details, now)
        except Conflict:
            # The same body may rightly come twice, so it is a retry only if it can do nothing more.
            if done:
                return done
            raise
        return proposal.carry_out(Step.FILLED, request_details=request_details, now=now)


def _read_request(department: Department, text: str, now: datetime) -> ParsedAssignment:
    """Parse a special request's text. Raises Refused if it cannot be read, or asks for no unit."""
    current = DepartmentCache.of(department)
    policy = compiled_in_force(current, now).policy
    # A snapshot holds only the units that its cards name, and any unit may be asked for.
    units = (resource for resource in current.read(read_fleet).catalog() if resource.kind == Kind.UNIT)
    assignments = AssignmentCache(Catalog([*units, *policy.catalog]), policy.document.classes)
    try:
        code = policy.glossaries["classes"].find(text)
        assignment = assignments.of_class(code) if code else assignments.read(text, bare_classes=True)
    except NotationError as error:
        special = listed(entry.code for entry in policy.document.classes if entry.special)
        hint = f" The policy's special classes are {special}." if special else ""
        raise Refused(f"{error}{hint}", code="unknown_request", field="request") from error
    if all(requirement.optional for requirement in assignment.requirements):
        raise Refused(f"{quoted(text)} asks for no unit.", code="unknown_request", field="request")
    return assignment
