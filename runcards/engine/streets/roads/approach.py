"""The way to one scene by road, from wherever units are."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from runcards.engine.fleet import Point
from runcards.engine.streets.roads.graph import NO_WAY, Access, RoadGraph, Roads, Tabled
from runcards.engine.streets.roads.snapping import OFF_THE_MAP, Spot, Spots

# A call makes missing stations' tables only up to this many junctions in all. `Roads.prepare` makes the rest.
TABLE_JUNCTIONS_PER_CALL = 100_000
# A search goes this many times as far as a lower bound, and about 300 m more, so that one is usually enough.
SEARCH_FACTOR = 1.15
SEARCH_MARGIN = 3000
MAX_PARTIAL_SEARCHES = 3


@dataclass(slots=True)
class Origins:
    """Positions that have joined the streets, as arrays with a row for each."""

    is_on_the_map: NDArray[np.bool_]
    # The two ends of its edge, and what it costs to get to each.
    junctions: NDArray[np.int32]
    costs: NDArray[np.int64]
    # The cost without leaving the edge, if the scene is on it too. Otherwise NO_WAY.
    direct: NDArray[np.int64]
    bounds: NDArray[np.int64] | None = None


class Approach:
    """The cost from any position to a scene.

    A station's comes from its table, if it has one yet. Any other comes from one search backward from the scene, which
    gives exactly the same cost. So an answer never depends on which tables there happen to be.
    """

    def __init__(self, roads: Roads, graph: RoadGraph, scene: Access) -> None:
        self._roads = roads
        self.graph = graph
        self.scene = scene
        self._allowance = TABLE_JUNCTIONS_PER_CALL
        # It has the cost from every junction that costs no more than `_searched`.
        self._to_scene: NDArray[np.float64] | None = None
        self._searched = -1.0
        self._searches = 0

    def tabled_costs(self, stations: Iterable[Point]) -> list[int | None]:
        """Return the cost from each station by its table, or None if it has none. NO_WAY or more means no way."""
        scene, tail, tail_cost, head, head_cost = self.scene
        tables = self.graph.tables
        costs: list[int | None] = []
        for station in stations:
            if tabled := tables.get(station) or self._new_table(station):
                spot, table = tabled
                by_tail, by_head = table[tail] + tail_cost, table[head] + head_cost
                cost = by_tail if by_tail < by_head else by_head
                costs.append(min(cost, self.graph.along_one_edge(spot, scene)) if spot.edge == scene.edge else cost)
            else:
                costs.append(None)
        return costs

    def _new_table(self, station: Point) -> Tabled | None:
        origin, junctions = self._roads.station(self.graph, station), self.graph.network.junction_count
        if origin is None or self._allowance < junctions or len(self.graph.tables) >= self._roads.max_tables:
            return None
        self._allowance -= junctions
        return self._roads.keep_table(self.graph, station, origin)

    def origins(self, spots: Spots) -> Origins:
        network, scene = self.graph.network, self.scene.spot
        direct = np.full(len(spots.edges), NO_WAY)
        for row in (spots.edges == scene.edge).nonzero()[0].tolist():
            direct[row] = self.graph.along_one_edge(spots.at(row), scene)
        junctions = np.array([network.tails[spots.edges], network.heads[spots.edges]])
        return Origins(spots.edges != OFF_THE_MAP, junctions, np.array(self.graph.access(spots, leaving=True)), direct)

    def costs(self, origins: Origins, *, allow_bounds: bool = False) -> tuple[list[int], list[bool]]:
        """Return the cost from each origin, and whether each is only a lower bound. NO_WAY means no way through.

        Without `allow_bounds`, it searches the whole map if need be.
        """
        costs = self._known_costs(origins)
        is_open = (costs > self._searched) & origins.is_on_the_map
        if is_open.any():
            is_sure, is_possible = self.graph.ways(origins.junctions, origins.costs, self.scene)
            is_open &= is_possible | (origins.direct < NO_WAY)
            if allow_bounds and is_sure[is_open].all():
                bounds = np.maximum(self._lower_bounds(origins), int(self._searched) + 1)
                return np.where(is_open, bounds, costs).tolist(), is_open.tolist()
            if is_open.any():
                self._search(np.inf)
                costs = self._known_costs(origins)
        return costs.tolist(), [False] * len(costs)

    def search_past(self, bound: int) -> None:
        """Search beyond this lower bound. After a few tries, it searches the whole map."""
        self._searches += 1
        self._search(np.inf if self._searches > MAX_PARTIAL_SEARCHES else round(bound * SEARCH_FACTOR) + SEARCH_MARGIN)

    def _search(self, limit: float) -> NDArray[np.float64]:
        if self._to_scene is None or limit > self._searched:
            self._to_scene = self.graph.search(self.scene, leaving=False, limit=limit)
            self._searched = limit
        return self._to_scene

    def _known_costs(self, origins: Origins) -> NDArray[np.int64]:
        """Return the cost of the best way found from each origin. It is the best of all if the search went that far."""
        if self._to_scene is None:
            return origins.direct
        by_junctions = (origins.costs + self._to_scene[origins.junctions]).min(axis=0)
        return np.minimum(by_junctions, origins.direct).astype(np.int64)

    def _lower_bounds(self, origins: Origins) -> NDArray[np.int64]:
        """Return a cost that each origin's is not below, from the stations' tables.

        A station that is 9 minutes from the scene and 4 from a vehicle shows that the vehicle is at least 5 from the
        scene. Otherwise the station would have a quicker way, past the vehicle.
        """
        if origins.bounds is None:
            scene, beyond = self.scene, 0
            junctions = np.concatenate([[scene.tail, scene.head], origins.junctions.ravel()])
            if tables := [np.asarray(table).take(junctions) for _, table in self.graph.tables.values()]:
                reached = np.array(tables)
                to_scene = np.minimum(reached[:, 0] + scene.tail_cost, reached[:, 1] + scene.head_cost)
                beyond = np.maximum((to_scene[:, None] - reached[:, 2:]).max(axis=0), 0).reshape(2, -1)
            origins.bounds = np.minimum((origins.costs + beyond).min(axis=0), origins.direct)
        return origins.bounds

    def route(self, start: Spot) -> list[Point]:
        """Return the points along the streets from a spot to the scene. Empty if there is no way through."""
        graph, scene, end = self.graph, self.scene, self.scene.spot
        network, origin, to_scene = graph.network, graph.access_at(start, leaving=True), self._search(np.inf)
        by_tail, by_head = origin.tail_cost + to_scene[origin.tail], origin.head_cost + to_scene[origin.head]
        direct = graph.along_one_edge(start, end) if start.edge == end.edge else NO_WAY
        if direct <= min(by_tail, by_head):
            return network.stretch(start.edge, start.along, end.along) if direct < NO_WAY else []
        junctions = [origin.tail if by_tail <= by_head else origin.head]
        following = graph.next_junctions(scene)
        while following[junctions[-1]] != network.junction_count:
            junctions.append(int(following[junctions[-1]]))
        points = network.stretch(start.edge, start.along, 0 if by_tail <= by_head else 1)
        for edge, junction in zip(graph.edges_along(junctions), junctions, strict=False):
            points += network.stretch(edge, *((0, 1) if network.tails[edge] == junction else (1, 0)))
        enters_by_tail = junctions[-1] == scene.tail and scene.tail_cost == to_scene[scene.tail]
        points += network.stretch(end.edge, 0 if enters_by_tail else 1, end.along)
        return [points[0], *(after for before, after in pairwise(points) if after != before)]
