"""Arithmetic on a card's requirements: adding, upgrading, including and removing."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import fields, replace
from itertools import groupby
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from runcards.engine.resources import EVERYTHING, UNQUALIFIED, Catalog, Kind, Qualifiers, Requirement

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


def upgrade(old: Requirements, new: Requirements, catalog: Catalog) -> Requirements:
    """Return the smallest set of requirements that covers both, so that an upgrade releases nothing.

    Upgrading 2E 1M to 3E 1L gives 3E 1L 1M.
    """
    return total(upgrade_in_order(old, new, catalog))


def upgrade_in_order(old: Requirements, new: Requirements, catalog: Catalog) -> Requirements:
    """Return `upgrade` in card order: the new card's places, and then what is left of the old."""
    places, left_over = _overlay(old, new, catalog)
    return in_order([*places, *left_over])


def remove(card: Requirements, removed: Requirements, catalog: Catalog) -> Requirements:
    """Return the card without these resources, in card order. The last place of a kind goes first.

    A place that has another way to be filled keeps that: removing 1H from "1H or 1M" or "1H else 1M" leaves 1M.
    """
    places = one_by_one(card)
    for resource in one_by_one(removed):
        if resource.is_everything:
            return ()
        changes = [(index, _without(place, resource, catalog)) for index, place in enumerate(places)]
        changes = [(index, left) for index, left in changes if left != [places[index]]]
        if changes:
            index, left = max(changes, key=lambda change: _removal_preference(places, resource, *change))
            places[index : index + 1] = left
    return in_order(places)


def _removal_preference(
    places: list[Requirement], resource: Requirement, index: int, left: list[Requirement]
) -> tuple[int, ...]:
    """Return a key that is highest for the place to remove: one that goes whole, is required, is just that, is last."""
    return not left, not places[index].optional, places[index].kind == resource.kind, index


def _without(place: Requirement, resource: Requirement, catalog: Catalog) -> list[Requirement]:
    """Return what is left of one place when this resource is taken off it."""
    if place.is_everything or resource.choices:
        return [] if place.choices and place.choices == resource.choices else [place]
    if place.choices:
        choices = [choice for choice in place.choices if remove(choice, (resource,), catalog) == in_order(choice)]
        if len(choices) > 1:
            return [Requirement.first_of(choices, optional=place.optional)]
        return one_by_one(replace(part, optional=place.optional) for choice in choices for part in choice)
    if not _says_all_of(place.qualifiers, resource.qualifiers):
        return [place]
    options = tuple(code for code in place.options if not _within((code,), resource.options, catalog))
    return [replace(place, options=options)] if options else []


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
    return total(include_in_order(card, included, in_place_of, catalog, backups))


def include_in_order(
    card: Requirements, included: Requirements, in_place_of: str, catalog: Catalog, backups: tuple[str, ...] = ()
) -> Requirements:
    """Return `include` in card order. A place that is taken over keeps its job and its way of driving."""
    places = one_by_one(card)
    claimed: set[int] = set()
    wanted = []
    for resource in one_by_one(included):
        meeting = (
            index
            for index, place in enumerate(places)
            if index not in claimed and place.optional <= resource.optional and _satisfies(place, resource, catalog)
        )
        index = next(meeting, None)
        if index is None:
            wanted.append(resource)
        else:
            claimed.add(index)
            if backups and not places[index].choices and not _types(places[index].options, catalog):
                places[index] = replace(places[index], backups=backups)
    for resource in wanted:
        if resource.choices or resource.is_cover:
            claimed.add(len(places))
            places.append(resource)
            continue
        kind = _types((in_place_of,) if in_place_of else resource.options, catalog, of_units=True)
        # The narrowest open place goes first, which leaves the most choice for the rest of the card.
        open_places = []
        for index, place in enumerate(places):
            is_open = not (place.optional or place.choices or place.qualifiers.limit_the_units)
            if index not in claimed and is_open:
                types = _types(place.options, catalog)
                if types & kind:
                    open_places.append((len(types), index))
        is_specific = not _types(resource.options, catalog) or resource.qualifiers.limit_the_units
        if open_places and not resource.optional and not resource.qualifiers.within_seconds:
            index = min(open_places)[1]
            stands_for = places[index].options
            resource = _with_job_of(places[index], resource)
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
    return in_order(places)


