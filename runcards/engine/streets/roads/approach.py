"""The way to one scene by road, from wherever units are."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from runcards.engine.fleet import Point
from runcards.engine.streets.roads.graph import NO_WAY, Access, RoadGraph, Roads, Tabled

# A call works out missing stations' tables only while that takes this many junctions in all. `Roads.prepare` does more.
TABLE_JUNCTIONS_PER_CALL = 100_000
# A search goes this many times as far as a lower bound, and about 300 m more, so that one is usually enough.
SEARCH_FACTOR = 1.25
SEARCH_MARGIN = 3000
MAX_PARTIAL_SEARCHES = 3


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
        # None for a position that is off the map.
        self._vehicles: dict[Point, Access | None] = {}
        # None for an origin that may have no way through.
        self._bounds: dict[Access, int | None] = {}
        self._to_scene = np.empty(0)
        # `_to_scene` has every junction that costs no more than this.
        self._searched = -1.0
        self._searches = 0

    def origin(self, point: Point, is_vehicle: bool) -> Access | None:
        """Return how a station or a vehicle joins the streets, or None if it is off the map."""
        if not is_vehicle:
            return self._roads.station(self.graph, point)
        if point not in self._vehicles:
            self.expect([point])
        return self._vehicles[point]

    def expect(self, vehicles: Iterable[Point]) -> None:
        """Join these positions to the streets, which is much quicker for many at once."""
        points = [point for point in vehicles if point not in self._vehicles]
        if points:
            spots = self._roads.grid.snap(points, are_buildings=False)
            self._vehicles.update(zip(points, self.graph.accesses(spots, leaving=True), strict=True))

    def tabled_cost(self, station: Point) -> int | None:
        """Return the cost from a station by its table, or None if it has none. It is NO_WAY with no way through."""
        tabled = self.graph.tables.get(station) or self._new_table(station)
        if tabled is None:
            return None
        spot, table = tabled
        scene, tail, tail_cost, head, head_cost = self.scene
        cost = min(table[tail] + tail_cost, table[head] + head_cost, NO_WAY)
        return min(cost, self.graph.along_one_edge(spot, scene)) if spot.edge == scene.edge else cost

    def _new_table(self, station: Point) -> Tabled | None:
        origin, junctions = self._roads.station(self.graph, station), self.graph.network.junction_count
        if origin is None or self._allowance < junctions or len(self.graph.tables) >= self._roads.max_tables:
            return None
        self._allowance -= junctions
        return self._roads.keep_table(self.graph, station, origin)

    def cost(self, origin: Access) -> int:
        """Return the cost from any origin, searching the whole map if need be. It is NO_WAY with no way through."""
        cost = self._known_cost(origin)
        if cost <= self._searched:
            return cost
        if self.graph.has_way(origin, self.scene) is False:
            return NO_WAY
        self.search()
        return self._known_cost(origin)

    def lower_bound(self, origin: Access) -> int | None:
        """Return a cost that an origin's is not below, with no more searching. None if it is best to ask for `cost`."""
        if self._known_cost(origin) <= self._searched:
            return None
        if origin not in self._bounds:
            self._work_out_bounds()
        bound = self._bounds.get(origin)
        return None if bound is None else max(bound, int(self._searched) + 1)

    def search_past(self, origins: Iterable[Access]) -> None:
        """Search beyond these origins' lower bounds. After a few tries, it searches the whole map."""
        self._searches += 1
        bound = max(self.lower_bound(origin) or 0 for origin in origins)
        self.search(np.inf if self._searches > MAX_PARTIAL_SEARCHES else round(bound * SEARCH_FACTOR) + SEARCH_MARGIN)

    def search(self, limit: float = np.inf) -> None:
        """Search backward from the scene, as far as this cost."""
        if limit > self._searched:
            self._to_scene = self.graph.search(self.scene, leaving=False, limit=limit)
            self._searched = limit

    def _known_cost(self, origin: Access) -> int:
        """Return the cost of the best way that has been found. It is the best of all if the search went that far."""
        cost = NO_WAY
        if self._searched >= 0:
            by_tail = origin.tail_cost + self._to_scene.item(origin.tail)
            by_head = origin.head_cost + self._to_scene.item(origin.head)
            cost = int(min(by_tail, by_head, NO_WAY))
        if origin.spot.edge == self.scene.spot.edge:
            return min(cost, self.graph.along_one_edge(origin.spot, self.scene.spot))
        return cost

    def _work_out_bounds(self) -> None:
        """Bound the cost from each vehicle, and each station that has no table, by the tables that there are.

        A station that is 9 minutes from the scene and 4 from a vehicle shows that the vehicle is at least 5 from the
        scene. Otherwise the station would have a quicker way, past the vehicle.
        """
        graph = self.graph
        untabled = [origin for point, origin in list(graph.stations.items()) if point not in graph.tables]
        origins = [origin for origin in (*self._vehicles.values(), *untabled) if origin and origin not in self._bounds]
        ends = np.array([origin[1:] for origin in (*origins, self.scene)])
        junctions, costs = ends[:, ::2], ends[:, 1::2]
        tables = [np.asarray(table).take(junctions) for _, table in graph.tables.values()]
        beyond = np.zeros_like(costs[:-1])
        if tables:
            reached = np.array(tables)
            to_scene = (reached[:, -1] + costs[-1]).min(axis=1)
            beyond = np.maximum((to_scene[:, None, None] - reached[:, :-1]).max(axis=0), 0)
        bounds = (costs[:-1] + beyond).min(axis=1).tolist()
        for origin, bound in zip(origins, bounds, strict=True):
            if graph.has_way(origin, self.scene):
                self._bounds[origin] = 0 if origin.spot.edge == self.scene.spot.edge else bound
            else:
                self._bounds[origin] = None

    def route(self, point: Point, is_vehicle: bool) -> list[Point]:
        """Return the points along the streets from a position to the scene. Empty if there is no way by road."""
        origin, scene, graph = self.origin(point, is_vehicle), self.scene, self.graph
        if origin is None or (cost := self.cost(origin)) == NO_WAY:
            return []
        network, start, end = graph.network, origin.spot, scene.spot
        if start.edge == end.edge and graph.along_one_edge(start, end) == cost:
            return network.stretch(start.edge, start.along, end.along)
        self.search()
        leaves_by_tail = origin.tail_cost + self._to_scene[origin.tail] == cost
        junctions = [origin.tail if leaves_by_tail else origin.head]
        following = graph.next_junctions(scene)
        while following[junctions[-1]] != network.junction_count:
            junctions.append(int(following[junctions[-1]]))
        points = network.stretch(start.edge, start.along, 0 if leaves_by_tail else 1)
        for edge, junction in zip(graph.edges_along(junctions), junctions, strict=False):
            points += network.stretch(edge, *((0, 1) if network.tails[edge] == junction else (1, 0)))
        enters_by_tail = junctions[-1] == scene.tail and scene.tail_cost == self._to_scene[scene.tail]
        points += network.stretch(end.edge, 0 if enters_by_tail else 1, end.along)
        return [points[0], *(after for before, after in pairwise(points) if after != before)]
