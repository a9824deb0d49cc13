"""Streets as short stretches, each of which is judged by its midpoint."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from runcards.engine.fleet import Point
from runcards.engine.streets.centerlines import runs
from runcards.engine.streets.roads.network import METRES_PER_DEGREE, METRES_PER_MILE, RoadNetwork
from runcards.engine.streets.stored import PER_DEGREE

# About 4 seconds' drive from a stretch's middle to its end.
STRETCH_METRES = 100
MAX_SAMPLES = 60_000
# How far a drawn line may stray from the street, and the decimals of a degree that it keeps (about a metre).
DRAWN_WITHIN_METRES = 3
DECIMALS = 5

# Some of the samples: a flag for each, or their row numbers.
Chosen = NDArray[np.bool_] | NDArray[np.integer]


class StreetMiles(NamedTuple):
    # Blank for streets with no name.
    name: str
    miles: float


@dataclass(frozen=True, eq=False)
class StreetSamples:
    """Stretches of street, with a row for each in every array. They are in order of edge, and along each edge."""

    network: RoadNetwork
    edges: NDArray[np.int64]
    # Where each starts and ends, as shares of the way from its edge's tail to its head.
    starts: NDArray[np.float64]
    ends: NDArray[np.float64]
    # The length of street that each stands for. That is its own length, unless `is_thinned`.
    metres: NDArray[np.float64]
    # Longitude and latitude.
    midpoints: NDArray[np.float64]
    # There were too many streets to take them all. Lengths are then estimates, and drawn lines have gaps.
    is_thinned: bool = False

    def __len__(self) -> int:
        return len(self.edges)

    def __getitem__(self, chosen: Chosen | slice) -> "StreetSamples":
        return replace(
            self,
            edges=self.edges[chosen],
            starts=self.starts[chosen],
            ends=self.ends[chosen],
            metres=self.metres[chosen],
            midpoints=self.midpoints[chosen],
        )

    @property
    def miles(self) -> float:
        return float(self.metres.sum()) / METRES_PER_MILE

    @property
    def is_limited_access(self) -> NDArray[np.bool_]:
        return self.network.centerlines.columns["limited_access"][self.network.segments[self.edges]].astype(bool)

    @property
    def is_cut_off(self) -> NDArray[np.bool_]:
        return self.network.is_cut_off[self.edges]

    def points(self) -> list[Point]:
        """Return the midpoints, as `Travel` and calls take them."""
        return [Point(latitude, longitude) for longitude, latitude in self.midpoints.tolist()]

    def streets(self) -> list[StreetMiles]:
        """Return the miles of each street among these stretches, the longest first."""
        centerlines = self.network.centerlines
        segments, segment_of = np.unique(self.network.segments[self.edges], return_inverse=True)
        miles: dict[str, float] = defaultdict(float)
        for segment, metres in zip(segments.tolist(), np.bincount(segment_of, self.metres).tolist(), strict=True):
            miles[next(iter(centerlines.names(segment)), "")] += metres / METRES_PER_MILE
        return sorted(map(StreetMiles._make, miles.items()), key=lambda street: (-street.miles, street.name))

    def geometry(self) -> dict[str, Any]:
        """Return a GeoJSON MultiLineString, in which stretches that run on from each other are one line."""
        lines: list[list[list[float]]] = []
        if len(self):
            merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(self._shapes())))
            simple = shapely.simplify(merged, DRAWN_WITHIN_METRES / METRES_PER_DEGREE, preserve_topology=False)
            points = shapely.get_coordinates(simple).round(DECIMALS).tolist()
            ends = shapely.get_num_coordinates(simple).cumsum().tolist()
            lines = [points[start:end] for start, end in zip([0, *ends], ends, strict=False) if end > start]
        return {"type": "MultiLineString", "coordinates": lines}

    def by_class(self, classes: NDArray[Any]) -> dict[Any, "StreetSamples"]:
        """Return the stretches of each class, given a class (a number or a text) for each stretch."""
        values, class_of = np.unique(classes, return_inverse=True)
        groups = np.split(np.argsort(class_of, kind="stable"), np.bincount(class_of).cumsum()[:-1])
        return {value: self[rows] for value, rows in zip(values.tolist(), groups, strict=False)}

    def _shapes(self) -> NDArray[np.object_]:
        """Return a Shapely line for each run of stretches along one edge."""
        network = self.network
        runs_on = (self.edges[1:] == self.edges[:-1]) & (self.starts[1:] == self.ends[:-1])
        is_first, is_last = np.append(True, ~runs_on), np.append(~runs_on, True)
        edges, starts, ends = self.edges[is_first], self.starts[is_first], self.ends[is_last]

        firsts, lasts = network.firsts[edges], network.lasts[edges]
        low = network.odometer.searchsorted(network.odometer[firsts] + starts * network.metres[edges], side="right")
        high = network.odometer.searchsorted(network.odometer[firsts] + ends * network.metres[edges])
        # The vertices within each run, and one on either side that is then moved to the run's end.
        before, after = (low - 1).clip(firsts, lasts - 1), high.clip(firsts + 1, lasts)
        counts = after - before + 1
        points = network.coordinates[runs(before, counts)] / PER_DEGREE
        last_rows = counts.cumsum() - 1
        points[last_rows - counts + 1] = network.positions(edges, starts)
        points[last_rows] = network.positions(edges, ends)
        # Rounded so that the lines that meet at a junction have exactly the same point there.
        return np.asarray(shapely.linestrings(points.round(7), indices=np.arange(len(counts)).repeat(counts)))


def street_samples(
    network: RoadNetwork,
    edges: NDArray[np.integer] | None = None,
    *,
    stretch_metres: float = STRETCH_METRES,
    max_samples: int = MAX_SAMPLES,
) -> StreetSamples:
    """Return these edges, or every street that can be driven, cut into at most `max_samples` stretches.

    Each edge is cut into equal stretches no longer than `stretch_metres`. If that makes too many they are made longer,
    and if even one to an edge is too many, a sample is drawn evenly by length. It is the same one every time.
    """
    chosen = np.arange(len(network)) if edges is None else np.unique(edges).astype(np.int64)
    lengths = network.metres[chosen]
    is_thinned = len(chosen) > max_samples
    counts = np.ceil(lengths / stretch_metres).astype(np.int64)
    while not is_thinned and counts.sum() > max_samples:
        stretch_metres *= 1.25
        counts = np.ceil(lengths / stretch_metres).astype(np.int64)

    if is_thinned:
        rows, metres = _drawn_evenly(lengths, max_samples)
        owners, starts, ends = chosen[rows], np.zeros(len(rows)), np.ones(len(rows))
    else:
        owners, parts = chosen.repeat(counts), counts.repeat(counts)
        numbers = runs(np.zeros_like(counts), counts)
        starts, ends, metres = numbers / parts, (numbers + 1) / parts, network.metres[owners] / parts
    return StreetSamples(
        network, owners, starts, ends, metres, network.positions(owners, (starts + ends) / 2), is_thinned
    )


def _drawn_evenly(lengths: NDArray[np.float64], count: int) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """Lay the lengths end to end, and draw one from each of `count` equal parts. Return rows and weights."""
    ends = lengths.cumsum()
    step = ends[-1] / count
    # At random within each part, since a fixed step could keep time with a regular grid's blocks.
    readings = (np.arange(count) + np.random.default_rng(0).random(count)) * step
    rows, times = np.unique(ends.searchsorted(readings).clip(max=len(lengths) - 1), return_counts=True)
    return rows, times * step
