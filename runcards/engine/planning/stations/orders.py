"""The zones' station orders and running orders, for a fleet that they were not written for."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum

import numpy as np
import shapely

from runcards.engine.crews import Crewing
from runcards.engine.document import Document, Ranking, Zone
from runcards.engine.fleet import Point, Unit
from runcards.engine.planning.sampling import street_samples
from runcards.engine.planning.stations.changes import Change, Redeployment
from runcards.engine.policy import Policy
from runcards.engine.selection.counting import is_one_of
from runcards.engine.selection.turnout import turnouts_at

# How many stretches of street stand for one zone, and from how many they are taken.
POINTS_PER_ZONE = 40
POINTS_PER_MAP = 20_000


class Orders(StrEnum):
    """What is done about orders that do not know a new station."""

    # Each new or moved station and unit takes its turn by its time to the zone. The rest stay as they are signed.
    FITTED = "fitted"
    SIGNED = "signed"
    # Both before and after, the closest units go everywhere, as if the zones were drawn to suit.
    CLOSEST = "closest"


@dataclass(frozen=True, slots=True)
class Redeployed:
    """The department before some changes, and after them."""

    before: Crewing
    after: Crewing
    stations: Mapping[str, Point | None]
    sentences: Sequence[str]
    # The units that are new, or answer from another place.
    moved: Collection[str]
    # The zones whose orders differ by more than what was taken out, as they then are.
    refitted: Sequence[Zone]


def redeploy(
    policy: Policy,
    units: Sequence[Unit],
    stations: Mapping[str, Point | None],
    changes: Sequence[Change],
    orders: Orders,
    at: datetime,
) -> Redeployed:
    """Return the department before and after the changes. Nothing that is given is changed. Raises PlanningError."""
    if orders == Orders.CLOSEST:
        policy = Policy(_by_proximity(policy.document), policy.catalog, policy.time_zone.key, policy.maps)
    changed = Redeployment(policy, units, stations, changes)
    was = {unit.code: (unit.station, unit.quarters) for unit in units}
    moved = [code for code, unit in changed.units.items() if was.get(code) != (unit.station, unit.quarters)]

    zones = [_without_the_gone(zone, changed) for zone in policy.document.zones]
    document = replace(policy.document, zones=tuple(zones), stations=tuple(changed.standards.values()))
    after = Policy(document, changed.catalog, policy.time_zone.key, policy.maps)
    refitted: list[Zone] = []
    if orders == Orders.FITTED and moved:
        fitting = _Fitting(after, changed, moved, stations, at)
        fitted = fitting.zones(_points_of_zones(policy, units, stations))
        refitted = [new for new, old in zip(fitted, zones, strict=True) if new != old]
        after = Policy(replace(document, zones=tuple(fitted)), changed.catalog, policy.time_zone.key, policy.maps)
    deployments = Crewing(policy, units), Crewing(after, list(changed.units.values()))
    return Redeployed(*deployments, changed.stations, changed.sentences, moved, refitted)


def follows_orders(policy: Policy) -> bool:
    """Return whether units go by a station order or a running order anywhere, and not by time alone."""
    zones = policy.document.zones
    rankings = {zone.ranking or Ranking.RUNNING_ORDER for zone in zones if zone.ranking or zone.running_order}
    return {*rankings, policy.settings.ranking} != {Ranking.PROXIMITY}


def _by_proximity(document: Document) -> Document:
    """Return the policy with every zone ranked by time. A running order still makes its outside units eligible."""
    zones = tuple(replace(zone, ranking=Ranking.PROXIMITY) for zone in document.zones)
    return replace(document, zones=zones, settings=replace(document.settings, ranking=Ranking.PROXIMITY))


def _without_the_gone(zone: Zone, changed: Redeployment) -> Zone:
    lists = {key: tuple(filter(changed.units.__contains__, codes)) for key, codes in zone.running_order.items()}
    stations = tuple(filter(changed.stations.__contains__, zone.station_order))
    return replace(zone, station_order=stations, running_order=lists)


class _Fitting:
    """Gives the `moved` units, and their stations, their turns in each zone's orders."""

    def __init__(
        self,
        policy: Policy,
        changed: Redeployment,
        moved: Collection[str],
        old_stations: Mapping[str, Point | None],
        at: datetime,
    ) -> None:
        self._policy = policy
        self._units = changed.units
        self._moved = [changed.units[code] for code in moved]
        self._placed = {number for number, point in changed.stations.items() if point != old_stations.get(number)}
        # A station stands in the orders as one of its units would.
        self._stations = {number: Unit("", "", station=number, quarters=at) for number, at in changed.stations.items()}
        self._turnouts = turnouts_at(policy, at)

    def zones(self, points: Mapping[str, Sequence[Point]]) -> list[Zone]:
        """Return the policy's zones, with their orders fitted if they have points to stand for them."""
        origins = list({unit.quarters for unit in (*self._units.values(), *self._stations.values()) if unit.quarters})
        scenes = [point for own in points.values() for point in own]
        seconds = self._policy.travel().seconds_matrix(origins, scenes) if scenes else np.empty((len(origins), 0))
        typical, start = {}, 0
        for name, own in points.items():
            medians = np.median(seconds[:, start : start + len(own)], axis=1).tolist()
            typical[name] = dict(zip(origins, medians, strict=True))
            start += len(own)
        zones = self._policy.document.zones
        return [self._fitted(zone, typical[zone.name]) if zone.name in typical else zone for zone in zones]

    def _fitted(self, zone: Zone, travel: Mapping[Point, float]) -> Zone:
        def arrival(unit: Unit) -> float | None:
            if unit.quarters is None:
                return None
            own = self._turnouts.of(unit) if self._turnouts else None
            return travel[unit.quarters] + (self._policy.settings.turnout_seconds if own is None else own)

        lists = {}
        for key, codes in zone.running_order.items():
            fitting = [unit.code for unit in self._moved if is_one_of(unit, [key], self._policy.catalog)]
            lists[key] = _in_turn(codes, fitting, lambda code: arrival(self._units[code]))
        housing = dict.fromkeys(unit.station for unit in self._moved)
        newcomers = [number for number in housing if number in self._placed or number not in zone.station_order]
        stations = _in_turn(zone.station_order, newcomers, lambda number: arrival(self._stations[number]))
        return replace(zone, station_order=stations, running_order=lists)


