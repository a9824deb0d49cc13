"""First running orders, worked out from where the stations are and how long each takes to turn out."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from runcards.engine.document import Document, Ranking, Zone
from runcards.engine.fleet import EARTH_RADIUS_MILES, Point, Unit
from runcards.engine.names import name_key
from runcards.engine.policy.zones import BoundaryError, read_boundary
from runcards.engine.resources import Catalog
from runcards.engine.streets.travel import Travel

# A paper card lists about this many of a type. The department's other units follow anyway.
MAX_DUE = 12
DEFAULT_REACH_MILES = 5
MILES_PER_DEGREE = math.radians(EARTH_RADIUS_MILES)
# About 10 cm, which is less than the checks call an overlap.
GRID_DEGREES = 1e-6


class Due(NamedTuple):
    """A unit in a running order, with its estimated time to arrive."""

    unit: Unit
    seconds: int


@dataclass(frozen=True, kw_only=True)
class ProposedZone:
    """One zone with the running order that it would get."""

    # None if the zone is new.
    before: Zone | None
    after: Zone
    # Where the times are to, worded to follow "to": "Station 2".
    measured_at: str
    due: Mapping[str, Sequence[Due]]

    @property
    def replaces_an_order(self) -> bool:
        """Return whether the zone has its own way to rank units, which this would take the place of."""
        before = self.before
        if before is None or before == self.after:
            return False
        return bool(before.running_order or before.ranking or before.agency_order or len(before.station_order) > 1)


@dataclass(frozen=True, kw_only=True)
class Proposal:
    """The zones that can be given an order, and what had to be left out for want of a position."""

    zones: tuple[ProposedZone, ...]
    # Zones that have no boundary, and no first-due station with a position.
    unplaced_zones: tuple[str, ...]
    unplaced_units: tuple[Unit, ...]


class UsualTurnouts:
    """Each house's turnout, outside any hours that have their own. The document need not be validated."""

    def __init__(self, document: Document, catalog: Catalog) -> None:
        self._default = document.settings.turnout_seconds
        self._own = {("", entry.station.upper()): entry.turnout_seconds for entry in document.stations}
        for entry in document.agencies:
            self._own |= {(agency.code, ""): entry.turnout_seconds for agency in catalog.spelled(entry.agency)}

    def of(self, unit: Unit) -> int:
        own = self._own.get((unit.agency, "") if unit.agency else ("", unit.station.upper()))
        return self._default if own is None else own


