"""Running orders, and places that say more, against the fleet."""

from dataclasses import replace

import pytest

from benchmarks.county import SHAPES, county
from runcards.engine.checks import Inventory, check_document, trials
from runcards.engine.fleet import Point, Unit
from runcards.engine.resources import Catalog, Kind, Resource
from runcards.loading import read_example
from tests.support.engine.checks import check, only
from tests.support.engine.policies import CATALOG

# Station 2 is about 7 miles north of Station 1.
FLEET = [
    Unit("E1", "E", "Engine 1", station="1", quarters=Point(0.005, 0.005)),
    Unit("L5", "L", "Ladder 5", station="1", quarters=Point(0.005, 0.005), equipment=frozenset({"GAS"})),
    Unit("E2", "E", "Engine 2", station="2", quarters=Point(0.11, 0.005)),
    Unit("E9", "E", "Engine 9", agency="AID"),
]
NAMED = Catalog([*CATALOG, *(Resource(Kind.UNIT, code, f"Engine {code[1]}", types=("E",)) for code in ("E2", "E9"))])
AROUND_STATION_1 = "POLYGON ((0 0, 0.01 0, 0.01 0.01, 0 0.01, 0 0))"


def found(*args, units=FLEET, **sections):
    return check(*args, units=units, catalog=NAMED, **sections)


def box(name, *engines, **more):
    return {"name": name, "running_order": {"E": list(engines)} if engines else {}, **more}


def test_a_running_order_lets_its_outside_units_fill_the_card():
    zones = [box("Box 1", "E1", "E9"), box("Box 2", "E9")]
    message = only(found("3E", zones=zones), "needs_running_order", "call_types", "Fire")
    assert "in no such zone, Fire would be short of 1 engine" in message
    assert found("2E", alarms=[{"action": "add", "assignment": "1E"}], zones=zones) == []


def test_the_boxes_that_stay_short_are_named_in_one_warning():
    zones = [box("Box 1", "E1", "E9"), box("Box 2", "E1"), box("Box 3")]
    message = only(found("3E", zones=zones), "unfillable_card", "call_types", "Fire")
    assert "short of 1 engine for Fire in Box 2 (also in Box 3)." in message


def test_a_running_order_may_send_the_only_unit_that_could_cover():
    findings = found("1E, 1E to cover station 1", zones=[box("Box 1", "E1", "E2"), box("Box 2", "E2", "E1")])
    assert "1 engine to cover Station 1 for Fire in Box 2." in only(findings, "unfillable_card", "call_types", "Fire")


def test_a_rule_for_several_boxes_is_tried_in_each():
    zones = [box("Box 1", "E9"), box("Box 2", "E1"), box("Box 3", "E1")]
    findings = found(zones=zones, rules=[{"zones": ["Box 1", "Box 2"], "use": "3E"}])
    assert only(findings, "unfillable_card", "call_types", "Fire").endswith("for Fire in Box 2.")


@pytest.mark.parametrize(
    ("card", "short"),
    [
        ("2E, 1E from AID", ""),
        ("2E from AID", "1 engine from Neighbouring department"),
        ("1L carrying GAS", ""),
        ("2FC from different stations", ""),
        ("3FC from different stations", "1 fire company from a different station"),
        ("1MED else 2E", ""),
        ("1MED else 3E", "1 medic"),
        ("1E, 1MED within 5 min", ""),
        ("1E, 1E to cover station 1", ""),
        ("2E, 1E to cover station 1", "1 engine to cover Station 1"),
    ],
)
def test_a_card_is_filled_as_dispatch_fills_it(card, short):
    expected = f"With every unit available, the fleet is short of {short} for Fire."
    assert [each.message for each in found(card)] == ([expected] if short else [])


@pytest.mark.parametrize("card", ["1E from station 7 else 1E", "1E, 1L to cover station 7"])
def test_a_place_may_name_a_station_that_does_not_exist(card):
    assert "“7”, but it is named in Fire" in only(found(card), "unknown_station", "call_types", "Fire")


def test_a_choice_may_name_a_source_that_has_no_such_unit():
    message = only(found("1L from AID else 1L"), "no_such_unit", "call_types", "Fire")
    assert "1 ladder from Neighbouring department" in message


def test_a_covered_station_needs_a_unit_to_give_its_position():
    only(found("1E, 1L to cover station 2", units=FLEET[:2]), "cover_without_position", "call_types", "Fire")


def test_a_retired_unit_is_found_in_a_choice_and_a_running_order():
    findings = found("1L else Engine 1", zones=[box("Box 1", "E1")], units=FLEET[1:], retired={"E1"})
    assert "in Fire and the running order of Box 1" in only(findings, "retired_unit", "call_types", "Fire")


def test_a_running_order_may_list_the_wrong_type_or_not_be_followed():
    findings = found(zones=[box("Box 1", "L5"), box("Box 2", "E1", "L5")])
    assert "Ladder 5 is listed under Engine" in only(findings, "wrong_type_in_order", "zones", "Box 1")
    findings = found(zones=[box("Box 1", "E1", ranking="proximity")])
    assert "ranks by proximity" in only(findings, "running_order_unused", "zones", "Box 1")


def test_a_first_due_house_may_be_far_while_another_is_close():
    def around_station_1(*engines, **more):
        return found(zones=[box("Box 1", *engines, boundary=AROUND_STATION_1, **more)])

    message = only(around_station_1(station_order=["2", "1"]), "far_first_due", "zones", "Box 1")
    assert (
        message
        == "Station 2 is first in the station order of Box 1, but is 6.9 miles outside it. Station 1 is inside it."
    )
    assert "Engine 2 is first in the running order" in only(around_station_1("E2"), "far_first_due", "zones", "Box 1")
    assert around_station_1("E1", "E2", station_order=["1", "2"]) == []


def check_file(file):
    inventory = Inventory(units=file.engine_units(), retired=(), stations={each.number for each in file.stations})
    return check_document(file.policy, file.catalog(), "UTC", inventory, maps=file.map_source())


@pytest.mark.parametrize("shape", SHAPES)
def test_a_county_is_sound_and_takes_a_few_trials_for_each_box(shape, monkeypatch):
    tried, select = [], trials.select_from
    monkeypatch.setattr(trials, "select_from", lambda *args, **more: tried.append(args) or select(*args, **more))
    assert check_file(county(25, shape)) == []
    assert len(tried) <= 3 * 25


def test_a_large_fleet_is_still_found_short():
    file = county(4, "rules")
    first, *others = file.policy.rules
    rules = (replace(first, use="5E from TPB"), *others)
    [finding] = check_file(replace(file, policy=replace(file.policy, rules=rules)))
    assert "short of 1 engine from Town PB for Structure Fire in Box 1." in finding.message


def test_a_cover_that_the_running_order_leaves_free_is_not_short_of_a_crew():
    # Its only findings are from its streets, which run on to its neighbours and contradict a few of its orders.
    codes = {finding.code for finding in check_file(read_example("thimble"))}
    assert codes == {"streets_in_no_zone", "first_due_slower", "order_slower"}
