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
from staffing.records import Records, read_records
from staffing.roster.postings import roster_at


def crewing_at(current: DepartmentCache, policy: Policy, at: datetime) -> Crewing:
    return current.read(Day, at.astimezone(UTC).date()).crewing(policy, current.read(read_units), at)


class Day:
    """One UTC day's records, and the crews that follow from them between one change and the next."""

    def __init__(self, department: Department, day: date) -> None:
        self.start, self.zone = datetime.combine(day, time(), UTC), department.tzinfo
        self.records = read_records(department, self.start, self.start + DAY)
        self._changes = lru_cache(maxsize=8)(self._find_changes)
        self._kept: dict[tuple[Policy, int, datetime], Crewing] = {}

    def crewing(self, policy: Policy, units: tuple[Unit, ...], at: datetime) -> Crewing:
        shift_change = policy.standards.staffing.shift_change
        changes = self._changes(shift_change)
        key = policy, id(units), changes[bisect_right(changes, at) - 1]
        if (crewing := self._kept.get(key)) is None:
            crewing = Crewing(policy, units, duty_at(self.records, at, shift_change, self.zone))
            # Only the latest: time moves on, and a draft is a new policy each time it is tried.
            self._kept = {key: crewing}
        return crewing

    def _find_changes(self, shift_change: time) -> list[datetime]:
        # Qualifications expire at midnight. A day that loses an hour can hold the same time twice.
        firsts = {clock: next_after(self.start, clock, self.zone) for clock in (shift_change, time())}
        seconds = (next_after(first, clock, self.zone) for clock, first in firsts.items())
        return sorted({self.start, *firsts.values(), *seconds, *self.records.moments()})


def duty_at(records: Records, at: datetime, shift_change: time, zone: ZoneInfo) -> Duty:
    roster, today = roster_at(records, at, day_of(at, shift_change, zone)), at.astimezone(zone).date()
    counts = {row.station.number if row.station else None: row for row in records.counts if row.covers(at)}
    declared = {row.station.number: row for row in records.declarations if row.covers(at)}
    moved, unnamed = net_moves(roster.details), net_moves(row for row in roster.details if not row.person)
    members: dict[str, list[Member]] = {number: [] for number in roster.stations}
    for posting in roster.postings:
        if posting.person.counts_as_staffing and posting.station in members:
            members[posting.station].append(Member(posting.person.number, holds(posting.person, today), posting.unit))

    def station(number: str) -> StationDuty:
        count, declaration = counts.get(number), declared.get(number)
        return StationDuty(
            people=count.people if count else None,
            roster=tuple(members[number]) if number in members else None,
            moved=moved[number] - count.moved_then if count else (unnamed if number in members else moved)[number],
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
    """The people that each station gains, or below 0 loses."""
    moved: Counter[str] = Counter()
    for detail in details:
        people = int(detail.person.counts_as_staffing) if detail.person else detail.people
        moved[detail.station.number] -= people
        if detail.to_station:
            moved[detail.to_station.number] += people
    return moved


def holds(person: Person, day: date) -> tuple[str, ...]:
    valid = (each.name for each in person.qualifications.all() if each.is_valid(day))
    return tuple(filter(None, (person.rank, *valid)))
