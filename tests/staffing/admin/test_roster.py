import pytest
from django.utils import timezone

from apparatus.models import Unit
from staffing.models import Detail, Leave, Person, RidingAssignment, Shift
from tests.support.admin import errors, signed_in, submit, url
from tests.support.fleet import station_of
from tests.support.staffing.roster import MEDIC, crew_station_1, hire, people
from tests.support.times import DAY

PERIOD = {"starts_at_0": "2040-06-11", "starts_at_1": "08:00", "ends_at_0": "2040-06-11", "ends_at_1": "20:00"}


@pytest.fixture
def chief(winchester, member):
    return signed_in(member(winchester, "battalion_chief"))


def test_the_personnel_list_flags_and_finds_expiring_qualifications(winchester, chief):
    today = timezone.localdate(timezone=winchester.tzinfo)
    for number, days in (("1", -1), ("2", 30), ("3", 31)):
        hire(winchester, number, expiring={"EMT": today + days * DAY})
    page = chief.get(url(Person, "changelist")).text
    assert (page.count("EMT: expired after"), page.count("EMT: expires after")) == (1, 1)
    for choice, number in (("expired", "1"), ("expiring", "2")):
        found = chief.get(url(Person, "changelist"), {"qualifications": choice}).context["cl"].queryset
        assert [person.number for person in found] == [number]


def test_a_standing_assignment_is_added_and_a_bad_seat_stays_on_the_form(winchester, chief):
    submit(chief, url(Shift, "add"), name="A", rotation="X--", first_day="2040-06-11")
    typed = {"person": hire(winchester, "1", *MEDIC).pk, "unit": Unit.objects.get(code="M1").pk}
    typed["shift"] = Shift.objects.get().pk
    assert "is missing" in errors(submit(chief, url(RidingAssignment, "add"), seat="driver", **typed))
    submit(chief, url(RidingAssignment, "add"), seat="medic", **typed)
    assert people(winchester)["1"] == 1


def test_the_approver_sees_the_shortage_and_can_arrange_cover_before_approving(winchester, chief, member):
    medic = crew_station_1(winchester)[2]
    submit(chief, url(Leave, "add"), person=medic.pk, **PERIOD)
    review = url(Leave.objects.get(), "review")
    assert "11 on duty is below the minimum of 12." in chief.get(review).text
    signed_in(member(winchester, "supervisor")).post(review, {"approve": "1"})
    assert Leave.objects.get().approved_at is None
    chief.post(review, {"save_cover": "1", "cover": hire(winchester, "9", *MEDIC).pk})
    assert "causes no shortage" in chief.get(review).text
    chief.post(review, {"approve": "1"})
    assert Leave.objects.get().approved_by == "winchester-battalion_chief"


def test_a_detail_is_added_with_its_warnings_and_recalled(winchester, chief):
    added = submit(chief, url(Detail, "add"), station=station_of(winchester, "1").pk, **PERIOD)
    assert "It leaves Station 1 at OR." in chief.get(added["Location"]).text
    chief.post(url(Detail, "changelist"), {"action": "recall_chosen", "_selected_action": Detail.objects.get().pk})
    assert people(winchester)["1"] == 3
