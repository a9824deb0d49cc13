"""Who is due in each zone, as dispatch ranks them when every unit is in quarters."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import pairwise

import shapely

from runcards.department_file.shape import Fleet
from runcards.engine.conditions.hours import WEEK, WeeklyHours, parse_hours
from runcards.engine.document import AgencyStandard, Ranking, StationStandard, Zone
from runcards.engine.fleet import IndexedFleet, Point, Unit
from runcards.engine.policy import Policy
from runcards.engine.resources import Kind, Requirement, Resource
from runcards.engine.selection.line_up import LineUp
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.problem import build_problem
from runcards.engine.selection.turnout import turnouts_at

# Where turnout changes by the hour, the order is worked out for this many of the commonest parts of the week.
MAX_PERIODS = 3
A_MONDAY = date(2024, 1, 15)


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
        self._periods = _periods(policy)

    def of(self, zone: Zone | None) -> Due:
        """Return the zone's order, or that of a call in no zone.

        A signed station order comes first. Where the closest unit goes, the rest are ranked from the zone's middle.
        """
        policy = self._policy
        names = [zone.name] if zone else []
        lineup = LineUp(policy, names, self._units, self._periods[0][1])
        signed = zone.station_order if zone else policy.settings.station_order
        middle = _middle(zone) if lineup.settings.ranking == Ranking.PROXIMITY else None
        fleet = lineup.index((), {}, middle, None, frozenset(), {})
        ranked = dict.fromkeys([*(unit.station for unit in fleet.units if unit.station), *self._stations])
        rest = [number for number in ranked if number not in signed]
        if middle and any(candidate.eta_seconds for candidate in fleet.candidates):
            how = "by time to the middle of the zone" if lineup.turnouts else "by distance from the middle of the zone"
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
            fleet = LineUp(policy, names, self._units, at).index((), {}, middle, None, frozenset(), {})
            for line in self._lines(fleet, resources, hours):
                if line.units != lines[line.resource][0].units:
                    lines[line.resource].append(line)
        return Due(stations, tuple(line for own in lines.values() for line in own))

    def _lines(self, fleet: CandidateIndex, resources: Sequence[Resource], hours: str = "") -> Iterator[Line]:
        problem = build_problem([Requirement((resource.code,)) for resource in resources], fleet, self._policy.catalog)
        for need in problem.needs:
            units = tuple(fleet.units[rank] for rank in sorted(need.fits, key=need.preference))
            yield Line(need.resources[0], units, bool(need.listed), hours)


def _middle(zone: Zone | None) -> Point | None:
    if not (zone and zone.boundary):
        return None
    middle = shapely.point_on_surface(shapely.from_wkt(zone.boundary))
    return Point(middle.y, middle.x)


def _periods(policy: Policy) -> list[tuple[str, datetime]]:
    """Return the parts of the week in which turnout stays the same, longest first: each in words, and a time in it."""
    houses: list[StationStandard | AgencyStandard] = [*policy.document.stations, *policy.document.agencies]
    spans = (span for house in houses for hours in house.turnout_by_hours for span in parse_hours(hours).spans)
    monday = datetime.combine(A_MONDAY, time(), policy.time_zone)
    alike: dict[str, list[tuple[int, int]]] = {}
    for start, end in pairwise(sorted({0, WEEK, *(minute for span in spans for minute in span)})):
        own = alike.setdefault(repr(turnouts_at(policy, monday + timedelta(minutes=start))), [])
        own.append((own.pop()[0] if own and own[-1][1] == start else start, end))
    longest = sorted(alike.values(), key=lambda own: -sum(end - start for start, end in own))[:MAX_PERIODS]
    return [(str(WeeklyHours(tuple(own))), monday + timedelta(minutes=own[0][0])) for own in longest]
