"""What the holiday and sun libraries said is stored with a decision."""

from datetime import UTC, datetime

import pytest

from incidents.models import Decision
from incidents.record.replaying import replay
from incidents.resolving.offline import answer_from_file
from runcards.department_file import read_department_file
from runcards.engine.conditions import holidays, sun
from tests.support.department_files import load
from tests.support.incidents.cad import WHO, Cad, sent
from tests.support.samples import LONG_AGO

FILE = """
format: 1
department: {slug: elm, name: Elm Park, time_zone: America/Chicago}
stations: [{number: 1, latitude: 41.88, longitude: -87.63}]
types: [{code: E, name: Engine}, {code: L, name: Ladder}, {code: R, name: Rescue}]
units:
  - {code: E1, name: Engine 1, type: E, station: 1}
  - {code: E2, name: Engine 2, type: E, station: 1}
  - {code: L1, name: Ladder 1, type: L, station: 1}
  - {code: R1, name: Rescue 1, type: R, station: 1}
policy:
  settings: {holidays: [US, Dec 24]}
  call_types: [{name: Fire, assignment: 1E, alarms: [{level: 2, action: add, assignment: 1E}]}]
  rules:
    - {dates: holidays, add: 1L}
    - {hours: sunset-sunrise, add: 1R}
"""
# 16:30 on Thanksgiving Day. The sun set at 16:22 at the station, and is still up five degrees to the west.
DUSK = datetime(2026, 11, 26, 22, 30, tzinfo=UTC)
WEST = {"latitude": 41.88, "longitude": -92.63}


@pytest.fixture
def dispatch(db, cad, time_machine):
    time_machine.move_to(DUSK, tick=False)
    department = load(FILE, in_force_from=LONG_AGO)
    return Cad(department, cad(department))


def test_resolving_opening_and_a_file_agree(dispatch):
    offline = answer_from_file(read_department_file(FILE), {"call_type": "Fire"}, now=DUSK)
    assert sent(dispatch.resolve("Fire", **WEST)) == {"E1", "L1"}
    assert sent(offline) == sent(dispatch.resolve("Fire")) == sent(dispatch.open("1", "Fire")) == {"E1", "L1", "R1"}


def test_decisions_replay_the_same_when_the_libraries_say_otherwise(dispatch, monkeypatch):
    assert sent(dispatch.open("1", "Fire", **WEST)) == {"E1", "L1"}
    assert sent(dispatch.change("1", latitude=41.9, longitude=-87.6)) == {"R1"}
    dispatch.step("1", "alarms", alarm=2, officer=WHO["officer"])
    monkeypatch.setattr(holidays, "public_holidays", lambda region, year: {})
    monkeypatch.setattr(sun, "is_dark", lambda point, at: False)
    assert {each["resource"] for each in dispatch.resolve("Fire")["requirements"]} == {"E"}
    assert [replay(decision).verdict for decision in Decision.objects.all()] == ["same"] * 3
    assert {"astral", "holidays"} <= set(Decision.objects.first().libraries.split())


def test_an_incident_keeps_the_daylight_in_which_it_opened(dispatch, time_machine):
    dispatch.open("1", "Fire", **WEST)
    time_machine.move_to(DUSK.replace(day=27, hour=7))
    answer = dispatch.step("1", "alarms", alarm=2, officer=WHO["officer"])
    assert {each["resource"] for each in answer["requirements"]} == {"E", "L"}
