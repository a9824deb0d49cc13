"""Putting particular resources in a card's places."""

from dataclasses import replace

from runcards.engine.requirements.comparing import accepted_types, is_within, says_all_of, shared_place
from runcards.engine.requirements.counting import Requirements, in_order, one_by_one, total
from runcards.engine.resources import Catalog, Requirement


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
            if backups and not places[index].choices and not accepted_types(places[index].options, catalog):
                places[index] = replace(places[index], backups=backups)
    for resource in wanted:
        if resource.choices or resource.is_cover:
            claimed.add(len(places))
            places.append(resource)
            continue
        kind = accepted_types((in_place_of,) if in_place_of else resource.options, catalog, of_units=True)
        # The narrowest open place goes first, which leaves the most choice for the rest of the card.
        open_places = []
        for index, place in enumerate(places):
            is_open = not (place.optional or place.choices or place.qualifiers.limit_the_units)
            if index not in claimed and is_open:
                types = accepted_types(place.options, catalog)
                if types & kind:
                    open_places.append((len(types), index))
        is_specific = not accepted_types(resource.options, catalog) or resource.qualifiers.limit_the_units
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
    says_all = says_all_of(place.qualifiers, resource.qualifiers)
    return is_as_sure and says_all and is_within(place.options, resource.options, catalog)


def _with_job_of(place: Requirement, resource: Requirement) -> Requirement:
    if place.is_plain:
        return resource
    own = resource.qualifiers
    role = own.role or place.qualifiers.role
    response_type = own.response_type or place.qualifiers.response_type
    return replace(resource, qualifiers=replace(own, role=role, response_type=response_type))
