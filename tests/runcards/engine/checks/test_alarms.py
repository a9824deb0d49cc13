"""Alarms that bring nothing, call the wrong neighbours or share a name."""

from runcards.engine.fleet import Unit
from runcards.engine.resources import Catalog, Kind, Resource
from tests.support.engine.checks import UNITS, check, only
from tests.support.engine.policies import CATALOG

NOTHING = {"action": "add", "assignment": "NONE"}
TOWNS = {"EAST": "Eastham", "FAR": "Farley", "WEST": "Weston"}
WITH_TOWNS = {
    "catalog": Catalog([*CATALOG, *(Resource(Kind.AGENCY, code, name) for code, name in TOWNS.items())]),
    "units": [*UNITS, *(Unit(f"{code}{number}", "E", agency=code) for code in TOWNS for number in (1, 2))],
}


def test_an_alarm_may_be_there_only_for_a_zones_rule_to_fill():
    assert check(alarms=[NOTHING], rules=[{"zones": ["North"], "alarms": [2], "use": "1L"}]) == []


def test_an_alarm_may_only_cover_or_notify():
    assert check(alarms=[NOTHING | {"notify": ["Chief"]}]) == []
    assert check(alarms=[{"action": "add", "assignment": "1E to cover station 1"}]) == []


def test_the_alarms_that_are_left_empty_make_one_warning():
    rules = [{"zones": [zone], "alarms": [2], "use": "NONE"} for zone in ("North", "South")]
    found = check(alarms=[{"action": "add", "assignment": "1E"}], rules=rules)
    assert "Fire in North at alarm 2 and Fire in South at alarm 2." in only(found, "alarm_left_empty", "rules", "1")


def test_an_upgrade_that_a_rule_replaces_is_judged_by_the_rule():
    rules = [{"zones": ["North"], "alarms": [2], "use": "2E"}]
    found = check("1E 1L", alarms=[{"action": "upgrade", "assignment": "2E 1L"}], rules=rules)
    assert "to 2 engines leaves out 1 ladder" in only(found, "alarm_omits", "rules", "1")


def test_a_change_of_type_may_bring_an_alarm_name_twice():
    levels = [{"level": 2, "action": "upgrade", "becomes": "Fire"}]
    smoke = {"name": "Smoke", "assignment": "1E", "first_alarm_name": "Box", "alarms": levels}
    found = check("2E", alarms=[{"action": "add", "assignment": "1E", "name": "box"}], call_types=[smoke])
    assert "alarm 1 or, once it becomes Fire, alarm 3" in only(found, "ambiguous_alarm_name", "call_types", "Smoke")


def test_a_zone_with_its_own_first_alarm_may_still_get_the_other_sides_neighbours():
    second = [{"action": "add", "assignment": "1E from FAR"}]
    first = {"zones": ["North"], "use": "1E, 1E from WEST"}
    found = check("1E, 1E from EAST", alarms=second, rules=[first], **WITH_TOWNS)
    assert "Fire in North, but its alarm 2 still calls Farley" in only(found, "other_zones_neighbours", "rules", "1")

    own = {"zones": ["North"], "alarms": [2], "use": "1E from WEST"}
    assert check("1E, 1E from EAST", alarms=second, rules=[first, own], **WITH_TOWNS) == []


def test_a_neighbour_that_no_zone_claims_is_everyones():
    second = [{"action": "add", "assignment": "1E from FAR"}]
    north = {"zones": ["North"], "add": "1L"}
    assert check(alarms=second, rules=[north], **WITH_TOWNS) == []
    found = check(alarms=second, rules=[north, {"zones": ["South"], "add": "1E from FAR"}], **WITH_TOWNS)
    only(found, "other_zones_neighbours", "rules", "1")


def test_a_mayday_needs_a_unit_to_ask_for_and_an_alarm_to_strike():
    mayday = {"code": "Mayday", "assignment": "1L", "special": True, "raises_alarm": True}
    second = [{"action": "add", "assignment": "1E"}]
    assert check(alarms=second, classes=[mayday]) == []
    assert "no call type has a greater" in only(check(classes=[mayday]), "raises_no_alarm", "classes", "Mayday")
    found = check(alarms=second, classes=[mayday | {"assignment": "NONE"}])
    assert "is refused" in only(found, "raises_no_alarm", "classes", "Mayday")


def test_call_types_with_a_bare_none_are_told_once():
    others = [{"name": "Test", "assignment": "NONE"}, {"name": "Burn", "assignment": "no response"}]
    assert only(check("NONE", call_types=others), "unexplained_none", "call_types", "Fire").startswith("Fire and Test:")
