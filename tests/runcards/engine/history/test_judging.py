"""The audit of Hazel's past calls. They are at station 1, on a Wednesday unless a test says otherwise."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from runcards.department_file import read_department_file
from runcards.engine.fleet import Point
from runcards.engine.history.habits import Habits
from runcards.engine.history.judging import Auditor
from runcards.engine.history.records import CadNames, PastCall, Run
from runcards.engine.history.what_if import Rerun
from runcards.loading import policy_of_file
from tests.support.examples.hazel import AT_STATION_1, HAZEL

FILE = read_department_file(HAZEL)
POLICY = policy_of_file(FILE)
NAMES = CadNames({"unit: X9": "E"}, FILE.engine_units(), FILE.catalog())
WEDNESDAY = datetime(2026, 4, 15, 12, tzinfo=ZoneInfo("America/Chicago"))
SATURDAY = WEDNESDAY + timedelta(days=3)


def past(call_type, units, at=WEDNESDAY, **fields):
    """Return a past call. L2+300 was sent five minutes after the first unit."""
    sent = (unit.partition("+") for unit in units.split())
    runs = tuple(Run(unit, "", int(late or 0), 900) for unit, _, late in sent)
    return PastCall("1", at, call_type, runs, point=Point(**AT_STATION_1), **fields)


def judged(*args, **fields):
    judgement = Auditor(NAMES).judge(past(*args, **fields), POLICY)
    return judgement.result, judgement.detail


def passed_over(call_type, units, at=WEDNESDAY, **fields):
    """Return the finding on a closer unit, when every unit ran a call two hours before."""
    auditor = Auditor(NAMES)
    everyone = " ".join(unit.code for unit in FILE.units)
    auditor.judge(past("Bin Fire", everyone, at - timedelta(hours=2)), POLICY)
    return auditor.judge(past(call_type, units, at, **fields), POLICY).closer


@pytest.mark.parametrize(
    ("call_type", "units", "result", "detail"),
    [
        ("Aid", "E8", "as written", ""),
        ("Aid", "E1", "wrong type", "Short of 1 engine from Oakum. No place for E1."),
        ("Aid", "X9", "not judged", "A unit's station, agency and equipment are not known: X9."),
        ("Spill", "E2", "as written", ""),
        ("Spill", "E1", "wrong type", "Short of 1 engine carrying the Foam. No place for E1."),
        ("Relay", "E1 E2", "as written", ""),
        ("Relay", "E1 E12", "wrong type", "Short of 1 engine from a different station. No place for E12."),
        ("Bells", "E1 E2", "as written", ""),
        ("Bells", "E1 E2 L3", "as written", ""),
        ("Sick", "M1", "as written", "Judged by the 1st choice: 1 medic."),
        ("10D02", "A2 E1", "as written", "Judged by the 2nd choice: 1 ambulance and 1 engine."),
        ("Sick", "A2", "short", "Short of 1 engine. Judged by the 2nd choice: 1 ambulance and 1 engine."),
        ("Sick", "M1 A2 E1", "over", "No place for M1. Judged by the 2nd choice: 1 ambulance and 1 engine."),
        (
            "Fall",
            "L2",
            "wrong type",
            "Short of 1 medic. No place for L2. Judged by the 1st choice: 1 medic within 4 minutes.",
        ),
        ("Standby", "E1", "as written", ""),
        ("Standby", "E12 E2", "as written", "E2 is taken to have covered Station 3."),
        ("Bonfire", "", "as written", ""),
        ("Bonfire", "E1", "over", "No place for E1."),
        ("Leak", "E1", "not judged", "The card asks for no set number of units: Leak."),
    ],
)
def test_a_first_dispatch_is_held_against_all_that_a_place_says(call_type, units, result, detail):
    assert judged(call_type, units) == (result, detail)


def test_a_neighbour_fills_an_ordinary_place_only_where_the_running_order_lists_it():
    assert judged("Bin Fire", "E7", zone="Mill") == ("as written", "")
    assert judged("Bin Fire", "E8", zone="Mill")[0] == "wrong type"
    assert judged("Bin Fire", "E7", zone="Marsh")[0] == "wrong type"


def test_a_unit_that_alone_could_be_the_cover_is_not_counted_at_the_scene():
    detail = "E7 is taken to have covered Station 1. Judged at alarm 2 (Box)."
    assert judged("Barn Fire", "E1 E7 L2", zone="Mill", alarm="Box") == ("as written", detail)


@pytest.mark.parametrize(
    ("alarm", "units", "result", "detail"),
    [
        ("worker", "E1 L2", "as written", "Judged at alarm 2 (Box)."),
        ("2", "E1", "short", "Short of 1 ladder as RIT. Judged at alarm 2 (Box)."),
        ("Box", "E1 L2+300", "as written", ""),
        ("Third Alarm", "E1 E12 E2 L2", "as written", "Judged at alarm 4 (3rd Alarm)."),
        ("0", "E1", "as written", ""),
        ("General", "E1", "not judged", "The call type has no such alarm: General."),
    ],
)
def test_a_call_is_judged_at_its_alarm_unless_that_may_have_been_struck_later(alarm, units, result, detail):
    assert judged("Barn Fire", units, alarm=alarm) == (result, detail)


def test_holidays_and_the_sun_reach_the_audit():
    assert judged("School Alarm", "E1")[0] == "short"
    assert judged("School Alarm", "E1", WEDNESDAY.replace(month=11, day=26))[0] == "as written"
    assert judged("School Alarm", "E1", WEDNESDAY.replace(month=3, day=17))[0] == "as written"
    assert judged("Crash", "E1", WEDNESDAY.replace(month=6, hour=19))[0] == "as written"
    assert judged("Crash", "E1", WEDNESDAY.replace(month=12, hour=19))[0] == "short"


def test_following_a_running_order_passes_nobody_over_and_leaving_it_does():
    assert passed_over("Bin Fire", "E2", zone="Mill") == ""
    assert passed_over("Bin Fire", "E1", zone="Mill") == "E2 was free and due earlier in the running order than E1."


def test_a_slow_house_is_not_closer_in_the_hours_that_it_is_slow():
    # 1.382 miles x 1.3 for the roads x 102 seconds a mile. On Saturdays station 1 takes 540 seconds more to turn out.
    assert passed_over("Bin Fire", "E2") == "E1 was free and an estimated 183 s closer than E2."
    assert passed_over("Bin Fire", "E2", SATURDAY) == ""
    assert passed_over("Bin Fire", "E1", SATURDAY) == "E2 was free and an estimated 357 s closer than E1."


@pytest.mark.parametrize(("call_type", "units"), [("Aid", "E7"), ("Spill", "E2"), ("Relay", "E1 E2")])
def test_a_closer_unit_that_the_place_rules_out_was_not_passed_over(call_type, units):
    assert passed_over(call_type, units) == ""


def test_a_rerun_follows_running_orders_and_turnout():
    rerun = Rerun(POLICY, FILE.engine_units(), NAMES)
    rerun.dispatch(past("Bin Fire", "E1", zone="Mill"))
    rerun.dispatch(past("Bin Fire", "E1", SATURDAY))
    rerun.dispatch(past("Sick", "M1", SATURDAY))
    assert rerun.runs == {"E2": 2, "M1": 1}
    assert rerun.first_unit == {39 + 183: 2, 39: 1}
    assert rerun.first_arrival == {60 + 39 + 183: 2, 600 + 39: 1}


def test_in_a_rerun_a_cover_answers_from_the_station_that_it_covers_until_the_call_ends():
    rerun = Rerun(POLICY, FILE.engine_units(), NAMES)
    rerun.dispatch(past("Barn Fire", "E1", alarm="Box"))
    assert rerun.runs == {"E1": 1, "L2": 1}
    rerun.dispatch(past("Bells", "E1", WEDNESDAY + timedelta(minutes=5)))
    assert rerun.runs == {"E1": 1, "L2": 1, "E12": 1, "E7": 1}
    rerun.dispatch(past("Bells", "E1", WEDNESDAY + timedelta(hours=1)))
    assert rerun.runs["E7"] == 1


def test_a_first_draft_has_one_call_type_for_a_code_however_cad_spells_it():
    habits = Habits({})
    for spelling, priority in (("10D02", "1"), ("10-D-2", "2"), ("10 delta 2", "")):
        habits.note(past(spelling, "M1", priority=priority))
    assert [(habit.call_type, habit.priority, habit.calls) for habit in habits.usual(str)] == [("10-D-2", "", 3)]
