import pytest

from common.actors import Actor
from common.errors import Conflict, NotAllowed, Refused
from staffing.counts import report_head_count
from staffing.models import Detail, StaffingEvent
from staffing.roster.details import detail_out, recall
from staffing.roster.leave import request_leave
from tests.support.fleet import station_of
from tests.support.staffing.roster import BY, DRIVER, NOW, crew_station_1, day, hire, people
from tests.support.times import HOUR

USUAL = {"1": 3, "2": 2, "4": 3, "5": 3}


def send(department, number, to=None, **terms):
    terms = {"reason": "Training", "ends_at": NOW + 4 * HOUR, **BY, **terms}
    return detail_out(station=station_of(department, number), to_station=to and station_of(department, to), **terms)


def test_a_detail_leaves_a_station_of_three_at_or_until_it_ends(winchester):
    _, warnings = send(winchester, "1")
    assert warnings[0] == "It leaves Station 1 at OR."
    assert "11 on duty is below the minimum of 12." in warnings[1]
    assert [day(winchester, at).stations["1"].status for at in (NOW, NOW + 4 * HOUR)] == ["OR", "BOTH"]
    assert StaffingEvent.objects.filter(kind="below_minimum").count() == 1


@pytest.mark.parametrize(
    ("hours", "expected"), [(10, []), (11, ["It lasts longer than the 10 hours that the policy normally allows."])]
)
def test_a_detail_past_the_policys_hours_is_warned_of(winchester, hours, expected):
    _, warnings = send(winchester, "2", to="1", ends_at=NOW + hours * HOUR)
    assert warnings == expected


def test_a_recall_brings_people_back_at_once_and_only_once(winchester):
    detail, _ = send(winchester, "1", people=2)
    recall(detail=detail, **{**BY, "now": NOW + HOUR})
    assert (people(winchester)["1"], people(winchester, NOW + HOUR)["1"]) == (1, 3)
    with pytest.raises(Conflict, match="already ended"):
        recall(detail=detail, **{**BY, "now": NOW + 2 * HOUR})


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"people": 4}, "Station 1 has 3 people at 2040-06-11 08:00 EDT, so it cannot send 4"),
        ({"people": 0}, "at least 1"),
        ({"to": "1"}, "already at Station 1"),
        ({"ends_at": NOW - HOUR}, "must come after the start"),
        ({"ends_at": NOW + 9000 * HOUR}, "at most 366 days"),
    ],
)
def test_a_bad_detail_is_refused_and_not_saved(winchester, terms, message):
    with pytest.raises(Refused, match=message):
        send(winchester, "1", **terms)
    assert not Detail.objects.exists()


def test_people_booked_for_a_later_detail_cannot_be_sent_twice(winchester):
    send(winchester, "1", people=2, starts_at=NOW + 2 * HOUR)
    with pytest.raises(Refused, match="has 1 person at 2040-06-11 10:00"):
        send(winchester, "1", people=2)


def test_a_station_of_dedicated_crews_cannot_send_more_than_ride_there(rogers):
    with pytest.raises(Refused, match="cannot send 20"):
        send(rogers, "1", people=20)


def test_a_rostered_station_sends_a_named_member_who_is_there(winchester):
    driver, *_ = crew_station_1(winchester)
    with pytest.raises(Refused, match="Name the member"):
        send(winchester, "1")
    with pytest.raises(Refused, match="not on duty at Station 4"):
        send(winchester, "4", person=driver)
    with pytest.raises(Refused, match="not on duty at Station 1"):
        send(winchester, "1", person=hire(winchester, "9"))
    send(winchester, "1", person=driver)
    with pytest.raises(Conflict, match="already has a detail"):
        send(winchester, "1", to="4", person=driver)


@pytest.mark.parametrize("is_counted", [False, True])
def test_a_named_member_moved_between_a_rostered_and_a_counted_station_counts_once(winchester, is_counted):
    driver, *_ = crew_station_1(winchester)
    if is_counted:
        report_head_count(department=winchester, station=station_of(winchester, "4"), people=3, **BY)
    send(winchester, "4", to="1", person=hire(winchester, "9", *DRIVER), ends_at=NOW + HOUR)
    send(winchester, "1", to="4", person=driver, starts_at=NOW + HOUR)
    assert people(winchester) == USUAL | {"1": 4, "4": 2}
    assert people(winchester, NOW + HOUR) == USUAL | {"1": 2, "4": 4}
    assert [day(winchester, at).on_duty for at in (NOW, NOW + HOUR)] == [12, 12]


def test_a_moved_member_who_goes_sick_counts_nowhere_and_a_new_count_stands(winchester):
    driver, *_ = crew_station_1(winchester)
    send(winchester, "1", to="4", person=driver)
    request_leave(person=driver, kind="sick", **BY)
    assert people(winchester) == USUAL | {"1": 2}
    report_head_count(department=winchester, station=station_of(winchester, "4"), people=3, **BY)
    assert people(winchester)["4"] == 3


def test_an_officer_cannot_detail_from_another_station(winchester, member):
    with pytest.raises(NotAllowed):
        send(winchester, "1", actor=Actor.of(member(winchester, "officer")))
