"""Estimating travel: by road where there is a street map, and otherwise in a straight line."""

from collections.abc import Collection, Iterable, Sequence
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runcards.engine.document import Settings
from runcards.engine.fleet import Point, miles_between
from runcards.engine.streets.closures import Closure
from runcards.engine.streets.roads.approach import Approach
from runcards.engine.streets.roads.graph import NO_WAY, RoadGraph
from runcards.engine.streets.roads.network import COST_PER_MILE
from runcards.engine.streets.roads.snapping import OFF_THE_MAP
from runcards.engine.streets.street_map import StreetMap


class Way(StrEnum):
    """How a trip was estimated."""

    ROAD = "road"
    STRAIGHT = "straight"


class Trip(NamedTuple):
    """The estimate for one drive to a scene."""

    origin: Point
    # Road miles weighted by speed, or straight-line miles times the detour factor. Each takes `seconds_per_mile`.
    miles: float
    # None if there is no way through. `miles` then only orders such trips: it ignores closures, or else the roads.
    way: Way | None
    # From a unit's own position, and not from its quarters.
    is_vehicle: bool = False
    # In a straight line although there is a street map, since one end is far from any street.
    is_off_the_map: bool = False
    # `miles` is only a lower bound.
    is_bound: bool = False


class Travel:
    """A policy's way of estimating travel, with these closures in force. Get it with `policy.travel()`."""

    def __init__(
        self, settings: Settings, street_map: StreetMap | None = None, closures: Sequence[Closure] = ()
    ) -> None:
        self.settings = settings
        self.street_map = street_map
        self.closures = tuple(closures)
        self.roads = street_map.roads if street_map else None

    @property
    def warnings(self) -> tuple[str, ...]:
        """Return a warning for each closure that is not on the map."""
        return self.street_map.closed_by_all(self.closures)[1] if self.street_map and self.closures else ()

    def graph(self, *, by_length: bool = False) -> RoadGraph | None:
        """Return the roads that are open, or None if there is no street map."""
        if not (self.street_map and self.roads):
            return None
        return self.roads.graph(self.street_map.closed_by_all(self.closures)[0], by_length=by_length)

    def prepare(self, stations: Iterable[Point]) -> None:
        """Work out these stations' times now, so that no call waits for them."""
        graph = self.graph()
        if graph and self.roads:
            self.roads.prepare(graph, stations)

    def seconds(self, trip: Trip, turnout: int = 0) -> int:
        """Return the time that a trip takes, after this turnout."""
        return round(turnout + self.settings.travel_start_seconds + self.settings.seconds_per_mile * trip.miles)

    def to(self, scene: Point, *, is_building: bool = False) -> "TripsTo":
        """Return the trips to one scene. A building is not taken to be on the freeway that runs past it."""
        return TripsTo(self, scene, is_building)

    def miles_matrix(
        self,
        stations: Sequence[Point],
        scenes: Sequence[Point],
        *,
        are_buildings: bool = False,
        by_length: bool = False,
    ) -> NDArray[np.float64]:
        """Return `Trip.miles` from each station (a row) to each scene (a column). It is infinite with no way through.

        It is much quicker than `to` for many scenes. `by_length` gives the shortest road miles, whatever the speeds.
        """
        miles = np.empty((len(stations), len(scenes)))
        graph = self.graph(by_length=by_length)
        if graph is None or self.roads is None:
            for row, station in zip(miles, stations, strict=True):
                row[:] = [self.straight_miles(station, scene) for scene in scenes]
            return miles
        spots = self.roads.grid.snap(scenes, are_buildings=are_buildings)
        tail_costs, head_costs = graph.access(spots, leaving=False)
        tails, heads = graph.network.tails[spots.edges], graph.network.heads[spots.edges]
        for row, station in zip(miles, stations, strict=True):
            straight: Iterable[int] = range(len(scenes))
            if origin := self.roads.station(graph, station):
                table = graph.table_from(origin)
                costs = np.minimum(table[tails] + tail_costs, table[heads] + head_costs)
                for column in np.flatnonzero(spots.edges == origin.spot.edge).tolist():
                    costs[column] = min(costs[column], graph.along_one_edge(origin.spot, spots.at(column)))
                row[:] = np.where(costs < NO_WAY, costs / COST_PER_MILE, np.inf)
                straight = np.flatnonzero(spots.edges == OFF_THE_MAP).tolist()
            for column in straight:
                row[column] = self.straight_miles(station, scenes[column])
        return miles

    def seconds_matrix(
        self, stations: Sequence[Point], scenes: Sequence[Point], *, are_buildings: bool = False
    ) -> NDArray[np.float64]:
        """Return `miles_matrix` as whole seconds of travel, without turnout."""
        miles = self.miles_matrix(stations, scenes, are_buildings=are_buildings)
        return np.rint(self.settings.travel_start_seconds + self.settings.seconds_per_mile * miles)

    def straight_miles(self, origin: Point, scene: Point) -> float:
        return miles_between(origin, scene) * self.settings.detour_factor


