"""What officers change on their own authority. Each step records who and why."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from departments.actors import Actor
from departments.api.errors import quoted
from departments.changes import Current
from departments.errors import Conflict, Missing, Refused
from departments.models import Department
from incidents.dispatch.commitments import going_with, on_incident, release
from incidents.dispatch.deciding import Proposal, propose
from incidents.dispatch.places import CARD, OpenPlace, open_places, places_of, set_open_places
from incidents.dispatch.progress import refill, tell_cad
from incidents.dispatch.ranks import require_rank
from incidents.dispatch.steps import Ask, Outcome, dispatching, done_before, find_incident, note, require_open
from incidents.models import Commitment, Incident, IncidentEvent
from incidents.record.packing import unpack
from runcards.engine.counting import is_one_of
from runcards.engine.coverage import first_due_station
from runcards.engine.fleet import Unit
from runcards.engine.names import listed, name_key
from runcards.engine.policy import Policy
from runcards.engine.resources import Requirement
from runcards.fleet import read_units
from runcards.policies import edition_in_force

Step = IncidentEvent.Kind


def self_assign(
    *, department: Department, cad_id: str, unit: str, replaces: str = "", ask: Ask, actor: Actor, now: datetime
) -> Outcome:
    """A closer unit takes another's place, which goes back in service. By default that is the last due of its kind."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.SELF_ASSIGNED, ask, now):
            return done
        require_open(incident)
        closer = _unit(department, unit)
        replaced = _committed(incident, replaces, "replaces") if replaces else _last_due(incident, closer, now)
        if replaced.code == closer.code:
            raise Conflict(f"{closer.code} is on {incident} already.", code="unit_cannot_go", field="unit")
        release(gone := going_with(replaced), because=f"{closer.code} self-assigned in its place", now=now)
        what = f"{closer.code} self-assigned, which releases {listed(each.code for each in gone)}"
        taken = next(iter(places_of([replaced])), None)
        others = places_of(each for each in gone if each != replaced)
        set_open_places(incident, [*open_places(incident), *(replace(each, reason=f"{what}.") for each in others)])
        return _put_on(incident, [(closer, taken)], what, ask, now).carry_out(
            Step.SELF_ASSIGNED, what, ask=ask, now=now
        )


def divert(*, department: Department, cad_id: str, unit: str, ask: Ask, actor: Actor, now: datetime) -> Outcome:
    """Bring a unit from a less urgent incident to this one, and refill its place there."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.DIVERTED, ask, now):
            return done
        require_open(incident)
        diverted = _unit(department, unit)
        held = Commitment.objects.filter(incident__department=department, code=diverted.code, released_at=None).first()
        if held is None or held.incident == incident:
            raise Conflict(f"{diverted.code} is on no other incident.", code="unit_not_committed", field="unit")
        if incident.urgency >= (first := held.incident).urgency:
            raise Conflict(
                f"A unit is diverted only to a call of higher priority. {first} is {first.urgency_words}, and "
                f"{incident} is {incident.urgency_words}.",
                code="priority_not_higher",
            )
        release(gone := going_with(held), because=f"Diverted to {incident}", now=now)
        what = f"{diverted.code} was diverted from {first}"
        proposal = _put_on(incident, [(diverted, _take_open_place(incident, diverted, now))], what, ask, now)
        outcome = proposal.carry_out(Step.DIVERTED, what, ask=replace(ask, details={"from": first.cad_id}), now=now)
        who = Ask(officer=ask.officer, rank=ask.rank, reason=ask.reason, digest=f"diversion {outcome.event.pk}")
        tell_cad(refill(first, gone, Step.REPLACED, f"{diverted.code} was diverted to {incident}", who, now))
        return outcome


def refill_after(diversion: Outcome) -> Outcome:
    """The step on the incident that the unit left."""
    event = diversion.event
    first = find_incident(diversion.incident.department, (event.details or {})["from"])
    return Outcome(first.events.get(digest=f"diversion {event.pk}"), repeated=diversion.repeated)


def deviate(
    *,
    department: Department,
    cad_id: str,
    add: Sequence[str] = (),
    release_units: Sequence[str] = (),
    ask: Ask,
    actor: Actor,
    now: datetime,
) -> Outcome:
    """Depart from the card. What is released is not replaced."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.DEVIATION, ask, now):
            return done
        require_open(incident)
        if not add and not release_units:
            raise Refused("Name a unit to add or to release.", field="add")
        named = (_committed(incident, code, "release") for code in release_units)
        gone = list(dict.fromkeys(each for commitment in named for each in going_with(commitment)))
        release(gone, because=f"Released by {ask.officer}", now=now)
        what = "Departed from the card" + (f", releasing {listed(each.code for each in gone)}" if gone else "")
        if not add:
            return note(incident, Step.DEVIATION, f"{what}.", ask=ask, now=now)
        units = dict.fromkeys(_unit(department, code, "add") for code in add)
        seats = [(unit, _take_open_place(incident, unit, now)) for unit in units]
        return _put_on(incident, seats, what, ask, now).carry_out(Step.DEVIATION, what, ask=ask, now=now)


