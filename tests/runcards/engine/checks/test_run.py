"""Every check but those that compare rules."""

import re

from runcards.engine.checks import Inventory, check_document
from runcards.engine.checks.titles import TITLES
from runcards.engine.document import Document
from runcards.engine.fleet import Unit
from tests.support.engine.checks import UNITS, check, only, tier
from tests.support.engine.policies import CATALOG
from tests.support.paths import ROOT


def box(name, west, east, layer="First due"):
    boundary = f"POLYGON (({west} 0, {east} 0, {east} 0.01, {west} 0.01, {west} 0))"
    return {"name": name, "layer": layer, "boundary": boundary}


def test_a_sound_policy_has_no_findings():
    assert check("1E", alarms=[{"action": "add", "assignment": "1E"}]) == []


def test_a_policy_needs_a_call_type():
    [found] = check_document(Document(), CATALOG, "UTC", Inventory(units=(), retired=(), stations=()))
    assert (found.severity, found.code) == ("error", "no_call_types")


def test_a_failing_scenario_is_an_error():
    scenarios = [{"name": name, "call_type": "Fire", "expects": name} for name in ("1E", "2E")]
    found = check("1E", scenarios=scenarios)
    assert "should get 2 engines" in only(found, "failing_scenario", "scenarios", "2E")
    assert found[0].severity == "error"


def test_a_class_is_used_if_special_nested_or_upgraded_to():
    classes = [
        {"code": "A", "assignment": "Class B + 1E", "upgrades_to": "C"},
        {"code": "B", "assignment": "1E"},
        {"code": "C", "assignment": "3E"},
        {"code": "RIT", "assignment": "1L", "special": True},
        {"code": "Z", "assignment": "2E"},
    ]
    only(check("A", classes=classes), "unused_class", "classes", "Z")


def test_two_spellings_of_an_address_are_one_site():
    sites = [{"name": "Inn", "address": "5 N 13th St"}, {"name": "Motel", "address": "5 North Thirteenth Street"}]
    found = check(sites=[*sites, {"name": "Mill", "address": "5 S 13th St"}])
    assert "“Inn” and “Motel”" in only(found, "duplicate_site", "sites", "Motel, 5 North Thirteenth Street")


def test_an_address_that_calls_cannot_match_is_reported():
    assert "no call will" in only(check(sites=[{"name": "A", "address": "?"}]), "unmatched_address", "sites", "A, ?")
    assert "same words" in check(sites=[{"name": "A", "address": "Behind the mill"}])[0].message


def test_zones_overlap_by_area_and_within_a_layer():
    zones = [box("A", 0, 0.01), box("B", 0.009999999, 0.02), box("C", 0.015, 0.03), box("Road", 0, 0.03, "Roads")]
    assert "C overlaps B (about 153 acres)" in only(check(zones=zones), "overlapping_zones", "zones", "C")


def test_a_missing_station_is_told_once():
    zones = [{"name": name, "station_order": ["1", "9"]} for name in "AB"]
    assert "“9”, but it is ranked in A and B" in only(check(zones=zones), "unknown_station", "zones", "A")


def test_an_upgrade_that_omits_a_unit_is_told_once_for_all_call_types():
    classes = [{"code": "A", "assignment": "1E 1L", "upgrades_to": "B"}, {"code": "B", "assignment": "2E"}]
    found = check("A", classes=classes, call_types=[{"name": "Smoke", "assignment": "A"}])
    assert "from Class A to Class B leaves out 1 ladder" in only(found, "alarm_omits", "classes", "B")


def test_an_alarm_may_add_nothing_to_a_card_that_a_rule_has_raised():
    found = check("1E", alarms=[{"action": "upgrade", "assignment": "2E"}], rules=[{"zones": ["North"], "use": "2E"}])
    assert "Fire in North: alarm 2" in only(found, "alarm_adds_nothing", "call_types", "Fire")


def test_a_card_may_be_unfillable_only_when_two_rules_meet():
    rules = [{"zones": ["North"], "add": "1E"}, {"modes": ["Storm"], "add": "1E"}]
    message = only(check("2E", rules=rules), "unfillable_card", "call_types", "Fire")
    assert "short of 1 engine for Fire in North in Storm mode" in message
    assert check("2E", rules=[rules[0], {"zones": ["South"], "add": "1E"}]) == []


def test_optional_units_count_where_a_zone_requires_them():
    assert check("1E (1R)") == []
    assert "for Fire in Far" in check("1E (1R)", zones=[{"name": "Far", "requires_optional": True}])[0].message


def test_a_quint_fills_one_place():
    only(
        check("1E 1L", units=[Unit("Q1", "L", also_serves_as=frozenset("E"))]), "unfillable_card", "call_types", "Fire"
    )


def test_a_greater_alarm_beyond_the_fleet_needs_aid():
    found = check("1E", alarms=[{"action": "add", "assignment": "2E"}] * 3)
    assert "From alarm 3: Fire." in only(found, "alarm_needs_aid", "call_types", "Fire")


def test_a_search_that_was_cut_short_says_so():
    modes = [{"name": f"Mode {number}"} for number in range(9)]
    rules = [{"modes": [mode["name"]], "add": "1E"} for mode in modes]
    units = [Unit(f"E{number}", "E") for number in range(10)]
    only(check(modes=modes, rules=rules, units=units), "too_many_cards", "call_types", "Fire")


def test_a_retired_unit_is_reported_at_the_row_that_names_it():
    found = check("A", classes=[{"code": "A", "assignment": "Engine 1"}], units=UNITS[1:], retired={"E1"})
    assert only(found, "retired_unit", "classes", "A") == "Engine 1 is retired, but is named in Class A."


def test_a_tier_must_add_up_and_meet_the_crew_minimum():
    crews = [{"resource": "E", "minimum": 3}]
    assert "add up to 6" in only(check(crews=crews, tiers=[tier(7, 3, 3)]), "tier_total", "tiers", "7")
    assert "E1 has 2 (minimum 3)" in only(check(crews=crews, tiers=[tier(5, 2, 3)]), "crew_below_minimum", "tiers", "5")
    assert check(crews=crews, tiers=[tier(3, 0, 3)]) == []


def test_a_benchmark_names_only_the_tiers_that_miss_it():
    house = {"name": "House", "assignment": "1E 1L", "benchmark": 8}
    found = check(call_types=[house], tiers=[tier(6, 3, 3), tier(7, 4, 3), tier(8, 4, 4)])
    message = only(found, "below_benchmark", "call_types", "House")
    assert "6 people at 6 on duty; 7 people at 7 on duty. The benchmark is 8." in message


def test_a_draft_that_cannot_be_run_is_still_checked():
    found = check(
        "9E",
        call_types=[{"name": "Broken", "assignment": "1 Zeppelin"}],
        rules=[{"call_types": ["Fire"], "site_tags": ["school"], "use": use} for use in ("1E", "2E")],
        sites=[{"name": name, "address": "1 Oak St", "tags": ["School"]} for name in "AB"],
    )
    assert [each.code for each in found] == [
        "unknown_resource",
        "conflicting_rules",
        "unfillable_card",
        "duplicate_site",
    ]


def test_the_manual_lists_every_code():
    rows = [line for line in (ROOT / "docs/chiefs/checks.md").read_text().splitlines() if line[:3] == "| `"]
    assert {code for row in rows for code in re.findall(r"`(\w+)`", row.split("|")[1])} == set(TITLES)
