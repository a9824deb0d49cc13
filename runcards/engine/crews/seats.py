"""Putting named people into the seats that they are qualified for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from runcards.engine.document import CrewStandard


@dataclass(frozen=True, slots=True)
class Hand:
    """A person, with qualifications in the policy's names. None is someone only counted, who is taken as qualified."""

    holds: frozenset[str] | None = None
    unit: str = ""

    def has(self, needs: frozenset[str]) -> bool:
        return self.holds is None or needs <= self.holds


# The ways to qualify for one seat.
Ways = tuple[frozenset[str], ...]
ANYONE: Ways = (frozenset(),)


def seats_of(standard: CrewStandard, waived: str = "") -> dict[str, Ways]:
    seats: dict[str, Ways] = {}
    for seat in standard.seats:
        seats[seat.name] = (*seats.get(seat.name, ()), frozenset(seat.needs) - {waived})
    return seats


def seat(hands: Sequence[Hand], places: Sequence[tuple[str, Ways]]) -> list[int] | None:
    """Which hand takes each (unit, seat), or None if they cannot all be filled.

    People ride the unit that they are assigned to where they can. Otherwise the least qualified go, so that those
    who stay can crew the most.
    """
    if len(places) > len(hands):
        return None
    most = 1 + max((len(hand.holds or ()) for hand in hands), default=0)
    costs = np.full((len(places), len(hands)), np.inf)
    for row, (unit, ways) in enumerate(places):
        for column, hand in enumerate(hands):
            if any(map(hand.has, ways)):
                strangeness = 0 if hand.unit == unit else 2 if hand.unit else 1
                costs[row, column] = strangeness * most * len(places) + (len(hand.holds) if hand.holds else 0)
    try:
        return linear_sum_assignment(costs)[1].tolist()
    except ValueError:
        return None


def empty_seats(hands: Sequence[Hand], seats: Mapping[str, Ways]) -> list[str]:
    """The seats to blame when these people cannot crew a unit."""
    unfilled = [name for name, ways in seats.items() if not any(hand.has(way) for hand in hands for way in ways)]
    return unfilled or list(seats)
