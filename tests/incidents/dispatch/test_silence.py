"""Units that never go en route, and crews that never come back."""

import json
from dataclasses import replace
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from common.actors import SYSTEM
from incidents.models import Delivery, Incident, Webhook
from incidents.record.verifying import verify
from operations.sweep import sweep
from runcards.engine.document import Command
from runcards.loading import load_department
from tests.support.examples.calls import example
from tests.support.incidents.cad import Cad, in_order, sent, short

A_MINUTE_ON = timedelta(seconds=61)


@pytest.fixture
def rogers(db, cad):
    def make(**command):
        file = example("rogers").file
        policy = replace(file.policy, command=Command(no_response_seconds=60, **command))
        department = load_department(
            replace(file, policy=policy), actor=SYSTEM, in_force_from=timezone.now() - timedelta(days=1)
        )
        return Cad(department, cad(department))

    return make


@pytest.fixture
def later(time_machine):
    """Moves the clock on by a minute, and gives the new time."""

    def move():
        time_machine.move_to(timezone.now() + A_MINUTE_ON)
        return timezone.now()

    return move


def test_a_silent_unit_is_shown_and_told_of_once(rogers, later, member, client):
    cad = rogers()
    Webhook.objects.create(department=cad.department, url="http://127.0.0.1:9/")
    cad.open("1", "Medical Emergency Priority 1")
    cad.report("MED1", "en_route")
    assert cad.get("incidents/1/")["silent"] == []
    now = later()
    assert (sweep(now), sweep(now)) == ([], [])
    assert cad.get("incidents/1/")["silent"] == ["L1"]
    assert [each["who"] for each in cad.get("notifications/")["results"]] == ["Dispatcher"]
    [message] = (json.loads(each.body) for each in Delivery.objects.filter(occasion__startswith="incident."))
    assert (message["type"], message["data"]["cad_id"], message["data"]["unit"]) == ("incident.unit_silent", "1", "L1")
    client.force_login(member(cad.department, "viewer"))
    assert "L1 has not gone en route" in client.get(reverse("admin:live_board", args=["rogers"])).text
    cad.report("L1", "en_route")
    assert cad.get("incidents/1/")["silent"] == []


def test_with_no_limit_no_unit_is_silent(dispatch, later):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    sweep(later())
    assert (cad.get("incidents/1/")["silent"], cad.get("notifications/")["count"]) == ([], 0)


def test_the_policy_may_send_the_next_unit_and_the_silent_one_stays_committed(rogers, later):
    cad = rogers(no_response_replaces=True, no_response_notifies=("Battalion 1",))
    cad.open("1", "Medical Emergency Priority 2")
    sweep(later())
    assert (cad.on("1"), cad.get("incidents/1/")["silent"]) == ({"MED1", "MED2"}, ["MED1"])
    assert [each["who"] for each in cad.get("notifications/")["results"]] == ["Battalion 1"]
    # The second alarm cannot count on a unit that has not answered.
    assert sent(cad.step("1", "alarms", alarm=2)) == {"MED4"}
    assert cad.report("MED1", "out_of_service")["sent"] == []
    assert verify(cad.department).faults == []


def test_a_silent_unit_that_answers_after_all_makes_good_the_shortfall(rogers, later):
    cad = rogers(no_response_replaces=True)
    cad.open("1", "Elevator Rescue", units=in_order("R2", "E2"))
    cad.report("E2", "en_route")
    sweep(later())
    assert short(cad.get("incidents/1/")) == {"R": 1}
    cad.report("R2", "en_route")
    assert short(cad.get("incidents/1/")) == {}


def test_the_next_shift_is_in_the_station_wherever_the_last_one_broke_down(dispatch):
    cad, first_due = dispatch("winchester"), {"zones": ["Station 1 First Due"]}
    cad.open("1", "Alarm Sounding", **first_due)
    for status in ("on_scene", "out_of_service"):
        cad.report("E1", status)
    assert sent(cad.resolve("Medical", **first_due)) == {"M5"}
    sweep(timezone.now() + timedelta(days=1, hours=2))
    assert sent(cad.resolve("Medical", **first_due)) == {"M1"}


def test_the_incident_page_says_why_a_replaced_unit_is_off_the_card(rogers, later, member, client):
    cad = rogers(no_response_replaces=True)
    cad.open("1", "Car Fire")
    sweep(later())
    client.force_login(member(cad.department, "viewer"))
    page = client.get(reverse("admin:incidents_incident_change", args=[Incident.objects.get().pk])).text
    assert "Silent, and replaced" in page
    assert "Not asked for" not in page
