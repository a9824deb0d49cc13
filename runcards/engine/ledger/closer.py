"""When a call has moved: the free units that could now get there sooner than those on their way."""

from collections.abc import Collection
from copy import copy
from dataclasses import replace

from runcards.engine.answers import Swap, offered_by_code
from runcards.engine.ledger.choosing import choose_units, holders, step_card
from runcards.engine.ledger.sending import on_the_road
from runcards.engine.ledger.state import Place, kind_of
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.resources import Kind

# An estimate is not good to less than this.
MIN_SECONDS_SAVED = 30


def closer_units(working: WorkingLedger, codes: Collection[str]) -> tuple[Swap, ...]:
    """Return the swaps that would get a free unit there sooner than one of these units.

    It fills their places afresh, with themselves among the candidates, and sees who would lose theirs.
    """
    places = {code: place for code in codes if (place := _open_to_swap(working, code))}
    if not places:
        return ()
    trial = copy(working)
    trial.states = working.states | {code: replace(on_the_road(working.states[code]), withheld="") for code in places}
    facts = working.facts()
    offered = working.inputs.offered
    if offered is not None:
        offered = dict.fromkeys(places) | offered_by_code(offered, working.inputs.crewing.units)[0]
    card = step_card(working, facts, [place.need for place in places.values()], "")
    afresh = choose_units(trial, facts, card, offered=offered).selection
    only_them = {code: offered[code] if offered else None for code in places}
    seconds = {
        pick.unit: pick.eta_seconds for pick in choose_units(trial, facts, card, offered=only_them).selection.picks
    }
    seconds |= {pick.unit: pick.eta_seconds for pick in afresh.picks}
    kept = {pick.unit for pick in afresh.picks}
    swaps = []
    for kind, units in holders(afresh).items():
        losing = [code for code, place in places.items() if kind_of(place.need) == kind and code not in kept]
        losing.sort(key=lambda code: seconds.get(code) or 0)
        for unit in (unit for unit in units if unit not in places):
            if replaces := next((code for code in reversed(losing) if _brings_all_of(working, unit, code)), None):
                losing.remove(replaces)
                old_seconds, new_seconds = seconds.get(replaces), seconds[unit]
                swaps.append(
                    Swap(
                        unit,
                        replaces,
                        None if old_seconds is None or new_seconds is None else old_seconds - new_seconds,
                    )
                )
    return tuple(swap for swap in swaps if swap.saves_seconds is None or swap.saves_seconds >= MIN_SECONDS_SAVED)


def _open_to_swap(working: WorkingLedger, code: str) -> Place | None:
    """Return the unit's place, or None if it has arrived, is named, is no longer needed or travels with another."""
    responder = working.ledger.responder(code)
    if not responder or responder.has_arrived or code not in working.units:
        return None
    if working.units[code].companion or working.going_with(code):
        return None
    for place in working.ledger.held_by(code):
        is_named = working.catalog.are_all(Kind.UNIT, place.need.options)
        if place.is_wanted and not is_named and not working.is_equipment(place.need):
            return place
    return None


def _brings_all_of(working: WorkingLedger, unit: str, other: str) -> bool:
    """Return whether the unit fits each of the other's places, equipment included."""
    return all(working.can_take(unit, place.need) for place in working.ledger.held_by(other) if place.is_wanted)
