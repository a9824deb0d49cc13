from datetime import UTC, date, datetime

import pytest

from common.errors import Refused
from staffing.counts import report_head_count
from staffing.models import RidingAssignment, Shift
from staffing.roster.assignments import end_assignment
from staffing.roster.personnel import save_member, save_shift
from tests.support.api import route
from tests.support.fleet import station_of
from tests.support.staffing.roster import BY, DRIVER, MEDIC, NOW, crew_station_1, day, hire, people, ride
from tests.support.times import DAY, HOUR, SECOND


def shift(department, name, first_day, rotation="X--"):
    return save_shift(shift=Shift(department=department, name=name, rotation=rotation, first_day=first_day), **BY)


def sent(client, department, call_type, at=NOW):
    """Return the units that go to a call at Station 1's door."""
    here = station_of(department, "1")
    call = {"call_type": call_type, "at": at.isoformat(), "latitude": here.latitude, "longitude": here.longitude}
    answer = client.post(route(department, "resolve/"), call, format="json").json()
    return {each["unit"]: each for each in answer["units"]}


def test_each_fault_of_an_assignment_is_refused_by_its_cause(winchester):
    driver = hire(winchester, "1", *DRIVER)
    lapsed = hire(winchester, "2", "FF", "Driver", expiring={"EMT": date(2040, 6, 10)})
    lapsing = hire(winchester, "3", "FF", "Driver", expiring={"EMT": date(2040, 6, 12)})
    trainee = hire(winchester, "4", *DRIVER, counts_as_staffing=False)
    faults = [
        (driver, "M1", "medic", {}, r"Member 1 \(1\) is not qualified as medic of M1: Medic is missing"),
        (lapsed, "E1", "driver", {}, "EMT expired after 2040-06-10"),
        (lapsing, "E1", "driver", {}, "EMT expires after 2040-06-12, before the end"),
        (driver, "M1", "tiller", {}, "M1 has no seat “tiller”. Use driver or medic"),
        (driver, "E4", "", {"station": station_of(winchester, "1")}, "E4 is at Station 4, not Station 1"),
        (driver, "E1", "", {"ends_at": NOW - HOUR}, "must come after the start"),
        (driver, "E1", "", {"ends_at": None}, "Give an end, or a shift"),
        (trainee, "E1", "driver", {}, "does not count as staffing"),
    ]
    for person, code, seat, terms, message in faults:
        with pytest.raises(Refused, match=message):
            ride(person, code, seat, **terms)
    assert not RidingAssignment.objects.exists()
    assert ride(lapsing, "E1", "Driver", ends_at=datetime(2040, 6, 13, 4, tzinfo=UTC)).seat == "driver"


def test_one_member_cannot_be_on_two_units_at_once(winchester):
    driver = hire(winchester, "1")
    first = ride(driver, "E1", ends_at=NOW + DAY)
    with pytest.raises(Refused, match="already on E1 from 2040-06-12 07:00 EDT"):
        ride(driver, "M1", starts_at=NOW + 23 * HOUR)
    ride(driver, "M1", starts_at=NOW + DAY)
    end_assignment(assignment=first, **BY)
    assert ride(driver, "E4", ends_at=NOW + DAY).station.number == "4"


def test_standing_assignments_clash_only_if_their_shifts_ever_share_a_day(winchester):
    driver, b = hire(winchester, "1"), shift(winchester, "B", date(2040, 6, 12))
    ride(driver, "E1", shift=shift(winchester, "A", date(2040, 6, 11)))
    ride(driver, "E4", shift=b)
    with pytest.raises(Refused, match="already on E1 with A on 2040-06-17"):
        ride(driver, "E5", shift=shift(winchester, "C", date(2040, 6, 13), "X---"))
    b.first_day = date(2040, 6, 14)
    with pytest.raises(Refused, match=r"With this rotation, .* already on E1"):
        save_shift(shift=b, **BY)


