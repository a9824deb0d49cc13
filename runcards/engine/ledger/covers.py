"""Changes of quarters: sending units to cover stations, and sending them home."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import replace

from runcards.engine.answers import Answer
from runcards.engine.cards.card import TraceStep
from runcards.engine.fleet import UnitState
from runcards.engine.ledger.choosing import Offered, choose_units, holders, step_card
from runcards.engine.ledger.state import ChangeOfQuarters
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.requirements import one_by_one
from runcards.engine.resources import Requirement
from runcards.engine.selection.move_ups import station_position, uncovered


def cover_places(requirements: Iterable[Requirement]) -> list[Requirement]:
    """Return a requirement for each single change of quarters that is not optional."""
    return one_by_one(place for place in requirements if place.is_cover and not place.optional)


def unmet_covers(working: WorkingLedger, places: Iterable[Requirement]) -> list[Requirement]:
    """Return the card's changes of quarters that no unit has been sent for."""
    changes = {change.number: change for change in working.ledger.changes_of_quarters if change.alarm}
    had = Counter(_purpose(change.place) for change in changes.values())
    unmet = []
    for place in cover_places(places):
        had[_purpose(place)] -= 1
        if had[_purpose(place)] < 0:
            unmet.append(place)
    return unmet


def with_covers(
    working: WorkingLedger, answer: Answer, places: Sequence[Requirement], offered: Offered, *, requested: bool = False
) -> Answer:
    """Send units for these changes of quarters, now that the scene has its own. Return the answer with them."""
    if not places:
        return answer
    card = step_card(working, answer.facts, places, "")
    move_ups = choose_units(working, answer.facts, card, offered=offered).move_ups
    picks = {pick.unit: pick for pick in move_ups.picks}
    queues = holders(move_ups)
    decided = list(move_ups.decided)
    for place in places:
        decision = next((pair for pair in decided if pair[0] == place), None)
        if decision:
            decided.remove(decision)
        parts = decision[1] if decision else (place,)
        units = [queues[part.kind].pop(0) for part in parts if queues.get(part.kind)]
        units += [working.units[unit].companion for unit in units if working.units[unit].companion in picks]
        number = max((change.number for change in working.ledger.changes_of_quarters), default=0) + 1
        alarm = 0 if requested else _alarm_of(working, answer, place)
        for pick in (picks.pop(unit) for unit in units if unit in picks):
            point = station_position(pick.covers, working.units.values())
            change = ChangeOfQuarters(
                unit=pick.unit,
                station=pick.covers,
                point=point,
                crew=pick.crew,
                place=place,
                number=number,
                alarm=alarm,
            )
            working.change(changes_of_quarters=(*working.ledger.changes_of_quarters, change))
            working.treat_as_covering(change)
    earlier = answer.move_ups
    return replace(
        answer,
        card=replace(answer.card, trace=(*answer.card.trace, *map(TraceStep, move_ups.remarks))),
        warnings=(*answer.warnings, *uncovered(move_ups, working.catalog)),
        move_ups=replace(move_ups, picks=(*earlier.picks, *move_ups.picks)),
    )


def with_covers_replaced(working: WorkingLedger, answer: Answer, covering: Collection[str], offered: Offered) -> Answer:
    """Return the answer, with another unit sent to cover if the step has taken one of those `covering` to the scene."""
    if working.ledger.covers.keys() >= set(covering):
        return answer
    places = working.escalation(answer.facts).card().places
    return with_covers(working, answer, unmet_covers(working, places), offered)


def send_home(working: WorkingLedger, changes: Iterable[ChangeOfQuarters], why: str) -> None:
    """Send these units back to their own quarters. The card does not ask for others."""
    for change in list(changes):
        # One that is on another call stays on it.
        if not working.states.get(change.unit, UnitState()).incident:
            working.sent_home[change.unit] = why
        working.end_cover(change.unit, sent_home=True)
        working.remarks.append(f"{change.unit} no longer covers Station {change.station}.")


def want_covers_again(working: WorkingLedger, *, from_alarm: int, to_alarm: int) -> None:
    """Forget that these alarms' changes of quarters were sent home, so that the card asks for them again."""
    changes = working.ledger.changes_of_quarters
    kept = (change for change in changes if not (change.sent_home and from_alarm <= change.alarm <= to_alarm))
    working.change(changes_of_quarters=tuple(kept))


def _alarm_of(working: WorkingLedger, answer: Answer, place: Requirement) -> int:
    """Return the lowest alarm whose card has this change of quarters still unmet."""
    levels = [1, *(strike.alarm for strike in working.ledger.strikes if strike.alarm)]
    for level in levels[:-1]:
        unmet = unmet_covers(working, working.escalation(answer.facts, up_to=level).card().places)
        if _purpose(place) in map(_purpose, unmet):
            return level
    return levels[-1]


def _purpose(place: Requirement) -> Hashable:
    """Return a key that is equal for two changes of quarters that put the same kind of unit in the same station."""
    return place.parts[0].qualifiers.covers.upper(), frozenset(place.options)
