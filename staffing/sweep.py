"""Staffing's steps of the sweep. Each looks before it takes the department's lock, and only to record something."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from django.apps import apps

from common.actors import SYSTEM
from common.errors import Conflict
from departments.changes import DepartmentCache, changing
from departments.models import Department
from runcards.policies import compiled_in_force
from staffing.alerts import check_minimum, minimum_has_changed
from staffing.clock import DAY, on_day
from staffing.models import Shift, StaffingEvent, Timed
from staffing.periods import close, log
from staffing.status import standing_at

# After an outage there can be thousands to close, and an officer's report must not wait for them all.
ROWS_FOR_EACH_LOCK = 25
LONGEST_CATCH_UP = timedelta(days=14)
SHIFT_CHANGE = StaffingEvent.Kind.SHIFT_CHANGE


def close_expired_records(department: Department, now: datetime) -> None:
    for model in (each for each in apps.get_models() if issubclass(each, Timed)):
        expired = model.objects.filter(department=department, ends_at__lte=now, closed_at=None)
        while expired.exists():
            with changing(department, SYSTEM, "Its end has passed"):
                for row in expired.order_by("ends_at", "id")[:ROWS_FOR_EACH_LOCK]:
                    close(row, now=now)


def record_shift_changes(department: Department, now: datetime) -> None:
    """Those since the last on record. With none on record, only the latest."""
    last = StaffingEvent.objects.filter(department=department, kind=SHIFT_CHANGE).order_by("at").last()
    changes = list(_shift_changes(department, max(last.at, now - LONGEST_CATCH_UP) if last else now - 2 * DAY, now))
    for day, at in changes if last else changes[-1:]:
        text = _coming_on(department, day, at)
        with changing(department, SYSTEM):
            log(department, SHIFT_CHANGE, text, occasion=f"shift change {at:%Y-%m-%dT%H:%MZ}", at=at, now=now)


def check_minimum_staffing(department: Department, now: datetime) -> None:
    if minimum_has_changed(department, now=now):
        with changing(department, SYSTEM):
            check_minimum(department, now=now)


def _shift_changes(department: Department, after: datetime, until: datetime) -> Iterator[tuple[date, datetime]]:
    """Each one's day and moment, by the revision that was in force at that moment."""
    current, zone = DepartmentCache.of(department), department.tzinfo

    def clock_at(moment: datetime) -> time | None:
        with suppress(Conflict):
            return compiled_in_force(current, moment).policy.standards.staffing.shift_change
        return None

    day = after.astimezone(zone).date()
    while (midnight := on_day(day, time(), zone)) <= until:
        # A revision that starts during the day can move the shift change.
        for clock in sorted({each for each in map(clock_at, (midnight, midnight + DAY)) if each is not None}):
            if after < (at := on_day(day, clock, zone)) <= until and clock_at(at) == clock:
                yield day, at
        day += DAY


def _coming_on(department: Department, day: date, at: datetime) -> str:
    standing = standing_at(department, at)
    duty, readiness = standing.crewing.duty, standing.readiness
    shifts = [shift.name for shift in Shift.objects.filter(department=department) if shift.works(day)]
    opening = f"Shift change: {' and '.join(shifts)} came on." if shifts else "Shift change."
    if readiness.on_duty is None:
        count = "Nobody had reported how many are on duty."
    elif duty.on_duty is None and not duty.stations:
        count = f"With nothing reported, the day starts with the usual {readiness.on_duty} on duty."
    else:
        count = f"The day starts with {readiness.on_duty} on duty."
    return " ".join([opening, count, *readiness.shortages])
