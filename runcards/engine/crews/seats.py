"""Putting named people into the seats that they are qualified for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from runcards.engine.document import CrewStandard


@dataclass(frozen=True, slots=True)
class Rider:
    """A person, with qualifications in the policy's names. None is someone only counted, who is taken as qualified."""

    holds: frozenset[str] | None = None
    unit: str = ""

    def has(self, needs: frozenset[str]) -> bool:
        """Return whether the person holds all of these qualifications."""
        return self.holds is None or needs <= self.holds


# The ways to qualify for one seat.
SeatQualifications = tuple[frozenset[str], ...]
ANYONE: SeatQualifications = (frozenset(),)


def seats_of(standard: CrewStandard, waived: str = "") -> dict[str, SeatQualifications]:
    """Return the ways to qualify for each of the standard's seats, by name, without the `waived` qualification."""
    seats: dict[str, SeatQualifications] = {}
    for seat in standard.seats:
        seats[seat.name] = (*seats.get(seat.name, ()), frozenset(seat.needs) - {waived})
    return seats


def seat(hands: Sequence[Rider], places: Sequence[tuple[str, SeatQualifications]]) -> list[int] | None:
    """Return the index of the person who takes each (unit, seat), or None if they cannot all be filled.

    People ride the unit that they are assigned to where they can. Otherwise the least qualified go, so that those who
    stay can crew the most.
    """
    if len(places) > len(hands):
        return None
    max_qualifications = 1 + max((len(person.holds or ()) for person in hands), default=0)
    costs = np.full((len(places), len(hands)), np.inf)
    for row, (unit, ways) in enumerate(places):
        for column, person in enumerate(hands):
            if any(map(person.has, ways)):
                if person.unit == unit:
                    displacement = 0
                elif not person.unit:
                    displacement = 1
                else:
                    displacement = 2
                costs[row, column] = displacement * max_qualifications * len(places) + len(person.holds or ())
    try:
        return linear_sum_assignment(costs)[1].tolist()
    except ValueError:
        return None


def empty_seats(hands: Sequence[Rider], seats: Mapping[str, SeatQualifications]) -> list[str]:
    """Return the seats that none of these people is qualified for, or every seat if no single one is at fault."""
    unfilled = [name for name, ways in seats.items() if not any(person.has(way) for person in hands for way in ways)]
    return unfilled or list(seats)
