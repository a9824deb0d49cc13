"""Finding a house along a street, from the range of numbers on each side."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runcards.engine.fleet import Point, Source
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.geocoding.fits import ADDRESS_METRES, Fit, assumed, fit_of
from runcards.engine.streets.geocoding.lines import Line, metres_between
from runcards.engine.streets.geocoding.names import StreetMatch, StreetNames
from runcards.engine.streets.geocoding.numbers import NumberIndex, grouped
from runcards.engine.streets.geocoding.towns import Area, Towns

# A house is put this far to its own side, since the border of a zone often runs down the middle of a street.
OFFSET_METRES = 10
# It is kept this far from the segment's ends, so that it is nearer to its own street than to one crossing at 45°.
SETBACK_METRES = 25


class Range(NamedTuple):
    """The numbers on one side of a segment, at the line's start and at its end."""

    # Twice the segment's number for its left side, and one more for its right.
    side: int
    first: int
    last: int

    @property
    def segment(self) -> int:
        return self.side // 2

    @property
    def is_mixed(self) -> bool:
        """Return whether it has both odd and even numbers."""
        return self.first % 2 != self.last % 2

    @property
    def is_empty(self) -> bool:
        return max(self.first, self.last) <= 0

    def has_parity_of(self, number: int) -> bool:
        return self.is_mixed or number % 2 == self.first % 2

    def share_at(self, number: float) -> float:
        """Return how far along the line a number is, from 0 to 1."""
        return 0.5 if self.first == self.last else (number - self.first) / (self.last - self.first)


class RangeIndex:
    """A street map's segments by street, and their sides by number."""

    def __init__(self, streets: Centerlines) -> None:
        self.streets = streets
        columns = streets.columns
        self.names = StreetNames(streets.texts, columns["names"])
        self.towns = [streets.texts[city] for city in np.unique(columns["cities"]).tolist()]
        on_street, segments = self.names.streets_of(np.arange(len(streets)))
        order, self._starts = grouped(on_street, len(self.names))
        self._segments = segments[order]

        ends = columns["ranges"][segments].reshape(-1, 2)
        lows, highs = ends.min(axis=1), ends.max(axis=1)
        lows = np.where(lows < 0, highs, lows)
        sides = (2 * segments[:, None] + np.arange(2, dtype=np.int32)).ravel()
        # A side with no addresses is often written as 0 to 0.
        kept = highs > 0
        self.numbers = NumberIndex(on_street.repeat(2)[kept], len(self.names), sides[kept], lows[kept], highs[kept])

    def segments_of(self, street: int) -> NDArray[np.int32]:
        return self._segments[self._starts[street] : self._starts[street + 1]]

    def range_of(self, side: int) -> Range:
        """Return a side's range. One with only one end has just that number."""
        ranges = self.streets.columns["ranges"]
        first, last = ranges.item(2 * side), ranges.item(2 * side + 1)
        return Range(side, last if first < 0 else first, first if last < 0 else last)

    def area_of(self, side: int) -> Area:
        columns, texts = self.streets.columns, self.streets.texts
        return Area(texts[columns["cities"].item(side)], texts[columns["zip_codes"].item(side)])

    def house(self, matches: Sequence[StreetMatch], number: int, towns: Towns) -> list[Fit]:
        """Return where the number is on each side that has it.

        If no side has it, it is assumed to face its neighbours across the street, where that side has no range.
        """
        around = [
            (match, self.range_of(side))
            for match in matches
            for side in self.numbers.touching(match.street.number, number, number)
        ]
        fits: list[Fit] = []
        mixed: list[Fit] = []
        for match, found in around:
            if found.has_parity_of(number):
                (mixed if found.is_mixed else fits).append(self._fit(match, found, number, towns))
        if mixed:
            # Beside a side that is plainly odd or even, one from 0 to 99 is only a loose way to write the other.
            return fits + [fit for fit in mixed if not any(_is_beside(fit, other) for other in fits)]
        if fits:
            return fits
        note = f"The map has only {'even' if number % 2 else 'odd'} numbers there, so it was put across the street."
        return [
            assumed(self._fit(match, found, number, towns, is_across=True), note)
            for match, found in around
            if self.range_of(found.side ^ 1).is_empty
        ]

    def _fit(self, match: StreetMatch, found: Range, number: int, towns: Towns, *, is_across: bool = False) -> Fit:
        side = found.side ^ is_across
        area = self.area_of(side)
        if is_across and not any(area):
            area = self.area_of(found.side)
        point = self._beside(side, found.share_at(number))
        town = towns.compare(match.reading, area)
        return fit_of(point, Source.STREET_RANGE, match.reading.number, match, area, town)

    def _beside(self, side: int, share: float) -> Point:
        line = Line(self.streets, side // 2)
        setback = min(SETBACK_METRES, line.metres / 2)
        offset = OFFSET_METRES * setback / SETBACK_METRES
        return line.point_at(setback + share * (line.metres - 2 * setback), -offset if side % 2 else offset)


def _is_beside(one: Fit, other: Fit) -> bool:
    is_alike = one.street == other.street and not one.area.is_other_town(other.area)
    return is_alike and metres_between(one.point, other.point) <= ADDRESS_METRES
