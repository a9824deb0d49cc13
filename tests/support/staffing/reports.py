"""A small department with a station of each crew style."""

from datetime import datetime
from zoneinfo import ZoneInfo

from common.actors import SYSTEM
from staffing.declarations import declare
from staffing.status import staffing_status_at
from tests.support.department_files import load
from tests.support.fleet import station_of
from tests.support.times import LONG_AGO

OFFICER = {"officer_name": "Station Captain", "officer_id": "100"}
TWO_CREWS = {"suppression_crews": 2, **OFFICER}


def mixed_department(zone="America/New_York"):
    """Load a department where station 1 declares crews, 2 counts people, and 3's units have their own crews."""
    text = f"""
format: 1
department: {{slug: elm, name: Elm Fire, time_zone: {zone}}}
stations: [{{number: 1}}, {{number: 2}}, {{number: 3}}]
types: [{{code: E, name: Engine}}, {{code: M, name: Medic}}, {{code: B, name: Brush}}]
units:
  - {{code: E1, name: Engine 1, type: E, station: 1}}
  - {{code: E11, name: Engine 11, type: E, station: 1}}
  - {{code: M1, name: Medic 1, type: M, station: 1}}
  - {{code: E2, name: Engine 2, type: E, station: 2}}
  - {{code: E3, name: Engine 3, type: E, station: 3}}
  - {{code: M3, name: Medic 3, type: M, station: 3}}
  - {{code: B3, name: Brush 3, type: B, station: 3, companion: E3}}
policy:
  call_types: [{{name: Fire, assignment: 1E}}]
  staffing: {{minimum_on_duty: 6, usual_on_duty: 9}}
  stations: [{{station: 1, style: crews}}, {{station: 2, style: people, people: 3}}]
  crews:
    - {{resource: E, minimum: 3}}
    - {{resource: M, minimum: 2, ems: true}}
    - {{resource: M3, minimum: 2, ems: true, peak_only: true}}
"""
    return load(text, in_force_from=LONG_AGO)


def june(day, hour, minute=0):
    return datetime(2031, 6, day, hour, minute, tzinfo=ZoneInfo("America/New_York"))


NOON = june(10, 12)


def declared(department, crews=2, *, number="1", ems_crews=0, actor=SYSTEM, now=NOON, **terms):
    """Declare suppression crews, at Station 1 unless `number` says otherwise."""
    terms = {"suppression_crews": crews, "ems_crews": ems_crews, **OFFICER, **terms}
    return declare(station=station_of(department, number), **terms, actor=actor, now=now)


def day_at(department, at):
    """Return the department's readiness at that time."""
    return staffing_status_at(department, at).readiness
