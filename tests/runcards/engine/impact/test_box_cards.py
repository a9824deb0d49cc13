"""What an approver is told of changes to places that say more, to card order and to alarms."""

import pytest

from runcards.engine.impact import impact
from tests.support.engine.policies import policy

BOX = {"action": "add", "assignment": "1L", "name": "Box"}
THIRD = {"action": "add", "assignment": "1R"}
LADDER = [{"code": "A", "assignment": "1E", "upgrades_to": "B"}, {"code": "B", "assignment": "3E"}]


def said(before, after):
    return [str(line) for line in impact(before, after).lines]


@pytest.mark.parametrize(
    ("before", "after", "text", "reduces"),
    [
        ("1E", "1E within 8 min", "gets 1 engine within 8 minutes instead of 1 engine", True),
        ("1E within 8 min", "1E within 6 min", "within 6 minutes instead of 1 engine within 8 minutes", True),
        ("1E within 8 min", "1E", "gets 1 engine instead of 1 engine within 8 minutes", False),
        ("1E", "1E from AID", "gets 1 engine from Neighbouring department instead of 1 engine", False),
        ("1E from station 1", "1E from station 2", "from Station 2 instead of 1 engine from Station 1", True),
        ("1L", "1L as RIT", "gets 1 ladder as RIT instead of 1 ladder", False),
        ("1L as RIT", "1L", "gets 1 ladder instead of 1 ladder as RIT", True),
        ("1E", "1E non-emergency", "gets 1 engine responding non-emergency instead of 1 engine", True),
        ("1E non-emergency", "1E", "gets 1 engine instead of 1 engine responding non-emergency", False),
        ("1R carrying GAS", "1R", "gets 1 rescue instead of 1 rescue carrying the Gas monitor", True),
        ("2E from different stations", "2E", "instead of 2 engines from different stations", True),
        ("1MED", "1MED else 1R", "gets 1 medic, or else 1 rescue, instead of 1 medic", False),
        ("1MED else 1R", "1MED", "gets 1 medic instead of 1 medic, or else 1 rescue", True),
        ("1E from AID else 1E", "1E from AID", "instead of 1 engine from Neighbouring department, or else 1", True),
        ("1MED else 1R", "1R else 1MED", "gets 1 rescue, or else 1 medic, instead of 1 medic, or else 1 rescue", True),
        ("1MED else 1R with 1E", "1MED else 1R else 1E", "or else 1 rescue, or else 1 engine, instead of", True),
        ("1E", "1E, 1L to cover station 1", ": moves up 1 ladder to cover Station 1.", False),
        ("1E, 1L to cover station 1", "1E", ": no longer moves up 1 ladder to cover Station 1.", True),
        ("1E 1L", "1E, 1L to cover station 1", ": loses 1 ladder; moves up 1 ladder to cover Station 1.", True),
        ("L5, E1", "E1, L5", ": changes the order to Engine 1, then Ladder 5 (it was Ladder 5, then Engine 1).", False),
        ("2E 1L 1R", "2E 1R 1L 1MED", ": gains 1 medic; changes the order to 1 rescue, then 1 ladder (it was", False),
        ("1E 1L 1E", "1L 1E", ": loses 1 engine.", True),
        ("NONE", "NONE (dispatcher's choice)", ": is marked “dispatcher's choice”.", False),
        ("NONE (dispatcher's choice)", "NONE (no response)", "“no response”, not “dispatcher's choice”.", True),
    ],
)
def test_a_changed_place_is_worded_and_is_a_reduction_if_less_is_sure_to_come(before, after, text, reduces):
    [line] = impact(policy(before), policy(after)).lines
    assert text in str(line)
    assert line.reduces == reduces


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("1E to cover station 1, 1L", "1L, 1E to cover station 1"),
        ("1E from station 1 or station 2", "1E from station 2 or station 1"),
    ],
)
def test_a_card_that_is_filled_in_the_same_way_is_no_change(before, after):
    assert not impact(policy(before), policy(after))


def test_a_fallback_with_a_smaller_crew_is_no_reduction():
    crews = [{"resource": "E", "minimum": 4}, {"resource": "R", "minimum": 2}]
    [line] = impact(policy("1E", crews=crews), policy("1E else 1R", crews=crews)).lines
    assert not line.reduces


