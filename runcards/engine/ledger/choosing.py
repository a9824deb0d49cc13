"""Asking selection who would fill some places, without changing the ledger."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from runcards.engine.answers import Answer, answer_card, card_for_step
from runcards.engine.calls import Facts, OpenIncident
from runcards.engine.cards.lookup import Card
from runcards.engine.fleet import Status, UnitState
from runcards.engine.ledger.state import PlaceState, Responder, kind_of
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.requirements import in_order, total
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
        holding=_places_held(working),
    )
    call = replace(working.ledger.call, units=offered)
    card = card_for_step(card, incident)
    crewing = inputs.crewing
    return answer_card(
        working.policy,
        call,
        facts,
        card,
        crewing.units,
        working.states,
        crewing,
        incident,
        by_order=by_order,
        closures=inputs.closures,
    )


def _places_held(working: WorkingLedger) -> dict[str, Requirement]:
    """Return what each unit that is out on the incident holds a place for."""
    places = (place for place in working.ledger.places if place.state == PlaceState.ASSIGNED)
    return {
        place.unit: place.need
        for place in places
        if working.states.get(place.unit, UnitState()).status != Status.AVAILABLE
        and not working.is_equipment(place.need)
    }


def step_card(
    working: WorkingLedger, facts: Facts, needs: Sequence[Requirement], why: str, notes: Sequence[str] = ()
) -> Card:
    """Return the incident's card, asking only for these needs, with `why` as its trace."""
    card = working.as_responding(working.escalation(facts).card())
    step = card_for_step(card, OpenIncident(now=working.inputs.now, places=total(needs), why=why, notes=tuple(notes)))
    return replace(step, order=in_order(needs))


def holders(selection: Selection) -> dict[Hashable, list[str]]:
    """Return the units that meet each kind of place, soonest first."""
    return {kind_of(need): list(units) for need, units in selection.filled}


def why_short(selection: Selection, need: Requirement) -> str:
    """Return the selection's reason for leaving this need short."""
    gaps = (
        gap
        for gap in selection.shortfalls
        if set(gap.place.options) == set(need.options) and gap.qualifiers == need.qualifiers
    )
    return next((gap.reason for gap in gaps), "No other unit is available.")
