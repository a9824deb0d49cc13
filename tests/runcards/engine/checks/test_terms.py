"""Tags and modes that change nothing, and hazard sites that get less."""

import pytest

from tests.support.engine.checks import check, only

SCHOOL = {"name": "Oak School", "address": "1 Oak St", "tags": ["school"]}
AT_SCHOOL = {"site_tags": ["school"], "use": "2E", "priority": 20}
IN_NORTH = {"zones": ["North"], "use": "3E"}


def test_a_sites_rule_may_outrank_a_zones_larger_card():
    message = only(check(sites=[SCHOOL], rules=[AT_SCHOOL, IN_NORTH]), "site_gets_less", "rules", "1")
    assert "Fire in North at Oak School (tagged school) gets 2 engines, where an ordinary address gets 3" in message


def test_a_site_in_another_zone_does_not_lose_that_card():
    assert check(sites=[SCHOOL | {"zones": ["South"]}], rules=[AT_SCHOOL, IN_NORTH]) == []


def test_a_card_of_other_units_is_not_less():
    assert check("2E", sites=[SCHOOL], rules=[AT_SCHOOL | {"use": "1E 1L"}]) == []


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ({"site_tags": ["school"], "remove": "1E", "hours": "Tue"}, "Fire on Tuesday at 00:00 at Oak School"),
        ({"site_tags": ["school"], "alarms": [2], "use": "1MED"}, "at alarm 2, where an ordinary address"),
        ({"site_tags": ["school"], "response_type": "non-emergency"}, "is non-emergency"),
        ({"unless": {"site_tags": ["school"]}, "add": "1MED"}, "gets 2 engines, where"),
    ],
)
def test_a_site_may_get_less_by_any_effect_or_as_an_exception(rule, words):
    found = check("2E", alarms=[{"action": "add", "assignment": "1E 1L"}], sites=[SCHOOL], rules=[rule])
    assert words in only(found, "site_gets_less", "rules", "1")


def test_a_tag_or_mode_that_no_rule_names_changes_nothing():
    assert "a call at Oak School" in only(check(sites=[SCHOOL]), "tag_changes_nothing", "site_tags", "school")
    only(check(modes=[{"name": "Flood"}]), "mode_changes_nothing", "modes", "Flood")


def test_a_mode_whose_rule_gives_the_usual_card_changes_nothing():
    rule = {"modes": ["Storm"], "use": "1E", "priority": 20}
    assert "Storm mode gets 1 engine either way" in only(check(rules=[rule]), "mode_changes_nothing", "modes", "Storm")
    assert check(rules=[rule, IN_NORTH]) == []


@pytest.mark.parametrize(
    "rules",
    [
        [{"modes": ["Storm"], "notify": ["Chief"]}],
        [{"unless": {"modes": ["Storm"]}, "add": "1L"}],
        [
            {"modes": ["Storm"], "response_type": "emergency", "priority": 20},
            {"hours": "Tue", "response_type": "non-emergency"},
        ],
    ],
)
def test_a_mode_may_matter_in_a_small_way(rules):
    assert check(rules=rules) == []


def test_only_the_lowest_mode_of_a_group_may_be_there_to_end_the_others():
    modes = [{"name": name, "group": "Danger"} for name in ("Low", "High", "Extreme")]
    only(check(modes=modes, rules=[{"modes": ["High"], "add": "1L"}]), "mode_changes_nothing", "modes", "Extreme")
