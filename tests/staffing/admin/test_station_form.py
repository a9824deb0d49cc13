from datetime import UTC, datetime

import pytest
from django.urls import reverse

from staffing.models import Declaration, Detail, Person, RidingAssignment
from tests.support.admin import signed_in, words
from tests.support.fleet import station_of
from tests.support.staffing.board import form_url, officer_at

# 11:00 in the east, on a Tuesday.
NOW = datetime(2026, 6, 2, 15, tzinfo=UTC)
TWO_CREWS = {"suppression_crews": 2, "ems_crews": 0, "officer_name": "Duty captain", "officer_id": "3701"}


@pytest.fixture(autouse=True)
def _morning(time_machine):
    time_machine.move_to(NOW, tick=False)


class Phone:
    def __init__(self, station, user):
        self.station, self.client = station, signed_in(user)

    def open(self):
        return self.client.get(form_url(self.station))

    def send(self, do, **typed):
        return self.client.post(form_url(self.station), {"do": do, **typed}, follow=True)


@pytest.fixture
def phone(example, member):
    def at(slug, number):
        station = station_of(example(slug), number)
        return Phone(station, officer_at(member, station))

    return at


@pytest.mark.parametrize(
    ("slug", "number", "forms"),
    [
        ("county", "37", ["declare"]),
        ("winchester", "1", ["count", "detail"]),
        ("rogers", "1", ["detail"]),
        ("springdale", "1", []),
    ],
)
def test_it_shows_only_what_the_crew_style_needs(phone, slug, number, forms):
    assert list(phone(slug, number).open().context["forms"]) == forms


def test_an_officer_is_taken_to_their_station_and_kept_from_the_others(phone):
    ours = phone("county", "37")
    assert ours.client.get(reverse("admin:station_forms")).url == form_url(ours.station)
    other = station_of(ours.station.department, "38")
    assert [ours.client.get(form_url(other, part)).status_code for part in ("", "_now")] == [403, 403]
    ours.client.post(form_url(other), {"do": "declare", **TWO_CREWS})
    assert not Declaration.objects.exists()


def test_crews_are_declared_changed_and_withdrawn_and_a_second_tap_does_nothing(phone):
    ours = phone("county", "37")
    ours.send("declare", **TWO_CREWS, last=0)
    page = words(ours.send("declare", **TWO_CREWS, last=0))
    assert "2 suppression, 0 EMS, until Wed Jun 3, 05:00. Dispatch can send any of" in page
    assert Declaration.objects.count() == 1

    page = words(ours.send("declare", **TWO_CREWS | {"ems_crews": 1}, ends_at="2026-06-02T18:00"))
    assert "2 suppression crews and 1 EMS crew declared by Duty captain (3701), until Tue Jun 2, 18:00." in page
    withdraw = f"withdraw {Declaration.objects.in_force(NOW).get().pk}"
    assert "Withdrawn. Dispatch can send only one of" in words(ours.send(withdraw))
    assert "was already called off" in words(ours.send(withdraw))


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"suppression_crews": -1}, "cannot be less than 0"),
        ({"officer_id": " "}, "required"),
        ({"ends_at": "2026-06-02T09:00"}, "must come after the start"),
        ({"ends_at": "2026-11-01T01:30"}, "The clocks change then"),
    ],
)
def test_a_refused_declaration_says_why_and_keeps_what_was_typed(phone, typed, said):
    response = phone("county", "37").send("declare", **TWO_CREWS | typed)
    assert said in words(response)
    assert 'value="Duty captain"' in response.text
    assert not Declaration.objects.exists()


def test_a_detail_sent_twice_goes_once_but_another_can_follow_and_be_recalled(phone):
    ours = phone("winchester", "1")
    typed = {"people": 1, "reason": "Training", "ends_at": "2026-06-02T23:00"}
    assert "longer than the 10 hours" in words(ours.send("detail", **typed, last=0))
    response = ours.send("detail", **typed, last=0)
    assert "Dispatch can send only one of" in words(response)
    first = Detail.objects.get()

    page = words(ours.send("detail", **typed, last=response.context["forms"]["detail"]["last"].value()))
    assert "Dispatch can send E1." in page
    assert "Recalled. Dispatch can send only one of" in words(ours.send(f"recall {first.pk}"))


def test_a_station_with_a_roster_names_who_goes(phone):
    ours = phone("winchester", "1")
    department = ours.station.department
    person = Person.objects.create(department=department, number="7", name="Driver")
    RidingAssignment.objects.create(department=department, person=person, station=ours.station, starts_at=NOW)
    assert "Who goes Choose Driver (7)" in words(ours.open())
    for _ in range(2):
        page = words(ours.send("detail", person=person.pk, ends_at="2026-06-02T13:00", last=0))
        assert "Driver (7) from Station 1 detailed out, until Tue Jun 2, 13:00. Dispatch will send nothing" in page
    assert Detail.objects.count() == 1