def reduce_response(
    *, department: Department, cad_id: str, continuing: str = "", ask: Ask, actor: Actor, now: datetime
) -> Outcome:
    """Every unit is available again. The first due goes on at a lower priority, to make sure."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.REDUCED, ask, now):
            return done
        require_open(incident)
        command = _policy(department, now).document.command
        require_rank(command.reduced_by, ask, "reduce a response")
        if not (there := list(on_incident(incident).select_related("unit"))):
            raise Conflict(f"{incident} has no unit to release.", code="unit_not_committed")
        # A chief's car has no station, and is not a company.
        first_due = next((each for each in there if each.unit.station_id), there[0])
        code = (_committed(incident, continuing, "continuing") if continuing else first_due).code
        release(there, because=f"The response was reduced by {ask.officer}", now=now)
        incident.priority, incident.open_places = command.reduced_priority, []
        incident.save()
        others = listed(each.code for each in there if each.code != code)
        text = f"Reduced. {code} continues at priority {incident.priority}, and is available."
        details = {"continuing": code, "priority": incident.priority, "released": [each.code for each in there]}
        text += f" Released {others}." if others else ""
        return note(incident, Step.REDUCED, text, ask=replace(ask, details=details), now=now)


def add_extra(*, department: Department, cad_id: str, unit: str, ask: Ask, actor: Actor, now: datetime) -> Outcome:
    """A further unit of the first-due station responds. It is not committed, and takes no due position."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.EXTRA, ask, now):
            return done
        require_open(incident)
        extra = _unit(department, unit)
        if Commitment.objects.filter(incident__department=department, code=extra.code, released_at=None).exists():
            raise Conflict(f"{extra.code} is committed already.", code="unit_cannot_go", field="unit")
        if (station := _first_due(incident, now)) and extra.station != station:
            message = f"Only the first-due station, Station {station}, may send extra units."
            raise Conflict(message, code="not_first_due", field="unit")
        text = f"{extra.code} responds as an extra unit. It stays uncommitted, and takes no due position."
        return note(incident, Step.EXTRA, text, ask=ask, now=now)


def _put_on(
    incident: Incident, seats: Sequence[tuple[Unit, OpenPlace | None]], why: str, ask: Ask, now: datetime
) -> Proposal:
    """These very units, each in the place given. The engine still checks their crews, and the decision replays."""
    places = [
        OpenPlace(
            Requirement((unit.code,), stands_for=(seat.place.stands_for or seat.place.options) if seat else ()),
            seat.purpose if seat else CARD,
        )
        for unit, seat in seats
    ]
    offered = dict.fromkeys(code for unit, _ in seats for code in (unit.code, unit.companion) if code)
    proposal = propose(incident, places, why, ask=replace(ask, units=offered), now=now)
    picked = {pick.unit for pick in proposal.selection.picks}
    reasons = {each.unit: each.reason for each in proposal.selection.skipped}
    for unit, _ in seats:
        if unit.code not in picked:
            raise Conflict(f"{unit.code} cannot go. {reasons.get(unit.code, '')}".strip(), code="unit_cannot_go")
    return proposal


def _take_open_place(incident: Incident, unit: Unit, now: datetime) -> OpenPlace | None:
    """A shortfall that the unit makes good. The caller saves the incident."""
    places, catalog = open_places(incident), _policy(incident.department, now).catalog
    for index, each in enumerate(places):
        if is_one_of(unit, (*each.place.options, *each.place.stands_for), catalog):
            rest = replace(each, place=replace(each.place, count=each.place.count - 1))
            places[index : index + 1] = [rest] if rest.place.count else []
            set_open_places(incident, places)
            return each
    return None


def _last_due(incident: Incident, unit: Unit, now: datetime) -> Commitment:
    catalog = _policy(incident.department, now).catalog
    for each in on_incident(incident).filter(on_scene_at=None, escort=False).order_by("-due", "-id"):
        if each.code != unit.code and is_one_of(unit, each.due_among.split("|"), catalog):
            return each
    raise Conflict(f"No unit on its way holds a place that {unit.code} fits. Say which it replaces.", field="replaces")


def _first_due(incident: Incident, now: datetime) -> str:
    """By the call's zone, or else the station of the first unit sent."""
    policy = _policy(incident.department, now)
    zones = unpack(incident.decisions.latest("id").answer)["understood"]["zones"]
    first = incident.commitments.exclude(unit__station=None).filter(unit__department=incident.department).first()
    by_zone = first_due_station(policy, [name for name in zones if name in policy.zones.by_name])
    return by_zone or (first.unit.station.number if first and first.unit.station else "")


def _policy(department: Department, now: datetime) -> Policy:
    return edition_in_force(Current.of(department), now).policy


def _unit(department: Department, code: str, field: str = "unit") -> Unit:
    for unit in Current.of(department).read(read_units):
        if name_key(unit.code) == name_key(code):
            return unit
    raise Missing(f"{department} has no unit {quoted(code)}.", code="unknown_unit", field=field)


def _committed(incident: Incident, code: str, field: str) -> Commitment:
    for each in on_incident(incident):
        if name_key(each.code) == name_key(code):
            return each
    raise Conflict(f"{quoted(code)} is not on {incident}.", code="unit_not_committed", field=field)
