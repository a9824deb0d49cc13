"""The checks that use a street map, on Fordham. A block is 0.691 miles, and 0.01 degrees east is 0.489."""

import re
from dataclasses import replace

import shapely

from runcards.engine.checks import Inventory, check_document, check_policy, ground
from runcards.engine.checks.ground import positions
from runcards.engine.document import CallType, Rule, Scenario, Site, StationStandard, Zone
from runcards.engine.findings import Severity
from runcards.engine.fleet import Point, Unit
from runcards.engine.policy import compile_policy
from runcards.engine.streets.centerlines import Centerlines, Segment
from runcards.engine.streets.sources import holding, no_maps
from tests.support.streets import fordham_file, river_segments

RIVER, MIDWAY = -95.0075, -94.995


def zone(name, west, east, *order, south=44.99, north=45.05, **more):
    return Zone(name=name, boundary=shapely.box(west, south, east, north).wkt, station_order=order, **more)


def banks(border=RIVER):
    return zone("West", -95.03, border, "1", "2"), zone("East", border, -94.97, "2", "1")


def found(segments=None, more_units=(), maps=None, **sections):
    """Return each finding's message by its code."""
    file, held = fordham_file(streets=segments and Centerlines.of(segments))
    inventory = Inventory(units=[*file.engine_units(), *more_units], retired=(), stations={"1", "2", "3"})
    document = replace(file.policy, **sections)
    findings = check_document(document, file.catalog(), "UTC", inventory, maps or holding(*held))
    by_code = {finding.code: finding.message for finding in findings}
    assert len(by_code) == len(findings)
    return by_code


def third_station(latitude, longitude, kind="E"):
    return [Unit(f"{kind}3", kind, station="3", quarters=Point(latitude, longitude))]


def test_a_border_drawn_as_the_crow_flies_is_contradicted():
    # Station 2 leads by a minute on 1.98 miles of Cove Ave, on 0.489 each of 1st to 3rd St, and on 0.40 of 4th St.
    message = found(zones=banks(MIDWAY))["first_due_slower"]
    assert re.match(r"Station 1 is first due in West, but Station 2 reaches 3\.[89] of its 13\.4 miles", message)
    assert "(by up to 9.3 minutes): Cove Ave, " in message


def test_turnout_counts():
    # Station 1 leads at the bridge's east end by 0.98 miles, or 100 s, which a slower turnout cancels.
    assert set(found(zones=banks())) == {"first_due_slower"}
    assert found(zones=banks(), stations=(StationStandard(station="1", turnout_seconds=120),)) == {}


def test_a_house_with_no_engine_is_not_held_up_as_first_due():
    west = zone("West", -95.03, RIVER, "1")
    assert "first_due_slower" not in found(zones=(west,), more_units=third_station(45.04, -95.02, "MED"))
    assert "Station 3 reaches" in found(zones=(west,), more_units=third_station(45.04, -95.02))["first_due_slower"]


def test_a_later_place_in_an_order_may_be_contradicted():
    west = zone("West", -95.03, RIVER, "1", "2", "3", north=45.015)
    message = found(zones=(west,), more_units=third_station(45.04, -95.02))["order_slower"]
    assert message.startswith("Station 2 is ahead of Station 3 in the station order of West.")
    west = replace(west, station_order=("1",), running_order={"E": ("E1", "E2")})
    message = found(zones=(west,), more_units=third_station(45.04, -95.02))["order_slower"]
    assert message.startswith("Engine 2 is ahead of E3 in the Engine order of West.")
    unused = replace(west, ranking="proximity")
    assert "order_slower" not in found(zones=(unused,), more_units=third_station(45.04, -95.02))


def test_a_first_due_station_may_be_near_as_the_crow_flies_and_far_by_road():
    # From Station 1 it is 3.01 miles to the head of Cove Ave, and 2.42 more down to the zone.
    findings = found(zones=(zone("Quay", -95.006, -95.004, "1", north=45.005),))
    assert list(findings) == ["far_first_due"]
    assert "is 9.3 minutes' drive outside it. Station 2 is 2.0 minutes' drive" in findings["far_first_due"]


