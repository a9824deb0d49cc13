"""Every unit of the fleet in order of how soon it could arrive, with the grounds for its position."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import lru_cache

from runcards.engine.document import Ranking, Settings
from runcards.engine.fleet import IndexedFleet, Point, Status, Unit, UnitState, miles_between
from runcards.engine.selection.turnout import Turnouts
from runcards.engine.streets.travel import Travel, Trip, TripsTo

NOT_OFFERED = "not in CAD's list of available units"

# The ISO travel estimate, which a policy has until it sets its own.
ACCELERATION_SECONDS = Settings.travel_start_seconds
SECONDS_PER_MILE = round(Settings.seconds_per_mile)
# For sorting: after every unit with a time come those with none, and then those with no way through.
UNTIMED = 1e9
# A stale fix that is nearer to quarters than this says nothing about where the unit is now.
FAR_MILES = 3
# A unit whose fix is farther than this from quarters has its crew aboard.
IN_QUARTERS_MILES = 0.25


class Basis(StrEnum):
    """What a unit's rank rests on."""

    CAD = "cad"
    GPS = "gps"
    STATION = "station"
    RUNNING_ORDER = "running_order"
    ZONE_ORDER = "zone_order"
    DEFAULT_ORDER = "default_order"
    NONE = "none"

    @property
    def words(self) -> str:
        """Return the phrase that completes "ranked by …"."""
        return _BASIS_WORDS[self]


_BASIS_WORDS = {
    Basis.CAD: "CAD's arrival time",
    Basis.GPS: "an estimate from its GPS position",
    Basis.STATION: "an estimate from its station",
    Basis.RUNNING_ORDER: "the zone's running order",
    Basis.ZONE_ORDER: "the zone's station order",
    Basis.DEFAULT_ORDER: "the department's station order",
    Basis.NONE: "station and unit number, for want of a time or a station order",
}

_STATUS_WORDS = {
    Status.AVAILABLE: "",
    Status.DISPATCHED: "dispatched to a call",
    Status.EN_ROUTE: "en route to a call",
    Status.ON_SCENE: "on scene at a call",
    Status.OUT_OF_SERVICE: "out of service",
}

_IN_QUARTERS = UnitState()
# How many station orders one fleet keeps its units sorted by.
MAX_ORDERS_CACHED = 256


@dataclass(frozen=True, slots=True)
class Candidate:
    """A unit with its estimated time to arrive, if it has one."""

    unit: Unit
    eta_seconds: int | None
    basis: Basis
    # Why it cannot go, worded to follow "E2 is …". Empty when it can.
    unavailable: str = ""
    # Its time includes the drive back to quarters from a stale fix.
    returning: bool = False
    # The turnout in its time, if its house has its own.
    turnout_seconds: int | None = None
    # The drive that was estimated, if one was. A unit with no way through has a trip and no time.
    trip: Trip | None = None


@dataclass(slots=True)
class RankedFleet:
    """The fleet, best first. Units that are simply in quarters share their house's assessment until one is wanted."""

    fleet: IndexedFleet
    # The units' indexes, best first.
    order: list[int]
    # By index, the units that are assessed on their own.
    own: dict[int, Candidate]
    # By house, what holds for all its other units.
    by_house: Sequence[Candidate] = ()

    @classmethod
    def of(cls, candidates: Sequence[Candidate]) -> "RankedFleet":
        """Return these candidates by time to arrive, and otherwise in the order given."""
        fleet = IndexedFleet(candidate.unit for candidate in candidates)
        order = sorted(range(len(fleet)), key=lambda index: _sort_seconds(candidates[index]))
        return cls(fleet, order, dict(enumerate(candidates)))

    def __getitem__(self, rank: int) -> Candidate:
        index = self.order[rank]
        if index in self.own:
            return self.own[index]
        house = self.by_house[self.fleet.houses[1][index]]
        return Candidate(
            self.fleet[index],
            house.eta_seconds,
            house.basis,
            house.unavailable,
            False,
            house.turnout_seconds,
            house.trip,
        )

    def __len__(self) -> int:
        return len(self.order)

    def __iter__(self) -> Iterator[Candidate]:
        return map(self.__getitem__, range(len(self)))

    def seconds(self, rank: int) -> int | None:
        index = self.order[rank]
        return (self.own.get(index) or self.by_house[self.fleet.houses[1][index]]).eta_seconds

    def with_no_way(self) -> range:
        """Return the ranks of the units that have no way through, which are the last."""
        first = len(self)
        while first and _sort_seconds(self[first - 1]) > UNTIMED:
            first -= 1
        return range(first, len(self))


