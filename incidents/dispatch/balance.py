"""Steps that send more to an incident: a changed call, a special request, and filling a shortfall."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from departments.actors import Actor
from departments.api.errors import quoted
from departments.changes import Current
from departments.errors import Conflict, Refused
from departments.models import Department
from incidents.dispatch.deciding import call_of, propose, send_card
from incidents.dispatch.places import CARD, REQUEST, OpenPlace, open_places, set_open_places
from incidents.dispatch.ranks import check_upgrade, require_rank
from incidents.dispatch.steps import Ask, Outcome, dispatching, done_before, find_incident, require_open
from incidents.models import IncidentEvent
from runcards.engine.cells import Cell, Cells
from runcards.engine.names import listed, name_key
from runcards.engine.notation import NotationError
from runcards.engine.resources import Catalog, Kind
from runcards.fleet import read_fleet
from runcards.policies import edition_in_force

Step = IncidentEvent.Kind
# What was said of the old place would be wrong for the new one.
NOWHERE: dict[str, Any] = {"address": "", "point": None, "zones": (), "occupancy": ""}


def change_call(
    *, department: Department, cad_id: str, changes: Mapping[str, Any], ask: Ask, actor: Actor, now: datetime
) -> Outcome:
    """`changes` are fields of `Call`. Nothing is released: the answer's `surplus` names what is no longer needed."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        done = done_before(incident, Step.CHANGED, ask, now)
        if done and (ask.request_id or not incident.events.filter(kind=Step.CHANGED, pk__gt=done.event.pk).exists()):
            return done
        require_open(incident)
        before = call_of(incident)
        call = replace(before, **NOWHERE) if changes.get("address", before.address) != before.address else before
        policy = edition_in_force(Current.of(department), now).policy
        find = policy.glossaries["call_types"].find
        if "call_type" in changes and find(changes["call_type"]) != find(before.call_type):
            # The old type's second alarm is not the new type's.
            call, ask = replace(call, alarm=1), check_upgrade(policy, ask)
        call = replace(call, **changes)
        differing = [name for name in changes if getattr(call, name) != getattr(before, name)]
        what = f"Changed {listed(_described(name, getattr(call, name)) for name in differing) or 'nothing'}"
        return send_card(incident, call, Step.CHANGED, what, ask=ask, now=now)


def special_request(
    *,
    department: Department,
    cad_id: str,
    request: str,
    additional: bool = False,
    ask: Ask,
    actor: Actor,
    now: datetime,
) -> Outcome:
    """A special class or a resource is added. Any other class is brought up to, unless it is `additional`."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        if done := done_before(incident, Step.REQUEST, ask, now):
            return done
        require_open(incident)
        cell = _read_request(department, request, now)
        for entry in cell.classes:
            require_rank(entry.requested_by, ask, f"ask for {entry.code}")
        adds = additional or not cell.classes or any(entry.special for entry in cell.classes)
        places = [OpenPlace(each, REQUEST if adds else CARD) for each in cell.requirements]
        if not adds:
            # The class asks afresh for the kinds that it has.
            asked = {each.resource for each in cell.requirements}
            rest = [each for each in open_places(incident) if each.purpose != CARD or each.place.resource not in asked]
            set_open_places(incident, rest)
        what, notes = f"Requested {cell.words}", [entry.note for entry in cell.classes if entry.note]
        proposal = propose(incident, places, what, counting=not adds, notes=notes, ask=ask, now=now)
        if not (adds or proposal.selection.picks or proposal.selection.shortfalls):
            there = f"All of {cell.label} is on the incident already. For another, send “additional”: true."
            proposal = replace(proposal, given=replace(proposal.given, warnings=(*proposal.given.warnings, there)))
        return proposal.carry_out(Step.REQUEST, what, ask=ask, now=now)


def fill_shortfalls(*, department: Department, cad_id: str, ask: Ask, actor: Actor, now: datetime) -> Outcome:
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        done = done_before(incident, Step.FILLED, ask, now)
        if done and ask.request_id:
            return done
        places, what = open_places(incident), "Filled a shortfall"
        proposal = propose(incident, places, what, ask=ask, now=now) if places else None
        if proposal and proposal.selection.picks:
            set_open_places(incident, [])
            return proposal.carry_out(Step.FILLED, what, ask=ask, now=now)
        # The same body may rightly come twice, so it is a retry only if it can do nothing more.
        if done:
            return done
        require_open(incident)
        why = " ".join(gap.reason for gap in proposal.selection.shortfalls) if proposal else "It has no open shortfall."
        raise Conflict(f"Nothing could be sent to {incident}. {why}", code="nothing_to_fill")


def _read_request(department: Department, text: str, now: datetime) -> Cell:
    current = Current.of(department)
    policy = edition_in_force(current, now).policy
    # A snapshot holds only the units that its cards name, and any unit may be asked for.
    units = (each for each in current.read(read_fleet).catalog() if each.kind == Kind.UNIT)
    cells = Cells(Catalog([*units, *policy.catalog]), policy.document.classes)
    try:
        code = policy.glossaries["classes"].find(text)
        cell = cells.of_class(code) if code else cells.read(text, bare_classes=True)
    except NotationError as error:
        special = listed(entry.code for entry in policy.document.classes if entry.special)
        hint = f" The policy's special classes are {special}." if special else ""
        raise Refused(f"{error}{hint}", code="unknown_request", field="request") from error
    if all(each.optional for each in cell.requirements):
        raise Refused(f"{quoted(text)} asks for no unit.", code="unknown_request", field="request")
    return cell


def _described(name: str, value: Any) -> str:
    if name == "point":
        return f"the position to {value[0]}, {value[1]}"
    text = listed(value) if isinstance(value, tuple) else str(value)
    return f"the {name.replace('_', ' ')} to {text if name_key(text) else 'none'}"
