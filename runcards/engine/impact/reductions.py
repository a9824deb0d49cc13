"""Whether the places that a card gains make up for those that it loses."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from runcards.engine.document import ResponseType
from runcards.engine.requirements import Requirements, choice_of, one_by_one, shared_place, tally_key
from runcards.engine.resources import UNQUALIFIED, Catalog, Qualifiers, Requirement


def gets_less(lost: Requirements, gained: Requirements, response_type: ResponseType, catalog: Catalog) -> bool:
    """Return whether a call no longer gets something that it was sure of. `response_type` is the call's.

    Engine 1 in the place of any engine loses nothing. Any fire company in the place of an engine does. With `else`,
    the first choices must be made up for, and so must the first two together, and so on.
    """
    required = [place for place in lost if not place.optional]
    for depth in range(1, max((len(place.choices) or 1 for place in required), default=0) + 1):
        old, new = _to_choice(required, depth), _to_choice(gained, depth)
        if len(new) < len(old):
            return True
        fits = np.array([[_is_as_good(now, was, response_type, catalog) for now in new] for was in old])
        if not fits[linear_sum_assignment(fits, maximize=True)].all():
            return True
    return False


def _to_choice(places: Iterable[Requirement], depth: int) -> list[Requirement]:
    """Return the single places, with each `else` replaced by the places of its first `depth` choices."""
    choices = (choice_of(place, index) for place in places for index in range(min(depth, len(place.choices) or 1)))
    return one_by_one(part for choice in choices for part in choice)


def _is_as_good(new: Requirement, old: Requirement, response_type: ResponseType, catalog: Catalog) -> bool:
    """Return whether the new place promises all that the old one did."""
    if new.optional or not _promises_as_much(new.qualifiers, old.qualifiers, response_type):
        return False
    old, new = (replace(place, qualifiers=UNQUALIFIED) for place in (old, new))
    both = shared_place(old, new, catalog)
    return both is not None and tally_key(both) == tally_key(new)


def _promises_as_much(new: Qualifiers, old: Qualifiers, response_type: ResponseType) -> bool:
    had_sources, has_sources = ({*each.agencies, *each.stations} for each in (old, new))
    was_urgent, is_urgent = ((each.response_type or response_type) == ResponseType.EMERGENCY for each in (old, new))
    return (
        new.covers == old.covers
        and old.role in ("", new.role)
        and (not had_sources or set() < has_sources <= had_sources)
        and set(new.carrying) >= set(old.carrying)
        and new.apart >= old.apart
        and is_urgent >= was_urgent
        # A time limit leaves the place empty when nobody is near enough.
        and (new.within_seconds or np.inf) >= (old.within_seconds or np.inf)
    )