def rank(
    units: Sequence[Unit],
    states: Mapping[str, UnitState],
    *,
    settings: Settings,
    at: datetime,
    point: Point | None,
    zone_order: Sequence[str],
    offered: Mapping[str, int | None] | None,
    agency_order: Sequence[str] = (),
) -> tuple[Candidate, ...]:
    """Return all the units, best first: by time to arrive, then station order, agency order and unit number.

    Those that cannot go keep their position, so that an answer can say who was closer. `offered` is CAD's list of
    available units, with any times that it gives, or None if it sent no list.
    """
    return tuple(rank_fleet(IndexedFleet.of(units), states, settings, at, point, offered, zone_order, agency_order))


def rank_fleet(
    fleet: IndexedFleet,
    states: Mapping[str, UnitState],
    settings: Settings,
    at: datetime,
    point: Point | None,
    offered: Mapping[str, int | None] | None,
    zone_order: Sequence[str],
    agency_order: Sequence[str],
    turnouts: Turnouts | None = None,
    trips: TripsTo | None = None,
) -> RankedFleet:
    """Return the ranking that `rank` describes. It assesses each house once, and only some units on their own.

    `trips` are those to the point. Without them, travel is in a straight line.
    """
    stations = dict.fromkeys((*zone_order, *settings.station_order))
    ordered_by = dict.fromkeys(stations, Basis.DEFAULT_ORDER) | dict.fromkeys(zone_order, Basis.ZONE_ORDER)
    # A unit on a move-up answers from the station that it covers.
    covering = {code: state.post.station for code, state in states.items() if state.post and state.post.station}
    trips = (trips or Travel(settings).to(point)) if point and settings.ranking == Ranking.PROXIMITY else None
    turnout = settings.turnout_seconds

    def untimed(unit: Unit, station: str, unavailable: str) -> Candidate:
        basis = Basis.ZONE_ORDER if unit.agency in agency_order else ordered_by.get(station, Basis.NONE)
        return Candidate(unit, None, basis, unavailable)

    def in_quarters(unit: Unit) -> Candidate:
        unavailable = "" if offered is None else NOT_OFFERED
        if trips and unit.quarters:
            trip = next(from_quarters)
            seconds = trips.travel.seconds(trip, turnout) if trip.way else None
            return Candidate(unit, seconds, Basis.STATION, unavailable, False, None, trip)
        return untimed(unit, unit.station, unavailable)

    def assess(unit: Unit, house: Candidate) -> Candidate:
        state = states.get(unit.code, _IN_QUARTERS)
        doing = f"committed to incident {state.incident}" if state.incident else _STATUS_WORDS[state.status]
        unavailable = (state.withheld or doing) if offered is None or unit.code in offered else NOT_OFFERED
        seconds = offered.get(unit.code) if offered else None
        if seconds is not None:
            return Candidate(unit, seconds, Basis.CAD, unavailable)
        if state.fix is None and state.post is None:
            return Candidate(unit, house.eta_seconds, house.basis, unavailable, trip=house.trip)
        tracked = from_fixes.get(unit.code)
        trip = tracked or (trip_of(unit, state, trips, at) if trips else None)
        if trips is None or trip is None:
            return untimed(unit, covering.get(unit.code, unit.station), unavailable)
        drive_back = 0 if tracked else seconds_to_return(state, trip.origin, at, settings)
        seconds = trips.travel.seconds(trip, turnout) + drive_back if trip.way else None
        basis = Basis.GPS if tracked else Basis.STATION
        return Candidate(unit, seconds, basis, unavailable, bool(drive_back), None, trip)

    first_units, house_of = fleet.houses
    from_fixes: dict[str, Trip] = {}
    if trips:
        from_quarters = iter(trips.from_stations([unit.quarters for unit in first_units if unit.quarters]))
        fixes = {code: fix for code, state in states.items() if (fix := fresh_fix(state, at, settings))}
        from_fixes = dict(zip(fixes, trips.from_vehicles(list(fixes.values())), strict=True))
    by_house = list(map(in_quarters, first_units))
    indexes = (fleet.indexes[code] for code in (*states, *(offered or ())) if code in fleet.indexes)
    own = {index: assess(fleet[index], by_house[house_of[index]]) for index in indexes}
    if turnouts and trips:
        by_house = [_with_turnout(house, turnouts, None, settings) for house in by_house]
        own = {
            index: _with_turnout(each, turnouts, states.get(each.unit.code), settings) for index, each in own.items()
        }
    seconds = list(map(list(map(_sort_seconds, by_house)).__getitem__, house_of))
    for index, candidate in own.items():
        seconds[index] = _sort_seconds(candidate)
    in_order = _in_station_order(fleet, tuple(stations), tuple(agency_order), covering)
    return RankedFleet(fleet, sorted(in_order, key=seconds.__getitem__), own, by_house)


