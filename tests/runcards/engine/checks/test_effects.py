"""Additions, removals and replacements that do not do what they say."""

from tests.support.engine.checks import check, only

UPGRADE = [{"action": "upgrade", "assignment": "2E 1L"}]
LADDER_IN_NORTH = {"zones": ["North"], "add": "1L"}


def test_an_upgrade_swallows_an_added_unit_that_it_asks_for_itself():
    message = only(check(alarms=UPGRADE, rules=[LADDER_IN_NORTH]), "upgrade_swallows", "rules", "1")
    assert "adds 1 ladder to Fire in North, but the upgrade to 2 engines and 1 ladder" in message


def test_an_addition_that_stays_on_top_is_not_swallowed():
    assert check(alarms=UPGRADE, rules=[{"zones": ["North"], "add": "1MED"}]) == []
    assert (
        check("1E", alarms=[{"action": "upgrade", "assignment": "2E"}], rules=[{"alarms": [1, 2], "add": "1E"}]) == []
    )


def test_a_removal_must_find_something_on_some_card():
    rule = {"modes": ["Storm"], "remove": "1L"}
    assert "Fire in Storm mode gets 1 engine either way" in check(rules=[rule])[0].message
    assert check(rules=[rule, LADDER_IN_NORTH]) == []
    assert check(alarms=[{"action": "add", "assignment": "1E 1L"}], rules=[rule]) == []


def test_a_removal_may_find_only_what_an_earlier_call_type_sent():
    smoke = {"name": "Smoke", "assignment": "1L", "alarms": [{"level": 2, "action": "upgrade", "becomes": "Fire"}]}
    found = check(call_types=[smoke], rules=[{"call_types": ["Fire"], "remove": "1L"}])
    assert "nothing_to_remove" not in [each.code for each in found]


def test_a_removal_may_empty_a_card():
    found = check(rules=[{"zones": ["North"], "remove": "1E"}])
    assert "all that Fire in North would get (1 engine)" in only(found, "removal_empties_card", "rules", "1")


def test_a_removal_thins_an_upgrade_unless_it_lists_its_alarms():
    rule = {"zones": ["North"], "remove": "1L"}
    found = check("1E 1L", alarms=UPGRADE, rules=[rule])
    assert "takes 1 ladder from the upgrade of Fire in North" in only(found, "removal_thins_upgrade", "rules", "1")
    assert check("1E 1L", alarms=UPGRADE, rules=[rule | {"alarms": [1]}]) == []


def test_only_a_named_unit_is_replaced():
    found = check(rules=[{"include": "1L", "replaced_by": "1E"}])
    assert "Include “1L else 1E” instead" in only(found, "replacement_ignored", "rules", "1")
    assert check(rules=[{"include": "L5", "replaced_by": "1E"}]) == []
