from datetime import timedelta

import pytest

from runcards.engine.cards.lookup import cards_by_alarm
from tests.support.engine.policies import MONDAY_MORNING, card, facts, policy, required
from tests.support.examples.calls import needs

OPTIONAL_IN_NORTH = [{"name": "North", "requires_optional": True}]


def test_a_rule_needs_all_its_conditions_and_any_name_of_each():
    ours = policy(rules=[{"zones": ["North", "South"], "modes": ["Storm"], "use": "2L"}])
    assert required(ours, zones=["South"], modes=["Storm"]) == needs("2L")
    assert required(ours, zones=["South"]) == required(ours, modes=["Storm"]) == needs("E")


@pytest.mark.parametrize(("minutes", "expected"), [(-181, "E"), (-180, "L"), (419, "L"), (420, "E")])
def test_hours_are_local_and_their_end_does_not_count(minutes, expected):
    ours = policy(rules=[{"hours": "Mon-Fri 07:00-17:00", "use": "1L"}])
    assert required(ours, at=MONDAY_MORNING + timedelta(minutes=minutes)) == needs(expected)


def test_the_highest_priority_gives_the_assignment_and_every_addition_applies():
    ours = policy(rules=[{"use": "1L"}, {"use": "2E", "priority": 20}, {"add": "1R"}, {"add": "1R GAS"}])
    assert required(ours) == needs("2E 2R GAS")
    assert [(step.rule, step.applied) for step in card(ours).trace[:3]] == [(None, False), (2, True), (1, False)]
    assert not card(ours).warnings


def test_a_tie_is_never_broken_silently():
    assert card(policy(rules=[{"use": "1L"}, {"use": "2E"}])).warnings == (
        "Rules 1 and 2 tie and disagree. Rule 1 was used.",
    )
    assert not card(policy(rules=[{"use": "1L 1E"}, {"use": "1E 1L"}])).warnings


def test_an_outranked_rule_that_still_adds_is_shown_as_applied_with_its_note():
    ours = policy(rules=[{"use": "1L", "add": "1R", "note": "Bring rope."}, {"use": "2E", "priority": 20}])
    assert required(ours) == needs("2E R")
    assert card(ours).trace[-1].applied
    assert card(ours).notes == ("Bring rope.",)


def test_a_rule_that_wins_the_assignment_says_so_when_it_loses_the_response_type():
    rules = [{"use": "1L", "response_type": "non-emergency"}, {"response_type": "emergency", "priority": 20}]
    ours = card(policy(rules=rules))
    assert ours.response_type == "emergency"
    assert ours.trace[-1].text.endswith("Its response type gives way to rule 2")


def test_a_rule_for_emergencies_follows_the_response_type_that_rules_set():
    rules = [
        {"modes": ["Storm"], "response_type": "non-emergency"},
        {"only_response": "emergency", "notify": ["Police"], "automatic_aid": ["aid"]},
        {"notify": ["Police", "Chief"], "priority": 5},
    ]
    calm, storm = card(policy(rules=rules)), card(policy(rules=rules), modes=["Storm"])
    assert [(each.who, each.rule) for each in calm.notify] == [("Chief", 3), ("Police", 2)]
    assert calm.automatic_aid == {"AID"}
    assert storm.automatic_aid == set()
    assert storm.response_type == "non-emergency"


@pytest.mark.parametrize(
    ("assignment", "include", "in_place_of", "expected"),
    [
        ("3E 1L", "E1, L5", "E", "E E1 L5 L"),
        ("1E", "E1, L5", "E", "E1 L5"),
        ("1MED", "L5", "E", "MED L5"),
        ("2E", "AID", "E", "E AID"),
        ("1FC 1E", "L5", "E", "FC L5"),
        ("1E L5", "L5", "E", "E L5"),
        ("1E 1L", "2E", "", "2E L"),
        ("1FC", "1E", "", "E"),
        ("1E", "1FC", "", "E"),
        ("1FC", "1E or 1R", "", "E"),
        ("1E (1MED)", "(1MED)", "", "E MED?"),
    ],
)
def test_included_resources_take_places_or_are_added(assignment, include, in_place_of, expected):
    assert required(policy(assignment, rules=[{"include": include, "in_place_of": in_place_of}])) == needs(expected)


