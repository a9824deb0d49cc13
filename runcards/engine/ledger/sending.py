"""Asking selection for units, and writing its picks into the ledger."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from runcards.engine.answers import Answer, answer_card, under_way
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


def choose(
    draft: WorkingLedger,
    facts: Facts,
    card: Card,
    *,
    offered: Offered,
    counted: Sequence[Responder] = (),
    by_order: bool = False,
) -> Answer:
    """Who would fill the card's requirements. The `counted` units fill what they can. The ledger is not changed."""
    world = draft.world
    progress = OpenIncident(
        now=world.now,
        assigned={each.unit: each.fills for each in counted},
        present={each.unit: each.fills for each in draft.ledger.responders},
    )
    call, card = replace(draft.ledger.call, units=offered), under_way(card, progress)
    crewing = world.crewing
    return answer_card(
        draft.policy, call, facts, card, crewing.units, draft.states, crewing, progress, by_order=by_order
    )


def step_card(
    draft: WorkingLedger, facts: Facts, needs: Sequence[Requirement], why: str, notes: Sequence[str] = ()
) -> Card:
    """The incident's card, asking only for these."""
    card = draft.as_responding(draft.escalation(facts).card())
    return under_way(card, OpenIncident(now=draft.world.now, places=total(needs), why=why, notes=tuple(notes)))


def add_picks(draft: WorkingLedger, selection: Selection) -> None:
    for pick in selection.picks:
        now = draft.world.now
        draft.add_responder(
            Responder(unit=pick.unit, fills=pick.fills, due_among=pick.due_among, crew=pick.crew, sent_at=now)
        )


def holders(selection: Selection) -> dict[Hashable, list[str]]:
    """The units that meet each kind of place, soonest first."""
    return {kind_of(need): list(units) for need, units in selection.filled}


def why_short(selection: Selection, need: Requirement) -> str:
    gaps = (gap for gap in selection.shortfalls if set(gap.place.options) == set(need.options))
    return next((gap.reason for gap in gaps), "No other unit is available.")


def fill_places(
    draft: WorkingLedger, places: Sequence[Place], why: str, *, offered: Offered, notes: Sequence[str] = ()
) -> Answer:
    """Send units for these open places. Where two want the same kind, the card's is served first."""
    facts = draft.facts()
    answer = choose(draft, facts, step_card(draft, facts, [each.need for each in places], why, notes), offered=offered)
    add_picks(draft, answer.selection)
    queues = holders(answer.selection)
    for place in sorted(places, key=lambda place: (not place.alarm, place.alarm)):
        queue = queues[kind_of(place.need)]
        if not queue:
            draft.change_place(place, reason=why_short(answer.selection, place.need))
            continue
        draft.assign(place, queue.pop(0))
        while place.need.is_everything and queue:
            draft.assign(draft.add_place(place.need, place.origin, alarm=place.alarm), queue.pop(0))
    for pick in answer.selection.picks:
        _mark_if_requested(draft, pick.unit)
    return replace(answer, selection=replace(answer.selection, shortfalls=shortfalls_of(draft.still_open(places))))


def _mark_if_requested(draft: WorkingLedger, unit: str) -> None:
    """A unit with no place of its own is there on request if its equipment is, or the companion that it goes with."""
    companions = (each.unit for each in draft.ledger.responders if each.unit in draft.units)
    with_it = [code for code in companions if draft.units[code].companion == unit]
    held = draft.ledger.held_by(unit) or [place for code in with_it for place in draft.ledger.held_by(code)]
    if held and all(place.origin == Origin.REQUEST for place in held):
        draft.change_responder(unit, requested=True)


def put_on(
    draft: WorkingLedger, codes: Sequence[str], why: str, *, first: Sequence[Place] = (), field: str = ""
) -> Answer:
    """Send these very units, each in an open place that it fits, if there is one. Their crews are still checked."""
    statuses = {code: _bring_within_reach(draft, code, field) for code in codes}
    offered = dict.fromkeys(each for code in codes for each in (code, draft.units[code].companion) if each)
    facts = draft.facts()
    card = step_card(draft, facts, [Requirement((code,)) for code in codes], why)
    answer = choose(draft, facts, card, offered=offered, by_order=True)
    picked = {pick.unit for pick in answer.selection.picks}
    reasons = {each.unit: each.reason for each in answer.selection.skipped}
    for code in codes:
        if code not in picked:
            raise StepRefusedError(f"{code} cannot go. {reasons.get(code, '')}".strip(), "unit_cannot_go", field)
    add_picks(draft, answer.selection)
    for code in codes:
        draft.change_responder(code, status=statuses[code])
        if not draft.take_open_place(code, first):
            draft.assign(draft.add_place(Requirement((code,)), Origin.OFFICER), code)
    draft.change(anyone_arrived=draft.ledger.anyone_arrived or Status.ON_SCENE in statuses.values())
    picks = (
        replace(pick, reason=pick.reason.replace("Named on the card", "Named by an officer"))
        for pick in answer.selection.picks
    )
    return replace(answer, selection=replace(answer.selection, picks=tuple(picks)))


def on_the_road(state: UnitState) -> UnitState:
    """A unit that is out with its own crew, as one that can be sent from where it is."""
    return replace(state, status=Status.AVAILABLE, incident="", crew_away=True)


def _bring_within_reach(draft: WorkingLedger, code: str, field: str) -> Status:
    """A unit that is responding unasked can be put to work. Returns the status that it will have on the incident."""
    state = draft.states.get(code, UnitState())
    if responder := draft.ledger.responder(code):
        held = draft.ledger.held_by(code)
        if not held or any(place.origin != Origin.UNASKED or place.alarm for place in held):
            raise StepRefusedError(f"{code} is on Incident {draft.ledger.cad_id} already.", "unit_cannot_go", field)
        draft.drop_places(draft.release(code, "", frees=False))
        draft.states[code] = on_the_road(state)
        return responder.status
    if state.status in (Status.EN_ROUTE, Status.ON_SCENE) and not state.incident and not state.withheld:
        draft.states[code] = on_the_road(state)
        return state.status
    return Status.DISPATCHED