def _sort_seconds(candidate: Candidate) -> float:
    if candidate.eta_seconds is not None:
        return float(candidate.eta_seconds)
    return UNTIMED + 1 + candidate.trip.miles if candidate.trip else UNTIMED


def _in_station_order(
    fleet: IndexedFleet, stations: tuple[str, ...], agency_order: tuple[str, ...], covering: Mapping[str, str]
) -> list[int]:
    """Return the units' indexes by station order, agency order and unit number. The fleet caches the result."""
    key = stations, agency_order, frozenset(covering.items())
    if cached := fleet.in_order.get(key):
        return cached
    positions = {station: position for position, station in enumerate(stations)}
    agencies = {agency: position for position, agency in enumerate(agency_order)}

    def order(index: int) -> tuple[int, int, tuple[object, ...]]:
        unit = fleet[index]
        return (
            positions.get(covering.get(unit.code, unit.station), len(positions)),
            agencies.get(unit.agency, len(agencies)) if unit.agency else 0,
            _natural_order(unit.station, unit.code),
        )

    if len(fleet.in_order) >= MAX_ORDERS_CACHED:
        fleet.in_order.clear()
    in_order = fleet.in_order[key] = sorted(range(len(fleet)), key=order)
    return in_order


def _with_turnout(candidate: Candidate, turnouts: Turnouts, state: UnitState | None, settings: Settings) -> Candidate:
    """Return the candidate with its own house's turnout in its estimate, unless its crew is aboard already."""
    unit = candidate.unit
    turnout = turnouts.of(unit)
    if turnout is None or candidate.eta_seconds is None or candidate.basis is Basis.CAD:
        return candidate
    if state:
        fix = state.fix if candidate.basis is Basis.GPS else None
        is_on_the_road = bool(fix and unit.quarters and miles_between(fix, unit.quarters) > IN_QUARTERS_MILES)
        if is_on_the_road or candidate.returning or state.post or state.crew_away:
            return candidate
    seconds = candidate.eta_seconds - settings.turnout_seconds + turnout
    return Candidate(unit, seconds, candidate.basis, candidate.unavailable, False, turnout, candidate.trip)


def trip_of(unit: Unit, state: UnitState | None, trips: TripsTo, at: datetime) -> Trip | None:
    """Return the unit's trip from its fresh GPS fix, or else from its base. None if its position is not known."""
    state = state or _IN_QUARTERS
    if fix := fresh_fix(state, at, trips.travel.settings):
        return trips.from_vehicle(fix)
    base = base_of(unit, state)
    if base is None:
        return None
    is_in_a_station = base == unit.quarters or bool(state.post and state.post.cover and base == state.post.point)
    return trips.from_station(base) if is_in_a_station else trips.from_vehicle(base)


def base_of(unit: Unit, state: UnitState) -> Point | None:
    """Return where the unit answers from when it has no fresh GPS fix: the call that it attends, or its quarters."""
    return (state.post.point or state.fix or unit.quarters) if state.post else unit.quarters


def seconds_to_return(state: UnitState, base: Point, at: datetime, settings: Settings) -> int:
    """Return how much longer the unit needs to drive back from its last fix. 0 if that was near, or long enough ago."""
    if state.fix is None or state.fixed_at is None:
        return 0
    miles = miles_between(state.fix, base)
    if miles < FAR_MILES:
        return 0
    age = at.timestamp() - state.fixed_at.timestamp()
    return max(round(settings.seconds_per_mile * miles * settings.detour_factor - age), 0) if age > 0 else 0


def estimate_seconds(origin: Point, scene: Point, settings: Settings) -> int:
    """Return the estimated time to arrive in a straight line: turnout and travel together."""
    travel = Travel(settings)
    return travel.seconds(travel.to(scene).from_station(origin), settings.turnout_seconds)


def fresh_fix(state: UnitState, at: datetime, settings: Settings) -> Point | None:
    """Return the unit's GPS position, or None if it has none that is recent enough to rank by."""
    if state.fixed_at is None:
        return None
    # Timestamps, because subtracting two local times ignores a clock change between them.
    age = abs(at.timestamp() - state.fixed_at.timestamp())
    return state.fix if age <= settings.gps_fresh_seconds else None


@lru_cache(maxsize=16384)
def _natural_order(station: str, code: str) -> tuple[object, ...]:
    """Return a sort key that puts E2 before E10, and units with no station last. Raw text orders E02 and E2.

    Cached by station and code, since each station order sorts the whole fleet. The least recently used go first.
    """
    return not station, _numbered(station), station, _numbered(code), code


def _numbered(text: str) -> tuple[str | int, ...]:
    parts = re.split(r"([0-9]+)", text.casefold())
    return tuple(int(part) if index % 2 else part for index, part in enumerate(parts))
