from dataclasses import replace
from datetime import UTC, datetime

import pytest

from runcards.engine.crews import Crewing
from runcards.engine.fleet import Point
from runcards.engine.planning.coverage.benchmarks import Benchmarks, Measure, PlanningError, suggested_benchmarks
from runcards.engine.planning.coverage.measuring import SHORT, UNTIMED_UNIT
from runcards.engine.planning.coverage.survey import Place, Surveyor
from runcards.engine.policy import Policy
from runcards.engine.streets.centerlines import Segment
from tests.support.planning import IN_240, IN_480, LENGTH, about, band, longview

NOON = datetime(2026, 3, 4, 18, tzinfo=UTC)
USUAL = Benchmarks(call_type="House Fire", engine_types=("E",), ladder_types=("L",))
NEIGHBOUR = {
    "agencies": [{"code": "AID", "name": "Midway", "latitude": 45.05, "longitude": -95}],
    "units": [{"code": "E7", "name": "Engine 7", "type": "E", "agency": "AID"}],
}


def surveyor(department, at=NOON, **changes):
    return Surveyor([Crewing(*department)], replace(USUAL, **changes), at)


def shares(department, at=NOON, **changes):
    measuring = surveyor(department, at, **changes)
    survey = measuring.streets()
    return {kind.value: survey.share(kind, limit) for kind, limit in measuring.benchmarks.limits.items()}


def test_each_share_is_the_length_of_street_within_its_limit():
    assert shares(longview()) == {
        "first_unit": about(2 * IN_240),
        "full_card": about(2 * IN_480 - LENGTH),
        "engine": about(2 * 1.5),
        "ladder": about(2.5),
    }


def test_the_limits_and_the_types_that_count_can_be_changed():
    found = shares(longview(), first_unit_types=("L",), first_unit_seconds=480, engine_miles=1, ladder_types=())

    assert found == {"first_unit": about(IN_480), "full_card": about(2 * IN_480 - LENGTH), "engine": about(2)}


def test_it_tells_which_type_holds_up_a_late_card():
    department = longview(call_types=[{"name": "House Fire", "assignment": "1E, 1L"}])

    assert surveyor(department).streets().last_to_arrive(480) == [("L", 1)]


def test_a_running_order_that_sends_the_far_engine_covers_less_but_iso_does_not_mind():
    found = shares(longview(zones=[band("All", 44, 46, running_order={"E": ["E1", "E2"]})]), call_type="Car Fire")

    assert found["first_unit"] == about(IN_240)
    assert found["engine"] == about(3)


def test_a_neighbour_counts_only_where_it_is_automatic_aid():
    rule = {"call_types": ["Car Fire"], "zones": ["North"], "automatic_aid": ["AID"]}
    zones = [band("South", 44, 45.05), band("North", 45.05, 46)]

    found = shares(longview(fleet=NEIGHBOUR, zones=zones, rules=[rule]), call_type="Car Fire")

    assert found["first_unit"] == about(IN_240 + LENGTH / 2)
    assert found["engine"] == about(3)


def test_a_card_that_one_crew_cannot_fill_covers_nothing():
    department = longview(staffing={"style": "crews"})

    survey = surveyor(department, full_card_seconds=7200).streets()

    assert survey.share(Measure.FULL_CARD, 7200) == 0
    assert set(survey.sides[0].faults) == {SHORT}
    assert survey.share(Measure.FIRST_UNIT, 240) == about(2 * IN_240)


def test_a_unit_that_is_never_staffed_earns_no_road_miles():
    department = longview(crews=[{"resource": "E2", "minimum": 3, "peak_only": True}])

    assert shares(department)["engine"] == about(1.5)


@pytest.mark.parametrize(("hour", "reach"), [(18, IN_480 * 2), (6, IN_480)])
def test_a_rule_for_the_night_holds_at_the_time_that_is_chosen(hour, reach):
    department = longview(rules=[{"call_types": ["Car Fire"], "hours": "sunset-sunrise", "add": "1L"}])

    assert shares(department, NOON.replace(hour=hour), call_type="Car Fire")["full_card"] == about(min(reach, LENGTH))


