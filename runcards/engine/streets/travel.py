"""Estimating travel: by road where there is a street map, and otherwise in a straight line."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runcards.engine.document import Settings
from runcards.engine.fleet import EARTH_RADIUS_MILES, Point, miles_between
from runcards.engine.streets.closures import Closure
from runcards.engine.streets.roads.approach import Approach, Origins
from runcards.engine.streets.roads.graph import NO_WAY, RoadGraph, Roads
from runcards.engine.streets.roads.network import COST_PER_MILE
from runcards.engine.streets.roads.snapping import OFF_THE_MAP, Spots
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
        miles = _straight_matrix(stations, scenes) * self.settings.detour_factor
        graph = self.graph(by_length=by_length)
        if graph is None or self.roads is None:
            return miles
        spots = self.roads.grid.snap(scenes, are_buildings=are_buildings)
        tail_costs, head_costs = graph.access(spots, leaving=False)
        tails, heads = graph.network.tails[spots.edges], graph.network.heads[spots.edges]
        for row, station in zip(miles, stations, strict=True):
            if origin := self.roads.station(graph, station):
                table = graph.table_from(origin)
                costs = np.minimum(table[tails] + tail_costs, table[heads] + head_costs)
                for column in np.flatnonzero(spots.edges == origin.spot.edge).tolist():
                    costs[column] = min(costs[column], graph.along_one_edge(origin.spot, spots.at(column)))
                np.copyto(
                    row, np.where(costs < NO_WAY, costs / COST_PER_MILE, np.inf), where=spots.edges != OFF_THE_MAP
                )
        return miles

    def seconds_matrix(
        self, stations: Sequence[Point], scenes: Sequence[Point], *, are_buildings: bool = False
    ) -> NDArray[np.float64]:
        """Return `miles_matrix` as whole seconds of travel, without turnout."""
        miles = self.miles_matrix(stations, scenes, are_buildings=are_buildings)
        return np.rint(self.settings.travel_start_seconds + self.settings.seconds_per_mile * miles)

    def straight_miles(self, origin: Point, scene: Point) -> float:
        return miles_between(origin, scene) * self.settings.detour_factor


def _straight_matrix(origins: Sequence[Point], scenes: Sequence[Point]) -> NDArray[np.float64]:
    """Return `miles_between` each origin (a row) and each scene (a column)."""
    north, east = np.radians(np.array(scenes, dtype=float).reshape(-1, 2)).T
    miles = np.empty((len(origins), len(scenes)))
    for row, (latitude, longitude) in zip(miles, np.radians(np.array(origins, dtype=float)), strict=True):
        across = np.cos(latitude) * np.cos(north) * np.sin((east - longitude) / 2) ** 2
        row[:] = (
            2 * EARTH_RADIUS_MILES * np.arcsin(np.sqrt(np.minimum(np.sin((north - latitude) / 2) ** 2 + across, 1)))
        )
    return miles


class TripsTo:
    """The trips to one scene. Nothing is worked out until one is asked for."""

    def __init__(self, travel: Travel, scene: Point, is_building: bool) -> None:
        self.travel = travel
        self.scene = scene
        self._is_building = is_building
        # Whether a trip may be a lower bound, until `make_exact` is called for it.
        self.allows_bounds = False
        # By their positions, and whether they are vehicles'.
        self._origins: dict[tuple[tuple[Point, ...], bool], Origins] = {}

    @cached_property
    def approach(self) -> Approach | None:
        """Return the way there by road. None if there is no street map, or the scene is far from any street."""
        roads, graph = self.travel.roads, self.travel.graph()
        if roads is None or graph is None:
            return None
        spot = roads.grid.snap_one(self.scene, is_building=self._is_building)
        return Approach(roads, graph, graph.access_at(spot, leaving=False)) if spot else None

    @property
    def is_off_the_map(self) -> bool:
        """Return whether there is a street map, and the scene is far from any street on it."""
        return self.travel.roads is not None and self.approach is None

    def from_station(self, origin: Point) -> Trip:
        return self.from_stations([origin])[0]

    def from_vehicle(self, origin: Point) -> Trip:
        return self.from_vehicles([origin])[0]

    def from_stations(self, points: Sequence[Point]) -> list[Trip]:
        """Return the trip from each station. That is much quicker than asking for them one by one."""
        if not (points and self.travel.roads and self.approach):
            return self._straight(points, False)
        costs = self.approach.tabled_costs(points)
        untabled = [point for point, cost in zip(points, costs, strict=True) if cost is None]
        searched = iter(self._searched(untabled, False, self.travel.roads, self.approach) if untabled else ())
        road = Way.ROAD
        return [
            next(searched)
            if cost is None
            else (Trip(point, cost / COST_PER_MILE, road) if cost < NO_WAY else self._with_no_way(point, False))
            for point, cost in zip(points, costs, strict=True)
        ]

    def from_vehicles(self, points: Sequence[Point]) -> list[Trip]:
        """Return the trip from each vehicle. That is much quicker than asking for them one by one."""
        if not (points and self.travel.roads and self.approach):
            return self._straight(points, True)
        return self._searched(points, True, self.travel.roads, self.approach)

    def _straight(self, points: Sequence[Point], are_vehicles: bool) -> list[Trip]:
        scene, detour, has_map = self.scene, self.travel.settings.detour_factor, self.travel.roads is not None
        way = Way.STRAIGHT
        return [Trip(point, miles_between(point, scene) * detour, way, are_vehicles, has_map) for point in points]

    def _searched(self, points: Sequence[Point], are_vehicles: bool, roads: Roads, approach: Approach) -> list[Trip]:
        key = tuple(points), are_vehicles
        if key not in self._origins:
            if are_vehicles:
                spots = roads.grid.snap(points, are_buildings=False)
            else:
                stations = (roads.station(approach.graph, point) for point in points)
                spots = Spots.of([station.spot if station else None for station in stations])
            self._origins[key] = approach.origins(spots)
        origins = self._origins[key]
        costs, are_bounds = approach.costs(origins, allow_bounds=self.allows_bounds)
        trips, road = [], Way.ROAD
        rows = zip(points, origins.is_on_the_map.tolist(), costs, are_bounds, strict=True)
        for point, is_on_the_map, cost, is_bound in rows:
            if not is_on_the_map:
                trips += self._straight([point], are_vehicles)
            elif cost < NO_WAY:
                trips.append(Trip(point, cost / COST_PER_MILE, road, are_vehicles, False, is_bound))
            else:
                trips.append(self._with_no_way(point, are_vehicles))
        return trips

    def _with_no_way(self, origin: Point, is_vehicle: bool) -> Trip:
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

    def make_exact(self, trips: Iterable[Trip]) -> None:
        """Search beyond these trips' lower bounds. Their next estimates are exact, or else higher bounds."""
        if self.approach:
            self.approach.search_past(round(max(trip.miles for trip in trips) * COST_PER_MILE))

    def route(self, trip: Trip) -> list[Point]:
        """Return the line that a trip follows, from its origin to the scene. Empty if there is no way through."""
        if trip.way is None:
            return []
        roads = self.travel.roads
        spot = roads.grid.snap_one(trip.origin, is_building=not trip.is_vehicle) if roads else None
        return [trip.origin, *(self.approach.route(spot) if spot and self.approach else ()), self.scene]
