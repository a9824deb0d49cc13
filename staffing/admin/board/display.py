"""A department's staffing, worded for people. The board shows all of it, and the station form one station."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import combinations
from typing import TypeVar

from common.errors import Refused
from departments.models import Department, Station
from runcards.engine.crews import Pool, StationReadiness, StationStatus, UnitReadiness
from runcards.engine.document import CrewStyle
from runcards.engine.fleet import Status, Unit, UnitState
from runcards.engine.names import listed
from staffing.clock import DAY, day_of
from staffing.models import CrewException, Declaration, Detail, HeadCount, Timed, UnitOrder
from staffing.records import read_records
from staffing.roster.postings import Posting, roster_at
from staffing.status import staffing_status_at

Row = TypeVar("Row", bound=Timed)

# How far ahead the board lists what is yet to start.
HORIZON = DAY
STATUS_TONES = {
    StationStatus.BOTH: "ok",
    StationStatus.OR: "warning",
    StationStatus.SINGLE: "info",
    StationStatus.UNSTAFFED: "error",
}


@dataclass(frozen=True, kw_only=True)
class UnitLine:
    """One unit's line on a station's card."""

    code: str
    crew: int | None
    doing: str
    # The style sheet's name for what it is doing.
    look: str
    ems_only: bool
    note: str


@dataclass(frozen=True, kw_only=True)
class StationCard:
    """What the board shows of one station."""

    # None for the units that have no station.
    station: Station | None
    readiness: StationReadiness
    # Blank where the policy has no standards to judge it by.
    status: str
    tone: str
    # What dispatch will do, as a sentence.
    outlook: str
    units: list[UnitLine]
    count: HeadCount | None
    # None where no roster decides.
    roster: list[Posting] | None
    declaration: Declaration | None
    later_declarations: list[Declaration]
    details: list[Detail]


class Board:
    """A department's staffing at one moment, for the templates. Raises Conflict if no revision is in force."""

    def __init__(self, department: Department, now: datetime) -> None:
        self.department = department
        self.now = now
        status = staffing_status_at(department, now)
        self.crewing = status.crewing
        self.states = status.states
        self.readiness = status.readiness
        self.staffing = self.crewing.standards.staffing
        self.records = read_records(department, now, now + HORIZON)
        self._roster = roster_at(self.records, now, day_of(now, self.staffing.shift_change, department.tzinfo))

    @property
    def has_standards(self) -> bool:
        """Return whether the policy says anything about staffing."""
        document = self.crewing.policy.document
        shares = self.staffing.style != CrewStyle.DEDICATED
        return bool(document.crews or document.tiers or document.stations or self.staffing.minimum_on_duty or shares)

    @property
    def has_total(self) -> bool:
        """Return whether there is a number of people to show. A department that counts only crews has none."""
        return bool(self.readiness.on_duty or self.readiness.minimum or self.total)

    @property
    def takes_total(self) -> bool:
        """Return whether the day is counted as a whole, and not station by station."""
        return self.readiness.tier is not None or (self.staffing.style == CrewStyle.DEDICATED and self.has_total)

    @cached_property
    def total(self) -> HeadCount | None:
        """Return the department's head count in force, if there is one."""
        return self._in_force([row for row in self.records.counts if row.station is None])

    @property
    def is_usual(self) -> bool:
        """Return whether nothing has been reported, so that the policy's usual staffing applies."""
        return not (self.total or self.crewing.duty.stations)

    @property
    def crews_too_many(self) -> int:
        """Return how many more people the staffing matrix places than are on duty."""
        return max(-self.readiness.surplus, 0)

    @property
    def overridden(self) -> list[UnitOrder]:
        """Return the orders in force that a later order for the same unit overrides."""
        current = [row for row in self.records.orders if row.covers(self.now)]
        latest = {row.unit_id: row for row in current}
        return [row for row in current if latest[row.unit_id] != row]

    @cached_property
    def exceptions(self) -> list[CrewException]:
        """Return every crew exception that has not ended, however far off, so that an approver sees each request."""
        rows = CrewException.objects.filter(department=self.department).overlapping(self.now, None)
        return list(rows.select_related("unit").order_by("starts_at", "id"))

    @cached_property
    def cards(self) -> list[StationCard]:
        stations = {station.number: station for station in Station.objects.filter(department=self.department)}
        numbers = [number for number in (*stations, "") if number in self.readiness.stations]
        return [self._card(stations.get(number), number) for number in numbers]

    def card(self, station: Station) -> StationCard:
        if station.number not in self.readiness.stations:
            raise Refused(f"{station} has no units, so there is nothing to report for it.")
        return self._card(station, station.number)

    def _card(self, station: Station | None, number: str) -> StationCard:
        ready = self.readiness.stations[number]
        records = self.records
        units = [unit for unit in self.crewing.units if unit.station == number and not unit.agency]
        # The companies first, then what borrows from them or has no stated crew.
        units.sort(key=lambda unit: unit.code not in ready.units or ready.units[unit.code].crew is None)
        count = self._in_force([row for row in records.counts if station and row.station == station])
        declarations = [row for row in records.declarations if row.station == station]
        details = [*self._roster.details, *(row for row in records.details if row.starts_at > self.now)]
        rostered = number in self._roster.stations and not count
        return StationCard(
            station=station,
            readiness=ready,
            status=ready.status if station and self.has_standards else "",
            tone=STATUS_TONES[ready.status],
            outlook=self._outlook(number),
            units=[self._line(unit, ready.units.get(unit.code)) for unit in units],
            count=count,
            roster=[posting for posting in self._roster.postings if posting.station == number] if rostered else None,
            declaration=self._in_force(declarations),
            later_declarations=[row for row in declarations if row.starts_at > self.now],
            details=[row for row in details if station and station in (row.station, row.to_station)],
        )

    def _line(self, unit: Unit, ready: UnitReadiness | None) -> UnitLine:
        """Return the unit's line. `ready` is None for a unit that borrows its crew from a companion."""
        status = self.states.get(unit.code, UnitState()).status
        doing, look = status.replace("_", " ").capitalize(), status.value
        unstaffed = ready.unstaffed if ready else ""
        if unstaffed and status == Status.AVAILABLE:
            doing, look = "Unstaffed", "unstaffed"
        note = ""
        if unit.companion:
            note = f"Goes only with {unit.companion}."
        elif unstaffed:
            note = f"{unit.code} is {unstaffed}."
        crew = ready.crew if ready else None
        ems_only = ready.ems_only if ready else False
        return UnitLine(code=unit.code, crew=crew, doing=doing, look=look, ems_only=ems_only, note=note)

    def _outlook(self, number: str) -> str:
        """Return a sentence that says what dispatch can send from the station."""
        pool = self._pools[number]
        ready = [code for code in pool.ready if not pool.companies[code].standard.on_request]
        if not ready:
            return "Dispatch will send nothing from here."
        if pool.allows(ready):
            return f"Dispatch can send {listed(ready)}{' together' if len(ready) > 1 else ''}."
        if not any(map(pool.allows, combinations(ready, 2))):
            return f"Dispatch can send only one of {listed(ready)}."
        return f"Dispatch can send any of {listed(ready)}, as many as can be crewed: {pool.limit}."

    @cached_property
    def _pools(self) -> dict[str, Pool]:
        return self.crewing.pools(self.states)

    def _in_force(self, rows: Sequence[Row]) -> Row | None:
        return next((row for row in reversed(rows) if row.covers(self.now)), None)
