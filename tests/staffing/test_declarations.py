from datetime import datetime

import pytest

from common.actors import SYSTEM, Actor
from common.errors import Conflict, NotAllowed, Refused
from departments.models import StationPosting
from staffing.counts import report_head_count
from staffing.declarations import called_off_by, change_declaration, withdraw_declaration
from staffing.models import Declaration, Person, RidingAssignment
from tests.support.fleet import station_of
from tests.support.staffing.reports import NOON, day_at, declared, june, mixed_department
from tests.support.times import SECOND


def crews_at(department, *moments):
    return [day_at(department, at).stations["1"].suppression_crews for at in moments]


@pytest.mark.parametrize(("zone", "winter", "summer"), [("America/New_York", 5, 4), ("America/Los_Angeles", 8, 7)])
def test_it_ends_at_five_by_the_local_clock_on_both_clock_change_nights_with_no_sweep(db, zone, winter, summer):
    department = mixed_department(zone)
    for start, end in [
        (f"2031-03-08T20:00-0{winter}:00", f"2031-03-09T05:00-0{summer}:00"),
        (f"2031-11-01T20:00-0{summer}:00", f"2031-11-02T05:00-0{winter}:00"),
        (f"2032-11-07T01:30-0{winter}:00", f"2032-11-07T05:00-0{winter}:00"),
    ]:
        five = datetime.fromisoformat(end)
        assert declared(department, now=datetime.fromisoformat(start)).ends_at == five
        assert crews_at(department, five - SECOND, five) == [2, 1]
    assert not Declaration.objects.exclude(closed_at=None).exists()


def test_one_made_at_exactly_five_lasts_until_the_next_and_a_stated_end_may_be_later(elm):
    assert declared(elm, now=june(10, 5) - SECOND).ends_at == june(10, 5)
    assert declared(elm, now=june(10, 5)).ends_at == june(11, 5)
    declared(elm, ends_at=june(11, 9))
    assert crews_at(elm, june(11, 8), june(11, 9)) == [2, 1]


def test_a_shorter_declaration_replaces_a_longer_one_which_does_not_come_back(elm):
    first = declared(elm, 3)
    declared(elm, 2, starts_at=june(10, 18), ends_at=june(10, 20))
    assert crews_at(elm, june(10, 17), june(10, 18), june(10, 20)) == [3, 2, 1]
    assert [row.ends_at for row in first.history.order_by("history_id")] == [june(11, 5), june(10, 18)]


def test_a_booking_inside_a_new_declaration_is_called_off_with_a_warning_and_a_later_one_stands(elm):
    declared(elm, 3, starts_at=june(10, 19))
    declared(elm, 3, starts_at=june(12, 19))
    [warning] = called_off_by(declared(elm, 2), now=NOON)
    assert "booked from 2031-06-10 19:00" in warning
    assert crews_at(elm, june(10, 20), june(12, 20)) == [2, 3]


def test_withdrawing_a_booking_gives_the_one_before_it_its_end_back_as_far_as_the_next(elm):
    declared(elm, 2)
    evening = declared(elm, 3, starts_at=june(10, 18), ends_at=june(10, 20))
    night = declared(elm, 0, starts_at=june(10, 22), ends_at=june(10, 23))
    withdraw_declaration(declaration=evening, actor=SYSTEM, now=NOON)
    assert crews_at(elm, june(10, 19), june(10, 22), june(10, 23)) == [2, 0, 1]
    withdraw_declaration(declaration=night, actor=SYSTEM, now=NOON)
    assert crews_at(elm, june(10, 22), june(11, 4), june(11, 5)) == [2, 2, 1]


def test_a_retry_makes_no_second_record_and_a_late_one_revives_nothing(elm):
    first = declared(elm, starts_at=NOON)
    assert declared(elm, now=june(10, 12, 5)) == declared(elm, starts_at=NOON, now=june(10, 13)) == first
    with pytest.raises(Refused, match="would already have ended"):
        declared(elm, starts_at=NOON, now=june(11, 6))
    assert Declaration.objects.count() == 1


def test_a_change_keeps_the_end_and_the_past_and_a_withdrawal_is_final(elm):
    first = declared(elm, 2, ends_at=june(11, 9))
    second = change_declaration(declaration=first, suppression_crews=3, actor=SYSTEM, now=june(10, 14))
    assert crews_at(elm, june(10, 13), june(10, 14), june(11, 8)) == [2, 3, 3]
    withdraw_declaration(declaration=second, actor=SYSTEM, now=june(10, 16))
    assert crews_at(elm, june(10, 15), june(10, 16)) == [3, 1]
    for step in (withdraw_declaration, change_declaration):
        with pytest.raises(Conflict, match="already ended"):
            step(declaration=second, actor=SYSTEM, now=june(10, 17))


def test_a_booking_moved_later_does_not_also_run_from_its_first_start(elm):
    declared(elm, 2)
    booking = declared(elm, 3, starts_at=june(10, 18))
    change_declaration(declaration=booking, starts_at=june(10, 20), actor=SYSTEM, now=NOON)
    assert crews_at(elm, june(10, 19), june(10, 20)) == [2, 3]


def test_bad_input_names_its_cause_and_leaves_the_earlier_declaration_whole(elm):
    declared(elm, 2)
    for terms, cause in [
        ({"crews": -1}, "from 0 to 20 crews, not -1"),
        ({"ems_crews": 500}, "not 500"),
        ({"starts_at": june(10, 20), "ends_at": june(10, 19)}, "must come after the start"),
        ({"starts_at": june(9, 20), "ends_at": june(10, 9)}, "already passed"),
        ({"officer_id": " "}, "blank"),
        ({"number": "2"}, "its people decide"),
        ({"number": "3"}, "has its own crew"),
    ]:
        with pytest.raises(Refused, match=cause):
            declared(elm, **terms)
    assert Declaration.objects.get().ends_at == june(11, 5)


def test_more_crews_than_the_head_count_supports_are_refused(elm):
    report_head_count(department=elm, station=station_of(elm, "1"), people=5, actor=SYSTEM, now=NOON)
    with pytest.raises(Refused, match="takes 6 people to make 2 suppression crews, and Station 1's head count has 5"):
        declared(elm, 2)
    declared(elm, 1, ems_crews=1)
    # The head count has ended by then.
    declared(elm, 2, starts_at=june(11, 19))
    assert day_at(elm, NOON).stations["1"].ems_crews == 1
    assert crews_at(elm, june(11, 20)) == [2]


def test_more_crews_than_the_roster_supports_are_refused_and_trainees_do_not_count(elm):
    for number in range(6):
        person = Person.objects.create(department=elm, number=number, name="Member", counts_as_staffing=number > 0)
        RidingAssignment.objects.create(department=elm, person=person, station=station_of(elm, "1"), starts_at=NOON)
    with pytest.raises(Refused, match="roster has 5"):
        declared(elm, 2)


def test_an_officer_declares_only_where_posted_and_command_anywhere(elm, member):
    officer = member(elm, "officer")
    by_command = declared(elm, actor=Actor.of(member(elm, "supervisor")))
    for user in (officer, member(elm, "editor")):
        with pytest.raises(NotAllowed, match="posted to Station 1"):
            declared(elm, 3, actor=Actor.of(user))
        with pytest.raises(NotAllowed):
            withdraw_declaration(declaration=by_command, actor=Actor.of(user), now=NOON)
    StationPosting.objects.create(membership=officer.memberships.get(), station=station_of(elm, "1"))
    assert declared(elm, 3, actor=Actor.of(officer)).entered_by == "elm-officer"
