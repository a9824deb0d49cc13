"""The way to one scene by road, from wherever units are."""

from collections.abc import Collection, Iterable
from itertools import pairwise

import numpy as np

from runcards.engine.fleet import Point
from runcards.engine.streets.roads.graph import NO_WAY, Access, RoadGraph, Roads

# Each call works out missing stations' tables until it has searched this many junctions, so that none waits for all.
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
        self._bounds: dict[Point, int] = {}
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

    def from_station(self, point: Point) -> int | None:
        """Return the cost from a station: NO_WAY if there is no way through, or None if it is off the map."""
        tabled = self.graph.tables.get(point)
        if tabled is None:
            origin = self._roads.station(self.graph, point)
            if origin is None:
                return None
            if self._allowance <= 0 or len(self.graph.tables) >= self._roads.max_tables:
                return self._searched_cost(origin)
            self._allowance -= self.graph.network.junction_count
            tabled = self._roads.keep_table(self.graph, point, origin)
        spot, table = tabled
        scene, tail, tail_cost, head, head_cost = self.scene
        cost = min(table[tail] + tail_cost, table[head] + head_cost, NO_WAY)
        return min(cost, self.graph.along_one_edge(spot, scene)) if spot.edge == scene.edge else cost

    def from_vehicle(self, point: Point) -> int | None:
        """Return the cost from a vehicle, as `from_station` does."""
        origin = self.origin(point, is_vehicle=True)
        return None if origin is None else self._searched_cost(origin)

    def lower_bound(self, point: Point) -> int | None:
        """Return a cost that a vehicle's is not below, with no more searching. None if `from_vehicle` needs none."""
        origin = self.origin(point, is_vehicle=True)
        if origin is None or self._searched == np.inf or not self.graph.has_way(origin, self.scene):
            return None
        if self._known_cost(origin) <= self._searched:
            return None
        if point not in self._bounds:
            self._work_out_bounds()
        return max(self._bounds[point], int(self._searched) + 1)

    def search_past(self, vehicles: Collection[Point]) -> None:
        """Search beyond these vehicles' lower bounds. After a few tries, it searches the whole map."""
        self._searches += 1
        bound = max(self.lower_bound(point) or 0 for point in vehicles)
        self.search(np.inf if self._searches > MAX_PARTIAL_SEARCHES else round(bound * SEARCH_FACTOR) + SEARCH_MARGIN)

    def search(self, limit: float = np.inf) -> None:
        """Search backward from the scene, as far as this cost."""
        if limit > self._searched:
            self._to_scene = self.graph.search(self.scene, leaving=False, limit=limit)
            self._searched = limit

    def _searched_cost(self, origin: Access) -> int:
        if self._searched < np.inf and self._known_cost(origin) > self._searched:
            if self.graph.has_way(origin, self.scene) is False:
                return NO_WAY
            self.search()
        return self._known_cost(origin)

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
        """Bound every vehicle's cost by the stations' tables.

        A station that is 9 minutes from the scene and 4 from a vehicle shows that the vehicle is at least 5 from the
        scene. Otherwise the station would have a quicker way, past the vehicle.
        """
        origins = {point: origin for point, origin in self._vehicles.items() if origin}
        ends = np.array([origin[1:] for origin in (*origins.values(), self.scene)])
        junctions, costs = ends[:, ::2], ends[:, 1::2]
        tables = [np.asarray(table).take(junctions) for _, table in self.graph.tables.values()]
        beyond = np.zeros_like(costs[:-1])
        if tables:
            reached = np.array(tables)
            to_scene = (reached[:, -1] + costs[-1]).min(axis=1)
            beyond = np.maximum((to_scene[:, None, None] - reached[:, :-1]).max(axis=0), 0)
        bounds = (costs[:-1] + beyond).min(axis=1).tolist()
        for (point, origin), bound in zip(origins.items(), bounds, strict=True):
            self._bounds[point] = 0 if origin.spot.edge == self.scene.spot.edge else bound

    def route(self, point: Point, is_vehicle: bool) -> list[Point]:
        """Return the points along the streets from a position to the scene. Empty if there is no way by road."""
        origin, scene, graph = self.origin(point, is_vehicle), self.scene, self.graph
        if origin is None or (cost := self._searched_cost(origin)) == NO_WAY:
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
