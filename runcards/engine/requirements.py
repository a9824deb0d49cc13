"""Arithmetic on a card's requirements: adding, upgrading and including."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from runcards.engine.resources import EVERYTHING, Catalog, Kind, Requirement

Requirements = tuple[Requirement, ...]


def total(requirements: Iterable[Requirement]) -> Requirements:
    """Return the requirements with like ones added together, in the order first met. ALL is never doubled."""
    merged: dict[tuple[object, ...], Requirement] = {}
    for requirement in requirements:
        key = (frozenset(requirement.options), requirement.optional, requirement.stands_for, requirement.backups)
        if key not in merged:
            merged[key] = requirement
        elif not requirement.is_everything:
            merged[key] = replace(merged[key], count=merged[key].count + requirement.count)
    return tuple(merged.values())


def tally(requirements: Iterable[Requirement]) -> Counter[tuple[frozenset[str], bool]]:
    """Return the count of each kind of place. It is equal for two cards that ask for the same, in any order."""
    counts: Counter[tuple[frozenset[str], bool]] = Counter()
    for requirement in requirements:
        counts[frozenset(requirement.options), requirement.optional] += requirement.count
    return counts


def upgrade(old: Requirements, new: Requirements, catalog: Catalog) -> Requirements:
    """Return the smallest set of requirements that covers both, so that an upgrade releases nothing.

    Upgrading 2E 1M to 3E 1L gives 3E 1L 1M.
    """
    places, left_over = _overlay(old, new, catalog)
    return total([*places, *left_over])


def omitted(old: Requirements, new: Requirements, catalog: Catalog) -> Requirements:
    """Return what `old` asks for and `new` has no place for."""
    return total(_overlay(old, new, catalog)[1])


def include(
    card: Requirements, included: Requirements, in_place_of: str, catalog: Catalog, backups: tuple[str, ...] = ()
) -> Requirements:
    """Return the card with the `included` resources on it.

    One that the card already asks for changes no place. Any other takes over a required place of the kind
    `in_place_of`, or of its own type if that is blank, and is added if there is no such place. Including E5 in 3E gives
    E5 and 2E. `backups` go when an included unit cannot.
    """
    places = one_by_one(card)
    claimed: set[int] = set()
    wanted = []
    for resource in one_by_one(included):
        meeting = (
            index
            for index, place in enumerate(places)
            if index not in claimed
            and place.optional <= resource.optional
            and _within(place.options, resource.options, catalog)
        )
        index = next(meeting, None)
        if index is None:
            wanted.append(resource)
        else:
            claimed.add(index)
            if backups and not _types(places[index].options, catalog):
                places[index] = replace(places[index], backups=backups)
    for resource in wanted:
        kind = _types((in_place_of,) if in_place_of else resource.options, catalog, of_units=True)
        # The narrowest open place goes first, which leaves the most choice for the rest of the card.
        open_places = []
        for index, place in enumerate(places):
            if index not in claimed and not place.optional:
                types = _types(place.options, catalog)
                if types & kind:
                    open_places.append((len(types), index))
        is_specific = not _types(resource.options, catalog)
        if open_places and not resource.optional:
            index = min(open_places)[1]
            stands_for = places[index].options
            if not in_place_of and not is_specific:
                # Nothing says that the place may change its kind, so whatever fills it must suit both.
                resource = shared_place(places[index], resource, catalog) or resource
        else:
            index = len(places)
            stands_for = (in_place_of,) if in_place_of else ()
            places.append(resource)
        if is_specific:
            places[index] = replace(resource, stands_for=stands_for, backups=backups)
        else:
            places[index] = replace(resource, stands_for=())
        claimed.add(index)
    return total(places)


def one_by_one(requirements: Iterable[Requirement]) -> list[Requirement]:
    """Return a requirement for each single place: 2E becomes 1E, 1E."""
    places = []
    for requirement in requirements:
        places += [replace(requirement, count=1)] * requirement.count
    return places


def _overlay(old: Requirements, new: Requirements, catalog: Catalog) -> tuple[list[Requirement], list[Requirement]]:
    """Return the new places, each narrowed by the old one that shares it, and the old places left over."""
    before, places = one_by_one(old), one_by_one(new)
    shared = {
        (old_place, new_place): shared_place(old_place, new_place, catalog)
        for old_place in set(before)
        for new_place in set(places)
    }
    # Share as many places as possible, then narrow as few as possible.
    weights = np.zeros((len(before), len(places)))
    for row, old_place in enumerate(before):
        for column, new_place in enumerate(places):
            if both := shared[old_place, new_place]:
                weights[row, column] = 3 * len(places) + (both == old_place) + (both == new_place)
    left_over = dict(enumerate(before))
    for row, column in zip(*linear_sum_assignment(weights, maximize=True), strict=True):
        if both := shared[before[row], places[column]]:
            places[column] = both
            del left_over[row]
    return places, list(left_over.values())


def shared_place(old: Requirement, new: Requirement, catalog: Catalog) -> Requirement | None:
    """Return one place that satisfies both, or None. An optional place never narrows a required one."""
    for narrow, wide in ((new, old), (old, new)):
        if narrow.optional <= wide.optional and _within(narrow.options, wide.options, catalog):
            return narrow
    common = _types(old.options, catalog) & _types(new.options, catalog)
    if common and old.optional == new.optional:
        return replace(new, options=tuple(sorted(common)))
    return None


def _within(narrow: tuple[str, ...], wide: tuple[str, ...], catalog: Catalog) -> bool:
    """Return whether whatever fills `narrow` also fills `wide`."""
    accepted = _types(wide, catalog)
    for code in narrow:
        if code in wide:
            continue
        types = _types((code,), catalog, of_units=True)
        if not types or not types <= accepted:
            return False
    return True


def _types(options: tuple[str, ...], catalog: Catalog, *, of_units: bool = False) -> set[str]:
    """Return the apparatus types that these options stand for. A named unit's own counts only with `of_units`."""
    types: set[str] = set()
    for resource in (catalog[code] for code in options if code != EVERYTHING):
        if resource.kind == Kind.TYPE:
            types.add(resource.code)
        elif resource.kind == Kind.GROUP or of_units:
            types.update(resource.types)
    return types
