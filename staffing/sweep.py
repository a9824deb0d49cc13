"""Staffing's steps of the sweep. Each reads first, and takes the department's lock only if it must write."""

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
from staffing.periods import close_record, log_staffing_event
from staffing.status import staffing_status_at

# After an outage there can be thousands to close, and an officer's report must not wait for them all.
ROWS_FOR_EACH_LOCK = 25
MAX_CATCH_UP = timedelta(days=14)
SHIFT_CHANGE = StaffingEvent.Kind.SHIFT_CHANGE


def close_expired_records(department: Department, now: datetime) -> None:
    """Write to the staffing log each timed record whose end has passed."""
    timed_models = [model for model in apps.get_models() if issubclass(model, Timed)]
    for model in timed_models:
        expired = model.objects.filter(department=department, ends_at__lte=now, closed_at=None)
        while expired.exists():
            with changing(department, SYSTEM, "Its end has passed"):
                for row in expired.order_by("ends_at", "id")[:ROWS_FOR_EACH_LOCK]:
                    close_record(row, now=now)


def record_shift_changes(department: Department, now: datetime) -> None:
    """Log the shift changes since the last one logged, going back at most 14 days. The first run logs only one."""
    last = StaffingEvent.objects.filter(department=department, kind=SHIFT_CHANGE).order_by("at").last()
    changes = list(_shift_changes(department, max(last.at, now - MAX_CATCH_UP) if last else now - 2 * DAY, now))
    for day, at in changes if last else changes[-1:]:
        text = _coming_on(department, day, at)
        with changing(department, SYSTEM):
            log_staffing_event(
                department, SHIFT_CHANGE, text, occasion=f"shift change {at:%Y-%m-%dT%H:%MZ}", at=at, now=now
            )


def check_minimum_staffing(department: Department, now: datetime) -> None:
    """Record and mail a shortage that has begun with no write to cause it, or record that one has ended."""
    if minimum_has_changed(department, now=now):
        with changing(department, SYSTEM):
            check_minimum(department, now=now)


def _shift_changes(department: Department, after: datetime, until: datetime) -> Iterator[tuple[date, datetime]]:
    """Yield each shift change's date and moment, by the revision that was in force at that moment."""
    cache = DepartmentCache.of(department)
    zone = department.tzinfo

    def clock_at(moment: datetime) -> time | None:
        with suppress(Conflict):
            return compiled_in_force(cache, moment).policy.standards.staffing.shift_change
        return None

    day = after.astimezone(zone).date()
    while (midnight := on_day(day, time(), zone)) <= until:
        # A revision that starts during the day can move the shift change.
        clocks = {clock_at(midnight), clock_at(midnight + DAY)}
        for clock in sorted(clock for clock in clocks if clock is not None):
            at = on_day(day, clock, zone)
            if after < at <= until and clock_at(at) == clock:
                yield day, at
        day += DAY


def _coming_on(department: Department, day: date, at: datetime) -> str:
    """Return the log's text for a shift change: who came on, how many are on duty, and any shortage."""
    status = staffing_status_at(department, at)
    duty = status.crewing.duty
    readiness = status.readiness
    shifts = [shift.name for shift in Shift.objects.filter(department=department) if shift.works(day)]
    opening = f"Shift change: {' and '.join(shifts)} came on." if shifts else "Shift change."
    if readiness.on_duty is None:
        count = "Nobody had reported how many are on duty."
    elif duty.on_duty is None and not duty.stations:
        count = f"With nothing reported, the day starts with the usual {readiness.on_duty} on duty."
    else:
        count = f"The day starts with {readiness.on_duty} on duty."
    return " ".join([opening, count, *readiness.shortages])
