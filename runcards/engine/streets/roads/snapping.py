"""Finding the nearest street to a position."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from runcards.engine.fleet import Point
from runcards.engine.streets.centerlines import runs
from runcards.engine.streets.roads.network import METRES_PER_DEGREE, METRES_PER_MILE, RoadNetwork
from runcards.engine.streets.stored import PER_DEGREE

# A position farther than this from every street is off the map.
MAX_GAP_METRES = METRES_PER_MILE / 2
# A street counts as this much farther if it is cut off, as a car park's lanes often are.
CUT_OFF_METRES = 40
# The same for a freeway, when the position is a building's.
LIMITED_ACCESS_METRES = 150
CELL_METRES = 128
# Each line is filed under the cells of points along it, at most this far apart.
STEP_METRES = 64
# How many cells each way the first search looks, and then each wider one.
RINGS = (1, 3, 8)
CELLS_PER_ROW = 1 << 22
OFF_THE_MAP = -1
# From a cell, where each of the three rows of the first ring starts and ends.
FIRST_RING = np.array([row * CELLS_PER_ROW + end for row in (-1, 0, 1) for end in (-1, 2)])


class Spot(NamedTuple):
    """Where a position joins the streets."""

    edge: int
    # The share of the way from the edge's tail to its head.
    along: float
    # From the position to the street.
    gap_metres: float


class Spots(NamedTuple):
    """Many spots, as arrays. The edge of a position that is far from any street is OFF_THE_MAP."""

    edges: NDArray[np.int64]
    along: NDArray[np.float64]
    gap_metres: NDArray[np.float64]

    @classmethod
    def of(cls, spots: Sequence[Spot | None]) -> "Spots":
        edges, along, gaps = zip(*(spot or (OFF_THE_MAP, 0, 0) for spot in spots), strict=True)
        return cls(np.array(edges), np.array(along, dtype=float), np.array(gaps, dtype=float))

    def at(self, row: int) -> Spot:
        return Spot(int(self.edges[row]), float(self.along[row]), float(self.gap_metres[row]))

    def each(self) -> list[Spot | None]:
        rows = zip(self.edges.tolist(), self.along.tolist(), self.gap_metres.tolist(), strict=True)
        return [None if row[0] == OFF_THE_MAP else Spot(*row) for row in rows]


class StreetGrid:
    """The network's straight lines, filed by square cells.

    A position is a complex number: metres east, and metres north as the imaginary part.
    """

    def __init__(self, network: RoadNetwork) -> None:
        self._network = network
        centerlines = network.centerlines
        _, south, _, north = centerlines.bounds
        self._metres_east = METRES_PER_DEGREE * float(np.cos(np.radians((south + north) / 2)))
        degrees = network.coordinates / PER_DEGREE
        self._vertices = degrees[:, 0] * self._metres_east + 1j * METRES_PER_DEGREE * degrees[:, 1]

        # A line is known by the row of its first vertex.
        counts = network.lasts - network.firsts
        lines = runs(network.firsts, counts).astype(np.int32)
        self._edge_of = np.zeros(len(self._vertices), dtype=np.int32)
        self._edge_of[lines] = np.arange(len(network)).repeat(counts)
        self._cells, self._lines = self._filed(lines)
        self._penalties = (network.is_cut_off * CUT_OFF_METRES).astype(np.uint8)
        is_limited = centerlines.columns["limited_access"][network.segments]
        self._building_penalties = (self._penalties + is_limited * LIMITED_ACCESS_METRES).astype(np.uint8)
        self._row_offsets = {ring: np.arange(-ring, ring + 1) * CELLS_PER_ROW for ring in RINGS}

    def _filed(self, lines: NDArray[np.int32]) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
        """Return each cell that a line passes through, in order, and beside it that line."""
        cells, filed = [], []
        for some in np.array_split(lines, len(lines) // 50_000 + 1):
            spans = self._vertices[some + 1] - self._vertices[some]
            steps = (np.abs(spans) // STEP_METRES).astype(np.int64) + 1
            shares = (runs(np.zeros_like(steps), steps) + 0.5) / steps.repeat(steps)
            owners = some.repeat(steps)
            passed = _cells_of(self._vertices[owners] + spans.repeat(steps) * shares)
            is_new = np.concatenate([[True], (passed[1:] != passed[:-1]) | (owners[1:] != owners[:-1])])
            cells.append(passed[is_new])
            filed.append(owners[is_new])
        every_cell = np.concatenate(cells)
        order = np.argsort(every_cell, kind="stable")
        return every_cell[order], np.concatenate(filed)[order]

    def snap(self, points: Sequence[Point], *, are_buildings: bool) -> Spots:
        """Return where each point joins the streets. A building is not taken to be on the freeway that runs past it."""
        east = self._metres_east
        positions = np.array(
            [complex(longitude * east, latitude * METRES_PER_DEGREE) for latitude, longitude in points]
        )
        penalties = self._building_penalties if are_buildings else self._penalties
        spots = Spots(np.full(len(points), OFF_THE_MAP), np.zeros(len(points)), np.zeros(len(points)))
        for start in range(0, len(points), 2000):
            unplaced = np.arange(start, min(start + 2000, len(points)))
            for ring in RINGS:
                self._place(spots, unplaced, positions[unplaced], ring, penalties)
                unplaced = unplaced[spots.edges[unplaced] == OFF_THE_MAP]
                if not len(unplaced):
                    break
        return spots

    def snap_one(self, point: Point, *, is_building: bool) -> Spot | None:
        """Return what `snap` does, for one point. It is quicker for one that is near a street, as most calls are."""
        position = complex(point.longitude * self._metres_east, point.latitude * METRES_PER_DEGREE)
        cell = int(position.imag // CELL_METRES * CELLS_PER_ROW + position.real // CELL_METRES)
        ends = self._cells.searchsorted(cell + FIRST_RING).tolist()
        lines = np.concatenate([self._lines[ends[row] : ends[row + 1]] for row in (0, 2, 4)], dtype=np.intp)
        if len(lines):
            shares, gaps, edges = self._measured(lines, position)
            scores = gaps + (self._building_penalties if is_building else self._penalties).take(edges)
            best = scores.argmin()
            if scores.item(best) <= _reach(1):
                edge = edges.item(best)
                return Spot(edge, float(self._along(lines.item(best), shares.item(best), edge)), gaps.item(best))
        return self.snap([point], are_buildings=is_building).each()[0]

    def _measured(self, lines: NDArray[np.integer], positions: Any) -> tuple[NDArray[Any], ...]:
        """Return, for each line and position, the share of the way along to the nearest point, the gap and the edge."""
        origins = self._vertices.take(lines)
        spans = self._vertices[1:].take(lines) - origins
        offsets = positions - origins
        shares = np.minimum(np.maximum((offsets / spans).real, 0.0), 1.0)
        return shares, np.abs(offsets - shares * spans), self._edge_of.take(lines)

    def _along(self, line: Any, share: Any, edge: Any) -> Any:
        """Return the share of the way along an edge, from that along one of its lines. It takes arrays too."""
        network, odometer = self._network, self._network.odometer
        reading = odometer[line] + share * (odometer[line + 1] - odometer[line])
        return (reading - odometer[network.firsts[edge]]) / network.metres[edge]

    def _place(
        self,
        spots: Spots,
        rows: NDArray[np.int64],
        positions: NDArray[np.complex128],
        ring: int,
        penalties: NDArray[np.uint8],
    ) -> None:
        """Fill in these rows of `spots`, where no street beyond the ring could be nearer than the best within it."""
        middles = (_cells_of(positions)[:, None] + self._row_offsets[ring]).ravel()
        starts = self._cells.searchsorted(middles - ring)
        counts = self._cells.searchsorted(middles + ring + 1) - starts
        lines = self._lines[runs(starts, counts)]
        if not len(lines):
            return
        owners = np.arange(len(positions)).repeat(2 * ring + 1).repeat(counts)
        shares, gaps, edges = self._measured(lines, positions[owners])
        scores = gaps + penalties[edges] + (gaps > MAX_GAP_METRES) * 1e6

        firsts = np.flatnonzero(np.concatenate([[True], owners[1:] != owners[:-1]]))
        # Complex numbers compare by their real parts first, so this finds each position's least score and its row.
        least = np.minimum.reduceat(scores + 1j * np.arange(len(scores)), firsts)
        best = least.imag[least.real <= _reach(ring)].astype(np.int64)
        placed = rows[owners[best]]
        spots.edges[placed] = edges[best]
        spots.along[placed] = self._along(lines[best], shares[best], edges[best])
        spots.gap_metres[placed] = gaps[best]


def _reach(ring: int) -> float:
    """Return the distance within which a search of this many cells each way finds every line."""
    return ring * CELL_METRES - STEP_METRES / 2


def _cells_of(positions: NDArray[np.complex128]) -> NDArray[np.int64]:
    return (positions.imag // CELL_METRES * CELLS_PER_ROW + positions.real // CELL_METRES).astype(np.int64)
