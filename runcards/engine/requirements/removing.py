"""Taking resources off a card."""

from dataclasses import replace

from runcards.engine.requirements.comparing import is_within, says_all_of
from runcards.engine.requirements.counting import Requirements, in_order, one_by_one
from runcards.engine.resources import Catalog, Requirement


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
        left = [remove(choice, (resource,), catalog) for choice in place.choices]
        if left == list(map(in_order, place.choices)):
            return [place]
        choices = list(dict.fromkeys(filter(None, left)))
        if len(choices) > 1:
            return [Requirement.first_of(choices, optional=place.optional)]
        return one_by_one(replace(part, optional=place.optional) for choice in choices for part in choice)
    if not says_all_of(place.qualifiers, resource.qualifiers):
        return [place]
    options = tuple(code for code in place.options if not is_within((code,), resource.options, catalog))
    return [replace(place, options=options)] if options else []
