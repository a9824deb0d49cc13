import pytest

from common.actors import SYSTEM, Actor
from common.errors import NotAllowed, Refused
from departments.models import OutgoingMail
from staffing.counts import report_head_count
from staffing.models import Detail, HeadCount, StaffingEvent, UnitOrder
from staffing.orders import approve_exception, change_order, end_record, order_unit, raise_minimum, request_exception
from tests.support.fleet import station_of, unit_of
from tests.support.staffing.reports import NOON, day_at, june

AT_NOON = {"actor": SYSTEM, "now": NOON}


def count(department, people, number=None, **who):
    place = number and station_of(department, number)
    return report_head_count(department=department, station=place, people=people, **AT_NOON | who)


def crew(department, code, at):
    return day_at(department, at).stations["3"].units[code]


def test_a_count_replaces_the_one_before_repeats_harmlessly_and_ends_at_the_shift_change(elm):
    count(elm, 5, "2")
    assert count(elm, 4, "2", now=june(10, 14)) == count(elm, 4, "2", now=june(10, 15))
    moments = june(10, 13), june(10, 14), june(11, 6, 59), june(11, 7)
    assert [day_at(elm, at).stations["2"].people for at in moments] == [5, 4, 4, 3]
    assert HeadCount.objects.count() == 2


def test_a_count_already_shows_a_detail_under_way_and_gains_those_who_come_back(elm):
    Detail.objects.create(department=elm, station=station_of(elm, "2"), starts_at=june(10, 9), ends_at=june(10, 15))
    count(elm, 4, "2")
    count(elm, 10)
    days = [day_at(elm, at) for at in (NOON, june(10, 15))]
    assert [(day.stations["2"].people, day.on_duty) for day in days] == [(4, 10), (5, 11)]


def test_below_minimum_is_recorded_and_never_refused(elm):
    count(elm, 0)
    assert StaffingEvent.objects.get(kind="below_minimum").text == "0 on duty is below the minimum of 6."


def test_a_negative_absurd_or_useless_count_is_refused_and_the_last_one_stands(elm, member):
    count(elm, 4, "2")
    for people, number, cause in [(-1, "2", "negative"), (44, "2", "most is 20"), (370, None, "200"), (3, "3", "own")]:
        with pytest.raises(Refused, match=cause):
            count(elm, people, number)
    with pytest.raises(NotAllowed):
        count(elm, 9, actor=Actor.of(member(elm, "officer")))
    assert HeadCount.objects.get().ends_at == june(11, 7)


def test_the_later_of_two_orders_holds_while_they_overlap(elm):
    closed = order_unit(unit=unit_of(elm, "E3"), kind="close", **AT_NOON)
    assert order_unit(unit=unit_of(elm, "E3"), kind="close", **AT_NOON) == closed
    order_unit(unit=unit_of(elm, "E3"), kind="crew", people=4, starts_at=june(10, 14), ends_at=june(10, 16), **AT_NOON)
    assert [crew(elm, "E3", at).crew for at in (NOON, june(10, 14), june(10, 16), june(11, 7))] == [0, 4, 0, 3]


def test_a_peak_volume_unit_is_in_service_only_for_its_period(elm):
    order_unit(unit=unit_of(elm, "M3"), kind="peak", starts_at=june(10, 14), ends_at=june(10, 22), **AT_NOON)
    assert [crew(elm, "M3", at).crew for at in (NOON, june(10, 14), june(10, 22))] == [0, 2, 0]


def test_an_order_that_makes_no_sense_says_why(elm):
    for code, kind, people, cause in [
        ("E3", "peak", 3, "does not make E3 a peak-volume unit"),
        ("M3", "crew", 2, "is a peak-volume unit"),
        ("B3", "close", 0, "borrows from E3"),
        ("E3", "close", 2, "closed unit has no crew"),
        ("E3", "crew", -1, "greater than or equal to 0"),
        ("E3", "crew", 99, "less than or equal to 20"),
    ]:
        with pytest.raises(Refused, match=cause):
            order_unit(unit=unit_of(elm, code), kind=kind, people=people, **AT_NOON)
    assert not UnitOrder.objects.exists()


def test_a_short_crew_needs_an_approved_exception_for_the_whole_order(elm, member):
    chief, _ = Actor.of(member(elm, "battalion_chief")), member(elm, "fire_chief")
    short = {"unit": unit_of(elm, "E3"), "kind": "crew", "people": 2, **AT_NOON}
    exception = request_exception(unit=unit_of(elm, "E3"), minimum=2, reason="Sick", ends_at=june(10, 18), **AT_NOON)
    with pytest.raises(Refused, match="needs an approved exception"):
        order_unit(**short, ends_at=june(10, 18))
    for actor in (Actor("A key"), Actor.of(member(elm, "supervisor"))):
        with pytest.raises(NotAllowed):
            approve_exception(exception=exception, actor=actor, now=NOON)
    for _ in range(2):
        approve_exception(exception=exception, actor=chief, now=NOON)
    assert list(OutgoingMail.objects.order_by("id").values_list("recipient", "subject")) == [
        ("elm-battalion_chief@example.org", "Elm Fire: crew exception requested for E3"),
        ("elm-fire_chief@example.org", "Elm Fire: crew exception approved for E3"),
    ]
    assert StaffingEvent.objects.filter(kind="exception").count() == 2
    with pytest.raises(Refused, match="from 2031-06-10 18:00"):
        order_unit(**short)
    order_unit(**short, ends_at=june(10, 18))
    end_record(row=exception, actor=chief, now=june(10, 15))
    assert (crew(elm, "E3", NOON).crew, crew(elm, "E3", NOON).unstaffed) == (2, "")
    assert "short of crew" in crew(elm, "E3", june(10, 15)).unstaffed


def test_a_refused_change_leaves_the_order_as_it_was(elm):
    order = order_unit(unit=unit_of(elm, "E3"), kind="crew", people=4, **AT_NOON)
    with pytest.raises(Refused, match="exception"):
        change_order(row=order, people=1, actor=SYSTEM, now=june(10, 13))
    assert UnitOrder.objects.get().ends_at == june(11, 7)
    change_order(row=order, kind="close", starts_at=june(10, 15), actor=SYSTEM, now=june(10, 13))
    assert [crew(elm, "E3", at).crew for at in (june(10, 14), june(10, 15))] == [4, 0]


def test_a_raised_minimum_must_raise_it_and_shows_the_shortage_while_it_lasts(elm):
    with pytest.raises(Refused, match="minimum is 6"):
        raise_minimum(department=elm, people=6, reason="Parade", **AT_NOON)
    raise_minimum(department=elm, people=12, reason="Parade", ends_at=june(10, 18), **AT_NOON)
    assert [day_at(elm, at).below_minimum for at in (NOON, june(10, 18))] == [True, False]
    assert StaffingEvent.objects.filter(kind="below_minimum").exists()
