"""Sending units for open places, or by an officer's order."""

from collections.abc import Sequence
from dataclasses import replace

from runcards.engine.answers import Answer
from runcards.engine.fleet import Status, UnitState
from runcards.engine.ledger.choices import record_decision, reopen_choices
from runcards.engine.ledger.choosing import Offered, choose_units, holders, step_card, why_short
from runcards.engine.ledger.covers import cover_places, with_covers, with_covers_replaced
from runcards.engine.ledger.state import Origin, Place, Responder, kind_of, shortfalls_of
from runcards.engine.ledger.step import StepRefusedError
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.requirements import at_scene, one_by_one
from runcards.engine.resources import Requirement
from runcards.engine.selection import Selection
from runcards.engine.selection.solving.choices import is_conditional


def add_picks(working: WorkingLedger, selection: Selection) -> None:
    """Put the picked units on the incident. They have no places yet."""
    for pick in selection.picks:
        now = working.inputs.now
        working.add_responder(
            Responder(unit=pick.unit, fills=pick.fills, due_among=pick.due_among, crew=pick.crew, sent_at=now)
        )


def fill_places(
    working: WorkingLedger, places: Sequence[Place], why: str, *, offered: Offered, notes: Sequence[str] = ()
) -> Answer:
    """Send units for these open places. Where two want the same kind, the card's is served first."""
    facts = working.facts()
    covering = set(working.ledger.covers)
    if not all(place.need.is_plain for place in places):
        places = sorted(places, key=lambda place: (not place.alarm, place.alarm))
    asked = reopen_choices(working, places)
    card = step_card(working, facts, [need for _, need, _ in asked], why, notes)
    answer = choose_units(working, facts, card, offered=offered)
    add_picks(working, answer.selection)
    decided = (parts for _, parts in answer.selection.decided)
    places = []
    for own, need, choice in asked:
        places += record_decision(working, own, need, choice, next(decided)) if is_conditional(need) else own
    queues = holders(answer.selection)
    for place in sorted(places, key=lambda place: (not place.alarm, place.alarm)):
        queue = queues[kind_of(place.need)]
        if not queue:
            working.change_place(place, reason=why_short(answer.selection, place.need))
            continue
        working.assign(place, queue.pop(0))
        while place.need.is_everything and queue:
            working.assign(working.add_place(place.need, place.origin, alarm=place.alarm), queue.pop(0))
    for pick in answer.selection.picks:
        _mark_if_requested(working, pick.unit)
    answer = replace(answer, selection=replace(answer.selection, shortfalls=shortfalls_of(working.still_open(places))))
    return with_covers_replaced(working, answer, covering, offered)


def send_more(
    working: WorkingLedger,
    requirements: Sequence[Requirement],
    origin: Origin,
    why: str,
    *,
    offered: Offered,
    notes: Sequence[str] = (),
) -> Answer:
    """Send units on top of the card, for a special request or a follow-up rule."""
    places = [working.add_place(need, origin) for need in required_places(requirements)]
    answer = fill_places(working, places, why, offered=offered, notes=notes)
    return with_covers(working, answer, cover_places(requirements), offered, requested=True)


def required_places(requirements: Sequence[Requirement]) -> list[Requirement]:
    """Return a requirement for each single place at the scene that is not optional."""
    return one_by_one(requirement for requirement in at_scene(requirements) if not requirement.optional)


def _mark_if_requested(working: WorkingLedger, unit: str) -> None:
    """Mark a unit as requested if all of its places are, or with none of its own, all of its companions'."""
    present = (responder.unit for responder in working.ledger.responders if responder.unit in working.units)
    companions = [code for code in present if working.units[code].companion == unit]
    held = working.ledger.held_by(unit) or [place for code in companions for place in working.ledger.held_by(code)]
    if held and all(place.origin == Origin.REQUEST for place in held):
        working.change_responder(unit, requested=True)


def send_named_units(
    working: WorkingLedger, codes: Sequence[str], why: str, *, first: Sequence[Place] = (), field: str = ""
) -> Answer:
    """Send the units that an officer named, each in an open place that it fits, or else in a new one.

    Their crews are still checked: if one cannot go, it raises StepRefusedError against the request's `field`.
    """
    covering = set(working.ledger.covers)
    statuses = {code: _make_selectable(working, code, field) for code in codes}
    offered = dict.fromkeys(unit for code in codes for unit in (code, working.units[code].companion) if unit)
    facts = working.facts()
    card = step_card(working, facts, [Requirement((code,)) for code in codes], why)
    answer = choose_units(working, facts, card, offered=offered, by_order=True)
    picked = {pick.unit for pick in answer.selection.picks}
    reasons = {skip.unit: skip.reason for skip in answer.selection.skipped}
    for code in codes:
        if code not in picked:
            raise StepRefusedError(f"{code} cannot go. {reasons.get(code, '')}".strip(), "unit_cannot_go", field)
    add_picks(working, answer.selection)
    for code in codes:
        working.change_responder(code, status=statuses[code])
        if not working.take_open_place(code, first):
            working.assign(working.add_place(Requirement((code,)), Origin.OFFICER), code)
    working.change(anyone_arrived=working.ledger.anyone_arrived or Status.ON_SCENE in statuses.values())
    picks = (
        replace(pick, reason=pick.reason.replace("Named on the card", "Named by an officer"))
        for pick in answer.selection.picks
    )
    answer = replace(answer, selection=replace(answer.selection, picks=tuple(picks)))
    return with_covers_replaced(working, answer, covering, working.inputs.offered)


def on_the_road(state: UnitState) -> UnitState:
    """Return the state of a unit that is out with its own crew, as one that can be sent from where it is."""
    return replace(state, status=Status.AVAILABLE, incident="", crew_away=True)


def _make_selectable(working: WorkingLedger, code: str, field: str) -> Status:
    """Let selection pick a unit that is responding unasked, and return the status that it will have here.

    Raises StepRefusedError if the unit is on this incident for any other reason.
    """
    state = working.states.get(code, UnitState())
    if responder := working.ledger.responder(code):
        held = working.ledger.held_by(code)
        if not held or any(place.origin != Origin.UNASKED or place.alarm for place in held):
            raise StepRefusedError(f"{code} is on Incident {working.ledger.cad_id} already.", "unit_cannot_go", field)
        working.drop_places(working.release(code, "", frees=False))
        working.states[code] = on_the_road(state)
        return responder.status
    if state.status in (Status.EN_ROUTE, Status.ON_SCENE) and not state.incident and not state.withheld:
        working.states[code] = on_the_road(state)
        return state.status
    return Status.DISPATCHED
