"""Greater alarms, changed calls, requests, replacements and shortfalls. With no position, stations rank by number."""

from datetime import UTC, datetime, timedelta

import pytest

from incidents.models import Decision
from incidents.record.replaying import ReplayVerdict, replay
from runcards.engine.document import Rule, Zone
from tests.support.api import error_of
from tests.support.incidents.cad import CLASS_A, Cad, declare_two_crews, in_order, sent, short, why_skipped
from tests.support.policies import add_revision, fire_gets


def test_an_incident_commits_its_units_until_it_is_closed(dispatch):
    cad = dispatch("rogers")
    assert sent(cad.open("1", "House Fire")) == CLASS_A
    next_call = cad.resolve("Car Fire")
    assert sent(next_call) == {"L5"}
    assert why_skipped(next_call, "L1") == "Committed to incident 1."
    cad.close("1")
    assert sent(cad.resolve("Car Fire")) == {"L1"}


def test_opening_again_is_a_retry_only_with_the_same_body(dispatch):
    cad, body = dispatch("rogers"), {"cad_id": "1", "call_type": "Car Fire"}
    first = cad.ok("post", "incidents/", body, 201)
    assert cad.ok("post", "incidents/", body, 200) == first | {"repeated": True}
    assert error_of(cad.send("post", "incidents/", body | {"alarm": 2}), 409)["code"] == "cad_id_in_use"


