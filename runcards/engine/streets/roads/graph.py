"""The network with some edges closed, and the searches through it."""

from collections import OrderedDict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from threading import Lock
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from runcards.engine.fleet import Point
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.roads.network import COST_PER_METRE, RoadNetwork, whole_costs
from runcards.engine.streets.roads.snapping import Spot, Spots, StreetGrid

# The cost of reaching a junction that cannot be reached. Twice this still fits 32 bits.
NO_WAY = 1_000_000_000
# A spot this near a junction is at it, and so is bound by no one-way street.
AT_JUNCTION_METRES = 15
# What one map may keep: the costs in its stations' tables (4 bytes each), and the edges of its graphs.
MAX_TABLE_CELLS = 20_000_000
MAX_GRAPH_EDGES = 1_200_000
MAX_GRAPHS = 16
MAX_STATIONS = 4096

# Where a station joins the streets, and its cost to every junction. A memoryview is quicker to index than an array.
Tabled = tuple[Spot, memoryview]


class Access(NamedTuple):
    """What it costs to get between a position and each end of its edge. One of the two may be NO_WAY."""

    spot: Spot
    tail: int
    tail_cost: int
    head: int
    head_cost: int


class RoadGraph:
    """The ways from junction to junction that are open. Its costs are those of the network, or else plain lengths."""

    def __init__(self, network: RoadNetwork, closed: frozenset[int], by_length: bool) -> None:
        self.network = network
        self.closed = closed
        self.costs = whole_costs(network.metres) if by_length else network.costs
        self.is_open = np.ones(len(network), dtype=bool)
        self.is_open[list(closed)] = False
        # Each by a station's position.
        self.stations: dict[Point, Access | None] = {}
        self.tables: dict[Point, Tabled] = {}
        self._lock = Lock()

    @cached_property
    def _outward(self) -> csr_array:
        return self._matrix(self.network.tails, self.network.heads)

    @cached_property
    def _inward(self) -> csr_array:
        return self._matrix(self.network.heads, self.network.tails)

    def _matrix(self, tails: NDArray[np.int32], heads: NDArray[np.int32]) -> csr_array:
        """Return the cheapest link from each junction to each neighbour, and a spare last row to start a search at."""
        forward, backward = self.network.forward & self.is_open, self.network.backward & self.is_open
        spare = self.network.junction_count
        starts = np.concatenate([tails[forward], heads[backward]])
        ends = np.concatenate([heads[forward], tails[backward]])
        costs = np.concatenate([self.costs[forward], self.costs[backward]])
        order = np.lexsort((costs, ends, starts))
        starts, ends, costs = starts[order], ends[order], costs[order]
        is_cheapest = np.ones(len(order), dtype=bool)
        is_cheapest[1:] = (starts[1:] != starts[:-1]) | (ends[1:] != ends[:-1])
        counts = np.bincount(starts[is_cheapest], minlength=spare)
        row_starts = np.concatenate([[0], counts, [2]]).cumsum().astype(np.int32)
        columns = np.concatenate([ends[is_cheapest], [0, spare]]).astype(np.int32)
        return csr_array(
            (np.concatenate([costs[is_cheapest], [1.0, 1.0]]), columns, row_starts), shape=(spare + 1,) * 2
        )

    @cached_property
    def _components(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """Return two labels for each junction: alike where there is a way there and back, and where they are joined."""
        count = self.network.junction_count
        with self._lock:
            links = self._inward[:count, :count]
        return connected_components(links, connection="strong")[1], connected_components(links, connection="weak")[1]

    def prepare(self) -> None:
        """Build what a search for a vehicle needs."""
        _ = self._components

    def forget_outward(self) -> None:
        """Let go of what only making tables needs. It is built again if another is wanted."""
        vars(self).pop("_outward", None)

    def ways(
        self, junctions: NDArray[np.int32], costs: NDArray[np.int64], scene: Access
    ) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Return, with no search, whether each origin surely has a way to the scene, and whether it possibly has.

        The arguments have a row for the tails of the origins' edges, and one for the heads.
        """
        tail = scene.tail if scene.tail_cost < NO_WAY else scene.head
        head = scene.head if scene.head_cost < NO_WAY else scene.tail
        is_sure, is_possible = (
            (((labels[junctions] == labels[tail]) | (labels[junctions] == labels[head])) & (costs < NO_WAY)).any(axis=0)
            for labels in self._components
        )
        return is_sure, is_possible

    def access(self, spots: Spots, *, leaving: bool) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Return the cost between each position and its edge's tail, and then its head, for leaving or for arriving.

        A closed edge can be left or entered only at its nearer end, so nobody crosses it.
        """
        network, (edges, along, gaps) = self.network, spots
        metres, costs, is_open = network.metres[edges], self.costs[edges], self.is_open[edges]
        forward, backward = network.forward[edges], network.backward[edges]
        by_tail = np.where(is_open, backward if leaving else forward, along <= 0.5)
        by_head = np.where(is_open, forward if leaving else backward, along > 0.5)
        by_tail |= is_open & (along * metres <= AT_JUNCTION_METRES)
        by_head |= is_open & ((1 - along) * metres <= AT_JUNCTION_METRES)
        off_street = np.rint(gaps * COST_PER_METRE).astype(np.int64)
        to_tail = np.rint(along * costs).astype(np.int64)
        return np.where(by_tail, off_street + to_tail, NO_WAY), np.where(by_head, off_street + costs - to_tail, NO_WAY)

    def access_at(self, spot: Spot, *, leaving: bool) -> Access:
        """Return what `access` does, for one spot. Every call needs this, and arrays would take ten times as long."""
        network, (edge, along, gap) = self.network, spot
        metres, cost = network.metres.item(edge), self.costs.item(edge)
        forward, backward = network.forward.item(edge), network.backward.item(edge)
        if edge in self.closed:
            by_tail, by_head = along <= 0.5, along > 0.5
        else:
            by_tail = (backward if leaving else forward) or along * metres <= AT_JUNCTION_METRES
            by_head = (forward if leaving else backward) or (1 - along) * metres <= AT_JUNCTION_METRES
        off_street, to_tail = round(gap * COST_PER_METRE), round(along * cost)
        tail_cost = off_street + to_tail if by_tail else NO_WAY
        head_cost = off_street + cost - to_tail if by_head else NO_WAY
        return Access(spot, network.tails.item(edge), tail_cost, network.heads.item(edge), head_cost)

    def along_one_edge(self, origin: Spot, scene: Spot) -> int:
        """Return the cost between two spots on one edge without leaving it, or NO_WAY."""
        network, edge = self.network, origin.edge
        if edge in self.closed:
            is_allowed = (origin.along <= 0.5) == (scene.along <= 0.5)
        else:
            is_allowed = network.forward[edge] if scene.along >= origin.along else network.backward[edge]
        share = abs(scene.along - origin.along)
        if not is_allowed and (edge in self.closed or share * network.metres[edge] > AT_JUNCTION_METRES):
            return NO_WAY
        return round(share * int(self.costs[edge]) + (origin.gap_metres + scene.gap_metres) * COST_PER_METRE)

    def search(self, access: Access, *, leaving: bool, limit: float = np.inf) -> NDArray[np.float64]:
        """Return the cost from a position to each junction, or from each to it. Past the limit it is infinite."""
        with self._lock:
            links = self._starting_at(access, leaving)
            return dijkstra(links, indices=self.network.junction_count, limit=limit, min_only=True)

    def table_from(self, access: Access) -> NDArray[np.int32]:
        """Return the cost from a position to each junction, with NO_WAY for those that it cannot reach."""
        return np.minimum(self.search(access, leaving=True), NO_WAY).astype(np.int32)

    def next_junctions(self, scene: Access) -> NDArray[np.int32]:
        """Return, for each junction, the next on the way to the scene. After the last comes `junction_count`."""
        with self._lock:
            links = self._starting_at(scene, leaving=False)
            return dijkstra(links, indices=self.network.junction_count, return_predecessors=True)[1]

    def _starting_at(self, access: Access, leaving: bool) -> csr_array:
        """Return the matrix with its spare row joined to the position's junctions. Hold the lock while it is used."""
        links = self._outward if leaving else self._inward
        ends = sorted([(access.tail_cost, access.tail), (access.head_cost, access.head)])
        if ends[1][0] == NO_WAY or access.tail == access.head:
            ends[1] = (1, self.network.junction_count)
        links.data[-2:], links.indices[-2:] = zip(*ends, strict=True)
        return links

    def edges_along(self, junctions: Sequence[int]) -> list[int]:
        """Return the cheapest open edge from each of these junctions to the next."""
        network = self.network
        edges = np.flatnonzero(np.isin(network.tails, junctions) & np.isin(network.heads, junctions) & self.is_open)
        cheapest: dict[tuple[int, int], int] = {}
        for edge in edges[np.argsort(self.costs[edges], kind="stable")].tolist():
            tail, head = int(network.tails[edge]), int(network.heads[edge])
            if network.forward[edge]:
                cheapest.setdefault((tail, head), edge)
            if network.backward[edge]:
                cheapest.setdefault((head, tail), edge)
        return [cheapest[step] for step in pairwise(junctions)]


class Roads:
    """A map's network and its recent graphs, within limits on memory. Get it with `centerlines.derived(Roads)`."""

    def __init__(self, centerlines: Centerlines) -> None:
        self.network = centerlines.derived(RoadNetwork)
        self.grid = StreetGrid(self.network)
        self.max_tables = MAX_TABLE_CELLS // self.network.junction_count
        self._graphs: OrderedDict[tuple[frozenset[int], bool], RoadGraph] = OrderedDict()
        self._max_graphs = min(max(MAX_GRAPH_EDGES // len(self.network), 2), MAX_GRAPHS)
        self._lock = Lock()

    def graph(self, closed: frozenset[int] = frozenset(), *, by_length: bool = False) -> RoadGraph:
        key = closed, by_length
        with self._lock:
            if key not in self._graphs:
                self._graphs[key] = RoadGraph(self.network, closed, by_length)
                if len(self._graphs) > self._max_graphs:
                    self._graphs.popitem(last=False)
            self._graphs.move_to_end(key)
            return self._graphs[key]

    def station(self, graph: RoadGraph, point: Point) -> Access | None:
        """Return how units leave the station at this position, or None if it is off the map."""
        stations = graph.stations
        if point not in stations:
            if len(stations) >= MAX_STATIONS:
                stations = graph.stations = {}
            spot = self.grid.snap_one(point, is_building=True)
            stations[point] = graph.access_at(spot, leaving=True) if spot else None
        return stations[point]

    def prepare(self, graph: RoadGraph, stations: Iterable[Point]) -> None:
        """Make the tables of these stations that are missing, as far as there is room. Other tables give way."""
        wanted = {point: access for point in stations if (access := self.station(graph, point))}
        missing = [point for point in wanted if point not in graph.tables]
        if len(graph.tables) + len(missing) > self.max_tables:
            graph.tables = {point: tabled for point, tabled in graph.tables.items() if point in wanted}
        missing = missing[: max(self.max_tables - len(graph.tables), 0)]
        self._make_room(graph, len(missing))
        graph.prepare()
        for point in missing:
            self.keep_table(graph, point, wanted[point])
        graph.forget_outward()

    def keep_table(self, graph: RoadGraph, point: Point, station: Access) -> Tabled:
        """Work out a station's table, keep it and return it."""
        self._make_room(graph, 1)
        tabled = station.spot, graph.table_from(station).data
        with self._lock:
            # Replaced and not changed, since other threads may be reading it.
            graph.tables = graph.tables | {point: tabled}
        return tabled

    def _make_room(self, graph: RoadGraph, tables: int) -> None:
        """Drop the tables of other graphs, the least recently used first, until so many more would fit."""
        with self._lock:
            graphs = self._graphs.values()
            for other in graphs:
                if other is not graph and sum(len(each.tables) for each in graphs) + tables > self.max_tables:
                    other.tables = {}
