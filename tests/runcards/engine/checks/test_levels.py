"""Rules that are for some alarms."""

from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import look_up
from runcards.engine.checks import find_conflicts
from tests.support.engine.checks import check, only
from tests.support.engine.policies import policy

ADD = {"action": "add", "assignment": "1E"}
LADDER = [
    {"code": "A", "assignment": "1E", "upgrades_to": "B"},
    {"code": "B", "assignment": "2E", "upgrades_to": "C"},
    {"code": "C", "assignment": "3E"},
]


def conflicts(first, second, alarms=(ADD, ADD), **sections):
    return find_conflicts(policy(alarms=alarms, rules=[{"use": "1L", **first}, {"use": "1MED", **second}], **sections))


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [([], [1], True), ([], [2], False), ([2], [3], False), ([1, 2], [2, 3], True), ([4], [4], False)],
)
def test_two_rules_conflict_only_at_an_alarm_that_both_are_for_and_the_call_has(first, second, clash):
    assert len(conflicts({"alarms": first}, {"alarms": second})) == clash


def test_a_conflict_names_its_alarm_which_may_be_a_repeat():
    [found] = conflicts({"alarms": [7], "zones": ["North"]}, {"alarms": [7]}, [ADD | {"repeats": True}])
    assert "both match Fire in North at alarm 7." in found.message


def test_a_rule_for_any_call_type_counts_the_alarms_before_a_change_of_type():
    smoke = {"name": "Smoke", "assignment": "1E", "alarms": [{"level": 2, "action": "upgrade", "becomes": "Fire"}]}
    [found] = conflicts({"alarms": [2], "call_types": ["Fire"]}, {"alarms": [3]}, [ADD], call_types=[smoke])
    assert "both match Smoke at alarm 3." in found.message


def test_a_rule_for_another_alarm_does_not_shadow_a_rule():
    rules = [{"alarms": [2], "use": "1L", "priority": 20}, {"use": "2E"}]
    assert check(alarms=[ADD], rules=rules) == []
    found = check(alarms=[ADD], rules=[*rules, {"alarms": [2], "zones": ["North"], "use": "1MED"}])
    assert "rule 1 decides" in only(found, "rule_never_wins", "rules", "3")


def test_a_rule_for_an_alarm_that_the_call_type_lacks_is_reported():
    rule = {"call_types": ["Fire"], "add": "1L"}
    found = check(alarms=[ADD], rules=[rule | {"alarms": [3]}])
    assert "no Fire call that it matches reaches alarm 3" in only(found, "rule_never_matches", "rules", "1")
    assert "reaches alarm 5." in only(
        check(alarms=[ADD], rules=[rule | {"alarms": [2, 5]}]), "no_such_alarm", "rules", "1"
    )


def test_a_call_cannot_start_above_its_last_alarm():
    rules = [{"zones": ["North"], "start_at_alarm": 3}]
    found = check(alarms=[ADD], rules=rules)
    assert "Fire in North at alarm 3, but its last is alarm 2" in only(found, "no_such_alarm", "rules", "1")
    assert check(alarms=[ADD | {"repeats": True}], rules=rules) == []


def test_a_use_rule_keeps_the_ladder_unless_it_starts_higher_on_it():
    third = {"alarms": [3], "zones": ["North"], "add": "1L"}
    assert check("A", classes=LADDER, rules=[third, {"zones": ["North"], "use": "Engine 1"}]) == []
    only(
        check("A", classes=LADDER, rules=[third, {"zones": ["North"], "use": "B"}]), "rule_never_matches", "rules", "1"
    )


def test_an_upgrade_makes_the_response_an_emergency_for_the_rules_of_its_alarm():
    levels = [{"level": 2, "action": "upgrade", "assignment": "2E"}]
    assist = {"name": "Assist", "assignment": "1E", "response_type": "non-emergency", "alarms": levels}
    rule = {"call_types": ["Assist"], "alarms": [2], "add": "1L"}
    assert check(call_types=[assist], rules=[rule | {"only_response": "emergency"}]) == []
    only(
        check(call_types=[assist], rules=[rule | {"only_response": "non-emergency"}]),
        "rule_never_matches",
        "rules",
        "1",
    )


OTHERS = [
    {"name": "Smoke", "assignment": "1E", "alarms": [{"level": 2, "action": "upgrade", "becomes": "Fire"}]},
    {"name": "Crash", "assignment": "A", "response_type": "non-emergency"},
]
RULES = st.fixed_dictionaries(
    {
        "priority": st.sampled_from([10, 20]),
        "call_types": st.sampled_from([[], ["Fire"], ["Crash"], ["Fire", "Smoke"]]),
        "zones": st.sampled_from([[], ["North"], ["South"]]),
        "alarms": st.lists(st.integers(1, 4), max_size=2, unique=True),
        "only_response": st.sampled_from([None, None, "emergency", "non-emergency"]),
        "use": st.sampled_from(["1L", "B"]),
    }
)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(RULES, min_size=2, max_size=5), st.booleans())
def test_the_search_agrees_with_looking_up_every_call_at_every_alarm(rules, repeats):
    sections = {"alarms": [ADD | {"repeats": repeats}], "rules": rules, "call_types": OTHERS, "classes": LADDER}
    compiled = policy(**sections)
    places = product(("Fire", "Smoke", "Crash"), ((), ("North",), ("South",)))
    cards = [look_up(compiled, replace(Facts(call_type=name, zones=zones), alarm=6)) for name, zones in places]
    found = check(**sections)

    has_tie = any("tie and disagree" in text for card in cards for text in card.warnings)
    assert any(each.code == "conflicting_rules" for each in found) == has_tie
    matched = {str(line.rule) for card in cards for line in card.trace if line.rule}
    never = {each.key for each in found if each.code == "rule_never_matches"}
    assert never == {rule.entry.key for rule in compiled.rules} - matched
