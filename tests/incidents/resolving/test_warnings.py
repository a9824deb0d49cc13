"""Facts that may be wrong get a warning, and the dispatcher still gets an answer."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone

from incidents.record.verifying import verify
from runcards.engine.warnings import WarningCode
from tests.support.incidents.cad import declare_two_crews, sent, why_skipped
from tests.support.paths import ROOT

STATION_2 = {"latitude": 36.3065, "longitude": -94.141}


def ago(seconds):
    return (timezone.now() - timedelta(seconds=seconds)).isoformat()


def fix(cad, unit, latitude, longitude, seconds_ago):
    return cad.ok(
        "put", f"units/{unit}/position/", {"latitude": latitude, "longitude": longitude, "at": ago(seconds_ago)}
    )


def test_the_manual_lists_every_warning_code_and_no_other():
    listed = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/cad/warnings.md").read_text("utf-8"), re.MULTILINE)
    assert sorted(listed) == sorted(WarningCode)


@pytest.mark.parametrize(
    ("place", "codes"),
    [
        ({"address": "12 BIRCH STREET, Rogers"}, ["possible_duplicate"]),
        # A thousandth of a degree of latitude is 111 metres.
        ({"latitude": 36.3073, "longitude": -94.141}, ["possible_duplicate"]),
        ({"latitude": 36.3076, "longitude": -94.141}, []),
        ({"address": "14 Birch St"}, []),
    ],
)
def test_a_second_report_of_an_open_incident_is_named_and_still_answered(dispatch, place, codes):
    cad = dispatch("rogers")
    cad.open("first", "Car Fire", address="12 Birch St", **STATION_2)
    for answer in (cad.resolve("Car Fire", **place), cad.open("second", "Car Fire", **place)):
        assert (answer["warning_codes"], len(answer["units"])) == (codes, 1)
        assert all("Incident first" in warning for warning in answer["warnings"])
    for cad_id in ("first", "second"):
        cad.close(cad_id)
    assert cad.resolve("Car Fire", **place)["warnings"] == []
    assert verify(cad.department).faults == []


def test_a_correction_can_show_two_incidents_to_be_one_but_a_drill_is_no_duplicate(dispatch):
    cad = dispatch("rogers")
    cad.open("drill", "Car Fire", address="12 Birch St", kind="drill")
    assert cad.open("1", "Car Fire", address="12 Birch St")["warnings"] == []
    cad.open("2", "Car Fire", address="21 Birch St")
    assert cad.change("2", address="12 Birch St")["warning_codes"] == ["possible_duplicate"]


def test_a_lost_minus_sign_is_far_away_and_ordinary_mutual_aid_is_not(dispatch):
    cad = dispatch("rogers")
    lost = cad.resolve("Car Fire", latitude=36.3065, longitude=94.141)
    assert (lost["warning_codes"], len(lost["units"])) == (["position_far_away"], 1)
    assert cad.resolve("Car Fire", latitude=36.45, longitude=-94.14)["warnings"] == []


def test_a_position_far_from_a_known_address_says_which_was_used(dispatch):
    cad = dispatch("springdale")
    far = cad.resolve("Dumpster Fire", address="100 Example Farm Rd", latitude=36.195, longitude=-94.172)
    assert (far["warning_codes"], far["understood"]["zones"]) == (["address_position_differ"], ["FMA 4"])
    assert "The position was used" in far["warnings"][0]
    assert (
        cad.resolve("Dumpster Fire", address="100 Example Farm Rd", latitude=36.166, longitude=-94.085)["warnings"]
        == []
    )


def test_a_jump_is_ignored_until_a_later_fix_agrees_with_it(dispatch):
    cad = dispatch("rogers")
    fix(cad, "E2", 36.3065, -94.141, 60)
    # A mile and a half in a minute is fast, and possible.
    assert fix(cad, "E2", 36.328, -94.141, 30)["position_outcome"] == "applied"
    jump = {"latitude": 37.0, "longitude": -94.141, "at": ago(20)}
    for _ in range(2):
        receipt = cad.ok("put", "units/E2/position/", jump)
        assert (receipt["warning_codes"], receipt["latitude"]) == (["position_implausible"], 36.328)
    assert fix(cad, "E2", 37.001, -94.141, 10)["latitude"] == 37.001


def test_a_good_fix_clears_an_implausible_one_and_a_first_fix_on_another_continent_is_implausible(dispatch):
    cad = dispatch("rogers")
    outcomes = [
        fix(cad, "E2", 36.3065, longitude, seconds)["position_outcome"]
        for longitude, seconds in ((94.141, 30), (-94.141, 20), (94.141, 10))
    ]
    assert outcomes == ["ignored", "applied", "ignored"]


def test_a_unit_last_seen_far_away_ranks_no_sooner_than_it_could_be_back(dispatch):
    cad = dispatch("rogers")
    # Both are 14 miles north of their stations, which is half an hour's drive.
    fix(cad, "MED2", 36.5065, -94.141, 300)
    fix(cad, "E2", 36.5065, -94.141, 3600)
    assert sent(cad.open("1", "Medical Emergency Priority 1", **STATION_2)) == {"E2", "MED1"}
    findings = verify(cad.department)
    assert (findings.faults, findings.corrected) == ([], [])


def test_a_much_closer_neighbour_that_is_not_automatic_aid_is_listed(dispatch):
    answer = dispatch("springdale").resolve("Dumpster Fire", latitude=36.2555, longitude=-94.133)
    assert sent(answer) == {"E2"}
    assert "Lowell Fire Department is not automatic aid" in why_skipped(answer, "LOWELL41")


def test_crews_that_need_more_people_than_the_station_has_are_told_to_the_dispatcher(dispatch):
    cad = dispatch("county")
    declare_two_crews(cad)
    assert cad.ok("put", "stations/37/staffing/", {"people": 4})["warning_codes"] == ["crews_exceed_people"]
    answer = cad.resolve("Street Alarm")
    assert (sent(answer), answer["warning_codes"]) == ({"E372", "E373"}, ["crews_exceed_people"])
    assert cad.resolve("Street Alarm", units=[{"unit": "E381"}])["warnings"] == []