def test_named_units_take_the_places_that_another_rule_includes():
    ours = policy("1MED", rules=[{"include": "L5", "in_place_of": "E"}, {"include": "2E"}])
    assert required(ours) == needs("MED E L5")


@pytest.mark.parametrize(
    ("first", "action", "second", "expected"),
    [
        ("1E 1R", "upgrade", "3E 1L", "3E L R"),
        ("2FC", "upgrade", "1E 1L", "E L"),
        ("1L", "upgrade", "2FC", "L FC"),
        ("L5", "upgrade", "2L", "L5 L"),
        ("1MED", "upgrade", "1E (1MED)", "E MED"),
        ("1E 1R", "add", "3E 1L", "4E L R"),
        ("ALL", "add", "ALL", "ALL"),
    ],
)
def test_an_upgrade_releases_nothing_and_an_addition_adds(first, action, second, expected):
    assert required(policy(first, alarms=[{"action": action, "assignment": second}]), alarm=2) == needs(expected)


def test_a_level_includes_those_below_and_one_above_the_last_is_explained():
    ours = policy(alarms=[{"action": "add", "assignment": "1L"}, {"action": "add", "assignment": "1R"}])
    assert required(ours, alarm=3) == required(ours, alarm=9) == needs("E L R")
    assert card(ours, alarm=9).warnings == ("Fire has no alarm 9. Its last, alarm 3, was used.",)


def test_a_call_that_becomes_another_type_takes_its_rules_and_later_alarms():
    bell = {"name": "Bell", "assignment": "1R", "response_type": "non-emergency"}
    ours = policy(
        "2E",
        alarms=[{"action": "add", "assignment": "2E"}],
        call_types=[bell | {"alarms": [{"level": 2, "action": "upgrade", "becomes": "fire"}]}],
        rules=[{"call_types": ["Fire"], "add": "1L"}, {"add": "1MED"}],
    )
    assert required(ours, "Bell", alarm=2) == needs("2E L R MED")
    assert required(ours, "Bell", alarm=3) == needs("4E L R MED")
    levels = [(each.call_type, each.response_type) for each in cards_by_alarm(ours, facts(ours, "Bell"))]
    assert levels == [("Bell", "non-emergency"), ("Fire", "emergency"), ("Fire", "emergency")]


def test_greater_alarms_climb_from_the_class_that_the_call_has():
    classes = [
        {"code": "A", "assignment": "1E", "upgrades_to": "B"},
        {"code": "B", "assignment": "2E 1R", "upgrades_to": "C"},
        {"code": "C", "assignment": "4E"},
    ]
    ours = policy("A", classes=classes, rules=[{"conditions": ["exposures"], "use": "B"}])
    assert required(ours, alarm=2) == needs("2E R")
    assert required(ours, alarm=2, conditions=["exposures"]) == needs("4E R")


def test_optional_units_are_required_only_in_zones_that_say_so():
    ours = policy("1E (1MED)", zones=OPTIONAL_IN_NORTH)
    assert (required(ours), required(ours, zones=["North"])) == (needs("E MED?"), needs("E MED"))


def test_an_optional_unit_that_a_zone_requires_is_not_sent_twice():
    included = policy("(1MED)", zones=OPTIONAL_IN_NORTH, rules=[{"include": "1MED"}])
    upgraded = policy("1FC", zones=OPTIONAL_IN_NORTH, alarms=[{"action": "upgrade", "assignment": "(1E)"}])
    assert required(included, zones=["North"]) == needs("MED")
    assert required(upgraded, zones=["North"], alarm=2) == needs("E")
