"""Readings that turn on aid, staffing and the city's edge."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest

from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.crews import Crewing, readiness
from runcards.engine.document import Ranking
from runcards.engine.findings import PolicyError
from runcards.engine.fleet import Point, Status, UnitState
from runcards.engine.policy import compile_policy
from tests.support.examples.calls import example, reported
from tests.support.incidents.cad import crews, sent

NOON = datetime(2026, 3, 2, 18, tzinfo=UTC)
AID = {"zones": ["Mutual Aid"]}


def codes(answer):
    return [warning.code for warning in answer.warnings]


def changed(slug, **sections):
    base = example(slug)
    return compile_policy(replace(base.document, **sections), base.file.catalog(), base.file.department.time_zone)


@pytest.mark.parametrize(
    ("people", "call_type", "from_station_1"),
    [(2, "Alarm Sounding", {}), (3, "Alarm Sounding", {"E1": 2}), (5, "Motor Vehicle Crash", {"E1": 2, "M1": 2})],
)
def test_on_mutual_aid_two_ride_each_unit_and_one_stays(people, call_type, from_station_1):
    riding = example("winchester").crews(call_type, duty=reported("1", people=people), **AID)
    assert {unit: crew for unit, crew in riding.items() if unit in ("E1", "E11", "M1")} == from_station_1


def test_mutual_aid_takes_one_unit_from_a_station_of_three_and_none_from_one_of_two():
    answer = example("winchester").answer("Structure Fire", **AID)
    assert {pick.unit: pick.crew for pick in answer.selection.picks if pick.fills != "BC"}.keys() in (
        {"E1", "E4", "E5"},
        {"M1", "E4", "E5"},
        {"E1", "M4", "E5"},
        {"E1", "E4", "M5"},
    )
    [ladder] = (gap for gap in answer.selection.shortfalls if gap.resource == "L")
    assert "the riding rule “Mutual aid” needs 2 on each unit and 1 to stay" in ladder.reason


def all_en_route(cad, **facts):
    receipts = [cad.report(unit, "en_route") for unit in sorted(sent(cad.open("1", "Structure Fire", **facts)))]
    return [added for receipt in receipts for added in receipt["sent"]]


def test_add_all_follows_the_staffing_order_and_leaves_staff_officers_home(dispatch):
    [added] = all_en_route(dispatch("winchester"), zones=["Station 1 First Due"])
    assert (crews(added), added["shortfalls"]) == ({"M4": 2, "M5": 2}, [])


@pytest.mark.parametrize("place", [AID, {"latitude": 39.25, "longitude": -78.17}])
def test_add_all_stays_in_the_city(dispatch, place):
    offered = [{"unit": code} for code in ("E1", "E4", "E5")]
    assert all_en_route(dispatch("winchester"), units=offered, **place) == []


def test_staff_officers_and_the_utility_vehicle_can_be_requested(dispatch):
    cad = dispatch("winchester")
    cad.open("1", "Medical", zones=["Station 1 First Due"])
    assert crews(cad.step("1", "requests", request="1 Staff officer & 1 Utility")) == {"C1": 1, "U1": 1}
    assert cad.get("staffing/")["on_duty"] == 12


@pytest.mark.parametrize(
    ("unit", "status", "is_short"),
    [("L2", Status.OUT_OF_SERVICE, True), ("L2", Status.ON_SCENE, False), ("E1", Status.OUT_OF_SERVICE, False)],
)
def test_a_unit_out_of_service_counts_against_the_minimum_unless_a_reserve_takes_its_crew(unit, status, is_short):
    winchester = example("winchester")
    day = readiness(Crewing(winchester.policy, winchester.units), {unit: UnitState(status)})
    assert day.below_minimum is is_short
    assert (f"Out of service: {unit}." in " ".join(day.shortages)) is is_short


@pytest.mark.parametrize(
    ("slug", "call_type", "zone", "busy", "last_to_spare"),
    [
        ("rogers", "Car Fire", "Out of City", ["E2", "E3", "E4", "E6", "E7"], "E8"),
        ("rogers", "Medical Emergency Priority 2", "Lowell Auto Aid", ["MED1", "MED2"], "MED4"),
        ("russellville", "Dumpster Fire", "Outside City", ["E2", "E3", "L3"], "L1"),
    ],
)
def test_aid_that_goes_below_the_reserve_warns_and_is_still_sent(slug, call_type, zone, busy, last_to_spare):
    department, fewer = example(slug), [*busy, last_to_spare]
    assert codes(department.answer(call_type, zones=[zone], busy=busy)) == []
    below = department.answer(call_type, zones=[zone], busy=fewer)
    assert (codes(below), len(below.selection.picks)) == (["below_reserve"], 1)
    assert codes(department.answer(call_type, busy=fewer)) == []


def test_a_position_outside_every_district_is_outside_the_city_unless_cad_names_one():
    rogers, beyond = example("rogers"), Point(36.45, -94.14)
    assert rogers.notified("Car Fire", point=beyond) == ["Fire Chief or Deputy Chief of Operations"]
    assert rogers.notified("Car Fire", point=beyond, zones=["District 3"]) == []
    assert rogers.notified("Car Fire", point=Point(36.3065, -94.141)) == []


def test_a_busy_interstate_company_is_replaced_by_the_closest_engine_or_by_the_one_named():
    springdale, call = example("springdale"), {"zones": ["I-540 72-73", "FMA 1"], "busy": ["T6"]}
    assert springdale.sent("Vehicle Fire", **call) == {"E4", "E1"}
    rules = tuple(replace(rule, replaced_by="E5") if rule.replaced_by else rule for rule in springdale.document.rules)
    request = Call(call_type="Vehicle Fire", at=NOON, zones=tuple(call["zones"]))
    answer = answer_call(
        changed("springdale", rules=rules), request, springdale.units, {"T6": UnitState(Status.ON_SCENE)}
    )
    assert {pick.unit for pick in answer.selection.picks} == {"E4", "E5"}


@pytest.mark.parametrize(("zone", "side"), [("FMA 3", "EAST"), ("FMA 6", "WEST")])
def test_tankers_come_from_the_zones_nearest_agency_when_there_is_no_position(dispatch, zone, side):
    cad = dispatch("springdale")
    cad.open("1", "Structure Fire", zones=[zone])
    assert sent(cad.step("1", "requests", request="Tanker")) == {f"{side}{number}" for number in "123"}


@pytest.mark.parametrize(
    ("call_type", "conditions", "tankers"),
    [
        ("Grass Fire", [], 3),
        ("Structure Fire", ["confirmed fire"], 3),
        ("Automatic Fire Alarms", [], 0),
        ("Automatic Fire Alarms", ["visible smoke"], 3),
    ],
)
def test_tankers_go_on_the_first_alarm_of_any_fire_at_a_tagged_site(call_type, conditions, tankers):
    picks = (
        example("springdale").answer(call_type, address="100 Example Farm Rd", conditions=conditions).selection.picks
    )
    assert sum(pick.fills == "TANKER" for pick in picks) == tankers


@pytest.mark.parametrize("call_type", ["Odor Investigation", "Dumpster Fire", "Explosion"])
def test_smoke_in_a_listed_occupancy_is_level_3_for_any_call(call_type):
    springdale = example("springdale")
    assert springdale.card(call_type, occupancy="hotel", conditions=["visible smoke"]) == springdale.class_card(
        "Level 3"
    )


def test_a_plain_chief_may_call_a_mayday(dispatch):
    cad = dispatch("springdale")
    cad.open("1", "Dumpster Fire")
    assert len(cad.step("1", "requests", request="Mayday", rank="Chief")["units"]) == 3


def test_a_much_closer_unit_that_station_order_passes_over_is_listed():
    rogers = example("rogers")
    policy = changed("rogers", settings=replace(rogers.document.settings, ranking=Ranking.STATION_ORDER))
    at_station_8 = Call(call_type="Car Fire", at=NOON, point=Point(36.288, -94.215), zones=("District 3",))
    selection = answer_call(policy, at_station_8, rogers.units).selection
    assert [pick.unit for pick in selection.picks] == ["E3"]
    assert (
        "closer than E3, but the policy ranks units by station order"
        in {each.unit: each.reason for each in selection.skipped}["E8"]
    )


@pytest.mark.parametrize(
    ("section", "changes", "cause"),
    [
        ("command", {"no_response_seconds": 0}, "at least 1 second"),
        ("command", {"no_response_replaces": True}, "not after how many seconds"),
        ("coverage", {"reserve": "1E"}, "the zones or call types that are aid"),
        ("coverage", {"reserve": "1E", "aid_zones": ("Atlantis",)}, "no zone “Atlantis”"),
        ("riding_rules", {"strict": True, "at_most": "2E"}, "cannot also depend on which units go"),
        ("zones", {"outside_layer": "Oceans"}, "no zone of that layer has a boundary"),
        ("zones", {"agency_order": ("E1",)}, "not an outside agency"),
    ],
)
def test_a_setting_that_cannot_work_is_refused_with_its_cause(section, changes, cause):
    held = getattr(example("winchester").document, section)
    faulty = (replace(held[0], **changes), *held[1:]) if isinstance(held, tuple) else replace(held, **changes)
    with pytest.raises(PolicyError, match=cause):
        changed("winchester", **{section: faulty})
