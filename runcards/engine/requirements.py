"""Arithmetic on requirements: adding, upgrading and including."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from runcards.engine.resources import EVERYTHING, Catalog, Kind, Requirement

Requirements = tuple[Requirement, ...]


def total(requirements: Iterable[Requirement]) -> Requirements:
    """Like requirements counted together, in the order first met."""
    merged: dict[tuple[object, ...], Requirement] = {}
    for each in requirements:
        key = (frozenset(each.options), each.optional, each.stands_for, each.backups)
        if key not in merged:
            merged[key] = each
        elif each.options != (EVERYTHING,):
            merged[key] = replace(merged[key], count=merged[key].count + each.count)
    return tuple(merged.values())


def tally(requirements: Iterable[Requirement]) -> Counter[tuple[frozenset[str], bool]]:
    """Equal for two cards that ask for the same, in whatever order."""
    counts: Counter[tuple[frozenset[str], bool]] = Counter()
    for each in requirements:
        counts[frozenset(each.options), each.optional] += each.count
    return counts


def upgrade(old: Requirements, new: Requirements, catalog: Catalog) -> Requirements:
    """The smallest set that covers both, so that an upgrade releases nothing."""
    places, left_over = _overlay(old, new, catalog)
    return total([*places, *left_over])


def omitted(old: Requirements, new: Requirements, catalog: Catalog) -> Requirements:
    """What `old` has that `new` has no place for."""
    return total(_overlay(old, new, catalog)[1])


def include(
    card: Requirements, included: Requirements, in_place_of: str, catalog: Catalog, backups: tuple[str, ...] = ()
) -> Requirements:
    """The card with these resources on it. They take open places of the named kind, or are added."""
    places = one_by_one(card)
    claimed: set[int] = set()
    wanted = []
    for resource in one_by_one(included):
        met = (
            at
            for at, place in enumerate(places)
            if at not in claimed
            and place.optional <= resource.optional
            and _within(place.options, resource.options, catalog)
        )
        if (at := next(met, None)) is None:
            wanted.append(resource)
        else:
            claimed.add(at)
            if backups and not _types(places[at].options, catalog):
                places[at] = replace(places[at], backups=backups)
    for resource in wanted:
        kind = _types((in_place_of,) if in_place_of else resource.options, catalog, of_units=True)
        # The narrowest open place goes first, which leaves the most choice for the rest of the card.
        open_places = sorted(
            (len(types), at)
            for at, place in enumerate(places)
            if at not in claimed and not place.optional and (types := _types(place.options, catalog)) & kind
        )
        particular = not _types(resource.options, catalog)
        if open_places and not resource.optional:
            at = open_places[0][1]
            stands_for = places[at].options
            if not in_place_of and not particular:
                # Nothing says that the place may change its kind, so whatever fills it must suit both.
                resource = shared_place(places[at], resource, catalog) or resource
        else:
            at, stands_for = len(places), (in_place_of,) if in_place_of else ()
        places[at : at + 1] = [
            replace(resource, stands_for=stands_for, backups=backups)
            if particular
            else replace(resource, stands_for=())
        ]
        claimed.add(at)
    return total(places)


def one_by_one(requirements: Iterable[Requirement]) -> list[Requirement]:
    """A requirement for each single place."""
    return [place for each in requirements for place in [replace(each, count=1)] * each.count]


def _overlay(old: Requirements, new: Requirements, catalog: Catalog) -> tuple[list[Requirement], list[Requirement]]:
    """The new places, narrowed by the old ones that share them, and the old places left over."""
    before, places = one_by_one(old), one_by_one(new)
    shared = {(a, b): shared_place(a, b, catalog) for a in set(before) for b in set(places)}
    # Share as many places as possible, then narrow as few as possible.
    weights = np.zeros((len(before), len(places)))
    for row, a in enumerate(before):
        for column, b in enumerate(places):
            if both := shared[a, b]:
                weights[row, column] = 3 * len(places) + (both == a) + (both == b)
    left_over = dict(enumerate(before))
    for row, column in zip(*linear_sum_assignment(weights, maximize=True), strict=True):
        if both := shared[before[row], places[column]]:
            places[column] = both
            del left_over[row]
    return places, list(left_over.values())


def shared_place(old: Requirement, new: Requirement, catalog: Catalog) -> Requirement | None:
    """One place that satisfies both, if there is one. An optional place never narrows a required one."""
    for narrow, wide in ((new, old), (old, new)):
        if narrow.optional <= wide.optional and _within(narrow.options, wide.options, catalog):
            return narrow
    common = _types(old.options, catalog) & _types(new.options, catalog)
    if common and old.optional == new.optional:
        return replace(new, options=tuple(sorted(common)))
    return None


def _within(narrow: tuple[str, ...], wide: tuple[str, ...], catalog: Catalog) -> bool:
    """Whether whatever fills `narrow` also fills `wide`."""
    accepted = _types(wide, catalog)
    return all(
        code in wide or bool((types := _types((code,), catalog, of_units=True)) and types <= accepted)
        for code in narrow
    )


def _types(options: tuple[str, ...], catalog: Catalog, *, of_units: bool = False) -> set[str]:
    """The apparatus types that these options stand for."""
    types: set[str] = set()
    for resource in (catalog[code] for code in options if code != EVERYTHING):
        if resource.kind == Kind.TYPE:
            types.add(resource.code)
        elif resource.kind == Kind.GROUP or of_units:
            types.update(resource.types)
    return types
