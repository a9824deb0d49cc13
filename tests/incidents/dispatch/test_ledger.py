"""What an incident remembers. With no position or zone, stations rank by number."""

from datetime import timedelta

import pytest
from django.utils import timezone

from tests.support.api import error_of, route
from tests.support.incidents.cad import CLASS_A, FIRST_DUE_1, WHO, crews, declare_two_crews, in_order, sent, short

BATTALION_6 = {"officer": "Battalion 6", "reason": "Steam"}


def dues(cad, cad_id, kind):
    there = (each for each in cad.get(f"incidents/{cad_id}/")["commitments"] if not each["released_at"])
    return [each["unit"] for each in sorted(there, key=lambda each: each["due"]) if each["fills"] == kind]


def states(cad, cad_id):
    return {place["unit"]: place["state"] for place in cad.get(f"incidents/{cad_id}/")["places"]}


def test_a_unit_reported_at_another_incident_moves_there_and_is_replaced(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    cad.open("2", "Medical Emergency Priority 2")
    for repeated in (False, True):
        [refill] = cad.report("L1", "on_scene", cad_id="2")["sent"]
        assert (refill["cad_id"], sent(refill), refill["repeated"]) == ("1", {"E2"}, repeated)
    cad.close("1")
    assert (cad.on("2"), cad.status("L1")) == ({"MED1", "L1"}, "on_scene")
    cad.close("2")
    assert cad.status("L1") == "available"


def test_a_unit_that_comes_unasked_takes_an_open_place_or_can_be_given_anothers(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Medical Emergency Priority 1", units=in_order("E2"))
    assert cad.report("MED4", "en_route", cad_id="1")["warning_codes"] == ["unit_joined"]
    assert short(cad.get("incidents/1/")) == {}
    cad.report("E8", "en_route", cad_id="1")
    assert cad.step("1", "self-assignments", unit="E8", **WHO)["released"] == ["E2"]
    assert (cad.on("1"), cad.status("E8")) == ({"MED4", "E8"}, "en_route")


def test_a_unit_reported_at_a_call_that_we_do_not_know_is_not_freed_by_closing_its_own(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    assert cad.report("L1", "on_scene", cad_id="77")["warning_codes"] == ["unknown_incident"]
    cad.close("1")
    assert (cad.status("L1"), sent(cad.resolve("Car Fire"))) == ("on_scene", {"E2"})


def test_a_late_report_does_not_bring_back_a_unit_that_an_officer_released(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire")
    cad.step("1", "deviations", release=["E4"], **WHO)
    assert cad.report("E4", "en_route", cad_id="1")["warning_codes"] == ["report_late"]
    assert "E4" not in cad.on("1")


def test_a_correction_sends_only_what_the_card_gains_over_places_done_and_waived(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Building Fire", address="1 Main St")
    for status in ("on_scene", "available"):
        cad.report("E2", status)
    cad.step("1", "deviations", release=["L1"], **WHO)
    high_rise = cad.change("1", address="3333 S Pinnacle Hills Pkwy", units=in_order("L1", "L5", "E2"))
    assert (sent(high_rise), short(high_rise)) == ({"L1"}, {})
    cad.change("1", address="1 Main St")
    assert sent(cad.change("1", address="3333 S Pinnacle Hills Pkwy")) == set()


def test_a_card_that_counts_a_unit_which_has_gone_says_so(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    for status in ("on_scene", "available"):
        cad.report("L1", status)
    grown = cad.change("1", call_type="House Fire")
    assert (sent(grown), grown["warning_codes"]) == (CLASS_A - {"L1"}, ["places_not_resent"])
    assert sent(cad.step("1", "requests", request="Class A")) == {"L1"}


def test_a_correction_leaves_an_older_shortfall_for_fill(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Medical Emergency Priority 1", units=in_order("E2"))
    corrected = cad.change("1", zones=["District 2"])
    assert (sent(corrected), short(corrected)) == (set(), {"MED": 1})
    assert sent(cad.step("1", "fill")) == {"MED2"}


def test_an_added_alarm_goes_on_top_of_the_corrected_first_alarm(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Building Fire", address="1 Main St", alarm=2)
    corrected = cad.change("1", address="3333 S Pinnacle Hills Pkwy")
    required = {each["resource"]: each["count"] for each in corrected["requirements"]}
    assert corrected["alarm"] == 2
    assert required == {"E": 6, "L": 3, "MED": 2, "R": 2, "BC": 2}


def test_an_upgrade_and_a_class_asked_for_by_name_stay_where_they_reached(dispatch):
    cad = dispatch("springdale")
    cad.open("1", "Dumpster Fire")
    cad.step("1", "requests", request="Level 3")
    corrected = cad.change("1", call_type="Tree Fire")
    assert (corrected["units"], corrected["surplus"]) == ([], [])
    # The Level above the one that the call has is Level 4.
    assert sorted(each["fills"] for each in cad.step("1", "alarms", alarm=2)["units"]) == ["E", "SQ", "T"]


def test_only_an_officer_lowers_an_alarm_in_a_correction(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Medical Emergency Priority 2", alarm=2)
    kept = cad.change("1", alarm=1)
    assert (kept["alarm"], kept["warning_codes"]) == (2, ["alarm_stands"])
    lowered = cad.change("1", alarm=1, **WHO)
    assert (lowered["alarm"], lowered["surplus"]) == (1, ["MED2"])


@pytest.mark.parametrize(
    ("address", "zones"),
    [
        ("10 elm street, Springdale", ["FMA 3"]),
        ("10 N Elm St", ["FMA 3"]),
        ("12 Elm St", []),
        ("10 Elm St, Lowell", []),
    ],
)
def test_only_another_address_drops_what_was_said_of_the_place(dispatch, address, zones):
    cad = dispatch("springdale")
    cad.open("1", "Structure Fire", address="10 Elm St", zones=["FMA 3"])
    assert cad.change("1", address=address)["understood"]["zones"] == zones


def test_a_labels_place_holds_until_the_call_names_another(dispatch):
    cad = dispatch("russellville")
    cad.open("1", "Dumpster Fire (FMA 1)")
    assert cad.change("1", call_type="Medical Response")["understood"]["zones"] == ["FMA 1"]
    assert cad.change("1", zones=["FMA 3"])["understood"]["zones"] == ["FMA 3"]
    cad.open("2", "Burn Complaint (FMA 1)")
    moved = cad.change("2", latitude=35.293, longitude=-93.164)
    assert moved["understood"]["zones"] == ["FMA 2"]


def test_a_unit_that_turns_back_leaves_a_shortfall_unless_another_has_arrived(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire")
    assert cad.report("E3", "available")["warning_codes"] == ["place_reopened"]
    cad.report("E2", "on_scene")
    assert cad.report("E4", "available")["warning_codes"] == []
    assert (short(cad.get("incidents/1/")), states(cad, "1")["E4"]) == ({"E": 1}, "waived")


def test_a_self_assigned_unit_without_the_equipment_leaves_that_place_open(dispatch):
    cad = dispatch("rogers")
    assert sent(cad.open("1", "Carbon Monoxide No Symptoms")) == {"L1"}
    taken = cad.step("1", "self-assignments", unit="E2", **WHO)
    assert (short(taken), taken["warning_codes"]) == ({"GASMON": 1}, ["place_reopened"])
    cad.step("1", "deviations", add=["R2"], **WHO)
    assert short(cad.get("incidents/1/")) == {}


def test_due_positions_close_up_and_a_self_assigned_unit_takes_that_of_the_one_it_replaces(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire")
    [replacement] = cad.report("E2", "out_of_service")["sent"][0]["units"]
    assert (replacement["unit"], replacement["due"], replacement["reason"][:7]) == ("E6", 3, "3rd due")
    assert cad.step("1", "self-assignments", unit="E8", replaces="E3", **WHO)["units"][0]["due"] == 1
    assert dues(cad, "1", "E") == ["E8", "E4", "E6"]


def test_one_stations_engines_are_due_in_the_order_that_they_go_en_route(dispatch):
    cad = dispatch("county")
    declare_two_crews(cad)
    cad.open("1", "Street Alarm")
    assert cad.report("E373", "en_route")["warning_codes"] == ["due_changed"]
    assert cad.report("E372", "en_route")["warning_codes"] == []
    assert dues(cad, "1", "E") == ["E373", "E372"]


def test_a_crew_declared_after_dispatch_cannot_displace_a_first_alarm_unit(dispatch):
    cad = dispatch("county")
    cad.open("1", "Street Alarm")
    declare_two_crews(cad)
    assert (
        cad.refused("1", "self-assignments", 409, unit="E373", replaces="E381", **WHO)["code"] == "crew_declared_late"
    )
    assert cad.on("1") == {"E372", "E381"}
    cad.close("1")
    cad.open("2", "Street Alarm", units=in_order("E372", "E381"))
    assert sent(cad.step("2", "self-assignments", unit="E373", replaces="E381", **WHO)) == {"E373"}


def test_a_crew_is_away_with_its_broken_unit_until_cad_says_that_it_is_back(dispatch):
    cad = dispatch("winchester")
    cad.open("1", "Alarm Sounding", **FIRST_DUE_1)
    cad.report("E1", "en_route")
    assert sent(cad.report("E1", "out_of_service")["sent"][0]) == {"E5"}
    cad.close("1")
    assert sent(cad.resolve("Medical", **FIRST_DUE_1)) == {"M5"}
    cad.report("E1", "out_of_service", crew_in_quarters=True)
    assert sent(cad.resolve("Medical", **FIRST_DUE_1)) == {"M1"}


def test_a_crew_whose_unit_will_not_start_takes_the_second_pumper(dispatch):
    cad = dispatch("winchester")
    cad.open("1", "Alarm Sounding", **FIRST_DUE_1)
    assert crews(cad.report("E1", "out_of_service")["sent"][0]) == {"E11": 3}


def test_an_alarm_struck_again_sends_its_waived_places_or_says_that_it_has_none(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Medical Emergency Priority 1")
    assert sent(cad.step("1", "alarms", alarm=2)) == {"E2", "MED2"}
    cad.step("1", "deviations", release=["E2"], **WHO)
    assert sent(cad.step("1", "alarms", alarm=2)) == {"E2"}
    for status in ("on_scene", "available"):
        cad.report("E2", status)
    again = cad.step("1", "alarms", 200, alarm=2, request_id="new")
    assert (again["units"], again["warning_codes"]) == ([], ["alarm_already_struck"])
    assert "is its last" in again["warnings"][0]


def test_an_alarm_struck_again_does_not_count_waived_places_that_had_left_the_card(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire", zones=["District 7"])
    cad.change("1", call_type="Car Fire")
    cad.step("1", "reduction", **WHO)
    assert sent(cad.step("1", "alarms", alarm=1)) == {"E7"}


def test_the_first_due_company_continues_and_not_the_chief_from_its_station(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire", zones=["District 1"])
    cad.step("1", "reduction", **WHO)
    assert cad.get("incidents/1/")["continuing"] == "L1"


def test_a_report_from_before_a_move_up_changes_nothing(dispatch):
    cad = dispatch("russellville")
    (unit,) = sent(cad.open("1", "Move Up", zones=["FMA 3"]))
    late = cad.report(unit, "out_of_service", at=(timezone.now() - timedelta(hours=1)).isoformat())
    assert late["warning_codes"] == ["report_late"]
    assert cad.on("1") == {unit}


def test_the_warning_for_a_struck_alarm_names_the_next(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire", alarm=2)
    assert "strike alarm 3" in cad.step("1", "alarms", 200, alarm=2)["warnings"][0]
    assert cad.refused("1", "alarms", 409, alarm=1)["code"] == "alarm_not_higher"


def test_an_idempotency_key_counts_as_a_request_id(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")

    def ask(key, request="1E"):
        url = route(cad.department, "incidents/1/requests/")
        return cad.client.post(url, {"request": request}, format="json", headers={"Idempotency-Key": key})

    assert [ask(key).status_code for key in ('"a"', "b" * 300, "a", "b" * 300)] == [201, 201, 200, 200]
    assert cad.step("1", "requests", 200, request="1E", request_id="a")["repeated"]
    assert error_of(ask("a", "1L"), 409)["code"] == "request_id_reused"


def test_cancelling_an_alarm_releases_its_units_and_those_above_and_restores_the_call(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Business Alarm")
    later = sent(cad.step("1", "alarms", alarm=2)) | sent(cad.step("1", "alarms", alarm=3))
    assert sent(cad.step("1", "requests", request="MED5")) == {"MED5"}
    assert cad.refused("1", "alarms/cancel", 409, alarm=4, **WHO)["code"] == "alarm_not_struck"
    assert cad.refused("1", "alarms/cancel", 400, alarm=1, **WHO)["fields"].keys() == {"alarm"}
    cancelled = cad.step("1", "alarms/cancel", alarm=2, **WHO)
    assert (set(cancelled["released"]), cancelled["alarm"]) == (later, 1)
    assert cad.step("1", "alarms/cancel", 200, alarm=2, **WHO) == cancelled | {"repeated": True}
    incident = cad.get("incidents/1/")
    assert (incident["call_type"], incident["units"], incident["shortfalls"]) == ("Business Alarm", ["L1", "MED5"], [])
    assert sent(cad.step("1", "alarms", alarm=2)) == CLASS_A - {"L1"}


def test_the_response_type_rises_on_an_upgrade_and_falls_when_that_is_cancelled(dispatch):
    cad = dispatch("rogers")
    assert cad.open("1", "Carbon Monoxide No Symptoms")["response_type"] == "non-emergency"
    assert cad.step("1", "alarms", alarm=2)["response_type"] == "emergency"
    cad.step("1", "alarms/cancel", alarm=2, **WHO)
    assert cad.get("incidents/1/")["response_type"] == "non-emergency"
    assert cad.resolve("Assist with Lifting", alarm=2)["response_type"] == "non-emergency"


def test_a_reduction_stands_through_a_correction_until_the_alarm_is_struck_again(dispatch):
    cad = dispatch("winchester")
    first = sent(cad.open("1", "Structure Fire", **FIRST_DUE_1))
    cad.step("1", "reduction", **BATTALION_6)
    corrected = cad.change("1", zones=["Station 4 First Due"])
    assert corrected["units"] == []
    assert corrected["response_type"] == "non-emergency"
    assert cad.get("incidents/1/")["priority"] == 3
    again = cad.step("1", "alarms", alarm=1)
    assert (len(sent(again)), again["response_type"], again["notify"]) == (len(first), "emergency", [])


def test_the_continuing_unit_keeps_its_crew_and_battalion_6_is_told_when_it_takes_a_call(dispatch):
    cad = dispatch("winchester")
    cad.open("1", "Alarm Sounding", **FIRST_DUE_1)
    cad.step("1", "reduction", **BATTALION_6)
    for status in ("available", "on_scene"):
        assert cad.report("E1", status, cad_id="1")["status"] == "available"
    assert sent(cad.resolve("Medical", **FIRST_DUE_1)) == {"M5"}
    taken = cad.open("2", "Alarm Sounding", **FIRST_DUE_1)
    assert (crews(taken), [each["who"] for each in taken["notify"]]) == ({"E1": 3}, ["Battalion 6"])
    cad.close("1")
    assert (cad.get("incidents/1/")["continuing"], cad.status("E1")) == (None, "dispatched")


def test_a_company_on_a_move_up_answers_from_there_until_the_move_up_is_closed(dispatch):
    cad = dispatch("russellville")
    cad.open("1", "Dumpster Fire", zones=["FMA 3"])
    assert sent(cad.open("up", "Move Up", zones=["FMA 3"], units=in_order("E2"))) == {"E2"}
    cad.report("E2", "on_scene", cad_id="up")
    for place in ({"zones": ["FMA 3"]}, {"latitude": 35.278, "longitude": -93.098}):
        assert sent(cad.resolve("Dumpster Fire", **place)) == {"E2"}
    assert sent(cad.resolve("Dumpster Fire", zones=["FMA 2"])) == {"E5"}
    assert "BFU2" not in sent(cad.resolve("Grass Fire", zones=["FMA 2"]))
    cad.close("up")
    assert sent(cad.resolve("Dumpster Fire", zones=["FMA 2"])) == {"E2"}


def test_a_company_that_takes_a_call_leaves_its_move_up_short(dispatch):
    cad = dispatch("russellville")
    cad.open("up", "Move Up", zones=["FMA 3"])
    assert sent(cad.open("1", "Dumpster Fire", zones=["FMA 3"])) == {"E3"}
    assert (cad.on("up"), short(cad.get("incidents/up/"))) == (set(), {"E": 1})


def test_a_moved_call_offers_closer_units_and_swaps_none(dispatch):
    cad = dispatch("rogers")
    assert sent(cad.open("1", "Medical Emergency Priority 1", latitude=36.3065, longitude=-94.141)) == {"E2", "MED2"}
    cad.report("MED2", "on_scene")
    moved = cad.change("1", latitude=36.288, longitude=-94.215)
    [offer] = moved["closer"]
    assert offer["unit"] == "E8"
    assert offer["replaces"] == "E2"
    assert moved["warning_codes"] == ["closer_unit"]
    # Station 2 is 4.3 miles from Station 8, which is 5.6 by road, at 102 seconds each.
    assert offer["saves_seconds"] == pytest.approx(572, abs=5)
    assert cad.on("1") == {"E2", "MED2"}
    assert cad.change("1", call_type="Motor Vehicle Accident")["closer"] == []


def test_an_offer_by_station_order_has_no_seconds(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire", zones=["District 2"])
    assert cad.change("1", zones=["District 8"])["closer"] == [{"unit": "E8", "replaces": "E2", "saves_seconds": None}]


def test_a_calls_own_priority_holds_until_the_call_outgrows_it(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Business Alarm", priority=5)
    cad.change("1", address="1 Main St")
    assert cad.get("incidents/1/")["priority"] == 5
    cad.step("1", "alarms", alarm=2)
    assert cad.get("incidents/1/")["priority"] == 1
    cad.change("1", priority=2)
    assert cad.get("incidents/1/")["priority"] == 2


def test_a_drill_takes_every_step_and_commits_and_notifies_nobody(dispatch):
    cad = dispatch("rogers")
    cad.open("real", "Medical Emergency Priority 2", units=in_order("MED5"))
    assert sent(cad.open("1", "House Fire", kind="drill", zones=["Out of City"])) == CLASS_A
    assert sent(cad.step("1", "alarms", alarm=2)) == {"E6", "E7", "E8", "L5", "MED2"}
    assert cad.refused("1", "diversions", 409, unit="MED5", **WHO)["code"] == "incident_not_live"
    assert (sent(cad.resolve("House Fire")), cad.get("notifications/")["count"]) == (CLASS_A, 0)
    assert cad.report("E2", "available")["short_incidents"] == []
    cad.open("2", "Car Fire")
    cad.close("1")
    assert cad.status("L1") == "dispatched"
    assert [each["cad_id"] for each in cad.get("incidents/?kind=drill")["results"]] == ["1"]


def test_a_past_call_records_the_units_that_went_whatever_they_are_doing_now(dispatch):
    cad = dispatch("rogers")
    cad.open("now", "Car Fire")
    past = {"kind": "past", "at": "2024-03-05T10:00:00Z"}
    recorded = cad.open("1", "Medical Emergency Priority 1", **past, units=in_order("L1", "R2"))
    assert (sent(recorded), short(recorded)) == ({"L1", "R2"}, {"MED": 1})
    incident = cad.get("incidents/1/")
    assert incident["kind"] == "past"
    assert set(incident["units"]) == {"L1", "R2"}
    assert incident["closed_at"]
    assert (cad.on("now"), cad.status("R2")) == ({"L1"}, "available")
    assert cad.open("2", "Car Fire", **past)["warning_codes"] == ["units_not_given"]
    timeless = cad.send("post", "incidents/", {"cad_id": "3", "call_type": "Car Fire", "kind": "past"})
    assert error_of(timeless, 400)["fields"].keys() == {"at"}


def test_closing_frees_an_extra_unit_that_went(dispatch):
    cad = dispatch("county")
    cad.open("1", "Street Alarm")
    cad.step("1", "extras", unit="E373", **WHO)
    assert cad.report("E373", "on_scene", cad_id="1")["warning_codes"] == []
    assert cad.on("1") == {"E372", "E381"}
    cad.close("1")
    assert cad.status("E373") == "available"