def test_a_rule_for_one_alarm_changes_that_alarm_and_the_later_ones():
    rule = {"zones": ["North"], "alarms": [2], "use": "2L"}
    assert said(policy(alarms=[BOX, THIRD]), policy(alarms=[BOX, THIRD], rules=[rule])) == [
        "Fire in North. At alarms 2 (Box) and 3: gains 1 ladder."
    ]


def test_a_rule_for_the_second_alarm_does_not_hide_a_change_to_one_for_the_first():
    second = {"priority": 20, "alarms": [2], "use": "1R"}
    before, after = (policy(alarms=[BOX], rules=[second, {"alarms": [1], "use": use}]) for use in ("2E", "3E"))
    assert said(before, after) == ["Fire anywhere, at any hour, in any mode. At every alarm: gains 1 engine."]


def test_starting_at_a_greater_alarm_changes_only_the_alarms_below_it():
    usual, early = (policy(alarms=[BOX], rules=rules) for rules in ([], [{"modes": ["Storm"], "start_at_alarm": 2}]))
    assert said(usual, early) == ["Fire in Storm mode. At alarm 1: starts at alarm 2; gains 1 ladder."]
    assert said(early, usual) == ["Fire in Storm mode. At alarm 1: no longer starts at alarm 2; loses 1 ladder."]


def test_a_removal_is_told_only_where_it_takes_something():
    rules = [{"zones": ["North"], "add": "1L"}]
    after = policy(rules=[*rules, {"modes": ["Storm"], "remove": "1L"}])
    assert said(policy(rules=rules), after) == ["Fire in North, in Storm mode. At every alarm: loses 1 ladder."]


def test_an_alarm_that_stops_repeating_is_a_reduction():
    [line] = impact(policy(alarms=[BOX | {"repeats": True}]), policy(alarms=[BOX])).lines
    assert line.reduces
    assert str(line).endswith("3: can no longer go past alarm 2; loses 1 ladder; and so on at each further alarm.")


def test_spelling_out_a_repeat_changes_nothing():
    again = THIRD | {"repeats": True}
    assert not impact(policy(alarms=[again]), policy(alarms=[THIRD, again]))


def test_a_repeat_is_followed_until_a_removal_no_longer_hides_the_change():
    alarms = [THIRD | {"repeats": True}]
    [line] = said(*(policy(alarms=alarms, rules=[{"remove": units}]) for units in ("3R", "4R")))
    assert line.endswith("From alarm 5 on: loses 1 rescue.")


def test_a_change_before_a_repeat_holds_from_then_on():
    before, after = (policy(alarms=[BOX | {"assignment": units}, THIRD | {"repeats": True}]) for units in ("1L", "2L"))
    assert said(before, after)[0].endswith("From alarm 2 (Box) on: gains 1 ladder.")


def test_whom_an_alarm_tells_is_news_only_where_no_rule_told_them():
    rules = [{"modes": ["Storm"], "notify": ["Chief"]}]
    assert said(policy(alarms=[BOX], rules=rules), policy(alarms=[BOX | {"notify": ["Chief"]}], rules=rules)) == [
        "Fire not in Storm mode. At alarm 2 (Box): notifies Chief."
    ]


def test_a_call_under_a_use_rule_is_changed_by_the_call_types_class_ladder():
    rules = [{"use": "2E"}]
    after = policy("Class A", classes=[LADDER[0], LADDER[1] | {"assignment": "4E"}], rules=rules)
    assert said(policy("Class A", classes=LADDER, rules=rules), after)[0].endswith("At alarm 2: gains 1 engine.")


def test_many_boxes_are_each_told_once_and_alike_ones_together():
    zones = [{"name": f"Box {number}"} for number in range(60)]

    def boxes(*seconds):
        rules = [
            {"zones": [zone["name"]], "alarms": [2], "use": seconds[n % len(seconds)]} for n, zone in enumerate(zones)
        ]
        return policy(alarms=[BOX], zones=zones, rules=rules)

    assert said(boxes("2L"), boxes("1L", "2L", "2L 1R")) == [
        "Fire in 20 zones. At alarm 2 (Box): loses 1 ladder.",
        "Fire in 20 zones. At alarm 2 (Box): gains 1 rescue.",
    ]
