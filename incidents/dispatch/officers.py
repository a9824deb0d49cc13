"""What officers change on their own authority. Each step records who and why."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from common.actors import Actor
from common.api.errors import quoted
from common.errors import Conflict, Missing, Refused
from departments.changes import DepartmentCache
from departments.models import Department
from incidents.dispatch.deciding import decide, take_step
from incidents.dispatch.ranks import require_rank
from incidents.dispatch.steps import (
    RequestDetails,
    SavedStep,
    dispatching,
    done_before,
    find_incident,
    require_live,
    require_open,
)
from incidents.dispatch.unit_status import tell_cad
from incidents.models import Commitment, IncidentEvent
from runcards.engine.ledger import events
from runcards.engine.names import name_key
from runcards.fleet import read_units
from runcards.policies import compiled_in_force

Step = IncidentEvent.Kind


def self_assign(
    *,
    department: Department,
    cad_id: str,
    unit: str,
    replaces: str = "",
    request_details: RequestDetails,
    actor: Actor,
    now: datetime,
) -> SavedStep:
    """Put a closer unit in another's place, and make that one available.

    Unless `replaces` names it, the unit replaced is the last due of its kind that is not on scene.
    """
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.SELF_ASSIGNED, request_details, now):
            return done
        require_open(incident)
        event = events.SelfAssign(unit=_unit_code(department, unit), replaces=replaces)
        return take_step(incident, event, Step.SELF_ASSIGNED, request_details=request_details, now=now)


def divert(
    *, department: Department, cad_id: str, unit: str, request_details: RequestDetails, actor: Actor, now: datetime
) -> SavedStep:
    """Bring a unit from a less urgent incident to this one, and refill its place there."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.DIVERTED, request_details, now):
            return done
        require_open(incident)
        require_live(incident, "take a unit from another incident")
        code = _unit_code(department, unit)
        commitment = Commitment.objects.filter(incident__department=department, code=code, released_at=None).first()
        if commitment is None or commitment.incident == incident:
            raise Conflict(f"{code} is on no other incident.", code="unit_not_committed", field="unit")
        source = commitment.incident
        if incident.urgency >= source.urgency:
            raise Conflict(
                f"A unit is diverted only to a call of higher priority. {source} is {source.urgency_words}, and "
                f"{incident} is {incident.urgency_words}.",
                code="priority_not_higher",
            )
        who = RequestDetails(officer=request_details.officer, rank=request_details.rank, reason=request_details.reason)
        refill = take_step(
            source,
            events.Depart(unit=code, why=f"was diverted to {incident}"),
            Step.REPLACED,
            request_details=who,
            now=now,
        )
        tell_cad(refill)
        # The refill may have taken a unit that was continuing to this incident.
        incident.refresh_from_db()
        request_details = replace(request_details, details={"from": source.cad_id, "refill": refill.event.pk})
        event = events.Divert(unit=code, crew=commitment.crew, source=str(source))
        return take_step(incident, event, Step.DIVERTED, request_details=request_details, now=now)


def refill_after(diversion: SavedStep) -> SavedStep:
    """Return the step that a diversion caused on the incident that the unit left."""
    details = diversion.event.details or {}
    source = find_incident(diversion.incident.department, details["from"])
    # A diversion from before ledgers is linked to its refill the other way round.
    link = {"pk": details["refill"]} if "refill" in details else {"digest": f"diversion {diversion.event.pk}"}
    return SavedStep(source.events.get(**link), repeated=diversion.repeated)


def deviate(
    *,
    department: Department,
    cad_id: str,
    add: Sequence[str] = (),
    release_units: Sequence[str] = (),
    request_details: RequestDetails,
    actor: Actor,
    now: datetime,
) -> SavedStep:
    """Add or release named units, departing from the card. What is released is not replaced."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.DEVIATION, request_details, now):
            return done
        require_open(incident)
        if not add and not release_units:
            raise Refused("Name a unit to add or to release.", field="add")
        added = tuple(_unit_code(department, code, "add") for code in add)
        event = events.Deviate(add=added, release=tuple(release_units), officer=request_details.officer)
        return take_step(incident, event, Step.DEVIATION, request_details=request_details, now=now)


def reduce_response(
    *,
    department: Department,
    cad_id: str,
    continuing: str = "",
    request_details: RequestDetails,
    actor: Actor,
    now: datetime,
) -> SavedStep:
    """Make every unit available again. One, by default the first due, continues at a lower priority."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.REDUCED, request_details, now):
            return done
        require_open(incident)
        command = compiled_in_force(DepartmentCache.of(department), now).policy.document.command
        require_rank(command.reduced_by, request_details, "reduce a response")
        proposal = decide(
            incident, events.Reduce(continuing=continuing, officer=request_details.officer), request_details, now
        )
        ledger = proposal.result.ledger
        details = {
            "continuing": ledger.continuing.unit if ledger.continuing else None,
            "priority": ledger.summary.priority,
        }
        return proposal.carry_out(Step.REDUCED, request_details=replace(request_details, details=details), now=now)


def add_extra(
    *, department: Department, cad_id: str, unit: str, request_details: RequestDetails, actor: Actor, now: datetime
) -> SavedStep:
    """Record that a further unit of the first-due station responds. It is not committed, and takes no due position."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.EXTRA, request_details, now):
            return done
        require_open(incident)
        return take_step(
            incident,
            events.AddExtra(unit=_unit_code(department, unit)),
            Step.EXTRA,
            request_details=request_details,
            now=now,
        )


def _unit_code(department: Department, spelling: str, field: str = "unit") -> str:
    """Return the code of the unit that is spelled this way. Raises Missing if there is none."""
    for unit in DepartmentCache.of(department).read(read_units):
        if name_key(unit.code) == name_key(spelling):
            return unit.code
    raise Missing(f"{department} has no unit {quoted(spelling)}.", code="unknown_unit", field=field)
