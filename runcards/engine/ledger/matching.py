"""Pairing what a card needs with the places that an incident has had."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from runcards.engine.ledger.state import Origin, Place, PlaceState, kind_of
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.requirements import shared_place
from runcards.engine.resources import Catalog, Kind, Requirement
from runcards.engine.selection.counting import is_one_of


def pair_up(
    draft: WorkingLedger,
    needs: Sequence[Requirement],
    places: Sequence[Place],
    preference: Callable[[Place], int],
    *,
    loosely: bool = False,
) -> list[Place | None]:
    """The place that meets each need, if one does.

    It pairs as many as it can. Then it takes the places with the highest `preference`, then those that ask for just
    the same, then the oldest. `loosely` also pairs places that could be one, whichever unit has them.
    """
    if not needs or not places:
        return [None] * len(needs)
    catalog, size = draft.catalog, len(needs) + 1
    same_step = size * (len(places) + 1)
    preference_step = size * same_step * 2
    paired = size * preference_step * (max(map(preference, places)) + 1)
    rows = {
        need: [
            paired + preference(place) * preference_step + (kind_of(need) == kind_of(place.need)) * same_step - column
            if _meets(draft, catalog, place, need, loosely)
            else 0
            for column, place in enumerate(places)
        ]
        for need in set(needs)
    }
    weights = np.array([rows[need] for need in needs], dtype=float)
    columns = dict(zip(*linear_sum_assignment(weights, maximize=True), strict=True))
    return [
        places[columns[row]] if row in columns and weights[row, columns[row]] else None for row in range(len(needs))
    ]


def standing(place: Place) -> int:
    """Which places a card keeps first. One that was done or waived comes before a spare unit, which stays spare."""
    if place.state == PlaceState.ASSIGNED:
        return 5 if place.alarm else 3 if place.origin == Origin.CARD else 2
    if place.is_over:
        return 4 if place.alarm else 0
    return 1


def _meets(draft: WorkingLedger, catalog: Catalog, place: Place, need: Requirement, loosely: bool) -> bool:
    if kind_of(need) == kind_of(place.need):
        return True
    if need.is_everything or draft.is_equipment(need) != draft.is_equipment(place.need):
        return False
    if unit := draft.units.get(place.unit):
        # A place that names a unit is not met by another of its type, unless that was sent as its substitute.
        asked = [code for code in need.options if code == unit.code or catalog[code].kind is not Kind.UNIT]
        if is_one_of(unit, asked, catalog) or place.need.options == need.options:
            return True
    is_unheld = not place.unit and not place.need.is_everything
    return (loosely or is_unheld) and shared_place(place.need, need, catalog) is not None
