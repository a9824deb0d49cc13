"""Standard Operating Procedure 7.2, by section."""

import pytest

from runcards.engine.crews import Member
from tests.support.examples.calls import example, needs, reported

WINCHESTER = example("winchester")
NEAR_1 = {"zones": ["Station 1 First Due"]}


@pytest.mark.parametrize(
    ("call_type", "card"),
    [
        ("Structure Fire", "3E L M BC"),
        ("Alarm Sounding", "E"),
        ("Medical", "M"),
        ("Cardiac Arrest", "M"),
        ("Motor Vehicle Crash", "E M"),
    ],
)
def test_the_cards(call_type, card):
    assert WINCHESTER.card(call_type) == needs(card)


def test_a_usual_day_just_meets_the_minimum_of_section_1():
    day = WINCHESTER.readiness()
    assert (day.on_duty, day.minimum, day.shortages) == (12, 12, ())
    assert {each.resource: each.in_service for each in WINCHESTER.document.crews if each.in_service} == needs(
        "3M 3E L BC"
    )
    assert WINCHESTER.readiness(reported("2", people=1)).below_minimum


@pytest.mark.parametrize(("people", "status"), [(4, "BOTH"), (3, "BOTH"), (2, "OR"), (1, "SINGLE"), (0, "UNSTAFFED")])
def test_a_stations_status_follows_its_people(people, status):
    assert WINCHESTER.readiness(reported("1", people=people)).stations["1"].status == status


@pytest.mark.parametrize(("people", "pumper"), [(3, 1), (4, 2), (5, 3)])
def test_the_medic_gets_two_and_the_pumper_the_rest_as_in_6d(people, pumper):
    assert WINCHESTER.crews("Motor Vehicle Crash", duty=reported("1", people=people), **NEAR_1) == {
        "M1": 2,
        "E1": pumper,
    }


def test_a_station_with_two_is_never_asked_for_its_pumper_and_its_medic():
    sent = WINCHESTER.sent("Motor Vehicle Crash", duty=reported("1", people=2), **NEAR_1)
    assert (len(sent), len(sent & {"E1", "E11", "M1"})) == (2, 1)


def test_second_run_pumpers_stay_home_on_a_usual_day():
    assert WINCHESTER.sent("Structure Fire", **NEAR_1) == {"E1", "E4", "E5", "L2", "M1", "B6"}


def test_a_medic_with_no_firefighter_is_ems_only_at_a_fire_as_in_6f():
    medics = tuple(Member(number, ("EMT", "Paramedic", "Driver"), "M1") for number in "12")
    duty = reported("1", roster=(*medics, Member("3", ("FF", "EMT", "Driver"), "E1")))

    def ems_only(call_type):
        picks = WINCHESTER.answer(call_type, duty=duty, **NEAR_1).selection.picks
        return [pick.ems_only for pick in picks if pick.unit == "M1"]

    assert (ems_only("Structure Fire"), ems_only("Medical")) == ([True], [False])
