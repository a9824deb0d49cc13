"""Many calls at once, with the travel to each from every station."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from runcards.engine.calls import Almanac, Call, Facts, SunReading
from runcards.engine.cards.facts import read_call
from runcards.engine.conditions import sun
from runcards.engine.conditions.hours import DARKNESS
from runcards.engine.fleet import Point, Position
from runcards.engine.policy import Policy

# It bounds the memory of one matrix of miles.
STATIONS_AT_ONCE = 32


class Scenes:
    """The calls that have a position, as the policy reads them. Arrays have a column for each.

    They hold for any policy with the same map, travel formula, zone boundaries and sites.
    """

    def __init__(self, policy: Policy, calls: Iterable[Call]) -> None:
        self.travel = policy.travel()
        self.calls: list[Call] = []
        self.positions: list[Position] = []
        # Of the calls that were given, the numbers of those that were kept.
        self.kept: list[int] = []
        # The columns of the calls whose facts are the same but for their positions, so that they have one card.
        self.by_facts: dict[Facts, list[int]] = {}
        for number, given in enumerate(calls):
            call = _with_darkness(policy, given)
            facts = read_call(policy, call)
            if position := facts.position:
                shared = replace(facts, point=None, warnings=(), almanac=None, almanac_lines=())
                self.by_facts.setdefault(shared, []).append(len(self.calls))
                self.calls.append(call)
                self.positions.append(position)
                self.kept.append(number)
        self._seconds: dict[Point, NDArray[np.float32]] = {}

    def __len__(self) -> int:
        return len(self.calls)

    def keep(self, columns: NDArray[np.int64]) -> None:
        """Drop all but these scenes, which are in order, and number the columns again."""
        new_column = {old: new for new, old in enumerate(columns.tolist())}
        self.calls = [self.calls[old] for old in new_column]
        self.positions = [self.positions[old] for old in new_column]
        self.kept = [self.kept[old] for old in new_column]
        groups = {facts: [new_column[old] for old in own if old in new_column] for facts, own in self.by_facts.items()}
        self.by_facts = {facts: own for facts, own in groups.items() if own}
        for station, seconds in self._seconds.items():
            self._seconds[station] = seconds[columns]

    def seconds_from(self, stations: Iterable[Point]) -> dict[Point, NDArray[np.float32]]:
        """Return the travel from each station, without turnout. It is infinite with no way through."""
        wanted = list(dict.fromkeys(stations))
        settings = self.travel.settings
        # Rounded with the turnout in it, exactly as an answer's time is.
        start = settings.turnout_seconds + settings.travel_start_seconds
        for station, miles in self._miles([each for each in wanted if each not in self._seconds], by_length=False):
            seconds = np.rint(start + settings.seconds_per_mile * miles) - settings.turnout_seconds
            self._seconds[station] = seconds.astype(np.float32)
        return {station: self._seconds[station] for station in wanted}

    def least_miles(self, stations: Iterable[Point]) -> NDArray[np.float64]:
        """Return the shortest road miles from any of these stations, whatever the speeds."""
        least = np.full(len(self), np.inf)
        for _, miles in self._miles(list(dict.fromkeys(stations)), by_length=True):
            np.minimum(least, miles, out=least)
        return least

    def _miles(self, stations: Sequence[Point], *, by_length: bool) -> Iterator[tuple[Point, NDArray[np.float64]]]:
        is_building = np.array([position.is_building for position in self.positions], dtype=bool)
        for start in range(0, len(stations), STATIONS_AT_ONCE):
            some = stations[start : start + STATIONS_AT_ONCE]
            miles = np.empty((len(some), len(self)))
            for are_buildings in np.unique(is_building).tolist():
                columns = np.flatnonzero(is_building == are_buildings)
                points = [self.positions[column].point for column in columns.tolist()]
                miles[:, columns] = self.travel.miles_matrix(
                    some, points, are_buildings=are_buildings, by_length=by_length
                )
            yield from zip(some, miles, strict=True)


def _with_darkness(policy: Policy, call: Call) -> Call:
    """Return the call with whether it is dark, which spares a slow search for the times of sunrise and sunset."""
    if DARKNESS not in policy.switches or call.point is None:
        return call
    reading = SunReading(point=call.point, at=call.at, is_dark=sun.is_dark(call.point, call.at), since=None, until=None)
    return replace(call, almanac=Almanac(suns=(reading,)))