def _satisfies(place: Requirement, resource: Requirement, catalog: Catalog) -> bool:
    """Return whether a card with this place asks for the resource already."""
    if resource.choices:
        return place.choices == resource.choices
    if place.choices:
        return all(any(_satisfies(part, resource, catalog) for part in choice) for choice in place.choices)
    is_as_sure = bool(resource.qualifiers.within_seconds) or not place.qualifiers.within_seconds
    says_all = _says_all_of(place.qualifiers, resource.qualifiers)
    return is_as_sure and says_all and _within(place.options, resource.options, catalog)


def _says_all_of(place: Qualifiers, other: Qualifiers) -> bool:
    """Return whether a place has every qualifier of the other, and is a change of quarters only if that is."""
    values = ((getattr(place, field.name), getattr(other, field.name)) for field in fields(Qualifiers))
    return place.covers == other.covers and all(own == wanted for own, wanted in values if wanted)


def _with_job_of(place: Requirement, resource: Requirement) -> Requirement:
    if place.is_plain:
        return resource
    own = resource.qualifiers
    role = own.role or place.qualifiers.role
    response_type = own.response_type or place.qualifiers.response_type
    return replace(resource, qualifiers=replace(own, role=role, response_type=response_type))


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
    if old.is_plain and new.is_plain:
        return _shared_options(old, new, catalog)
    if old.choices or new.choices:
        return _shared_choice(old, new, catalog)
    both = _shared_options(old, new, catalog)
    qualifiers = _shared_qualifiers(old.qualifiers, new.qualifiers)
    if both is None or qualifiers is None:
        return None
    for place, other in ((old, new), (new, old)):
        is_limited = other.qualifiers.limit_the_units and other.qualifiers != place.qualifiers
        # The catalog does not say where a named unit is kept, or what it carries.
        is_named = both.options != other.options and not _types(both.options, catalog)
        if is_limited and (is_named or other.optional > place.optional):
            return None
    return replace(both, qualifiers=qualifiers)


def _shared_qualifiers(old: Qualifiers, new: Qualifiers) -> Qualifiers | None:
    """Return the qualifiers of one place that satisfies both, or None. It drives as the new one says."""
    if old.covers != new.covers or (old.role and new.role and old.role != new.role):
        return None
    sources = [(each.agencies, each.stations) for each in (new, old) if each.agencies or each.stations]
    if len(set(sources)) > 1:
        return None
    # A place that may go unfilled cannot narrow one that must be filled.
    for limited, firm in ((old, new), (new, old)):
        is_narrower = (limited.agencies, limited.stations, limited.carrying) != (
            firm.agencies,
            firm.stations,
            firm.carrying,
        )
        if limited.within_seconds and not firm.within_seconds and is_narrower:
            return None
    agencies, stations = sources[0] if sources else ((), ())
    shared = replace(
        new,
        agencies=agencies,
        stations=stations,
        apart=old.apart or new.apart,
        carrying=tuple(dict.fromkeys((*new.carrying, *old.carrying))),
        within_seconds=max(old.within_seconds, new.within_seconds)
        if old.within_seconds and new.within_seconds
        else None,
        role=new.role or old.role,
    )
    return UNQUALIFIED if shared == UNQUALIFIED else shared


def _shared_choice(old: Requirement, new: Requirement, catalog: Catalog) -> Requirement | None:
    """Return one place for two of which at least one has choices, or None.

    A first choice of one unit shares with a place for the same. The narrower of the two stands, or else the new.
    """
    if old.optional != new.optional or (old.choices and new.choices):
        return new if old == new else None
    choice, plain = (old, new) if old.choices else (new, old)
    first, *others = one_by_one(choice_of(choice, 0))
    both = None if others else shared_place(first, plain, catalog)
    if both == first == plain:
        return new
    if both == first:
        return choice
    return plain if both == plain else None


def _shared_options(old: Requirement, new: Requirement, catalog: Catalog) -> Requirement | None:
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
