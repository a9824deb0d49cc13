"""Centerlines cut into edges at the junctions where they meet."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from runcards.engine.fleet import EARTH_RADIUS_MILES, Point
from runcards.engine.streets.centerlines import MAX_LEVEL, Centerlines, Direction, lines_between
from runcards.engine.streets.stored import PER_DEGREE

METRES_PER_MILE = 1609.344
METRES_PER_DEGREE = EARTH_RADIUS_MILES * METRES_PER_MILE * np.pi / 180
# The speed of a road that gives none, and the one at which a mile takes the policy's `seconds_per_mile`.
USUAL_MPH = 35
# Costs are whole numbers, so that a route costs exactly the same whichever end it is searched from.
COST_PER_METRE = 10
COST_PER_MILE = COST_PER_METRE * METRES_PER_MILE
TILE = PER_DEGREE // 100


class RoadNetwork:
    """The streets that can be driven. Get it with `centerlines.derived(RoadNetwork)`.

    Two lines meet only where they share a point, on one level. An **edge** is the stretch of a segment from one
    junction, its tail, to the next, its head. The arrays have a row for each edge, unless they say otherwise.
    """

    def __init__(self, centerlines: Centerlines) -> None:
        self.centerlines = centerlines
        columns = centerlines.columns
        self.coordinates = columns["coordinates"]
        starts = columns["starts"]
        segment_of = np.arange(len(centerlines), dtype=np.int32).repeat(np.diff(starts))

        vertices = np.flatnonzero(columns["directions"][segment_of] != Direction.NEITHER)
        _, point_of, shared = np.unique(self._keys(segment_of)[vertices], return_inverse=True, return_counts=True)
        is_end = np.zeros(len(segment_of), dtype=bool)
        is_end[starts[:-1]] = is_end[starts[1:] - 1] = True
        is_junction = is_end[vertices] | (shared[point_of] > 1)
        cuts = vertices[is_junction].astype(np.int32)
        points, junction_of = np.unique(point_of[is_junction], return_inverse=True)
        self.junction_count = len(points)

        is_edge = segment_of[cuts[:-1]] == segment_of[cuts[1:]]
        # Rows of `coordinates`.
        self.firsts, self.lasts = cuts[:-1][is_edge], cuts[1:][is_edge]
        self.tails = junction_of[:-1][is_edge].astype(np.int32)
        self.heads = junction_of[1:][is_edge].astype(np.int32)
        self.segments = segment_of[self.firsts]
        directions = columns["directions"][self.segments]
        self.forward = directions != Direction.BACKWARD
        self.backward = directions != Direction.FORWARD

        # For each row of `coordinates`, a running total. Only differences within a segment have a meaning.
        self.odometer = self._odometer(starts)
        self.metres = self.odometer[self.lasts] - self.odometer[self.firsts]
        speeds = columns["speeds"][self.segments]
        # Length, weighted by speed: a mile at 70 mph costs half a mile.
        self.costs = whole_costs(self.metres * USUAL_MPH / np.where(speeds > 0, speeds, USUAL_MPH))

    def __len__(self) -> int:
        return len(self.tails)

    def _keys(self, segment_of: NDArray[np.int32]) -> NDArray[np.int64]:
        """Return a number for each row of `coordinates`, equal for those at one point and on one level.

        Junctions are numbered in this order: tile by tile, so that a search reads memory that is close together.
        """
        starts, ends = self.centerlines.columns["starts"], self.centerlines.columns["levels"]
        levels = np.where(ends[:, 0] == ends[:, 1], ends[:, 0], 0)[segment_of]
        levels[starts[:-1]], levels[starts[1:] - 1] = ends[:, 0], ends[:, 1]
        east = self.coordinates[:, 0].astype(np.int64) + 180 * PER_DEGREE
        north = self.coordinates[:, 1].astype(np.int64) + 90 * PER_DEGREE
        tile = north // TILE * (361 * PER_DEGREE // TILE) + east // TILE
        point = (tile * TILE + north % TILE) * TILE + east % TILE
        return point * (2 * MAX_LEVEL + 1) + levels + MAX_LEVEL

    def _odometer(self, starts: NDArray[np.int32]) -> NDArray[np.float64]:
        degrees = self.coordinates / PER_DEGREE
        steps = np.diff(degrees, axis=0)
        steps[:, 0] *= np.cos(np.radians(degrees[1:, 1] - steps[:, 1] / 2))
        metres = np.hypot(steps[:, 0], steps[:, 1]) * METRES_PER_DEGREE
        metres[starts[1:-1] - 1] = 0
        return np.concatenate([[0.0], metres.cumsum()])

    @cached_property
    def pieces(self) -> NDArray[np.int32]:
        """Return the connected piece that each edge is in, whatever its direction. Piece 0 is the longest."""
        links = coo_array((np.ones(len(self), dtype=bool), (self.tails, self.heads)), shape=(self.junction_count,) * 2)
        labels = connected_components(links, directed=False)[1][self.tails]
        by_length = np.argsort(-np.bincount(labels, self.metres), kind="stable")
        return np.argsort(by_length).astype(np.int32)[labels]

    @cached_property
    def is_cut_off(self) -> NDArray[np.bool_]:
        """Return whether each edge is outside the main network, within which one can drive from anywhere to anywhere.

        That includes a one-way street that leads off the map, though it is part of piece 0.
        """
        starts = np.concatenate([self.tails[self.forward], self.heads[self.backward]])
        ends = np.concatenate([self.heads[self.forward], self.tails[self.backward]])
        links = coo_array((np.ones(len(starts), dtype=bool), (starts, ends)), shape=(self.junction_count,) * 2)
        labels = connected_components(links, connection="strong")[1]
        is_within = labels[self.tails] == labels[self.heads]
        main = np.bincount(labels[self.tails], self.metres * is_within).argmax()
        return ~(is_within & (labels[self.tails] == main))

    def shapes(self, edges: NDArray[np.integer]) -> NDArray[np.object_]:
        """Return these edges as Shapely lines, from tail to head."""
        return lines_between(self.coordinates, self.firsts[edges], self.lasts[edges])

    def positions(self, edges: NDArray[np.integer], along: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return the longitude and latitude at each share of the way from an edge's tail to its head."""
        readings = self.odometer[self.firsts[edges]] + along * self.metres[edges]
        before = (np.searchsorted(self.odometer, readings, side="right") - 1).clip(
            self.firsts[edges], self.lasts[edges] - 1
        )
        share = (readings - self.odometer[before]) / (self.odometer[before + 1] - self.odometer[before])
        start, end = self.coordinates[before], self.coordinates[before + 1]
        return (start + (end - start) * share[:, None]) / PER_DEGREE

    def stretch(self, edge: int, start: float, end: float) -> list[Point]:
        """Return the points of an edge from one share of the way along it to another, in either direction."""
        low, high = sorted((start, end))
        rows = np.arange(self.firsts[edge], self.lasts[edge] + 1)
        shares = (self.odometer[rows] - self.odometer[rows[0]]) / self.metres[edge]
        ends = self.positions(np.array([edge, edge]), np.array([low, high]))
        line = np.vstack([ends[0], self.coordinates[rows[(low < shares) & (shares < high)]] / PER_DEGREE, ends[1]])
        points = [Point(latitude, longitude) for longitude, latitude in line.tolist()]
        return points if start <= end else points[::-1]


def whole_costs(metres: NDArray[np.float64]) -> NDArray[np.int32]:
    return np.maximum(np.rint(metres * COST_PER_METRE), 1).astype(np.int32)
