"""The checks that a riding assignment must pass."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from math import lcm

from departments.changes import DepartmentCache
from departments.models import Department
from runcards.engine.names import listed, name_key
from runcards.engine.policy import Policy
from runcards.policies import compiled_in_force
from staffing.clock import day_of
from staffing.models import Leave, LeaveCover, Person, RidingAssignment, Shift
from staffing.periods import local_time_text
from staffing.roster.seats import days_of, seats_on, why_unqualified


class AssignmentRules:
    """Checks any number of assignments against one read of a period's assignments and cover. Use it in `changing`."""

    def __init__(self, department: Department, start: datetime, end: datetime | None, *, now: datetime) -> None:
        self.department = department
        self.now = now
        self._cache = DepartmentCache.of(department)
        rows = RidingAssignment.objects.filter(department=department).overlapping(start, end)
        self.assignments: dict[int, list[RidingAssignment]] = defaultdict(list)
        for row in rows.select_related("person", "shift", "station", "unit__type").order_by("id"):
            self.assignments[row.person_id].append(row)
        leave = Leave.objects.filter(department=department).exclude(approved_at=None).overlapping(start, end)
        self._covering: dict[int, list[Leave]] = defaultdict(list)
        for cover in LeaveCover.objects.filter(leave__in=leave).select_related("leave__person"):
            self._covering[cover.person_id].append(cover.leave)

    def policy(self, at: datetime) -> Policy:
        return compiled_in_force(self._cache, max(at, self.now)).policy

    def admit(self, row: RidingAssignment) -> list[tuple[str, str]]:
        """Return an assignment's faults, each as a field and a message.

        One with no faults is given its unit's station, and later assignments are checked against it. Nothing is saved.
        """
        faults = [*self._period_faults(row), *(list(self._place_faults(row)) or self._seat_faults(row))]
        clash = "" if any(field == "ends_at" for field, _ in faults) else self.clash(row)
        if clash:
            faults.append(("person", clash))
        if not faults:
            row.station = row.unit.station if row.unit else row.station
            self.assignments[row.person_id].append(row)
        return faults

    def clash(self, row: RidingAssignment) -> str:
        """Return a message if the assignment would put its member in two places at once, or else blank.

        A standing assignment gives way to a dated one, so only two of one kind clash. Either can clash with cover.
        """
        alike = (other for other in self.assignments[row.person_id] if (other.shift is None) == (row.shift is None))
        where = self._first_overlap(row, (other for other in alike if other != row), self._covering[row.person_id])
        return f"{row.person} is already {where}, and cannot be in two places at once." if where else ""

    def duty_of(self, person: Person, start: datetime, end: datetime) -> str:
        """Return a duty that the member has in this period, worded to follow "is". Blank if they are free."""
        period = RidingAssignment(starts_at=start, ends_at=end)
        return self._first_overlap(period, self.assignments[person.pk], self._covering[person.pk])

    def worked(self, person: Person, start: datetime, end: datetime) -> list[RidingAssignment]:
        """Return the member's assignments that have a working day within this period."""
        period = RidingAssignment(starts_at=start, ends_at=end)
        return [row for row in self.assignments[person.pk] if self._overlap(period, row, row.shift)]

    def _first_overlap(self, row: RidingAssignment, others: Iterable[RidingAssignment], leave: list[Leave]) -> str:
        for other in others:
            if at := self._overlap(row, other, other.shift):
                place = f"on {other.unit.code}" if other.unit else f"at {other.station}"
                return f"{place}{f' with {other.shift}' if other.shift else ''} {at}"
        for covered in leave:
            if at := self._overlap(row, covered, None):
                return f"covering for {covered.person} {at}"
        return ""

    def _overlap(self, row: RidingAssignment, other: RidingAssignment | Leave, shift: Shift | None) -> str:
        """Return when both first apply, from now on, as "from <time>" or "on <date>". Blank if they never do."""
        start = max(row.starts_at, other.starts_at, self.now)
        end = min(filter(None, (row.ends_at, other.ends_at)), default=None)
        if end and end <= start:
            return ""
        shifts = list(filter(None, (row.shift, shift)))
        if not shifts:
            return f"from {local_time_text(start, self.department)}"
        clock = self.policy(start).standards.staffing.shift_change
        zone = self.department.tzinfo
        first = day_of(start, clock, zone)
        # Rotations of 3 and 4 days repeat together every 12, so no later day need be tried.
        span = lcm(*(len(platoon.rotation) for platoon in shifts))
        if end:
            span = min(span, (day_of(end - timedelta(microseconds=1), clock, zone) - first).days + 1)
        days = (first + timedelta(days=offset) for offset in range(span))
        return next((f"on {day}" for day in days if all(platoon.works(day) for platoon in shifts)), "")

    def _period_faults(self, row: RidingAssignment) -> Iterator[tuple[str, str]]:
        if row.ends_at is None and row.shift is None:
            yield "ends_at", "Give an end, or a shift for a standing assignment."
        elif row.ends_at and row.ends_at <= row.starts_at:
            start, end = local_time_text(row.starts_at, self.department), local_time_text(row.ends_at, self.department)
            yield "ends_at", f"The end, {end}, must come after the start, {start}."

    def _place_faults(self, row: RidingAssignment) -> Iterator[tuple[str, str]]:
        for field in ("person", "shift", "station", "unit"):
            named = getattr(row, field)
            if named and named.department_id != self.department.pk:
                yield field, f"{named} belongs to another department."
        unit = row.unit
        if unit is None:
            if row.station is None:
                yield "station", "Name a station or a unit."
            if row.seat:
                yield "unit", "A seat needs its unit."
        elif unit.retired:
            yield "unit", f"{unit.code} is retired."
        elif unit.agency_id:
            yield "unit", f"{unit.code} belongs to an outside agency, which crews it."
        elif unit.companion:
            yield "unit", f"{unit.code} borrows its crew from {unit.companion.code}. Assign the member to that unit."
        elif row.station and row.station != unit.station:
            yield "unit", f"{unit.code} is at {unit.station or 'no station'}, not {row.station}."

    def _seat_faults(self, row: RidingAssignment) -> Iterator[tuple[str, str]]:
        if not (row.seat and row.unit):
            return
        policy = self.policy(row.starts_at)
        code = row.unit.code
        seats = seats_on(row.unit, policy)
        seat = next((name for name in seats if name_key(name) == name_key(row.seat)), None)
        if seat is None:
            choices = f"Use {listed(seats, 'or')}." if seats else "The policy names none for it."
            yield "seat", f"{code} has no seat “{row.seat}”. {choices}"
            return
        row.seat = seat
        if not row.person.counts_as_staffing:
            yield "seat", f"{row.person} does not count as staffing, so can ride {code} but fills no seat."
            return
        # A standing assignment outlasts any certificate, so it is checked for the day that it starts.
        days = days_of(max(row.starts_at, self.now), None if row.shift else row.ends_at, self.department.tzinfo)
        if why := why_unqualified(row.person, seats[seat], policy, days):
            yield "seat", f"{row.person} is not qualified as {seat} of {code}: {why}."
