"""The made-up district's map: its addresses, its river, and the history that is generated on it."""

from datetime import UTC, datetime
from itertools import chain, islice

import pytest

from incidents.history.generating import HEADINGS, generated_rows
from operations.demo.state import SCRIPT
from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.fleet import Point, miles_between
from runcards.engine.streets.closures import Closure
from tests.support.examples.calls import example

NIGHT = datetime(2026, 1, 10, 7, tzinfo=UTC)
WORKDAY = datetime(2026, 1, 13, 15, tzinfo=UTC)
STATION_2 = Point(41.585, -77.785)
BRIDGE = Closure(street="Bridge St", reason="Ice")


@pytest.fixture
def thimble():
    return example("thimble")


def road_miles(thimble, origin, scene, closures=()):
    return thimble.policy.travel(closures).miles_matrix([origin], [scene], by_length=True)[0, 0]


def test_every_street_can_be_reached_and_left(thimble):
    assert not thimble.policy.street_map.roads.network.is_cut_off.any()


def test_each_hazard_site_is_where_its_address_is(thimble):
    locate = thimble.policy.street_map.geocoder.locate
    assert miles_between(locate("40 Schoolhouse Ln").position.point, Point(41.624, -77.818)) < 0.05
    assert miles_between(locate("12 Ferry Rd").position.point, Point(41.616, -77.790)) < 0.05
    assert thimble.policy.zones.locate((), (), locate("900 Ridge Rd").position.point)[0][0].name == "Box 301"


def test_the_far_bank_is_a_mile_from_station_2_and_over_five_by_road(thimble):
    opposite = Point(41.585, -77.805)
    assert miles_between(STATION_2, opposite) < 1.1
    assert road_miles(thimble, STATION_2, opposite) > 5


def test_the_expressway_passes_over_the_river_roads_without_meeting_them(thimble):
    below_west, below_east = Point(41.552, -77.8058), Point(41.552, -77.7974)
    assert road_miles(thimble, below_west, below_east) > 5


@pytest.mark.parametrize("at", [NIGHT, WORKDAY])
@pytest.mark.parametrize(("closures", "engine"), [((), "E1"), ((BRIDGE,), "E2")])
def test_closing_the_bridge_changes_who_goes_to_the_demos_call(thimble, at, closures, engine):
    call = Call(at=at, **SCRIPT["map"]["call"])
    answer = answer_call(thimble.policy, call, thimble.units, closures=closures)
    assert answer.facts.zones == ("Ferry Landing", "Box 103")
    assert {pick.unit for pick in answer.selection.picks} == {engine, "L1", "TK2", "DC1"}
    assert answer.warnings == ()


def test_the_demos_closure_is_on_the_map_and_has_a_way_round(thimble):
    closure = Closure(**{name: text for name, text in SCRIPT["closure"].items() if name != "department"})
    village, flats = Point(41.62, -77.812), Point(41.584, -77.8042)
    assert road_miles(thimble, village, flats) < road_miles(thimble, village, flats, [closure]) < 5


def test_generated_calls_have_addresses_that_are_found_and_times_in_order(thimble):
    calls = islice(generated_rows(thimble.policy, thimble.units, NIGHT), 25)
    rows = [dict(zip(HEADINGS, row, strict=True)) for row in chain.from_iterable(calls)]
    assert {bool(row["Latitude"]) for row in rows} == {True, False}
    for row in rows:
        assert thimble.policy.street_map.geocoder.locate(row["Address"]).position
        times = [row[name] for name in ("Dispatched", "En route", "On scene", "Available") if row[name]]
        assert times == sorted(times)
