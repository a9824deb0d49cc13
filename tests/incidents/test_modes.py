from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse

from incidents.models import ModePeriod
from tests.support.admin import signed_in, submit, url
from tests.support.api import error_of

NOON = datetime(2026, 3, 2, 18, tzinfo=UTC)
ASK = {"mode": "Red Flag Mode", "ends_at": "2026-03-02T20:00:00", "reason": "Wind", "officer": "Dispatcher 4"}


@pytest.fixture
def asked(dispatch, time_machine):
    time_machine.move_to(NOON, tick=False)
    cad = dispatch("rogers")
    cad.period = cad.ok("post", "modes/", ASK, 201)
    return cad


def brush_units(cad, **facts):
    """Count the brush units on a grass fire's card. The policy adds one in red flag mode, and otherwise has none."""
    return sum(
        each["count"] for each in cad.resolve("Grass Fire", **facts)["requirements"] if each["resource"] == "BFU"
    )


def approve(user, cad):
    return signed_in(user).post(reverse("admin:incidents_modeperiod_step", args=[cad.period["id"]]), {"approve": "1"})


def test_a_mode_changes_nothing_until_the_fire_chief_approves_it(asked, member, admin_user, time_machine):
    for user in (member(asked.department, "supervisor", "battalion_chief", "administrator"), admin_user):
        approve(user, asked)
    assert (asked.get("modes/?in_force=true")["count"], brush_units(asked)) == (0, 0)

    time_machine.shift(timedelta(hours=1))
    approve(member(asked.department, "fire_chief"), asked)
    assert brush_units(asked) == 1
    # Before its approval, and from its end, it was not on.
    times = {"12:59:59": 0, "13:00:00": 1, "19:59:59": 1, "20:00:00": 0}
    assert {time: brush_units(asked, at=f"2026-03-02T{time}") for time in times} == times
    assert brush_units(asked, modes=[]) == 0


def test_an_incident_uses_the_modes_in_force_and_warns_of_others(asked, member):
    approve(member(asked.department, "fire_chief"), asked)
    opened = asked.open("1", "Grass Fire", modes=["storm"], at="2021-01-01T00:00:00")
    assert opened["understood"]["modes"] == ["red flag"]
    assert "storm" in opened["warnings"][0]
    assert asked.open("2", "Car Fire", modes=["RED FLAG"])["warnings"] == []


def test_the_banner_shows_while_it_is_on_and_ending_keeps_the_past(asked, member, time_machine):
    approve(member(asked.department, "fire_chief"), asked)
    viewer = signed_in(member(asked.department, "viewer"))
    assert "is in force, until Mar 2, 2026, 20:00 CST" in viewer.get(reverse("admin:index")).text
    time_machine.shift(timedelta(hours=1))
    for _ in range(2):
        assert asked.ok("post", f"modes/{asked.period['id']}/end/", {})["ends_at"] == "2026-03-02T13:00:00-06:00"
    assert "Red flag mode" not in viewer.get(reverse("admin:index")).text
    assert (brush_units(asked), brush_units(asked, at="2026-03-02T12:30:00")) == (0, 1)


def test_a_request_is_safe_to_repeat_and_bad_ones_name_their_cause(asked):
    assert asked.ok("post", "modes/", ASK, 200)["id"] == asked.period["id"]
    assert error_of(asked.send("post", "modes/", ASK | {"reason": "Again"}), 409)["code"] == "mode_overlaps"
    assert "storm" in error_of(asked.send("post", "modes/", ASK | {"mode": "strom"}), 400)["message"]
    assert "ends_at" in error_of(asked.send("post", "modes/", ASK | {"ends_at": "2026-03-02T11:00:00"}), 400)["fields"]


def test_a_withdrawn_request_cannot_be_approved(asked, member):
    asked.ok("post", f"modes/{asked.period['id']}/end/", {})
    approve(member(asked.department, "fire_chief"), asked)
    assert asked.get(f"modes/{asked.period['id']}/")["state"] == "unused"


def test_a_supervisor_asks_in_the_admin_and_the_chief_is_mailed(
    rogers, member, mailoutbox, django_capture_on_commit_callbacks
):
    chief = member(rogers, "fire_chief")
    with django_capture_on_commit_callbacks(execute=True):
        submit(signed_in(member(rogers, "supervisor")), url(ModePeriod, "add"), mode="storm", hours=3, reason="Hail")
    period = ModePeriod.objects.get()
    assert (period.approved_at, round((period.ends_at - period.starts_at) / timedelta(hours=1))) == (None, 3)
    assert [message.to for message in mailoutbox] == [[chief.email]]