def test_a_second_alarm_sends_only_its_balance_and_says_what_is_short(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire")
    second = cad.step("1", "alarms", alarm=2)
    assert sent(second) == {"E6", "E7", "E8", "L5", "MED2"}
    assert {each["unit"]: each["due"] for each in second["units"]}["E6"] == 4
    assert short(second) == short(cad.get("incidents/1/")) == {"R": 1, "BC": 1}
    assert sent(cad.step("1", "alarms", 200, alarm=2)) == sent(second)


def test_a_unit_sent_under_another_name_keeps_its_due_position_on_an_upgrade(dispatch):
    cad = dispatch("rogers")
    cad.ok("put", "units/L1/status/", {"status": "out_of_service"}, 200)
    [first] = cad.open("1", "Residential Fire Alarm")["units"]
    assert (first["unit"], first["fills"]) == ("E2", "FC")
    balance = cad.ok("patch", "incidents/1/", {"call_type": "House Fire"}, 200)["units"]
    assert [(each["unit"], each["due"]) for each in balance if each["fills"] == "E"] == [("E3", 2), ("E4", 3)]


def test_a_changed_call_type_sends_the_balance_and_keeps_the_alarm(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Business Alarm")
    changed = cad.change("1", call_type="House Fire")
    assert sent(changed) == CLASS_A - {"L1"}
    assert cad.change("1", call_type="House Fire") == changed | {"repeated": True}
    cad.step("1", "alarms", alarm=2)
    smaller = cad.change("1", call_type="Car Fire")
    # One fire company and the second alarm's Class A, whose rescue and chief are those of the first.
    assert (smaller["alarm"], smaller["units"], len(smaller["surplus"]), short(smaller)) == (2, [], 4, {})
    assert len(cad.on("1")) == 12


def test_a_corrected_address_brings_the_high_rise_ladder_and_drops_the_old_zone(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Building Fire", address="1 Main St", zones=["Out of City"])
    changed = cad.change("1", address="3333 S Pinnacle Hills Pkwy")
    assert sent(changed) == {"L5"}
    assert "Out of City" not in changed["understood"]["zones"]


def test_a_change_must_change_something_that_the_policy_knows(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    assert "call_type" in error_of(cad.send("patch", "incidents/1/", {}), 400)["message"]
    assert error_of(cad.send("patch", "incidents/1/", {"call_type": "Dragon"}), 400)["code"] == "unknown_call_type"
    assert cad.get("incidents/1/")["call_type"] == "Car Fire"


def test_a_rit_adds_and_does_not_count_toward_the_next_alarm(dispatch):
    cad = dispatch("springdale")
    cad.open("1", "Dumpster Fire")
    rit = cad.step("1", "requests", request="rit", request_id="a")
    assert sorted(each["fills"] for each in rit["units"]) in (["E|T", "SQ"], ["SQ", "T|E"])
    assert cad.step("1", "requests", 200, request="rit", request_id="a")["units"] == rit["units"]
    assert "SQ" in {each["fills"] for each in cad.step("1", "alarms", alarm=2)["units"]}
    assert cad.refused("1", "requests", 409, request="Tanker", request_id="a")["code"] == "request_id_reused"


@pytest.mark.parametrize("who", [{"officer": "Battalion 1"}, {"officer": "Car 2", "rank": "fire chief"}])
def test_only_battalion_1_or_a_chief_officer_may_call_a_mayday(dispatch, who):
    cad = dispatch("springdale")
    cad.open("1", "Dumpster Fire")
    for other in ({}, {"officer": "Engine 2", "rank": "Captain"}):
        assert "Battalion 1" in cad.refused("1", "requests", 403, request="Mayday", **other)["message"]
    assert len(cad.step("1", "requests", request="Mayday", **who)["units"]) == 3


def test_tankers_single_resources_and_units_can_be_requested(dispatch):
    cad = dispatch("springdale")
    cad.open("1", "Dumpster Fire")
    tankers = cad.step("1", "requests", request="Tanker")["units"]
    assert [(each["fills"], bool(each["agency"])) for each in tankers] == [("TANKER", True)] * 3
    assert sent(cad.step("1", "requests", request="1 Truck")) == {"T1"}
    assert sent(cad.step("1", "requests", request="SQ3")) == {"SQ3"}
    assert sent(cad.step("1", "requests", request="R2 & USAR1")) == {"R2", "USAR1"}
    assert "RIT" in cad.refused("1", "requests", 400, request="Zeppelin")["message"]


def test_an_ordinary_class_is_brought_up_to_unless_it_is_additional(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    assert sent(cad.step("1", "requests", request="Class A")) == CLASS_A - {"L1"}
    nothing = cad.step("1", "requests", request="H")
    assert nothing["units"] == []
    assert "already" in nothing["warnings"][0]
    assert sent(cad.step("1", "requests", request="H", additional=True)) == {"L5"}


def test_a_unit_that_breaks_down_on_the_way_is_replaced_once(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire")
    for repeated in (False, True):
        [replacement] = cad.report("E3", "out_of_service")["sent"]
        assert (sent(replacement), replacement["repeated"]) == ({"E6"}, repeated)
    assert (cad.on("1"), cad.status("E3")) == (CLASS_A - {"E3"} | {"E6"}, "out_of_service")
    cad.report("E2", "on_scene")
    assert cad.report("E2", "out_of_service")["sent"] == []
    cad.close("1")
    assert cad.status("E2") == cad.status("E3") == "out_of_service"


def test_a_brush_unit_does_not_go_on_without_its_engine(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    assert sent(cad.step("1", "requests", request="1BFU")) == {"BFU4", "E4"}
    assert sent(cad.report("E4", "out_of_service")["sent"][0]) == {"BFU7", "E7"}
    assert cad.status("BFU4") == "available"


def test_reports_in_one_request_see_each_others_effects(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    reports = [("E2", "out_of_service"), ("E3", "available"), ("L1", "out_of_service")]
    cad.ok("put", "units/status/", {"units": [{"unit": unit, "status": status} for unit, status in reports]})
    assert (cad.on("1"), cad.status("E3")) == ({"E3"}, "dispatched")


def test_a_shortfall_stays_open_until_a_unit_frees_up(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire")
    assert short(cad.open("2", "House Fire")) == {"R": 1, "BC": 1}
    assert "committed to incident 1" in cad.refused("2", "fill", 409)["message"]
    cad.report("R2", "on_scene")
    assert cad.report("R2", "available")["short_incidents"] == ["2"]
    assert sent(cad.step("2", "fill")) == sent(cad.step("2", "fill", 200)) == {"R2"}
    assert [each["cad_id"] for each in cad.get("incidents/?short=true")["results"]] == ["2"]
    cad.close("1")
    assert sent(cad.step("2", "fill")) == {"BC1"}
    assert cad.get("incidents/2/")["shortfalls"] == []


@pytest.mark.parametrize("late", ["available", "en_route", "on_scene", "out_of_service"])
def test_a_late_report_about_an_earlier_incident_changes_nothing(dispatch, late):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    cad.close("1")
    cad.open("2", "Car Fire")
    assert cad.report("L1", late, cad_id="1")["status_outcome"] == "ignored"
    assert cad.report("L1", late, at="2020-06-01T10:00:00Z")["status_outcome"] == "ignored"
    assert (cad.on("2"), cad.status("L1")) == ({"L1"}, "dispatched")


def test_a_late_en_route_does_not_take_a_unit_back_out_but_a_breakdown_counts(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    cad.close("1")
    assert cad.report("L1", "en_route", cad_id="1")["status"] == "available"
    assert cad.report("L1", "out_of_service", cad_id="1")["status"] == "out_of_service"
    assert cad.report("L1", "available", cad_id="1")["status"] == "available"


def test_a_later_declaration_counts_only_for_what_is_sent_after_it(dispatch):
    cad, engines = dispatch("county"), in_order("E372", "E373", "E381")
    assert sent(cad.open("1", "Street Alarm", units=engines)) == {"E372", "E381"}
    declare_two_crews(cad)
    assert cad.on("1") == {"E372", "E381"}
    assert sent(cad.step("1", "requests", request="1E", units=engines)) == {"E373"}


def test_a_closed_incident_takes_no_more_units(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    cad.close("1")
    for name, body in {"alarms": {"alarm": 2}, "requests": {"request": "1E"}, "fill": {}}.items():
        assert cad.refused("1", name, 409, **body)["code"] == "incident_closed"
    assert cad.close("1")["repeated"]


@pytest.mark.parametrize(("step", "body"), [("alarms", {"alarm": 2}), ("close", {})])
def test_no_step_takes_a_request_id_that_another_has_used(dispatch, step, body):
    cad = dispatch("rogers")
    cad.open("1", "House Fire")
    cad.step("1", "requests", request="1E", request_id="r-1")
    before = cad.get("incidents/1/")
    assert cad.refused("1", step, 409, request_id="r-1", **body)["code"] == "request_id_reused"
    assert cad.get("incidents/1/") == before


def test_an_alarm_with_its_request_id_is_still_a_retry_after_the_call_has_changed(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Business Alarm")
    first = cad.step("1", "alarms", alarm=2, request_id="r-1")
    cad.change("1", call_type="Grass Fire")
    assert cad.step("1", "alarms", 200, alarm=2, request_id="r-1") == first | {"repeated": True}


def test_an_incident_keeps_the_card_of_the_date_on_which_it_opened(elm, cad, time_machine):
    late_on_july_4 = datetime(2027, 7, 5, 4, 55, tzinfo=UTC)
    time_machine.move_to(late_on_july_4, tick=False)
    fireworks = Rule(number=1, dates="Jul 4", zones=("Park",), add="1L")
    add_revision(elm, fire_gets("1E", zones=(Zone(name="Park"),), rules=(fireworks,)), late_on_july_4)
    console = Cad(elm, cad(elm))
    assert sent(console.open("1", "Fire")) == {"E1"}
    time_machine.shift(timedelta(minutes=10))
    assert sent(console.resolve("Fire", zones=["Park"])) == {"E2"}
    assert sent(console.change("1", zones=["Park"])) == {"L1"}
    assert [replay(decision).verdict for decision in Decision.objects.all()] == [ReplayVerdict.SAME] * 2
