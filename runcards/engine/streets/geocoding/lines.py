"""Distances and positions along a street, on a plane that fits the few miles around it."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import cos, hypot, radians

from runcards.engine.fleet import Point
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.roads.network import METRES_PER_DEGREE
from runcards.engine.streets.stored import PER_DEGREE

METRES_PER_UNIT = METRES_PER_DEGREE / PER_DEGREE


class Line:
    """A segment's line. Its vertices are complex numbers: metres east, and metres north as the imaginary part."""

    def __init__(self, streets: Centerlines, segment: int) -> None:
        start, end = streets.columns["starts"][segment : segment + 2].tolist()
        coordinates = streets.columns["coordinates"][start:end].tolist()
        self._east = east = METRES_PER_UNIT * cos(radians(coordinates[0][1] / PER_DEGREE))
        self._vertices = [complex(x * east, y * METRES_PER_UNIT) for x, y in coordinates]
        self._steps = [after - before for before, after in pairwise(self._vertices)]
        self.metres: float = sum(map(abs, self._steps))

    def point_at(self, metres: float, to_left: float = 0) -> Point:
        """Return the position so far along the line, and so many metres to its left. Less than 0 is to its right."""
        at = 0
        while at < len(self._steps) - 1 and metres > abs(self._steps[at]):
            metres -= abs(self._steps[at])
            at += 1
        step = self._steps[at]
        spot = self._vertices[at] + step / (abs(step) or 1) * complex(metres, to_left)
        return _rounded(spot.imag / METRES_PER_UNIT, spot.real / self._east)


def metres_between(one: Point, other: Point) -> float:
    east = (one.longitude - other.longitude) * cos(radians(one.latitude))
    return hypot(east, one.latitude - other.latitude) * METRES_PER_DEGREE


def corners_of(points: Iterable[Point]) -> tuple[Point, Point]:
    """Return the south-west and north-east corners of the box around some points."""
    latitudes, longitudes = zip(*points, strict=True)
    return Point(min(latitudes), min(longitudes)), Point(max(latitudes), max(longitudes))


def middle_of(points: Sequence[Point]) -> Point:
    """Return the middle of the box around some points."""
    low, high = corners_of(points)
    return _rounded((low.latitude + high.latitude) / 2 * PER_DEGREE, (low.longitude + high.longitude) / 2 * PER_DEGREE)


def _rounded(north: float, east: float) -> Point:
    return Point(round(north) / PER_DEGREE, round(east) / PER_DEGREE)
