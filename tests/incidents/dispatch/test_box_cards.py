"""Box cards on a live incident: alarms by name, jobs, choices, time limits and changes of quarters."""

import pytest

from incidents.record.verifying import verify
from tests.support.api import error_of
from tests.support.incidents.cad import WHO, in_order, lend, sent, short, why_skipped

AT_STATION_1 = {"latitude": 45.0, "longitude": -95.0}
EAST = {"zones": ["East"]}


@pytest.fixture
def boxwood(dispatch):
    """Yield Boxwood's CAD, and check afterwards that every decision replays."""
    cad = dispatch("boxwood")
    yield cad
    findings = verify(cad.department)
    assert (findings.faults, findings.corrected) == ([], [])


def roles(answer):
    return {each["unit"]: each["role"] for each in answer["units"]}


def moves(answer):
    return {each["unit"]: each["station"] for each in answer["move_ups"]}


def box_alarm(boxwood):
    """Open a Box in the East, with Station 1's second engine out of service. Pinehurst's engine covers Station 1."""
    boxwood.report("E12", "out_of_service")
    boxwood.open("A", "House Fire", **EAST)
    return boxwood.step("A", "alarms", alarm="Box")


def test_an_alarm_is_struck_corrected_and_cancelled_by_name(boxwood):
    assert boxwood.open("A", "House Fire", **EAST)["alarm_name"] == "Still"
    box = boxwood.step("A", "alarms", alarm="box alarm")
    assert (box["alarm"], sent(box), box["warnings"]) == (2, {"E1"}, [])
    assert [each["who"] for each in box["notify"]] == ["Fire Chief"]
    assert boxwood.change("A", alarm="second")["alarm"] == 3
    assert boxwood.step("A", "alarms/cancel", alarm="2nd Alarm", **WHO)["alarm"] == 2
    assert boxwood.get("incidents/A/")["alarm_name"] == "Box"


def test_a_number_that_is_another_levels_name_warns_at_every_step(boxwood):
    assert boxwood.open("A", "House Fire", alarm=2, **EAST)["warning_codes"] == ["alarm_number_ambiguous"]
    assert "alarm_number_ambiguous" in boxwood.step("A", "alarms", alarm=3)["warning_codes"]
    assert "alarm_number_ambiguous" in boxwood.change("A", alarm=4)["warning_codes"]
    assert "alarm_number_ambiguous" in boxwood.step("A", "alarms/cancel", alarm=2, **WHO)["warning_codes"]


def test_an_unknown_alarm_name_is_refused_with_the_names_and_changes_nothing(boxwood):
    body = {"call_type": "House Fire", "alarm": "General"}
    for path, more in (("resolve/", {}), ("incidents/", {"cad_id": "A"})):
        error = error_of(boxwood.send("post", path, body | more), 400)
        assert (error["code"], "alarm 2 (Box)" in error["message"]) == ("unknown_alarm", True)
    boxwood.open("A", "House Fire")
    assert boxwood.refused("A", "alarms", 400, alarm="General")["code"] == "unknown_alarm"
    assert error_of(boxwood.send("patch", "incidents/A/", {"alarm": "General"}), 400)["code"] == "unknown_alarm"
    assert boxwood.get("incidents/A/")["alarm"] == 1


def test_a_correction_that_a_rule_starts_higher_strikes_that_alarm_once(boxwood):
    boxwood.open("A", "House Fire", **EAST)
    assert sent(boxwood.change("A", conditions=["trapped"])) == {"E1"}
    boxwood.step("A", "alarms/cancel", alarm="Box", **WHO)
    assert boxwood.change("A", address="5 Elm St", **EAST)["alarm"] == 1
    boxwood.change("A", conditions=[])
    assert boxwood.change("A", conditions=["trapped"])["alarm"] == 1


def test_a_call_corrected_to_the_other_side_of_town_gets_that_sides_second_alarm(boxwood):
    boxwood.open("A", "House Fire", alarm="Box", **EAST)
    corrected = boxwood.change("A", zones=["West"])
    assert (sent(corrected), len(corrected["surplus"])) == ({"PIN-L1"}, 1)


def test_a_zones_second_alarm_stands_when_the_call_becomes_a_type_with_none(boxwood):
    assert "PIN-L1" in sent(boxwood.open("A", "House Fire", alarm="Box", zones=["West"]))
    assert "PIN-L1" not in boxwood.change("A", call_type="Car Fire")["surplus"]


def test_a_mayday_sends_its_units_and_the_next_alarm_in_one_answer_and_a_retry_strikes_no_other(boxwood):
    boxwood.open("A", "House Fire", **EAST)
    mayday = boxwood.step("A", "requests", request="Mayday")
    assert (mayday["alarm"], roles(mayday), moves(mayday)) == (2, {"L1": "RIT", "E1": None}, {"PIN-E1": "1"})
    assert boxwood.step("A", "requests", 200, request="Mayday")["alarm"] == 2


