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
    working: WorkingLedger,
    needs: Sequence[Requirement],
    places: Sequence[Place],
    preference: Callable[[Place], int],
    *,
    loosely: bool = False,
) -> list[Place | None]:
    """Return, for each need, the place that meets it, or None. A place meets only one need.

    It pairs as many as it can. Then it takes the places with the highest `preference`, then those that ask for just the
    same, then the oldest. `loosely` also pairs places that could be one, whichever unit has them.

    For example, an incident has two engine places, held by E1 and by the quint Q2, and a correction makes the card 1E
    1L. Either place meets the engine need, but only Q2's meets the ladder need. So the result is E1's place and then
    Q2's, and nobody new is sent. Had the card become 2E 1L, one need would get None, and one unit be sent.
    """
    if not needs or not places:
        return [None] * len(needs)
    catalog = working.catalog
    # Each weight is more than the lesser ones can add up to over all the pairs.
    size = len(needs) + 1
    same_weight = size * (len(places) + 1)
    preference_weight = size * same_weight * 2
    pair_weight = size * preference_weight * (max(map(preference, places)) + 1)

    def weight(need: Requirement, place: Place, position: int) -> int:
        if not _meets(working, catalog, place, need, loosely):
            return 0
        sameness = same_weight if kind_of(need) == kind_of(place.need) else 0
        return pair_weight + preference(place) * preference_weight + sameness - position

    rows = {need: [weight(need, place, position) for position, place in enumerate(places)] for need in set(needs)}
    weights = np.array([rows[need] for need in needs], dtype=float)
    paired: list[Place | None] = [None] * len(needs)
    for row, column in zip(*linear_sum_assignment(weights, maximize=True), strict=True):
        if weights[row, column]:
            paired[row] = places[column]
    return paired


def keep_preference(place: Place) -> int:
    """Return how much a card prefers to keep this place, for `pair_up`. Higher comes first.

    A place of the card that was done or waived comes before a spare unit's, so that the unit stays spare.
    """
    if place.state == PlaceState.OPEN:
        return 1
    if place.is_over:
        return 4 if place.alarm else 0
    if place.alarm:
        return 5
    return 3 if place.origin == Origin.CARD else 2


def _meets(working: WorkingLedger, catalog: Catalog, place: Place, need: Requirement, loosely: bool) -> bool:
    """Return whether the place, or the unit that has it, satisfies the need."""
    if kind_of(need) == kind_of(place.need):
        return True
    if need.is_everything or working.is_equipment(need) != working.is_equipment(place.need):
        return False
    if unit := working.units.get(place.unit):
        # A place that names a unit is not met by another of its type, unless that was sent as its substitute.
        asked = [code for code in need.options if code == unit.code or catalog[code].kind is not Kind.UNIT]
        is_its_kind = is_one_of(unit, asked, catalog) or place.need.options == need.options
        if is_its_kind and working.is_allowed(unit.code, need):
            return True
    is_unheld = not place.unit and not place.need.is_everything
    return (loosely or is_unheld) and shared_place(place.need, need, catalog) is not None
