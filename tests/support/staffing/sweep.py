"""Records written straight to their tables, so that only the sweep can notice them."""

from datetime import UTC, datetime

from departments.models import Station
from staffing.models import Declaration, HeadCount, StaffingEvent
from tests.support.department_files import load
from tests.support.times import DAY, LONG_AGO

NOON = datetime(2026, 6, 10, 17, tzinfo=UTC)


def small_department(slug="cedar", zone="America/Chicago", shift_change="07:00", in_force_from=LONG_AGO):
    """Load a department that usually has 4 on duty, and needs 3."""
    text = f"""
format: 1
department: {{slug: {slug}, name: {slug.title()} Fire, time_zone: {zone}}}
stations: [{{number: 1}}]
types: [{{code: E, name: Engine}}]
units: [{{code: E1, name: Engine 1, type: E, station: 1}}]
policy:
  call_types: [{{name: Fire, assignment: 1E}}]
  staffing: {{minimum_on_duty: 3, usual_on_duty: 4, shift_change: "{shift_change}"}}
"""
    return load(text, in_force_from=in_force_from)


def declaration(department, ends_at):
    station = Station.objects.filter(department=department).first()
    officer = {"officer_name": "Station Captain", "officer_id": "100"}
    return Declaration.objects.create(
        department=department, station=station, suppression_crews=2, starts_at=ends_at - DAY, ends_at=ends_at, **officer
    )


def head_count(department, people, starts_at, ends_at=None):
    return HeadCount.objects.create(department=department, people=people, starts_at=starts_at, ends_at=ends_at)


def events(*kinds):
    """Return the staffing events of these kinds, oldest first."""
    return list(StaffingEvent.objects.filter(kind__in=kinds).order_by("id"))
