"""How long each house takes to reach the streets of a zone."""

from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from runcards.engine.document import Settings
from runcards.engine.fleet import Point
from runcards.engine.planning.sampling import StreetSamples, street_samples
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.roads.graph import NO_WAY, Roads
from runcards.engine.streets.roads.network import COST_PER_MILE, RoadNetwork
from runcards.engine.streets.roads.snapping import Spots

MAX_SAMPLES = 30_000
# Each takes 4 bytes for each sample.
MAX_HOUSES_KEPT = 256

Rows = NDArray[np.int64]


def local_edges(network: RoadNetwork) -> NDArray[np.int64]:
    """Return the edges that buildings open onto. Who is first on a freeway goes by its ramps, and not by districts."""
    edges = np.flatnonzero(network.centerlines.columns["limited_access"][network.segments] == 0)
    return edges if len(edges) else np.arange(len(network))


class DriveTo:
    """The drives to the middles of some stretches of street, as dispatch works them out with nothing closed."""

    def __init__(self, roads: Roads, samples: StreetSamples) -> None:
        self._roads = roads
        self._spots = Spots(samples.edges, (samples.starts + samples.ends) / 2, np.zeros(len(samples)))
        self._tail_costs, self._head_costs = roads.graph().access(self._spots, leaving=False)
        self._tails, self._heads = roads.network.tails[samples.edges], roads.network.heads[samples.edges]

    def miles_from(self, house: Point) -> NDArray[np.float32]:
        """Return `Trip.miles` to each. It is infinite where there is no way, as it is from a house off the map."""
        graph = self._roads.graph()
        origin = self._roads.station(graph, house)
        if origin is None:
            return np.full(len(self._tails), np.inf, dtype=np.float32)
        table = graph.table_from(origin)
        costs = np.minimum(table[self._tails] + self._tail_costs, table[self._heads] + self._head_costs)
        for row in np.flatnonzero(self._spots.edges == origin.spot.edge).tolist():
            costs[row] = min(costs[row], graph.along_one_edge(origin.spot, self._spots.at(row)))
        return np.where(costs < NO_WAY, costs / COST_PER_MILE, np.inf).astype(np.float32)


class LocalStreets:
    """A map's local streets as samples, and recent houses' drives to them. Get it with `centerlines.derived`."""

    def __init__(self, centerlines: Centerlines) -> None:
        self.roads = centerlines.derived(Roads)
        self.samples = street_samples(self.roads.network, local_edges(self.roads.network), max_samples=MAX_SAMPLES)
        self.miles_from = lru_cache(maxsize=MAX_HOUSES_KEPT)(DriveTo(self.roads, self.samples).miles_from)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.points(self.samples.midpoints)))

    def within(self, area: BaseGeometry) -> Rows:
        """Return the rows of the samples in an area in degrees."""
        return np.sort(self._tree.query(area, predicate="intersects"))

    def is_on_the_map(self, house: Point) -> bool:
        return self.roads.station(self.roads.graph(), house) is not None

    def is_cut_off(self, house: Point) -> bool:
        """Return whether a house is on a street from which it cannot reach half of the map."""
        origin = self.roads.station(self.roads.graph(), house)
        if origin is None or not self.roads.network.is_cut_off[origin.spot.edge]:
            return False
        return self.miles_reached(house) < self.samples.miles / 2

    def miles_reached(self, house: Point) -> float:
        return self.samples[np.isfinite(self.miles_from(house))].miles


class RoadTimes:
    """The drives from some houses to a map's local streets. A house that is off the map is left out."""

    def __init__(self, streets: LocalStreets, settings: Settings, houses: set[Point]) -> None:
        self.streets = streets
        self._settings = settings
        self._miles = {house: streets.miles_from(house) for house in sorted(houses) if streets.is_on_the_map(house)}

    def __contains__(self, house: object) -> bool:
        return house in self._miles

    def miles(self, house: Point, rows: Rows) -> NDArray[np.float32]:
        return self._miles[house][rows]

    def seconds(self, house: Point, rows: Rows) -> NDArray[np.float64]:
        """Return the seconds of travel to these samples, without turnout. It is infinite where there is no way."""
        miles = self.miles(house, rows).astype(np.float64)
        return self._settings.travel_start_seconds + self._settings.seconds_per_mile * miles

    def mean_seconds(self, rows: Rows) -> dict[Point, float]:
        """Return each house's mean seconds of travel to these samples, by length. Empty if none reaches any.

        The mean is over the streets of the house that reaches most, so that a cut-off lane counts against nobody.
        It is infinite for a house that cannot reach those.
        """
        if not (self._miles and len(rows)):
            return {}
        metres = self.streets.samples.metres[rows]
        miles = np.array([row[rows] for row in self._miles.values()], dtype=np.float64)
        is_reached = np.isfinite(miles)
        counted = is_reached[(is_reached @ metres).argmax()]
        if not counted.any():
            return {}
        reached_metres = is_reached[:, counted] @ metres[counted]
        totals = np.where(is_reached, miles, 0)[:, counted] @ metres[counted]
        # A house on a one-way street that leads in from the map's edge reaches a little that no other can.
        has_way = reached_metres > metres[counted].sum() / 2
        means = np.divide(totals, reached_metres, out=np.full(len(totals), np.inf), where=has_way)
        seconds = self._settings.travel_start_seconds + self._settings.seconds_per_mile * means
        return dict(zip(self._miles, seconds.tolist(), strict=True))
