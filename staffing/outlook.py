"""Staffing over a period to come, for trying a change before it is made."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from common.errors import Refused
from departments.changes import DepartmentCache
from departments.models import Department
from runcards.engine.crews import Crewing, readiness
from runcards.engine.policy import Policy
from runcards.fleet import read_units
from runcards.policies import compiled_in_force
from staffing.clock import DAY, day_of, next_after
from staffing.duty import duty_at, net_moves
from staffing.models import Detail, HeadCount, Leave
from staffing.periods import local_time_text
from staffing.records import StaffingRecords, read_records
from staffing.roster.postings import Roster, roster_at

MAX_PERIOD = timedelta(days=366)


@dataclass(frozen=True)
class Outlook:
    """The staffing records of a period, from which the crews at any moment of it can be worked out."""

    current: DepartmentCache
    start: datetime
    end: datetime
    records: StaffingRecords

    @classmethod
    def of(cls, department: Department, start: datetime, end: datetime) -> "Outlook":
        return cls(DepartmentCache.of(department), start, end, read_records(department, start, end))

    def adding(self, row: Leave | Detail) -> "Outlook":
        """Return a copy that includes this leave or detail. Nothing is saved."""
        if isinstance(row, Leave):
            return replace(self, records=replace(self.records, leave=[*self.records.leave, row]))
        return replace(self, records=replace(self.records, details=[*self.records.details, row]))

    def policy(self, at: datetime) -> Policy:
        return compiled_in_force(self.current, at).policy

    def roster(self, at: datetime) -> Roster:
        return roster_at(self.records, at, self._shift_day(at))

    def crewing(self, at: datetime) -> Crewing:
        policy = self.policy(at)
        duty = duty_at(self.records, at, policy.standards.staffing.shift_change, self.current.department.tzinfo)
        return Crewing(policy, self.current.read(read_units), duty)

    def moments(self) -> list[datetime]:
        """Return the start, and each later time at which the crews can change."""
        found = {self.start, *self.records.moments(), *self._daily_changes()}
        return sorted(moment for moment in found if self.start <= moment < self.end)

    def shortage_from(self, row: Leave | Detail) -> str:
        """Return a sentence on the first shortage that the row would cause or worsen. Blank if there is none."""
        changed = self.adding(row)
        for at in changed.moments():
            if shortages := readiness(changed.crewing(at), {}).shortages:
                before = readiness(self.crewing(at), {}).shortages
                if caused := [shortage for shortage in shortages if shortage not in before]:
                    return f"Below minimum from {local_time_text(at, self.current.department)}: {' '.join(caused)}"
        return ""

    def _shift_day(self, at: datetime) -> date:
        return day_of(at, self.policy(at).standards.staffing.shift_change, self.current.department.tzinfo)

    def _daily_changes(self) -> Iterator[datetime]:
        """Yield the shift changes, and the midnights at which qualifications expire."""
        at = self.start
        zone = self.current.department.tzinfo
        while at < self.end:
            at = min(next_after(at, clock, zone) for clock in (self.policy(at).standards.staffing.shift_change, time()))
            yield at


def moves_shown_by(count: HeadCount) -> Counter[str]:
    """Return each station's net gain from the details and moves under way when a new count is taken."""
    outlook = Outlook.of(count.department, count.starts_at, count.starts_at + DAY)
    records = replace(outlook.records, counts=[*outlook.records.counts, count])
    return net_moves(replace(outlook, records=records).roster(count.starts_at).details)


def outlook_for(row: Leave | Detail, *, now: datetime) -> Outlook:
    """Return the outlook for the rest of the row's period, as it would be without the row."""
    assert row.ends_at
    if row.ends_at - row.starts_at > MAX_PERIOD:
        raise Refused(f"It can last at most {MAX_PERIOD.days} days. Check the end.", field="ends_at")
    outlook = Outlook.of(row.department, max(row.starts_at, now), row.ends_at)
    leave = [other for other in outlook.records.leave if other != row]
    details = [other for other in outlook.records.details if other != row]
    return replace(outlook, records=replace(outlook.records, leave=leave, details=details))
