from datetime import date

import pytest

from common.actors import Actor
from common.errors import Conflict, NotAllowed, Refused
from staffing.models import Leave
from staffing.orders import raise_minimum
from staffing.roster.leave import approve_leave, request_leave, set_cover, withdraw_cover
from tests.support.staffing.roster import BY, DRIVER, MEDIC, NOW, crew_station_1, day, hire, people, ride
from tests.support.times import DAY, HOUR


@pytest.fixture
def medic(winchester):
    return crew_station_1(winchester)[2]


def ask(person, **terms):
    return request_leave(person=person, **{"ends_at": NOW + DAY, **BY, **terms})[0]


def volunteers(department, *numbers):
    return [hire(department, number, *MEDIC, service="volunteer") for number in numbers]


def test_leave_has_no_effect_until_one_of_the_policys_approvers_approves_it(winchester, medic, member):
    leave = ask(medic)
    for actor in (Actor.of(member(winchester, "supervisor")), Actor("key CAD")):
        with pytest.raises(NotAllowed):
            approve_leave(leave=leave, actor=actor, now=NOW)
    assert people(winchester)["1"] == 3
    chief = Actor.of(member(winchester, "battalion_chief"))
    approve_leave(leave=leave, actor=chief, now=NOW + HOUR)
    assert [people(winchester, at)["1"] for at in (NOW, NOW + HOUR, NOW + DAY)] == [3, 2, 3]
    with pytest.raises(Conflict, match="already granted"):
        approve_leave(leave=leave, actor=chief, now=NOW + HOUR)


def test_a_shortage_later_in_the_period_is_told_to_the_approver_and_recorded(winchester, medic):
    spare = ride(hire(winchester, "9", *DRIVER), "E1").person
    event = {"starts_at": NOW + 10 * HOUR, "ends_at": NOW + 12 * HOUR}
    raise_minimum(department=winchester, people=13, reason="Parade", **event, **BY)
    _, warnings = approve_leave(leave=ask(spare), **BY)
    assert warnings == ["Below minimum from 2040-06-11 18:00 EDT: 12 on duty is below the minimum of 13."]
    assert Leave.objects.get().shortage == warnings[0]


def test_sick_leave_takes_effect_at_once_with_no_check_of_the_minimum(winchester, medic):
    ask(medic, starts_at=NOW + HOUR)
    leave, warnings = request_leave(person=medic, kind="sick", **BY)
    assert warnings == []
    assert leave.shortage == ""
    assert people(winchester)["1"] == 2


def test_a_member_cannot_have_two_leaves_at_once(medic):
    ask(medic)
    with pytest.raises(Conflict, match="already has leave"):
        ask(medic, starts_at=NOW + HOUR)


def test_two_volunteers_keep_the_medic_unit_staffed_until_their_cover_is_withdrawn(winchester, medic):
    cover = volunteers(winchester, "V1", "V2")
    leave, warnings = approve_leave(leave=ask(medic, cover=cover), **BY)
    assert warnings == []
    assert people(winchester)["1"] == 4
    assert day(winchester).shortages == ()
    with pytest.raises(Refused, match="already covering for Member 103"):
        ride(cover[0], "E4")
    withdraw_cover(leave=leave, **{**BY, "now": NOW + HOUR})
    assert (people(winchester, NOW + HOUR)["1"], day(winchester, NOW + HOUR).shortages) == (3, ())
    assert "the member is recalled" in leave.ended_because


def test_cover_must_be_enough_qualified_and_free(winchester, medic):
    one, career = *volunteers(winchester, "V1"), hire(winchester, "C1", *MEDIC)
    busy = ride(hire(winchester, "C2", *MEDIC), "M4", starts_at=NOW + 23 * HOUR).person
    away = hire(winchester, "C3", *MEDIC)
    ask(away, kind="sick")
    faults = [
        ([one], "1 career member or 2 volunteers, not 0 career members and 1 volunteer"),
        ([one, one], "named twice"),
        ([one, career], "not 1 career member and 1 volunteer"),
        ([hire(winchester, "C4", *DRIVER)], "not qualified as medic of M1: Medic is missing"),
        ([hire(winchester, "C5", expiring={"Medic": date(2040, 6, 11)})], "Medic expires after 2040-06-11"),
        ([hire(winchester, "T1", *MEDIC, counts_as_staffing=False)], "does not count as staffing"),
        ([busy], "not free for the whole period: they are on M4 from 2040-06-12 07:00"),
        ([away], "see their leave"),
        ([medic], "their own leave"),
    ]
    for cover, message in faults:
        with pytest.raises(Refused, match=message):
            ask(medic, cover=cover)
    assert not medic.leave.exists()
    assert set_cover(leave=ask(medic), cover=[career], **BY)[1] == []


def test_cover_is_checked_again_at_approval(winchester, medic):
    career = hire(winchester, "C1", *MEDIC)
    leave = ask(medic, cover=[career])
    ride(career, "M4")
    with pytest.raises(Refused, match="not free"):
        approve_leave(leave=leave, **BY)