def _in_turn(order: Sequence[str], newcomers: Sequence[str], seconds: Callable[[str], float | None]) -> tuple[str, ...]:
    """Return the order with each newcomer ahead of the first that it beats.

    One that beats none comes last if it was listed before. Otherwise it is left with the unlisted, which follow anyway.
    """
    fitted = [name for name in order if name not in newcomers]
    for name in newcomers:
        own = seconds(name)
        times = enumerate(map(seconds, fitted))
        turn = next((turn for turn, time in times if own is not None and time is not None and own < time), None)
        if turn is not None:
            fitted.insert(turn, name)
        elif name in order:
            fitted.append(name)
    return tuple(fitted)


def _points_of_zones(
    policy: Policy, units: Sequence[Unit], stations: Mapping[str, Point | None]
) -> dict[str, list[Point]]:
    """Return points that stand for each zone with an order: its streets, its middle, or its first-due station."""
    zones = [zone for zone in policy.document.zones if zone.station_order or zone.running_order]
    roads = policy.travel().roads
    streets = street_samples(roads.network, max_samples=POINTS_PER_MAP) if roads and zones else None
    quarters = {unit.code: unit.quarters for unit in units}
    points = {}
    for zone in zones:
        if not zone.boundary:
            first_due = [*map(stations.get, zone.station_order[:1])]
            first_due += [quarters.get(code) for codes in zone.running_order.values() for code in codes[:1]]
            points[zone.name] = list(filter(None, first_due))[:1]
            continue
        area = shapely.from_wkt(zone.boundary)
        middle = area.representative_point()
        points[zone.name] = [Point(middle.y, middle.x)]
        if streets:
            inside = np.flatnonzero(shapely.contains_xy(area, streets.midpoints) & ~streets.is_limited_access)
            points[zone.name] = streets[inside[:: len(inside) // POINTS_PER_ZONE + 1]].points() or points[zone.name]
    return {name: own for name, own in points.items() if own}