def test_a_dated_assignment_takes_a_member_from_their_standing_station(winchester):
    driver = hire(winchester, "1", *DRIVER)
    ride(driver, "L2", shift=shift(winchester, "A", date(2040, 6, 11)))
    ride(driver, "E4", ends_at=NOW + HOUR)
    assert [(people(winchester, at)["2"], people(winchester, at)["4"]) for at in (NOW, NOW + HOUR)] == [(0, 1), (1, 3)]


def test_a_ride_along_never_counts_and_does_not_empty_a_counted_station(winchester):
    crew_station_1(winchester)
    for number, code in (("8", "E1"), ("9", "E4")):
        ride(hire(winchester, number, counts_as_staffing=False), code)
    assert people(winchester) == {"1": 3, "2": 2, "4": 3, "5": 3}


def test_a_qualification_that_the_policy_does_not_know_is_warned_of(winchester):
    entry = {"number": "1", "name": "Driver", "qualifications": [{"name": "Paramedic"}, {"name": "Firefigter"}]}
    [warning] = save_member(department=winchester, entry=entry, **BY)[1]
    assert "no qualification “Firefigter”. Did you mean “Firefighter”" in warning


def test_seats_drive_dispatch_until_a_head_count_overrides_them(winchester, cad):
    client = cad(winchester)
    for number in "123":
        ride(hire(winchester, number, *DRIVER), "E1")
    assert "M1" not in sent(client, winchester, "Medical")
    report_head_count(department=winchester, station=station_of(winchester, "1"), people=2, **BY)
    assert sent(client, winchester, "Medical")["M1"]["crew"] == 2


def test_a_medic_unit_with_no_firefighter_goes_to_a_fire_as_ems_only(winchester, cad):
    client = cad(winchester)
    ride(hire(winchester, "1", *DRIVER), "E1", "driver")
    ride(hire(winchester, "2", "EMT", "Driver"), "M1", "driver")
    ride(hire(winchester, "3", "Paramedic"), "M1", "medic")
    assert sent(client, winchester, "Structure Fire")["M1"]["ems_only"]
    assert not sent(client, winchester, "Medical")["M1"]["ems_only"]


def test_riding_assignments_give_each_rogers_company_its_crew(rogers, cad):
    client, call_type = cad(rogers), "House Fire"
    rows = [ride(hire(rogers, str(number)), "L1") for number in range(5)]
    assert sent(client, rogers, call_type)["L1"]["crew"] == 5
    for row in rows[:3]:
        end_assignment(assignment=row, **BY)
    assert "L1" not in sent(client, rogers, call_type)
    assert day(rogers).stations["1"].units["L1"].unstaffed == "short of crew, with 2 where the minimum is 3"


@pytest.mark.parametrize(
    ("start", "hours"), [(datetime(2040, 11, 3, 11, tzinfo=UTC), 25), (datetime(2041, 3, 9, 12, tzinfo=UTC), 23)]
)
def test_a_shift_runs_from_0700_to_0700_when_the_clocks_change(winchester, start, hours):
    off_going, on_coming = shift(winchester, "A", start.date(), "X-"), shift(winchester, "B", start.date(), "-X")
    for number, each in enumerate([off_going, on_coming, on_coming]):
        ride(hire(winchester, str(number)), "L2", shift=each)
    end = start + hours * HOUR
    assert [people(winchester, at)["2"] for at in (start - SECOND, start, end - SECOND, end)] == [2, 1, 1, 2]


def test_a_qualification_expires_at_the_departments_midnight(winchester):
    a = shift(winchester, "A", date(2040, 6, 11))
    ride(hire(winchester, "1", *DRIVER), "M1", "driver", shift=a)
    ride(hire(winchester, "2", MEDIC[0], expiring={"Medic": date(2040, 6, 11)}), "M1", "medic", shift=a)
    midnight = datetime(2040, 6, 12, 4, tzinfo=UTC)
    before, after = (day(winchester, at).stations["1"].units["M1"].unstaffed for at in (midnight - SECOND, midnight))
    assert before == ""
    assert after == "without a qualified medic at Station 1"