def test_a_job_stays_with_its_place_through_a_replacement_and_a_greater_alarm(boxwood):
    first = boxwood.open("A", "Shop Fire", **AT_STATION_1)
    assert roles(first) == {"L1": None, "L2": "RIT", "E1": None}
    assert {each["unit"] for each in first["units"] if each["response_type"] == "non-emergency"} == {"E1"}
    assert roles(boxwood.report("L1", "out_of_service", cad_id="A")["sent"][0]) == {"L7": None}
    boxwood.report("L1", "available")
    assert roles(boxwood.step("A", "alarms", alarm=2)) == {"L1": None}
    assert [place["unit"] for place in boxwood.get("incidents/A/")["places"] if place["role"]] == ["L2"]


def test_a_medic_that_drops_out_is_replaced_by_the_next_choice_whole(boxwood):
    boxwood.open("A", "Chest Pain", **AT_STATION_1)
    refill = boxwood.report("M1", "out_of_service", cad_id="A")["sent"][0]
    assert (sent(refill), short(refill)) == ({"A2", "E1"}, {})
    boxwood.report("M1", "available")
    assert sent(boxwood.change("A", conditions=["trapped"])) == set()


def test_a_choice_that_loses_a_part_is_completed_or_else_gives_way(boxwood):
    boxwood.open("A", "Chest Pain", units=in_order("A2", "E2"), **AT_STATION_1)
    assert sent(boxwood.report("E2", "out_of_service", cad_id="A")["sent"][0]) == {"E1"}
    assert sent(boxwood.report("A2", "out_of_service", cad_id="A")["sent"][0]) == {"M1"}
    assert boxwood.change("A", conditions=["trapped"])["surplus"] == ["E1"]


def test_a_shortfall_of_the_first_choice_is_filled_by_whichever_choice_comes_free(boxwood):
    boxwood.report("M1", "out_of_service")
    boxwood.report("A2", "out_of_service")
    assert short(boxwood.open("A", "Chest Pain", **AT_STATION_1)) == {"M": 1}
    boxwood.report("A2", "available")
    assert sent(boxwood.step("A", "fill")) == {"A2", "E1"}
    assert boxwood.get("incidents/A/")["shortfalls"] == []


def test_a_unit_that_is_too_far_is_no_shortfall_and_goes_when_the_call_moves_within_reach(boxwood):
    first = boxwood.open("A", "Spill", **AT_STATION_1)
    assert (sent(first), short(first)) == ({"E1"}, {})
    assert "only within 10 min" in why_skipped(first, "HM7")
    assert boxwood.refused("A", "fill", 409)["code"] == "nothing_to_fill"
    assert sent(boxwood.change("A", latitude=45.39, longitude=-95.0)) == {"HM7"}
    assert short(boxwood.report("HM7", "out_of_service", cad_id="A")["sent"][0]) == {}


def test_a_replacement_comes_from_a_house_that_the_card_has_not_used(boxwood):
    assert sent(boxwood.open("A", "Spread", **AT_STATION_1)) == {"E1", "E2"}
    assert sent(boxwood.report("E2", "out_of_service", cad_id="A")["sent"][0]) == {"E3"}


def test_a_cover_unit_answers_from_that_station_goes_back_to_it_and_goes_home_at_the_close(boxwood):
    box = box_alarm(boxwood)
    assert (moves(box), [each["resource"] for each in box["requirements"]]) == ({"PIN-E1": "1"}, ["E", "L"])
    assert box["requirements"][0]["count"] == 3
    assert "PIN-E1" not in boxwood.on("A")
    call = boxwood.open("B", "Car Fire", **AT_STATION_1)
    assert (sent(call), call["warning_codes"]) == ({"PIN-E1"}, ["cover_left"])
    boxwood.close("B")
    assert sent(boxwood.resolve("Car Fire", **AT_STATION_1)) == {"PIN-E1"}
    boxwood.report("E1", "on_scene", cad_id="A")
    assert boxwood.close("A")["sent_home"] == ["PIN-E1"]
    assert "PIN-E1" not in sent(boxwood.resolve("Car Fire", units=[{"unit": "PIN-E1"}]))


def test_no_move_up_is_suggested_for_a_station_that_a_neighbour_covers(boxwood):
    box_alarm(boxwood)
    assert boxwood.get("coverage/")["empty"] == ["2"]


def test_a_cover_unit_that_reports_its_move_stays_available_and_off_the_incident(boxwood):
    box_alarm(boxwood)
    for status in ("en_route", "on_scene", "available"):
        boxwood.report("PIN-E1", status, cad_id="A")
        assert (boxwood.status("PIN-E1"), "PIN-E1" in boxwood.on("A")) == ("available", False)
    assert boxwood.get("incidents/A/")["move_ups"] == [{"unit": "PIN-E1", "station": "1"}]


def test_a_cover_unit_that_breaks_down_is_replaced_and_one_that_is_sent_home_is_not(boxwood):
    box_alarm(boxwood)
    assert moves(boxwood.report("PIN-E1", "out_of_service")["sent"][0]) == {"E3": "1"}
    assert sent(boxwood.resolve("Crash")) == {"E3"}
    assert boxwood.step("A", "deviations", release=["e3"], **WHO)["sent_home"] == ["E3"]
    assert moves(boxwood.change("A", conditions=["trapped"])) == {}


