"""The ground that each station reaches first by road."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from runcards.engine.document import Settings
from runcards.engine.fleet import Point
from runcards.engine.planning.borders import Claims, divide, squares_of
from runcards.engine.planning.plane import Plane, without_holes
from runcards.engine.planning.road_times import DriveTo, local_edges
from runcards.engine.planning.sampling import street_samples
from runcards.engine.streets.roads.graph import Roads

# Shorter than most blocks are wide, so that a house is nearer to a stretch of its own street than to any other.
STRETCH_METRES = 30
MAX_STRETCHES = 700_000
# With no outline to keep to, zones reach this far past the last street, and close over bays twice as wide as this.
MARGIN_METRES = 200
BAY_METRES = 600
# Dispatch rounds to whole seconds.
TIE_SECONDS = 1
# Losing more than this to another station does not add to a street's stake.
MAX_LEAD_SECONDS = 600


class Base(NamedTuple):
    """A station that may be first due."""

    point: Point
    turnout: int


class FirstArrivals:
    """Which of some stations reaches each stretch of street first, with turnout, and by how much."""

    def __init__(self, roads: Roads, settings: Settings, bases: Sequence[Base]) -> None:
        network = roads.network
        samples = street_samples(network, stretch_metres=STRETCH_METRES, max_samples=MAX_STRETCHES)
        drive = DriveTo(roads, samples)
        best, second, nearest = np.full((3, len(samples)), np.inf, dtype=np.float32)
        quickest = np.zeros(len(samples), dtype=np.int64)
        for number, base in enumerate(bases):
            miles = drive.miles_from(base.point)
            seconds = miles * settings.seconds_per_mile + base.turnout
            quickest[seconds < best] = number
            second = np.minimum(second, np.maximum(best, seconds))
            best, nearest = np.minimum(best, seconds), np.minimum(nearest, miles)
        is_reached = np.isfinite(best)
        self._samples = samples[is_reached]
        self._quickest = quickest[is_reached]
        self._leads = np.minimum(second[is_reached] - best[is_reached], MAX_LEAD_SECONDS)
        self._nearest_miles = nearest[is_reached]
        self._plane = Plane.around(shapely.box(*network.centerlines.bounds))

    def ground_within(self, reach_miles: float) -> BaseGeometry:
        """Return an outline, in degrees, around the streets that are within so many miles' drive of a station."""
        points = self._samples.midpoints[self._nearest_miles <= reach_miles] * self._plane.scale
        square_of, side = squares_of(points)
        corners = points[np.unique(square_of, return_index=True)[1]] // side
        squares = shapely.union_all(shapely.box(*(corners * side).T, *((corners + 1) * side).T))
        # Rural streets can be so long that their stretches lie squares apart.
        bay = max(BAY_METRES, 2 * float(self._samples.metres.max(initial=0)))
        closed = without_holes(squares.buffer(MARGIN_METRES + bay, quad_segs=4)).buffer(-bay, quad_segs=4)
        return self._plane.to_degrees(closed.simplify(MARGIN_METRES / 2))

    def areas(self, ground: BaseGeometry) -> dict[int, BaseGeometry]:
        """Return the part of the ground that each station reaches first, by its number among the bases.

        A freeway has no say, and is in the zone of the streets beside it.
        """
        shapely.prepare(ground)
        is_inside = shapely.intersects_xy(ground, self._samples.midpoints)
        is_inside &= np.isin(self._samples.edges, local_edges(self._samples.network))
        samples, scale = self._samples[is_inside], self._plane.scale
        network = samples.network
        spans = network.positions(samples.edges, samples.ends) - network.positions(samples.edges, samples.starts)
        stakes = samples.metres * (self._leads[is_inside] + TIE_SECONDS)
        claims = Claims(samples.midpoints * scale, spans * scale, self._quickest[is_inside], stakes)
        return divide(ground, claims, self._plane)
