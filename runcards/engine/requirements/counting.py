"""Counting a card's places, and keeping their order."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace
from itertools import groupby
from typing import Any

from runcards.engine.resources import Requirement

Requirements = tuple[Requirement, ...]


def total(requirements: Iterable[Requirement]) -> Requirements:
    """Return the requirements with like ones added together, in the order first met. ALL is never doubled."""
    merged: dict[Hashable, Requirement] = {}
    for requirement in requirements:
        key = requirement.kind, requirement.optional
        if key not in merged:
            merged[key] = requirement
        elif not requirement.is_everything:
            merged[key] = replace(merged[key], count=merged[key].count + requirement.count)
    return tuple(merged.values())


def in_order(requirements: Iterable[Requirement]) -> Requirements:
    """Return the requirements in card order: like ones are added together only where they are side by side."""
    runs = groupby(requirements, key=lambda requirement: (requirement.kind, requirement.optional))
    return tuple(total(run)[0] for _, run in runs)


def arranged(requirements: Iterable[Requirement], order: Iterable[Requirement]) -> Requirements:
    """Return the requirements in the order of a card's places. Those that it has no place for come last.

    Arranging 2E 1L as on the card 1E 1L 1E 1M gives 1E 1L 1E.
    """
    left = {(requirement.kind, requirement.optional): requirement for requirement in total(requirements)}
    places = []
    for place in order:
        key = place.kind, place.optional
        if key in left and left[key].count > 0:
            count = min(place.count, left[key].count)
            places.append(replace(left[key], count=count))
            left[key] = replace(left[key], count=left[key].count - count)
    return in_order([*places, *(requirement for requirement in left.values() if requirement.count > 0)])


def one_by_one(requirements: Iterable[Requirement]) -> list[Requirement]:
    """Return a requirement for each single place: 2E becomes 1E, 1E."""
    places = []
    for requirement in requirements:
        places += [replace(requirement, count=1)] * requirement.count
    return places


def first_choices(requirements: Iterable[Requirement]) -> Requirements:
    """Return the requirements with each "else" replaced by its first choice."""
    return tuple(part for requirement in requirements for part in choice_of(requirement, 0))


def choice_of(requirement: Requirement, index: int) -> Requirements:
    """Return the places of one of the requirement's choices, or the requirement itself if it has none."""
    if not requirement.choices:
        return (requirement,)
    parts = tuple(replace(part, optional=requirement.optional) for part in requirement.choices[index])
    return parts * requirement.count


def as_decided(
    requirements: Iterable[Requirement], decided: Iterable[tuple[Requirement, Requirements]]
) -> Requirements:
    """Return the single places, with each that was `decided` replaced by the places that stand for it.

    One with nothing to stand for it becomes optional. A choice that is not decided is its first.
    """
    left = list(decided)
    places: list[Requirement] = []
    for place in one_by_one(requirements):
        index = next((index for index, (whole, _) in enumerate(left) if whole == place), None)
        parts = choice_of(place, 0) if index is None else left.pop(index)[1]
        places += parts or choice_of(replace(place, optional=True), 0)
    return tuple(one_by_one(places))


def at_scene(requirements: Iterable[Requirement]) -> Requirements:
    """Return the requirements without the changes of quarters."""
    return tuple(requirement for requirement in requirements if not requirement.is_cover)


def tally(requirements: Iterable[Requirement]) -> Counter[tuple[Any, ...]]:
    """Return the count of each kind of place. It is equal for two cards that ask for the same, in any order.

    A key is the options and whether they are optional. A place that says more also has its qualifiers and choices.
    """
    counts: Counter[tuple[Any, ...]] = Counter()
    for requirement in requirements:
        counts[tally_key(requirement)] += requirement.count
    return counts


def tally_key(requirement: Requirement) -> tuple[Any, ...]:
    """Return the key that `tally` counts this requirement under."""
    more = () if requirement.is_plain else (requirement.qualifiers, requirement.choices)
    return frozenset(requirement.options), requirement.optional, *more
