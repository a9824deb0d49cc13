from datetime import UTC, datetime, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apparatus.models import Unit
from common.actors import SYSTEM
from departments.models import OutgoingMail
from staffing.models import CrewException, HeadCount, Person, RidingAssignment, UnitOrder
from staffing.orders import order_unit, raise_minimum
from staffing.roster.details import detail_out
from tests.support.admin import signed_in, words
from tests.support.fleet import station_of
from tests.support.staffing.board import board_url

# 10:00 in Rogers, on a Tuesday.
NOW = datetime(2026, 6, 2, 15, tzinfo=UTC)


@pytest.fixture(autouse=True)
def _morning(time_machine):
    time_machine.move_to(NOW, tick=False)


@pytest.fixture
def chief(rogers, member):
    return signed_in(member(rogers, "battalion_chief"))


def count(client, department, people):
    return client.post(board_url(department), {"do": "count", "people": people}, follow=True)


def press(client, department, **button):
    return words(client.post(board_url(department, "_order"), button, follow=True))


def test_the_board_starts_on_the_usual_number_and_then_says_who_reported(rogers, chief):
    page = words(chief.get(reverse("admin:staffing_boards"), follow=True))
    assert "36 on duty 35 minimum 36 matrix column 0 surplus MINIMUM MET The usual number." in page
    page = words(count(chief, rogers, 42))
    assert "42 on duty 35 minimum 40 matrix column 2 surplus" in page
    assert "42 reported by rogers-battalion_chief, until Wed Jun 3, 07:00." in page
    assert "L1 4 people Available" in page
    assert "BFU4 Available Goes only with E4." in page


@pytest.mark.parametrize(("typed", "said"), [("-1", "less than 0"), ("3.5", "whole number"), ("3700", "The most is")])
def test_a_bad_count_is_explained_and_stays_in_its_field(rogers, chief, typed, said):
    response = count(chief, rogers, typed)
    assert said in words(response)
    assert f'value="{typed}"' in response.text
    assert not HeadCount.objects.exists()


def test_below_the_lowest_column_it_asks_and_one_press_closes_a_unit(rogers, chief):
    page = words(count(chief, rogers, 32))
    assert "BELOW MINIMUM" in page
    assert "32 on duty is below the minimum of 35." in page
    assert "The crews below count 3 more than are on duty." in page
    press(chief, rogers, order="E8 0")
    page = press(chief, rogers, order="E8 0")
    assert "E8 Unstaffed E8 is closed by order." in page
    assert "Which units should close" not in page
    order = UnitOrder.objects.get()
    assert "Which units should close" in press(chief, rogers, end=order.pk)
    assert "was already called off" in press(chief, rogers, end=order.pk)


def test_a_battalion_chief_shortens_a_unit_in_one_press_with_an_exception_told_to_the_fire_chief(rogers, chief, member):
    fire_chief = member(rogers, "fire_chief")
    count(chief, rogers, 34)
    page = press(chief, rogers, order="E8 2")
    assert "E8 2 people Available" in page
    assert "Which units should close" not in page
    assert CrewException.objects.get().approved_by == "rogers-battalion_chief"
    assert OutgoingMail.objects.get(subject__contains="exception approved").recipient == fire_chief.email


def test_a_supervisor_can_only_ask_to_go_below_a_crew_minimum(rogers, chief, member):
    supervisor = signed_in(member(rogers, "supervisor"))
    count(supervisor, rogers, 34)
    page = press(supervisor, rogers, order="E8 2")
    assert "WAITING FOR APPROVAL E8 may run with 2" in page
    assert "E8 3 people" in page
    exception = CrewException.objects.get()
    assert "you need the role battalion chief" in press(supervisor, rogers, approve=exception.pk)
    assert "approved by rogers-battalion_chief" in press(chief, rogers, approve=exception.pk)
    assert "E8 2 people" in press(supervisor, rogers, order="E8 2")


def test_a_viewer_looks_but_changes_nothing(rogers, chief, member):
    count(chief, rogers, 34)
    viewer = signed_in(member(rogers, "viewer"))
    page = words(viewer.get(board_url(rogers)))
    assert "A chief or dispatch supervisor decides." in page
    assert "Set the crews" not in page
    assert "you need the role" in words(count(viewer, rogers, 40))
    assert "you need the role" in press(viewer, rogers, order="E8 0")
    assert HeadCount.objects.count() == 1
    assert UnitOrder.objects.count() == 0
    assert "Below minimum 34 on duty, minimum 35" in words(viewer.get(reverse("admin:index")))


def test_a_unit_on_a_call_is_shown_so(rogers, chief, cad):
    cad(rogers).put("/api/v1/departments/rogers/units/E2/status/", {"status": "on_scene"}, format="json")
    assert "E2 3 people On scene" in words(chief.get(board_url(rogers, "_now")))


def test_it_names_the_roster_and_takes_no_more_queries_as_records_grow(example, member):
    winchester = example("winchester")
    viewer = signed_in(member(winchester, "viewer"))
    hour = {"reason": "Parade", "ends_at": NOW + timedelta(hours=1), "actor": SYSTEM, "now": NOW}

    def queries_after_adding(number, away, unit, minimum):
        person = Person.objects.create(department=winchester, number=number, name=f"Driver {number}")
        station = station_of(winchester, number)
        RidingAssignment.objects.create(department=winchester, person=person, station=station, starts_at=NOW)
        detail_out(station=station_of(winchester, away), **hour)
        order_unit(unit=Unit.objects.get(code=unit), kind="close", **hour)
        raise_minimum(department=winchester, people=minimum, **hour)
        viewer.get(board_url(winchester, "_now"))
        with CaptureQueriesContext(connection) as queries:
            page = words(viewer.get(board_url(winchester, "_now")))
        assert f"1 on duty, by the roster: Driver {number}." in page
        assert f"1 from Station {away} detailed out (Parade), until Tue Jun 2, 12:00." in page
        assert f"Minimum of {minimum} (Parade)" in page
        return len(queries)

    assert queries_after_adding("1", "2", "E11", 13) == queries_after_adding("4", "5", "E41", 14)


def test_a_department_with_no_standards_or_no_policy_is_told_so(example, department, member):
    springdale = example("springdale")
    page = words(signed_in(member(springdale, "supervisor")).get(board_url(springdale)))
    assert "sets no staffing standards" in page
    assert "SINGLE" not in page
    assert "no signed revision in force" in words(signed_in(member(department, "viewer")).get(board_url(department)))
