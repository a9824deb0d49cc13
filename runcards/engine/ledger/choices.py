"""An incident's choices and time limits: what stands for each, and deciding again when a unit drops out."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from runcards.engine.ledger.state import Choice, Origin, Place, PlaceState
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.requirements import Requirements, choice_of, one_by_one
from runcards.engine.resources import Requirement
from runcards.engine.selection.solving.choices import is_conditional


def standing_for(
    working: WorkingLedger, needs: Sequence[Requirement], places: Iterable[Place]
) -> list[Requirements | None]:
    """Return the places that stand for each of the card's needs, or None for one that selection has yet to decide.

    An ordinary need stands for itself. So does one with a time limit, once it has a place among `places`. A choice is
    as it was decided, or else its first if the incident has had all of that already.
    """
    if not any(map(is_conditional, needs)):
        return [(need,) for need in needs]
    places = list(places)
    had = Counter(place.need.kind for place in places)
    met = Counter(place.need.kind for place in places if place.state != PlaceState.OPEN)
    spare = met - Counter(need.kind for need in needs if not is_conditional(need))
    choices = [choice for choice in working.ledger.choices if choice.origin == Origin.CARD]
    standing: list[Requirements | None] = []
    for need in needs:
        if not is_conditional(need):
            standing.append((need,))
            continue
        made = next((choice for choice in choices if choice.place == need), None)
        if made:
            choices.remove(made)
        parts = made.parts if made else tuple(one_by_one(choice_of(need, 0)))
        kinds = Counter(part.kind for part in parts)
        stands = kinds <= (spare if need.choices and not made else had)
        standing.append(parts if stands else None)
        if stands:
            had -= kinds
            spare -= kinds
    return standing


def keep_choices(working: WorkingLedger, decided: Iterable[tuple[Requirement, Requirements]]) -> None:
    """Make these the card's choices on the ledger."""
    others = (choice for choice in working.ledger.choices if choice.origin != Origin.CARD)
    own = (Choice(place=place, parts=parts) for place, parts in decided if place.choices and parts)
    working.change(choices=(*own, *others))


def reopen_choices(
    working: WorkingLedger, places: Sequence[Place]
) -> list[tuple[list[Place], Requirement, Choice | None]]:
    """Return what to ask selection for, each with the open places that it is for and any choice that they are part of.

    A choice with no unit left is made afresh. One that still has a unit is completed if it can be, and otherwise gives
    way to the first other choice that can.
    """
    left = list(places)
    asked: list[tuple[list[Place], Requirement, Choice | None]] = []
    for choice in working.ledger.choices:
        own = []
        for part in choice.parts:
            place = next((place for place in reversed(left) if _is_for(place, part, choice)), None)
            if place:
                left.remove(place)
                own.append(place)
        if not own:
            continue
        held = _less(choice.parts, [place.need for place in own])
        others = (_less(one_by_one(parts), held) for parts in choice.place.choices)
        again = Requirement.first_of(dict.fromkeys([tuple(place.need for place in own), *others]))
        asked.append((own, again if held else choice.place, choice))
    asked += (([place], place.need, None) for place in left)
    return sorted(asked, key=lambda each: places.index(each[0][0]))


def record_decision(
    working: WorkingLedger, places: list[Place], asked: Requirement, choice: Choice | None, parts: Requirements
) -> list[Place]:
    """Put the places that selection decided on in place of these open ones, and return them."""
    if choice:
        held = _less(choice.parts, [place.need for place in places])
        wholes = (tuple(one_by_one(each)) for each in choice.place.choices)
        whole = next((each for each in wholes if Counter(_less(each, held)) == Counter(parts)), (*held, *parts))
        _make_spare(working, _less(held, whole), choice)
        choices = list(working.ledger.choices)
        choices[choices.index(choice)] = replace(choice, parts=whole)
        working.change(choices=tuple(each for each in choices if each.parts))
    elif asked.choices and parts:
        working.change(choices=(*working.ledger.choices, Choice(place=asked, parts=parts, origin=places[0].origin)))
    # A place keeps its number where it can.
    kept = [working.change_place(place, need=part) for place, part in zip(places, parts, strict=False)]
    added = [working.add_place(part, places[0].origin, alarm=places[0].alarm) for part in parts[len(kept) :]]
    working.drop_places(places[len(parts) :])
    return [*kept, *added]


def _is_for(place: Place, part: Requirement, choice: Choice) -> bool:
    is_the_cards = place.alarm > 0 and choice.origin == Origin.CARD
    return place.need.kind == part.kind and (is_the_cards or place.origin == choice.origin)


def _make_spare(working: WorkingLedger, parts: Requirements, choice: Choice) -> None:
    """Take off the card the places of a choice that gave way. Their units stay, as surplus."""
    for part in parts:
        places = (place for place in reversed(working.ledger.places) if place.alarm and _is_for(place, part, choice))
        if place := next((place for place in places if place.state != PlaceState.OPEN), None):
            working.change_place(place, alarm=0)
            if place.state == PlaceState.ASSIGNED:
                working.remarks.append(f"The card no longer needs {place.unit}.")


def _less(parts: Iterable[Requirement], taken: Iterable[Requirement]) -> Requirements:
    """Return these single places without one for each that is taken."""
    left = list(parts)
    for place in taken:
        if place in left:
            left.remove(place)
    return tuple(left)
