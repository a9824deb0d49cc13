from datetime import timedelta

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from common.actors import SYSTEM
from departments.changes import changing
from departments.models import Station
from incidents.resolving.answers import answer_request
from staffing.models import Declaration, HeadCount, HeldQualification, Person, RidingAssignment


@pytest.fixture
def winchester(example):
    """Station 1 has two named medics and no firefighter, Station 4 a count of 5, and Station 5 a declaration."""
    department = example("winchester")
    stations = {station.number: station for station in Station.objects.filter(department=department)}
    since = {"department": department, "starts_at": timezone.now() - timedelta(minutes=1)}
    with changing(department, SYSTEM):
        for number in "12":
            person = Person.objects.create(department=department, number=number, name=f"Medic {number}")
            for name in ("EMT", "Medic", "Driver"):
                HeldQualification.objects.create(department=department, person=person, name=name)
            RidingAssignment.objects.create(person=person, station=stations["1"], **since)
        HeadCount.objects.create(station=stations["4"], people=5, **since)
        Declaration.objects.create(
            station=stations["5"], suppression_crews=2, officer_name="Captain", officer_id="5", **since
        )
    return department


def test_an_answer_with_a_roster_counts_and_declarations_takes_three_queries(winchester, django_assert_max_num_queries):
    body = {"call_type": "Structure Fire", "units": [{"unit": code} for code in ("M1", "E4", "E5", "L2", "B6")]}
    now = timezone.now()
    answer_request(winchester, body, now=now)
    # The API spends the third on its key.
    with django_assert_max_num_queries(2):
        answer = answer_request(winchester, body, now=now)
    assert {pick["unit"]: pick["crew"] for pick in answer["units"]} == {"M1": 2, "L2": 2, "E4": 3, "E5": 1, "B6": 1}
    assert [pick["unit"] for pick in answer["units"] if pick["ems_only"]] == ["M1"]
    assert (answer["head_count"], answer["unknown_crews"]) == (9, [])


def test_try_a_call_and_the_terminal_show_crews_and_the_head_count(winchester, member, client, capsys):
    client.force_login(member(winchester, "viewer"))
    page = client.get(reverse("admin:try_call"), {"call_type": "Medical"}).text
    assert "<dt>Head count</dt><dd>2 people</dd>" in page
    assert "Crew of 2" in page
    call_command("resolve", "winchester", "Medical")
    text = capsys.readouterr().out
    assert "Head count: 2 people" in text
    assert "M1  Crew of 2." in text
