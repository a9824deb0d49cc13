"""From the staffing records to the engine's `Duty`. Once a day's records are read, this costs no query."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from datetime import UTC, date, datetime, time
from functools import lru_cache
from zoneinfo import ZoneInfo

from departments.changes import DepartmentCache
from departments.models import Department
from runcards.engine.crews import Crewing, Duty, Member, StationDuty
from runcards.engine.fleet import Unit
from runcards.engine.policy import Policy
from runcards.fleet import read_units
from staffing.clock import DAY, day_of, next_after
from staffing.models import Detail, Person
from staffing.records import StaffingRecords, read_records
from staffing.roster.postings import roster_at


def crewing_at(current: DepartmentCache, policy: Policy, at: datetime) -> Crewing:
    """Return the department's crews at a moment under this policy, from the cache of that day's records."""
    return current.read(DayCache, at.astimezone(UTC).date()).crewing(policy, current.read(read_units), at)


class DayCache:
    """A cache of one UTC day's staffing records, and of the crews last worked out from them."""

    def __init__(self, department: Department, day: date) -> None:
        self.start = datetime.combine(day, time(), UTC)
        self.zone = department.tzinfo
        self.records = read_records(department, self.start, self.start + DAY)
        self._changes = lru_cache(maxsize=8)(self._find_changes)
        self._cached: dict[tuple[Policy, int, datetime], Crewing] = {}

    def crewing(self, policy: Policy, units: tuple[Unit, ...], at: datetime) -> Crewing:
        """Return the crews at a moment of the day.

        They are reused until the policy, the fleet or who is on duty changes.
        """
        shift_change = policy.standards.staffing.shift_change
        changes = self._changes(shift_change)
        key = policy, id(units), changes[bisect_right(changes, at) - 1]
        if (crewing := self._cached.get(key)) is None:
            crewing = Crewing(policy, units, duty_at(self.records, at, shift_change, self.zone))
            # Only the latest: time moves on, and a draft is a new policy each time it is tried.
            self._cached = {key: crewing}
        return crewing

    def _find_changes(self, shift_change: time) -> list[datetime]:
        """Return the day's start and, in order, the times at which the crews can change."""
        # Qualifications expire at midnight. A day that loses an hour can hold the same time twice.
        firsts = {clock: next_after(self.start, clock, self.zone) for clock in (shift_change, time())}
        seconds = (next_after(first, clock, self.zone) for clock, first in firsts.items())
        return sorted({self.start, *firsts.values(), *seconds, *self.records.moments()})


def duty_at(records: StaffingRecords, at: datetime, shift_change: time, zone: ZoneInfo) -> Duty:
    """Return who is on duty at a moment, with the orders, exceptions and raised minimum then in force."""
    roster = roster_at(records, at, day_of(at, shift_change, zone))
    today = at.astimezone(zone).date()
    counts = {row.station.number if row.station else None: row for row in records.counts if row.covers(at)}
    declared = {row.station.number: row for row in records.declarations if row.covers(at)}
    moved = net_moves(roster.details)
    unnamed = net_moves(row for row in roster.details if not row.person)
    members: dict[str, list[Member]] = {number: [] for number in roster.stations}
    for posting in roster.postings:
        if posting.person.counts_as_staffing and posting.station in members:
            members[posting.station].append(
                Member(posting.person.number, valid_qualifications(posting.person, today), posting.unit)
            )

    def station(number: str) -> StationDuty:
        count = counts.get(number)
        declaration = declared.get(number)
        if count:
            # The count already shows the moves that were under way when it was taken.
            gained = moved[number] - count.moved_then
        elif number in members:
            # The roster already shows the moves of named members.
            gained = unnamed[number]
        else:
            gained = moved[number]
        return StationDuty(
            people=count.people if count else None,
            roster=tuple(members[number]) if number in members else None,
            moved=gained,
            suppression_crews=declaration.suppression_crews if declaration else None,
            ems_crews=declaration.ems_crews if declaration else 0,
        )

    total = counts.pop(None, None)
    return Duty(
        on_duty=max(total.people + moved.total() - total.moved_then, 0) if total else None,
        stations={number: station(number) for number in sorted({*filter(None, counts), *declared, *moved, *members})},
        crews={row.unit.code: row.people for row in records.orders if row.covers(at)},
        exceptions={row.unit.code: row.minimum for row in records.exceptions if row.covers(at)},
        raised_minimum=max((row.people for row in records.minimums if row.covers(at)), default=0),
    )


def net_moves(details: Iterable[Detail]) -> Counter[str]:
    """Return how many people each station gains by these details, by its number. A loss is negative."""
    moved: Counter[str] = Counter()
    for detail in details:
        people = int(detail.person.counts_as_staffing) if detail.person else detail.people
        moved[detail.station.number] -= people
        if detail.to_station:
            moved[detail.to_station.number] += people
    return moved


def valid_qualifications(person: Person, day: date) -> tuple[str, ...]:
    """Return the member's rank, and the qualifications that are valid on this day."""
    valid = (held.name for held in person.qualifications.all() if held.is_valid(day))
    return tuple(filter(None, (person.rank, *valid)))
