"""Finding the middle of a block, which may run over several segments."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from runcards.engine.fleet import Point, Source
from runcards.engine.streets.geocoding.fits import ADDRESS_METRES, Fit, best_of, fit_of
from runcards.engine.streets.geocoding.lines import Line, metres_between
from runcards.engine.streets.geocoding.names import StreetMatch
from runcards.engine.streets.geocoding.ranges import Range, RangeIndex
from runcards.engine.streets.geocoding.towns import Towns

# A block may be broken for this far, by a freeway or a park.
MAX_GAP_METRES = 400


class Stretch(NamedTuple):
    """The part of one side of a segment that is in the block, from its `low` number to its `high`."""

    low: int
    high: int
    range: Range
    line: Line
    # At its middle.
    fit: Fit

    @property
    def metres(self) -> float:
        return abs(self.range.share_at(self.high) - self.range.share_at(self.low)) * self.line.metres

    def point_at(self, number: float) -> Point:
        return self.line.point_at(self.range.share_at(number) * self.line.metres)


def block_fits(
    index: RangeIndex, matches: Sequence[StreetMatch], low: int, high: int, name: str, towns: Towns
) -> list[Fit]:
    """Return the middle of each length of street with numbers from `low` to `high`, on its centerline."""
    stretches = []
    for match in matches:
        for side in index.numbers.touching(match.street.number, low, high):
            found, line, area = index.range_of(side), Line(index.streets, side // 2), index.area_of(side)
            start, end = max(low, min(found.first, found.last)), min(high, max(found.first, found.last))
            middle = line.point_at(found.share_at((start + end) / 2) * line.metres)
            fit = fit_of(middle, Source.STREET_RANGE, name, match, area, towns.compare(match.reading, area))
            stretches.append(Stretch(start, end, found, line, fit))
    best = set(best_of([stretch.fit for stretch in stretches]))
    if not best:
        return [stretch.fit for stretch in stretches]
    stretches = [stretch for stretch in stretches if stretch.fit in best]
    streets = defaultdict(list)
    # A side from 2 to 100 only touches the 100 block.
    within = [
        stretch for stretch in stretches if stretch.low < stretch.high or stretch.range.first == stretch.range.last
    ]
    for stretch in sorted(within or stretches, key=lambda stretch: (stretch.low, -stretch.high)):
        streets[stretch.fit.street].append(stretch)
    return [_middle(block) for street in streets.values() for block in _blocks(street)]


def _blocks(stretches: Sequence[Stretch]) -> list[list[Stretch]]:
    """Return the groups of stretches that make one block each. They are given in the order of their numbers."""
    blocks: list[list[Stretch]] = []
    for stretch in stretches:
        for block in blocks:
            is_joined = any(_adjoins(stretch, other) for other in reversed(block))
            if is_joined and not any(_repeats(stretch, other) for other in block):
                block.append(stretch)
                break
        else:
            blocks.append([stretch])
    return blocks


def _adjoins(one: Stretch, other: Stretch) -> bool:
    if one.range.segment == other.range.segment:
        return True
    ends = product(map(one.point_at, (one.low, one.high)), map(other.point_at, (other.high, other.low)))
    return any(metres_between(*pair) <= MAX_GAP_METRES for pair in ends)


def _repeats(one: Stretch, other: Stretch) -> bool:
    """Return whether two stretches have the same numbers in different places."""
    low, high = max(one.low, other.low), min(one.high, other.high)
    shares_parity = one.range.is_mixed or other.range.has_parity_of(one.range.first)
    if low >= high or one.range.segment == other.range.segment or not shares_parity:
        return False
    if one.fit.area.is_other_town(other.fit.area):
        return True
    middle = (low + high) / 2
    return metres_between(one.point_at(middle), other.point_at(middle)) > ADDRESS_METRES


def _middle(block: Sequence[Stretch]) -> Fit:
    """Return the fit that is half way along a block, counting only one side of the street at a time."""
    walk = [block[0]]
    for stretch in block[1:]:
        last = walk[-1]
        if stretch.low >= last.high:
            walk.append(stretch)
        elif stretch.high > last.high + 1 and stretch.range.segment != last.range.segment:
            walk.append(stretch._replace(low=last.high))
        elif stretch.range.segment == last.range.segment and stretch.metres > last.metres:
            walk[-1] = stretch
    fit = min((stretch.fit for stretch in block), key=lambda fit: fit.is_assumed)
    left = sum(stretch.metres for stretch in walk) / 2
    for stretch in walk:
        if 0 < left <= stretch.metres:
            return fit._replace(
                point=stretch.point_at(stretch.low + (stretch.high - stretch.low) * left / stretch.metres)
            )
        left -= stretch.metres
    return walk[len(walk) // 2].fit
