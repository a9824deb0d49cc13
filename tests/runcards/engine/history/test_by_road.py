"""The studies on Fordham's map. The call is 5.4 road miles from Station 1, across the river, and 1.6 from Station 2."""

from datetime import UTC, datetime, timedelta

import pytest

from runcards.engine.history.habits import Habits
from runcards.engine.history.judging import Auditor
from runcards.engine.history.records import CadNames, PastCall, Run
from runcards.engine.history.what_if import Rerun
from runcards.engine.streets.closures import Closure
from tests.support.streets import BY_THE_BRIDGE, fordham_policy

POLICY, UNITS = fordham_policy()
NAMES = CadNames({}, UNITS, POLICY.catalog)
NOON = datetime(2026, 4, 15, 17, tzinfo=UTC)
ADDRESS = "100 block of Cove Ave"


def past(call_type, units, at=NOON, **fields):
    return PastCall("1", at, call_type, tuple(Run(unit, "", 0, 900) for unit in units.split()), **fields)


def closer(call, closures=()):
    auditor = Auditor(NAMES)
    auditor.judge(past("House Fire", "E1 E2 L1", NOON - timedelta(hours=2)), POLICY)
    return auditor.judge(call, POLICY, (), closures).closer


def test_the_audit_finds_the_closer_unit_by_road_from_an_address():
    assert closer(past("Car Fire", "E1", address=ADDRESS)).startswith("E2 was free and an estimated 39")
    assert closer(past("Car Fire", "E2", address=ADDRESS)) == ""


def test_the_audit_does_not_blame_a_dispatcher_for_going_round_a_closed_bridge():
    call = past("Car Fire", "E2", point=BY_THE_BRIDGE)
    assert closer(call).startswith("E1 was free")
    assert closer(call, [Closure(street="Ferry Bridge Rd")]) == ""


def test_a_what_if_times_the_trips_by_road_from_an_address():
    rerun = Rerun(POLICY, UNITS, NAMES)
    rerun.answer(past("House Fire", "E1", address=ADDRESS))
    assert list(rerun.first_unit) == pytest.approx([39 + 102 * 1.567], abs=3)
    assert list(rerun.full_card) == pytest.approx([39 + 102 * 5.426], abs=3)


def test_a_first_draft_quarters_a_unit_at_the_station_that_is_nearest_to_its_calls_by_road():
    habits = Habits({unit.station: unit.quarters for unit in UNITS}, POLICY.travel())
    for _ in range(5):
        habits.note(past("Car Fire", "SQUAD", address=ADDRESS))
    assert habits.station_of("SQUAD") == "2"