class OrderMaker:
    """Proposes running orders for one policy. `stations` gives each station's position, or None.

    With `neighbours`, outside units are listed too, which lets any card send them.
    """

    def __init__(
        self,
        document: Document,
        catalog: Catalog,
        units: Sequence[Unit],
        stations: Mapping[str, Point | None],
        *,
        neighbours: bool,
    ) -> None:
        self._document = document
        self._stations = {number: point for number, point in stations.items() if point}
        self._units = [unit for unit in units if neighbours or not unit.agency]
        self._quarters = {unit.quarters for unit in self._units if unit.quarters}
        self._turnouts = UsualTurnouts(document, catalog)
        self._travel = Travel(document.settings)

    def for_each_station(self, reach_miles: float = DEFAULT_REACH_MILES) -> Proposal:
        """Propose a zone for each station that has units: the ground within reach that is nearer to it than to others.

        A zone that is named after a station already gets only the order. New ones leave others their ground.
        """
        points = self._houses()
        zones = self._document.zones
        named = {name_key(name): zone for zone in zones for name in (*zone.aliases, zone.name)}
        drawn = [area for zone in zones if name_key(zone.layer) == name_key(Zone.layer) and (area := area_of(zone))]
        taken = shapely.union_all(drawn)
        proposed = []
        for number, area in _nearest_areas(points, reach_miles).items():
            before = named.get(name_key(f"Station {number}"))
            zone = before or Zone(name=f"Station {number}", station_order=(number,))
            if before is None:
                zone = replace(zone, boundary=as_boundary(area.difference(taken)))
            proposed.append(self._ordered(before, zone, points[number], f"Station {number}"))
        return self._proposal(proposed, ())

    def for_each_zone(self) -> Proposal:
        """Propose an order for each of the policy's zones, from the middle of it or else from its first-due station."""
        stations = {number.upper(): point for number, point in self._stations.items()}
        proposed = []
        unplaced = []
        for zone in self._document.zones:
            first_due = next(iter(zone.station_order), "")
            if area := area_of(zone):
                middle = area.centroid if area.contains(area.centroid) else area.representative_point()
                proposed.append(self._ordered(zone, zone, Point(middle.y, middle.x), "the middle of the zone"))
            elif point := stations.get(first_due.upper()):
                proposed.append(self._ordered(zone, zone, point, f"Station {first_due}"))
            else:
                unplaced.append(zone.name)
        return self._proposal(proposed, unplaced)

    def _houses(self) -> dict[str, Point]:
        """Return the position of each station that has units. Two stations at one position are one house."""
        housed = {unit.station for unit in self._units}
        first_at = {point: number for number, point in reversed(self._stations.items()) if number in housed}
        return {number: point for number, point in self._stations.items() if first_at.get(point) == number}

    def _proposal(self, zones: Sequence[ProposedZone], unplaced: Sequence[str]) -> Proposal:
        return Proposal(
            zones=tuple(zone for zone in zones if zone.due),
            unplaced_zones=tuple(unplaced),
            unplaced_units=tuple(unit for unit in self._units if unit.quarters is None),
        )

    def _ordered(self, before: Zone | None, zone: Zone, point: Point, measured_at: str) -> ProposedZone:
        """Return the zone with each type's units in the order in which they would reach the point."""
        travel, measured_at = self._travel_seconds(zone, point, measured_at)
        by_type = defaultdict(list)
        for unit in self._units:
            if unit.quarters and unit.quarters in travel:
                due = Due(unit, round(self._turnouts.of(unit) + travel[unit.quarters]))
                for code in (unit.type, *unit.also_serves_as):
                    by_type[code].append(due)
        lists = {code: _soonest(code, by_type[code]) for code in sorted(by_type)}
        order = {code: tuple(due.unit.code for due in listed) for code, listed in lists.items()}
        after = replace(zone, running_order=order, ranking=Ranking.RUNNING_ORDER)
        return ProposedZone(before=before, after=after, measured_at=measured_at, due=lists)

    def _travel_seconds(self, zone: Zone, point: Point, measured_at: str) -> tuple[Mapping[Point, float], str]:
        """Return the travel from each house that has a way to the zone, and where that is measured to."""
        return self._travel_to(point), measured_at

    def _travel_to(self, point: Point) -> dict[Point, float]:
        trips = self._travel.to(point)
        from_houses = map(trips.from_station, self._quarters)
        return {trip.origin: self._travel.seconds(trip) for trip in from_houses if trip.way}


def with_zones(document: Document, zones: Sequence[Zone]) -> Document:
    """Return the document with these zones in place of those of the same names. New ones go last."""
    merged = {zone.name: zone for zone in (*document.zones, *zones)}
    return replace(document, zones=tuple(merged.values()))


def _soonest(type_code: str, times: list[Due]) -> list[Due]:
    """Return the first units to arrive. A tie goes to our own, then to one of the type itself, then to E2 over E10."""

    def key(due: Due) -> tuple[object, ...]:
        return due.seconds, bool(due.unit.agency), due.unit.type != type_code, len(due.unit.code), due.unit.code

    return sorted(times, key=key)[:MAX_DUE]


def area_of(zone: Zone) -> BaseGeometry | None:
    """Return the zone's boundary in degrees, or None if it has none that can be read."""
    try:
        return read_boundary(zone.boundary)
    except BoundaryError:
        return None


def _nearest_areas(points: Mapping[str, Point], reach_miles: float) -> dict[str, BaseGeometry]:
    """Return, in degrees, the ground within reach of each point that is nearer to it than to any other."""
    if not points:
        return {}
    # A degree of longitude is shorter than one of latitude, so the map is first drawn in miles.
    across = MILES_PER_DEGREE * math.cos(math.radians(sum(point.latitude for point in points.values()) / len(points)))
    sites = {name: shapely.Point(at.longitude * across, at.latitude * MILES_PER_DEGREE) for name, at in points.items()}
    everywhere = shapely.MultiPoint(list(sites.values()))
    cells = shapely.voronoi_polygons(everywhere, extend_to=everywhere.buffer(2 * reach_miles)).geoms
    areas: dict[str, BaseGeometry] = {}
    for name, site in sites.items():
        circle = site.buffer(reach_miles, quad_segs=8)
        area = next((circle.intersection(cell) for cell in cells if cell.contains(site)), circle)
        areas[name] = affinity.scale(area, 1 / across, 1 / MILES_PER_DEGREE, origin=(0, 0))
    return areas


def as_boundary(area: BaseGeometry) -> str:
    """Return the area as a zone's boundary. Blank if nothing is left of it, or it runs off the edge of the map."""
    text = shapely.to_wkt(shapely.set_precision(area, GRID_DEGREES), rounding_precision=6, trim=True)
    return text if area_of(Zone(name="", boundary=text)) else ""