class TripsTo:
    """The trips to one scene. Nothing is worked out until one is asked for."""

    def __init__(self, travel: Travel, scene: Point, is_building: bool) -> None:
        self.travel = travel
        self.scene = scene
        self._is_building = is_building
        self._has_roads = travel.roads is not None
        # Whether a trip may be a lower bound, until `make_exact` is called for it.
        self.allows_bounds = False

    @cached_property
    def approach(self) -> Approach | None:
        """Return the way there by road. None if there is no street map, or the scene is far from any street."""
        roads, graph = self.travel.roads, self.travel.graph()
        if roads is None or graph is None:
            return None
        (scene,) = graph.accesses(roads.grid.snap([self.scene], are_buildings=self._is_building), leaving=False)
        return Approach(roads, graph, scene) if scene else None

    @property
    def is_off_the_map(self) -> bool:
        """Return whether there is a street map, and the scene is far from any street on it."""
        return self._has_roads and self.approach is None

    def expect(self, vehicles: Iterable[Point]) -> None:
        """Get ready for trips from these positions, which is much quicker for many at once."""
        if self._has_roads and self.approach:
            self.approach.expect(vehicles)

    def from_station(self, origin: Point) -> Trip:
        cost = self.approach.tabled_cost(origin) if self._has_roads and self.approach else None
        if cost is not None and cost < NO_WAY:
            return Trip(origin, cost / COST_PER_MILE, Way.ROAD)
        return self._trip(origin, False, cost)

    def from_vehicle(self, origin: Point) -> Trip:
        return self._trip(origin, True, None)

    def _trip(self, origin: Point, is_vehicle: bool, cost: int | None) -> Trip:
        approach = self.approach if self._has_roads else None
        access = approach.origin(origin, is_vehicle) if approach else None
        if approach is None or access is None:
            miles = self.travel.straight_miles(origin, self.scene)
            return Trip(origin, miles, Way.STRAIGHT, is_vehicle, self._has_roads)
        if cost is None:
            bound = approach.lower_bound(access) if self.allows_bounds else None
            if bound is not None:
                return Trip(origin, bound / COST_PER_MILE, Way.ROAD, is_vehicle, is_bound=True)
            cost = approach.cost(access)
        if cost < NO_WAY:
            return Trip(origin, cost / COST_PER_MILE, Way.ROAD, is_vehicle)
        usual = self.without_closures(origin, is_vehicle)
        return Trip(origin, usual.miles if usual else self.travel.straight_miles(origin, self.scene), None, is_vehicle)

    def without_closures(self, origin: Point, is_vehicle: bool) -> Trip | None:
        """Return the trip as it would be with nothing closed, or None if nothing is."""
        if not self.travel.closures:
            return None
        return self._on_open_roads.from_vehicle(origin) if is_vehicle else self._on_open_roads.from_station(origin)

    @cached_property
    def _on_open_roads(self) -> "TripsTo":
        return Travel(self.travel.settings, self.travel.street_map).to(self.scene, is_building=self._is_building)

    def make_exact(self, trips: Collection[Trip]) -> None:
        """Search farther toward these trips' origins. Their next estimates are exact, or else higher bounds."""
        if self.approach:
            origins = [self.approach.origin(trip.origin, trip.is_vehicle) for trip in trips]
            self.approach.search_past(filter(None, origins))

    def route(self, trip: Trip) -> list[Point]:
        """Return the line that a trip follows, from its origin to the scene. Empty if there is no way through."""
        if trip.way is None:
            return []
        streets = self.approach.route(trip.origin, trip.is_vehicle) if self.approach else []
        return [trip.origin, *streets, self.scene]