def test_streets_in_no_zone_are_counted_unless_a_zone_takes_them_or_the_layer_is_a_small_one():
    short = zone("Most", -95.015, -94.97)
    # Acre Ave, and half of the five streets between it and Bay Ave: 2.76 + 5 * 0.244.
    assert found(zones=(short,))["streets_in_no_zone"].startswith("4.0 of the map's 19.")
    assert found(zones=(short, Zone(name="County", outside_layer="First due"))) == {}
    assert found(zones=(zone("Docks", -94.99, -94.97),)) == {}


def test_a_gap_names_its_streets():
    findings = found(zones=(zone("West", -95.03, -95.0051), zone("East", -95.0049, -94.97)))
    assert list(findings) == ["gap_between_zones"]
    assert "It takes in Cove Ave, " in findings["gap_between_zones"]


def test_a_station_may_be_off_the_map_or_cut_off():
    assert found(more_units=third_station(45.2, -95))["station_off_map"].startswith("Station 3 is over half a mile")
    island = [*river_segments(), Segment(line=[(-95, 45.2), (-95, 45.21)], names=("Isle Rd",))]
    findings = found(island, third_station(45.2, -95), zones=(zone("West", -95.03, RIVER, "3", "1"),))
    assert "on Isle Rd, from which it can reach only 0.7 of" in findings["station_cut_off"]
    assert "has no way to it by road" in findings["far_first_due"]


def test_a_site_needs_a_position_or_an_address_on_the_map_and_they_must_agree(monkeypatch):
    sites = (
        Site(name="School", address="150 Cove Ave"),
        Site(name="Mill", address="9 Mill Race Rd"),
        Site(name="Farm", address="9 Farm Rd", latitude=45.1, longitude=-95),
        Site(name="Depot", address="150 Dock Ave", latitude=45.025, longitude=-94.98),
    )
    findings = found(sites=sites)
    assert findings.pop("site_not_on_map").startswith("Mill has no position")
    assert findings.pop("site_far_from_address").startswith("Depot: its position is 1.4 miles from 150 Dock Ave")
    assert findings == {}
    monkeypatch.setattr(positions, "MAX_SITES", 2)
    assert "Only 2 of the 4" in found(sites=sites)["map_checked_in_part"]


def test_too_many_houses_for_the_map_are_not_timed_and_it_says_so(monkeypatch):
    monkeypatch.setattr(ground, "MAX_JUNCTIONS_SEARCHED", 20)
    assert list(found(zones=banks(MIDWAY))) == ["map_checked_in_part"]


def east_scenario(address):
    return {
        "zones": (zone("West", -95.03, RIVER), zone("East", RIVER, -94.97)),
        "rules": (Rule(number=1, priority=1, call_types=("Car Fire",), zones=("East",), use="2E"),),
        "scenarios": (Scenario(name="Quay", call_type="Car Fire", address=address, expects="2E"),),
    }


def test_a_scenario_is_placed_by_its_address_and_says_when_it_cannot_be():
    assert found(**east_scenario("150 Cove Ave")) == {}
    assert "was not found on the map" in found(**east_scenario("150 Coev Ave"))["failing_scenario"]


def test_a_missing_map_is_an_error_in_a_sound_policy_and_in_a_faulty_one():
    findings = found(maps=no_maps, **east_scenario("150 Cove Ave"))
    assert set(findings) == {"unreadable_map", "failing_scenario"}
    faulty = {"call_types": (CallType(name="Fire", assignment="1Q"),), "zones": banks(MIDWAY)}
    assert "unreadable_map" in found(maps=no_maps, **faulty)
    assert "first_due_slower" in found(**faulty)
    file, _ = fordham_file()
    inventory = Inventory(units=file.engine_units(), retired=(), stations={"1", "2"})
    [finding] = check_policy(compile_policy(file.policy, file.catalog(), "UTC"), inventory)
    assert finding.severity == Severity.ERROR
