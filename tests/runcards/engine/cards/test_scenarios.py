from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from runcards.department_file import read_department_file
from runcards.engine.calls import Call
from runcards.engine.cards.scenario_times import next_time, parse_when
from runcards.engine.cards.scenarios import run_scenario, run_scenarios, scenario_for
from runcards.engine.document import Scenario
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


def problem(gets, expects, **scenario):
    return run_scenario(policy(gets), Scenario(name="Test", call_type="Fire", expects=expects, **scenario)).problem


@pytest.mark.parametrize(
    ("gets", "expects", "sentence"),
    [
        ("2E, 1L", "2E, 1L as RIT", "Only the job differs: the call gets 1 ladder, but should get 1 ladder as RIT."),
        ("1E from station 1", "1E from AID", "Only the source differs: the call gets 1 engine from Station 1, but"),
        ("1MED else 1R", "1R else 1MED", "The call gets 1 medic, or else 1 rescue, but should get 1 rescue, or else"),
        ("1E, 1L to cover station 1", "1E", "The call gets 1 engine, and 1 ladder to cover Station 1, but"),
        ("NONE", "NONE (no response)", "The call gets no units, but should get no units (no response)."),
    ],
)
def test_a_failure_says_what_differs(gets, expects, sentence):
    assert problem(gets, expects).startswith(sentence)


def test_order_and_the_meaning_of_none_count_only_if_the_scenario_says_so():
    assert not problem("L5, E1", "E1, L5")
    assert not problem("NONE (no response)", "NONE")
    assert problem("1R, L5, E1", "1R, E1, L5", in_order=True) == (
        "Only the order differs: the card has Ladder 5, then Engine 1, but should have Engine 1, then Ladder 5."
    )


@pytest.mark.parametrize(
    ("assignment", "changed"),
    [
        ("1E 1L 1E", "2E 1L"),
        ("1MED else 1R with 1E, 1L as RIT, 1E from AID to cover station 1", "1MED, 1L as RIT"),
        ("NONE (dispatcher's choice)", "NONE (no response)"),
    ],
)
def test_a_saved_call_keeps_all_that_its_card_says(assignment, changed):
    saved = scenario_for(policy(assignment), Call(call_type="Fire", at=MONDAY_MORNING), "Test")
    assert run_scenario(policy(assignment), saved).passed
    assert not run_scenario(policy(changed), saved).passed


@pytest.mark.parametrize(("name", "level"), [("", 1), ("Box", 2), ("3rd Alarm", 3)])
def test_a_call_is_saved_at_the_level_that_it_names_though_a_rule_starts_it_higher(name, level):
    alarms = [{"action": "add", "assignment": "1L", "name": "Box"}, {"action": "add", "assignment": "1R"}]
    early = policy(alarms=alarms, rules=[{"start_at_alarm": 2}])
    saved = scenario_for(early, Call(call_type="Fire", at=MONDAY_MORNING, alarm_name=name), "Test")
    assert saved.alarm == level
    assert saved.expects == ("1E 1L 1R" if level == 3 else "1E 1L")
    assert run_scenario(early, saved).passed