def test_a_cover_unit_that_the_next_alarm_takes_is_replaced_in_the_same_answer(boxwood):
    box_alarm(boxwood)
    second = boxwood.step("A", "alarms", alarm="2nd Alarm")
    assert (sent(second), moves(second)) == ({"PIN-E1", "M1"}, {"E3": "1"})


def test_cancelling_an_alarm_sends_its_cover_home_and_striking_it_again_covers_again(boxwood):
    box_alarm(boxwood)
    assert boxwood.step("A", "alarms/cancel", alarm="Box", **WHO)["sent_home"] == ["PIN-E1"]
    assert moves(boxwood.step("A", "alarms", alarm="Box")) == {"PIN-E1": "1"}


def test_a_cover_that_nobody_can_make_warns_is_no_shortfall_and_is_filled_later(boxwood):
    boxwood.report("PIN-E1", "out_of_service")
    boxwood.report("E3", "out_of_service")
    box = box_alarm(boxwood)
    assert (moves(box), short(box), box["warning_codes"]) == ({}, {}, ["cover_unfilled"])
    boxwood.report("E3", "available")
    assert moves(boxwood.step("A", "fill")) == {"E3": "1"}


def test_command_can_ask_for_a_change_of_quarters(boxwood):
    boxwood.open("A", "Car Fire", **AT_STATION_1)
    answer = boxwood.step("A", "requests", request="1E from Oakdale to cover station 2")
    assert (sent(answer), moves(answer), answer["requirements"]) == (set(), {"OAK-E1": "2"}, [])


def test_a_drill_moves_nobody_up(boxwood):
    assert moves(boxwood.open("A", "House Fire", kind="drill", alarm="Box", **EAST)) == {"PIN-E1": "1"}
    assert sent(boxwood.resolve("Car Fire", units=in_order("PIN-E1"))) == set()


def test_a_neighbours_shared_unit_that_covers_is_the_borrowers_to_send_until_it_goes_home(boxwood, dispatch):
    lender = dispatch("rogers")
    lend(lender.department, "E8", boxwood.department, "PIN-E1")
    assert moves(box_alarm(boxwood)) == {"PIN-E1": "1"}
    answer = lender.resolve("Car Fire", units=in_order("E8", "E7"))
    assert why_skipped(answer, "E8") == f"Covering a station of {boxwood.department}."
    assert sent(boxwood.open("B", "Car Fire", **AT_STATION_1)) == {"PIN-E1"}
    boxwood.close("B")
    assert sent(boxwood.resolve("Car Fire", **AT_STATION_1)) == {"PIN-E1"}
    boxwood.close("A")
    assert sent(lender.resolve("Car Fire", units=in_order("E8", "E7"))) == {"E8"}


def test_a_unit_from_a_house_that_is_used_leaves_a_place_for_different_stations_open_and_the_reason_says_so(boxwood):
    boxwood.open("A", "Spread", **AT_STATION_1)
    assert short(boxwood.step("A", "self-assignments", unit="E12", replaces="E2", **WHO)) == {"E": 1}
    boxwood.step("A", "deviations", release=["E12"], **WHO)
    refusal = boxwood.refused("A", "fill", 409, units=in_order("E12"))
    assert "E12 is from the same house as E1" in refusal["message"]


def test_a_unit_whose_job_or_driving_changes_is_named(boxwood):
    boxwood.open("A", "Shop Fire", **AT_STATION_1)
    corrected = boxwood.change("A", call_type="Car Fire")
    assert corrected["warnings"] == ["E1 now responds emergency. Tell its crew."]


def test_a_cover_unit_that_an_officer_takes_to_the_fire_is_replaced(boxwood):
    box_alarm(boxwood)
    assert moves(boxwood.step("A", "deviations", add=["PIN-E1"], **WHO)) == {"E3": "1"}


def test_a_cover_unit_that_is_on_another_call_is_not_called_home(boxwood):
    box_alarm(boxwood)
    boxwood.open("B", "Car Fire", units=in_order("E3"))
    taken = boxwood.step("B", "self-assignments", unit="PIN-E1", **WHO)
    assert "cover_left" in taken["warning_codes"]
    assert "PIN-E1 went to Incident B" in boxwood.get("incidents/A/")["timeline"][-1]["text"]
    assert boxwood.close("A")["sent_home"] == []
    assert boxwood.on("B") == {"PIN-E1"}


def test_a_cover_unit_that_is_reported_on_scene_at_the_fire_gets_a_warning(boxwood):
    box_alarm(boxwood)
    assert boxwood.report("PIN-E1", "on_scene", cad_id="A")["warning_codes"] == ["unit_covering"]


def test_advice_and_the_timeline_give_alarms_their_names(boxwood):
    box_alarm(boxwood)
    again = boxwood.step("A", "alarms", 200, alarm="Box", request_id="again")
    assert again["warnings"][0].endswith("strike alarm 3 (2nd Alarm).")
    cancelled = boxwood.step("A", "alarms/cancel", alarm="Box", **WHO)
    assert cancelled["event"].startswith("Cancelled alarm 2 (Box), which leaves alarm 1 (Still).")
