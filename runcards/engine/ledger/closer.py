"""When a call has moved: the free units that could now get there sooner than those on their way."""

from collections.abc import Collection
from copy import copy
from dataclasses import replace

from runcards.engine.answers import Swap, offered_by_code
from runcards.engine.ledger.sending import choose, holders, on_the_road, step_card
from runcards.engine.ledger.state import Place, kind_of
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.resources import Kind

# An estimate is not good to less than this.
WORTH_SECONDS = 30


def closer_units(draft: WorkingLedger, codes: Collection[str]) -> tuple[Swap, ...]:
    """Fill the places of these units afresh, with themselves among the candidates, and see who would lose theirs."""
    places = {code: place for code in codes if (place := _open_to_swap(draft, code))}
    if not places:
        return ()
    trial = copy(draft)
    trial.states = draft.states | {code: replace(on_the_road(draft.states[code]), withheld="") for code in places}
    facts, offered = draft.facts(), draft.world.offered
    if offered is not None:
        offered = dict.fromkeys(places) | offered_by_code(offered, draft.world.crewing.units)[0]
    card = step_card(draft, facts, [place.need for place in places.values()], "")
    afresh = choose(trial, facts, card, offered=offered).selection
    only_them = {code: offered[code] if offered else None for code in places}
    seconds = {pick.unit: pick.eta_seconds for pick in choose(trial, facts, card, offered=only_them).selection.picks}
    seconds |= {pick.unit: pick.eta_seconds for pick in afresh.picks}
    kept, swaps = {pick.unit for pick in afresh.picks}, []
    for kind, units in holders(afresh).items():
        losing = [code for code, place in places.items() if kind_of(place.need) == kind and code not in kept]
        losing.sort(key=lambda code: seconds.get(code) or 0)
        for unit in (unit for unit in units if unit not in places):
            if replaces := next((code for code in reversed(losing) if _brings_all_of(draft, unit, code)), None):
                losing.remove(replaces)
                theirs, ours = seconds.get(replaces), seconds[unit]
                swaps.append(Swap(unit, replaces, None if theirs is None or ours is None else theirs - ours))
    return tuple(swap for swap in swaps if swap.saves_seconds is None or swap.saves_seconds >= WORTH_SECONDS)


def _open_to_swap(draft: WorkingLedger, code: str) -> Place | None:
    """Its place, unless it has arrived, is asked for by name, is no longer needed or travels with another unit."""
    responder = draft.ledger.responder(code)
    if not responder or responder.has_arrived or code not in draft.units:
        return None
    if draft.units[code].companion or draft.going_with(code):
        return None
    for place in draft.ledger.held_by(code):
        is_named = draft.catalog.are_all(Kind.UNIT, place.need.options)
        if place.is_wanted and not is_named and not draft.is_equipment(place.need):
            return place
    return None


def _brings_all_of(draft: WorkingLedger, unit: str, other: str) -> bool:
    """Whether the unit fits each of the other's places, equipment included."""
    return all(draft.can_take(unit, place.need) for place in draft.ledger.held_by(other) if place.is_wanted)
