"""Upgrading one card to another, which releases nothing."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from runcards.engine.requirements.comparing import shared_place
from runcards.engine.requirements.counting import Requirements, in_order, one_by_one, total
from runcards.engine.resources import Catalog, Requirement


def upgrade(old: Requirements, new: Requirements, catalog: Catalog) -> Requirements:
    """Return the smallest set of requirements that covers both, so that an upgrade releases nothing.

    Upgrading 2E 1M to 3E 1L gives 3E 1L 1M.
    """
    return total(upgrade_in_order(old, new, catalog))


def upgrade_in_order(old: Requirements, new: Requirements, catalog: Catalog) -> Requirements:
    """Return `upgrade` in card order: the new card's places, and then what is left of the old."""
    places, left_over = _overlay(old, new, catalog)
    return in_order([*places, *left_over])


def omitted(old: Requirements, new: Requirements, catalog: Catalog) -> Requirements:
    """Return what `old` asks for and `new` has no place for."""
    return total(_overlay(old, new, catalog)[1])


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
