"""Who is due in each zone, as dispatch ranks them when every unit is in quarters."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely
from numpy.typing import NDArray

from runcards.department_file.shape import Fleet
from runcards.engine.document import Ranking, Zone
from runcards.engine.fleet import IndexedFleet, Point, Unit, miles_between
from runcards.engine.planning.periods import turnout_periods
from runcards.engine.planning.sampling import MAX_SAMPLES, street_samples
from runcards.engine.policy import Policy
from runcards.engine.resources import Kind, Requirement, Resource
from runcards.engine.selection.line_up import LineUp
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.problem import build_problem
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.roads.graph import Roads
from runcards.engine.streets.roads.network import RoadNetwork
from runcards.engine.streets.roads.snapping import OFF_THE_MAP
from runcards.engine.streets.travel import TripsTo

# Where turnout changes by the hour, the order is worked out for this many of the commonest parts of the week.
MAX_PERIODS = 3


@dataclass(frozen=True, slots=True)
class Line:
    """The units that can fill one code, in the order that they are due."""

    resource: Resource
    units: tuple[Unit, ...]
    is_running_order: bool
    # Blank for the usual order.
    hours: str = ""


@dataclass(frozen=True, slots=True)
class Due:
    """The order of one zone."""

    # The stations in words.
    stations: str
    lines: tuple[Line, ...]


class Orders:
    """Works out the order of each zone of a policy."""

    def __init__(self, policy: Policy, fleet: Fleet) -> None:
        self._policy = policy
        self._units = IndexedFleet.of(fleet.engine_units())
        self._stations = [station.number for station in fleet.stations]
        self._periods = [(str(period.hours), period.start(policy)) for period in turnout_periods(policy)[:MAX_PERIODS]]

    def of(self, zone: Zone | None) -> Due:
        """Return the zone's order, or that of a call in no zone.

        A signed station order comes first. Where the closest unit goes, the rest are ranked from the zone's middle.
        """
        policy = self._policy
        names = [zone.name] if zone else []
        lineup = LineUp(policy, names, self._units, self._periods[0][1])
        signed = zone.station_order if zone else policy.settings.station_order
        middle = _middle(zone, lineup.travel.roads) if lineup.settings.ranking == Ranking.PROXIMITY else None
        trips = lineup.travel.to(middle, is_building=True) if middle else None
        fleet = lineup.index((), {}, middle, None, frozenset(), {}, trips=trips)
        ranked = dict.fromkeys([*(unit.station for unit in fleet.units if unit.station), *self._stations])
        rest = [number for number in ranked if number not in signed]
        if trips and any(candidate.eta_seconds for candidate in fleet.candidates):
            how = _how_ranked(lineup, trips)
        else:
            how = "in the department's order" if set(rest) & set(policy.settings.station_order) else "by number"
        stations = "; then ".join(filter(None, [", ".join(signed), f"{how}: {', '.join(rest)}" if rest else ""]))
        if middle and signed:
            lineup.station_order = (*signed, *rest)
            fleet = lineup.index((), {}, None, None, frozenset(), {})
        resources = [
            resource
            for resource in policy.catalog
            if resource.kind is not Kind.UNIT and not (zone and resource.kind is Kind.AGENCY)
        ]
        lines = {line.resource: [line] for line in self._lines(fleet, resources)}
        for hours, at in self._periods[1:] if middle and not signed else ():
            fleet = LineUp(policy, names, self._units, at).index((), {}, middle, None, frozenset(), {}, trips=trips)
            for line in self._lines(fleet, resources, hours):
                if line.units != lines[line.resource][0].units:
                    lines[line.resource].append(line)
        return Due(stations, tuple(line for own in lines.values() for line in own))

    def _lines(self, fleet: CandidateIndex, resources: Sequence[Resource], hours: str = "") -> Iterator[Line]:
        problem = build_problem([Requirement((resource.code,)) for resource in resources], fleet, self._policy.catalog)
        for need in problem.needs:
            units = tuple(fleet.units[rank] for rank in sorted(need.fits, key=need.preference))
            yield Line(need.resources[0], units, bool(need.listed), hours)


def _middle(zone: Zone | None, roads: Roads | None) -> Point | None:
    """Return the middle of a zone. If the street nearest to it is another zone's, return its own nearest street."""
    if not (zone and zone.boundary):
        return None
    area = shapely.from_wkt(zone.boundary)
    inside = shapely.point_on_surface(area)
    middle = Point(inside.y, inside.x)
    if roads is None:
        return middle
    network = roads.network
    spots = roads.grid.snap([middle], are_buildings=True)
    is_reached = spots.edges[0] != OFF_THE_MAP and not network.is_cut_off[spots.edges[0]]
    if is_reached and shapely.intersects_xy(area, *network.positions(spots.edges, spots.along)[0]):
        return middle
    points = network.centerlines.derived(_street_points)
    west, south, east, north = area.bounds
    points = points[((points >= (west, south)) & (points <= (east, north))).all(axis=1)]
    shapely.prepare(area)
    own = (Point(latitude, longitude) for longitude, latitude in points[shapely.contains_xy(area, points)].tolist())
    return min(own, key=partial(miles_between, middle), default=middle)


def _street_points(streets: Centerlines) -> NDArray[np.float64]:
    """Return the longitude and latitude of points along every street that units can reach and buildings open onto."""
    network = streets.derived(RoadNetwork)
    samples = street_samples(network, max_samples=MAX_SAMPLES + len(network))
    return samples.midpoints[~samples.is_cut_off & ~samples.is_limited_access]


def _how_ranked(lineup: LineUp, trips: TripsTo) -> str:
    if trips.approach:
        return "by road to the middle of the zone"
    words = "by time to the middle of the zone" if lineup.turnouts else "by distance from the middle of the zone"
    return f"{words}, in a straight line since it has no street" if trips.is_off_the_map else words