def test_a_card_is_timed_without_a_duty_chief_but_not_without_a_neighbour_that_has_no_position():
    fleet = {
        "types": [{"code": "DC", "name": "Duty chief"}],
        "agencies": [{"code": "AID", "name": "Nowhere"}],
        "units": [
            {"code": "DC1", "name": "Duty Chief 1", "type": "DC"},
            {"code": "E7", "name": "Engine 7", "type": "E", "agency": "AID"},
        ],
    }
    cards = [{"name": "House Fire", "assignment": "1L, 1DC"}, {"name": "Barn Fire", "assignment": "1L, 1E from AID"}]
    department = longview(fleet=fleet, call_types=cards)

    assert shares(department)["full_card"] == about(IN_480)
    assert set(surveyor(department, call_type="Barn Fire").streets().sides[0].faults) == {UNTIMED_UNIT}


def test_streets_outside_the_zones_freeways_and_streets_with_no_way_are_in_no_share():
    freeway = Segment(line=[(-95, 45), (-94.99, 45), (-94.99, 45.01)], is_limited_access=True)
    island = Segment(line=[(-95.05, 45), (-95.05, 45.01)])
    department = longview(
        freeway,
        island,
        zones=[band("South", 44, 45.05), band("Aid", 45.05, 46)],
        coverage={"aid_zones": ["Aid"], "reserve": "1E"},
    )

    survey = surveyor(department, layer="First due").streets()

    assert set(survey.areas) == {"South"}
    assert survey.share(Measure.ENGINE, 1.5) == about(1.5, of=LENGTH / 2)
    assert survey.left_out == pytest.approx(
        {"outside": LENGTH / 2, "freeway": 0.489 + 0.691, "no_way": 0.691}, abs=0.01
    )
    with_freeways = surveyor(department, layer="First due", with_freeways=True).streets()
    assert with_freeways.weights.sum() == pytest.approx(LENGTH / 2 + 0.489 + 0.691, abs=0.01)


def test_with_no_layer_each_street_is_in_its_nearest_stations_area():
    survey = surveyor(longview()).streets()

    assert survey.weights[survey.areas == "2"].sum() == pytest.approx(LENGTH / 2, abs=0.07)
    assert survey.points[survey.areas == "2", 1].min() > 45.05


def test_past_calls_count_once_each_and_an_address_is_looked_up():
    places = {Place(Point(45.01, -95)): 3, Place(None, "500 Long Rd"): 1, Place(None, "1 Lost Ln"): 2}

    survey = surveyor(longview()).calls(places)

    assert survey.share(Measure.FIRST_UNIT, 240) == 3 / 4
    assert survey.share(Measure.FULL_CARD, 480) == 1 / 4
    assert survey.left_out == {"no_position": 2}


def test_calls_that_all_lack_a_position_give_no_share():
    survey = surveyor(longview()).calls({Place(None): 5})

    assert survey.share(Measure.FIRST_UNIT, 240) is None
    assert survey.ninetieth(Measure.FIRST_UNIT) is None


def test_with_no_map_past_calls_are_measured_in_a_straight_line():
    policy, units = longview()
    document = replace(policy.document, settings=replace(policy.settings, street_map=""))
    measuring = surveyor((Policy(document, policy.catalog, "America/Chicago"), units))

    survey = measuring.calls({Place(Point(45.01, -95)): 1})

    assert measuring.streets() is None
    assert survey.ninetieth(Measure.ENGINE) == pytest.approx(0.691 * 1.3, abs=0.001)
    assert survey.ninetieth(Measure.FIRST_UNIT) == round(39 + 102 * 0.691 * 1.3)


def test_a_first_run_is_suggested_the_building_fire_and_the_engines_and_ladders():
    fleet = {"types": [{"code": "BT", "name": "Brush Engine"}, {"code": "Q", "name": "Quint"}]}

    suggested = suggested_benchmarks(longview(fleet=fleet, zones=[band("All", 44, 46)])[0])

    assert suggested == Benchmarks(
        call_type="House Fire", layer="First due", engine_types=("E", "Q"), ladder_types=("L", "Q")
    )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"call_type": "House Fir"}, "House Fire"),
        ({"layer": "Boxes"}, "no layer “Boxes”"),
        ({"engine_types": ("E1",)}, "no unit type “E1”"),
        ({"first_unit_seconds": 0}, "from 1 to 7,200 seconds"),
        ({"ladder_miles": float("nan")}, "more than 0"),
    ],
)
def test_benchmarks_that_cannot_be_measured_are_refused_with_the_cause(changes, cause):
    with pytest.raises(PlanningError, match=cause):
        surveyor(longview(), **changes)
