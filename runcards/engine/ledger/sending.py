"""Asking selection for units, and writing its picks into the ledger."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from runcards.engine.answers import Answer, answer_card, card_for_step
from runcards.engine.calls import Facts, OpenIncident
from runcards.engine.cards.lookup import Card
from runcards.engine.fleet import Status, UnitState
from runcards.engine.ledger.state import Origin, Place, Responder, kind_of, shortfalls_of
from runcards.engine.ledger.step import StepRefusedError
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.requirements import total
from runcards.engine.resources import Requirement
from runcards.engine.selection import Selection

Offered = Mapping[str, int | None] | None


def choose_units(
    working: WorkingLedger,
    facts: Facts,
    card: Card,
    *,
    offered: Offered,
    counted: Sequence[Responder] = (),
    by_order: bool = False,
) -> Answer:
    """Return who would fill the card, without changing the ledger. The `counted` units fill what they can."""
    inputs = working.inputs
    incident = OpenIncident(
        now=inputs.now,
        assigned={responder.unit: responder.fills for responder in counted},
        present={responder.unit: responder.fills for responder in working.ledger.responders},
    )
    call = replace(working.ledger.call, units=offered)
    card = card_for_step(card, incident)
    crewing = inputs.crewing
    return answer_card(
        working.policy, call, facts, card, crewing.units, working.states, crewing, incident, by_order=by_order
    )


def step_card(
    working: WorkingLedger, facts: Facts, needs: Sequence[Requirement], why: str, notes: Sequence[str] = ()
) -> Card:
    """Return the incident's card, asking only for these needs, with `why` as its trace."""
    card = working.as_responding(working.escalation(facts).card())
    return card_for_step(card, OpenIncident(now=working.inputs.now, places=total(needs), why=why, notes=tuple(notes)))


def add_picks(working: WorkingLedger, selection: Selection) -> None:
    """Put the picked units on the incident. They have no places yet."""
    for pick in selection.picks:
        now = working.inputs.now
        working.add_responder(
            Responder(unit=pick.unit, fills=pick.fills, due_among=pick.due_among, crew=pick.crew, sent_at=now)
        )


def holders(selection: Selection) -> dict[Hashable, list[str]]:
    """Return the units that meet each kind of place, soonest first."""
    return {kind_of(need): list(units) for need, units in selection.filled}


def why_short(selection: Selection, need: Requirement) -> str:
    """Return the selection's reason for leaving this need short."""
    gaps = (gap for gap in selection.shortfalls if set(gap.place.options) == set(need.options))
    return next((gap.reason for gap in gaps), "No other unit is available.")


def fill_places(
    working: WorkingLedger, places: Sequence[Place], why: str, *, offered: Offered, notes: Sequence[str] = ()
) -> Answer:
    """Send units for these open places. Where two want the same kind, the card's is served first."""
    facts = working.facts()
    answer = choose_units(
        working, facts, step_card(working, facts, [place.need for place in places], why, notes), offered=offered
    )
    add_picks(working, answer.selection)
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
    return replace(answer, selection=replace(answer.selection, shortfalls=shortfalls_of(working.still_open(places))))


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
    return replace(answer, selection=replace(answer.selection, picks=tuple(picks)))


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
