from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from runcards.department_file import read_department_file
from runcards.engine.calls import Call
from runcards.engine.cards.scenario_times import next_time, parse_when
from runcards.engine.cards.scenarios import run_scenario, run_scenarios, scenario_for
from runcards.engine.editing.renaming import rename_references
from runcards.engine.policy import compile_policy
from runcards.engine.policy.snapshot import read_snapshot, write_snapshot
from tests.support.department_files import CEDAR, MANUAL
from tests.support.engine.policies import CATALOG, MONDAY_MORNING, document, policy

DUMPSTER = {"name": "Dumpster", "assignment": "1E", "aliases": [{"label": "Dumpster North", "zones": ["North"]}]}


def saved(**fields):
    return [{"name": "Saved", "call_type": "Fire", "expects": "1E", **fields}]


def result_of(assignment="1E", sections=None, **fields):
    return run_scenarios(policy(assignment, scenarios=saved(**fields), **(sections or {})))[0]


def test_a_card_is_compared_by_its_units_in_any_order():
    result = result_of("A", {"classes": [{"code": "A", "assignment": "2E 1L"}]}, expects="1 Ladder, 1E + 1E")
    assert (result.passed, result.actual) == (True, "2 engines and 1 ladder (emergency)")


@pytest.mark.parametrize(
    ("fields", "problem"),
    [
        ({"expects": "2E"}, "The call gets 1 engine, but should get 2 engines."),
        ({"expects": "(1E)"}, "should get 1 engine (optional)"),
        ({"response_type": "non-emergency"}, "The response is emergency, but should be non-emergency."),
        ({"call_type": "Flood"}, "no call type “Flood”"),
        ({"zones": ["Moon"]}, "no zone “Moon”"),
        ({"occupancy": "barn"}, "no occupancy “barn”"),
        ({"conditions": ["windy"]}, "no condition “windy”"),
        ({"modes": ["Parade"]}, "no mode “Parade”"),
        ({"alarm": 2}, "Fire has no alarm 2"),
        ({"when": "Mon 25:00"}, "not a weekday and a 24-hour time"),
        ({"expects": "1 Zeppelin"}, "No card can match the expected “1 Zeppelin”"),
    ],
)
def test_a_scenario_fails_with_its_reason_and_the_policy_still_compiles(fields, problem):
    result = result_of(**fields)
    assert not result.passed
    assert problem in result.problem


@pytest.mark.parametrize(("expects", "passes"), [("L5", True), ("Ladder 5", True), ("E1", False), ("Engine 1", False)])
def test_a_snapshot_gives_the_drafts_verdict_though_it_leaves_out_units_on_no_card(expects, passes):
    draft = policy("L5", scenarios=saved(expects=expects))
    restored = read_snapshot(write_snapshot(draft, department="alder", revision=1))
    assert [run_scenarios(each)[0].passed for each in (draft, restored)] == [passes, passes]


@pytest.mark.parametrize(("when", "expects"), [("Sun 01:59", "1E"), ("sunday 2:00", "1L"), ("Sun 03:00", "1E")])
def test_the_hour_that_the_clocks_skip_can_be_tested(when, expects):
    assert result_of("1E", {"rules": [{"hours": "Sun 02:00-03:00", "use": "1L"}]}, when=when, expects=expects).passed


@pytest.mark.parametrize(
    ("today", "when", "then"),
    [
        ((3, 6), "Sun 02:30", "03-15 02:30"),
        ((3, 6), "Mon 07:30", "03-09 07:30"),
        ((10, 30), "Sun 01:30", "11-08 01:30"),
    ],
)
def test_the_next_time_keeps_the_local_clock_across_a_change(today, when, then):
    found = next_time(parse_when(when), datetime(2026, *today, tzinfo=UTC), ZoneInfo("America/Chicago"))
    assert f"{found:%m-%d %H:%M}" == then


@pytest.mark.parametrize("units", ["2E 1L (1Med)", "ALL", "NONE", "1E or 1R + GAS + AID"])
def test_a_saved_call_passes_until_its_class_is_edited(units):
    def with_class(assignment):
        rules = [{"include": "L5", "in_place_of": "L"}]
        return policy("A", classes=[{"code": "A", "assignment": assignment}], rules=rules)

    scenario = scenario_for(with_class(units), Call(call_type="Fire", at=MONDAY_MORNING), "Saved")
    assert scenario.when == "Mon 10:00"
    assert run_scenario(with_class(units), scenario).passed
    assert not run_scenario(with_class("5E"), scenario).passed


@pytest.mark.parametrize(("named", "follows"), [("Dumpster", "Trash"), ("Dumpster North", "Dumpster North")])
def test_a_scenario_follows_a_call_types_name_but_keeps_an_alias(named, follows):
    before = document(call_types=[DUMPSTER], scenarios=saved(call_type=named))
    assert rename_references(before, CATALOG, "call_types", "Dumpster", "Trash").scenarios[0].call_type == follows


def test_the_scenarios_and_the_matrix_in_the_manual_hold():
    file = read_department_file(CEDAR + MANUAL.split("```yaml\n")[2].split("```")[0])
    cedar = compile_policy(file.policy, file.catalog(), file.department.time_zone)
    assert [each.problem for each in run_scenarios(cedar)] == ["", "", ""]
    assert cedar.standards.column() == {"E1": 3, "E2": 3, "L1": 4}
