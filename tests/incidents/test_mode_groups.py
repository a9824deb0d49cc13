import json
import random
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse

from common.actors import SYSTEM, Actor
from common.errors import Conflict
from departments.changes import DepartmentCache
from incidents.dispatch.steps import RequestDetails
from incidents.models import ModePeriod, Webhook
from incidents.modes import approve_mode, end_mode, request_mode
from incidents.resolving.resolve import modes_at
from incidents.webhooks.scheduled import announce_what_took_effect
from runcards.engine.document import Mode
from runcards.lifecycle.signing import cancel
from runcards.lifecycle.steps import record
from runcards.models import RevisionEvent
from tests.support.admin import errors, signed_in, submit, url
from tests.support.api import error_of
from tests.support.fleet import add_fleet
from tests.support.incidents.cad import Cad
from tests.support.policies import add_revision, fire_gets
from tests.support.times import LONG_AGO

NOON = datetime(2026, 3, 2, 18, tzinfo=UTC)
HOUR = timedelta(hours=1)
DANGER = (
    Mode(name="low", group="Fire danger"),
    Mode(name="high", group="fire danger"),
    Mode(name="extreme", group="Fire danger", approved_by=("fire_chief",)),
)


@pytest.fixture
def district(department, cad, time_machine):
    """Its modes are three levels of fire danger, of which the chief approves the highest, and storm."""
    time_machine.move_to(NOON, tick=False)
    add_fleet(department)
    add_revision(department, fire_gets("1E", modes=(*DANGER, Mode(name="storm"))), LONG_AGO)
    return Cad(department, cad(department))


def hour(number):
    return NOON + number * HOUR


def ask(district, mode, start=None, end=None, status=201):
    body = {"mode": mode, "reason": "Forecast"}
    body |= {"ends_at": hour(end).isoformat()} if end else {"until_further_notice": True}
    return district.ok("post", "modes/", body | ({"starts_at": hour(start).isoformat()} if start else {}), status)


def on_at(district, *hours):
    current = DepartmentCache.of(district.department)
    return [" ".join(sorted(modes_at(current, hour(number)))) for number in hours]


def approve_revision(district, modes, start, now):
    revision = add_revision(district.department, fire_gets("1E", modes=modes), hour(start))
    record(revision, RevisionEvent.Kind.APPROVED, SYSTEM, hour(now))
    return revision


def test_a_mode_runs_until_further_notice(district, member, time_machine):
    period = ask(district, "high")
    assert (period["state"], period["ends_at"]) == ("in_force", None)
    assert ask(district, "high", status=200)["id"] == period["id"]
    time_machine.shift(400 * 24 * HOUR)
    assert district.resolve("Fire")["understood"]["modes"] == ["high"]
    viewer = signed_in(member(district.department, "viewer"))
    assert "is in force, until further notice" in viewer.get(reverse("admin:index")).text
    assert district.ok("post", f"modes/{period['id']}/end/", {})["state"] == "ended"
    assert district.resolve("Fire")["understood"]["modes"] == []


@pytest.mark.parametrize(
    "terms", [{}, {"ends_at": None}, {"until_further_notice": True, "ends_at": "2026-03-03T00:00"}]
)
def test_a_request_gives_an_end_or_says_that_it_has_none(district, terms):
    reply = district.send("post", "modes/", {"mode": "high", "reason": "Dry", **terms})
    assert "ends_at" in error_of(reply, 400)["fields"]


def test_a_mode_ends_the_others_of_its_group_and_they_do_not_come_back(district, time_machine):
    low = ask(district, "low")
    ask(district, "storm")
    time_machine.move_to(hour(1), tick=False)
    high = ask(district, "high", end=3)
    assert high["replaces"] == [{"id": low["id"], "mode": "low", "ends_at": "2026-03-02T13:00:00-06:00"}]
    assert district.get(f"modes/{low['id']}/")["replaced_by"] == high["id"]
    assert on_at(district, 0.5, 1, 3) == ["low storm", "high storm", "storm"]
    assert ModePeriod.objects.get(pk=low["id"]).history.latest().history_change_reason == "Replaced by high mode"


def test_asking_again_for_a_replaced_mode_is_no_retry(district, time_machine):
    for mode in ("low", "high", "low"):
        ask(district, mode)
        time_machine.shift(timedelta(seconds=1))
    assert on_at(district, 1) == ["low"]


def test_a_scheduled_mode_takes_over_at_its_start_unless_it_is_called_off(district):
    low, high = ask(district, "low"), ask(district, "high", start=2)
    assert on_at(district, 1.99, 2) == ["low", "high"]
    district.ok("post", f"modes/{high['id']}/end/", {})
    assert on_at(district, 2, 9999) == ["low", "low"]
    assert district.get(f"modes/{low['id']}/")["ends_at"] is None


def test_a_mode_that_was_ended_by_hand_stays_ended_when_its_successor_is_called_off(district, time_machine):
    low, high = ask(district, "low"), ask(district, "high", start=2)
    time_machine.move_to(hour(1), tick=False)
    for period in (low, high):
        district.ok("post", f"modes/{period['id']}/end/", {})
    assert on_at(district, 0.5, 1, 2) == ["low", "", ""]


def test_a_request_ends_nothing_until_it_is_approved_and_the_approver_is_told(
    district, member, time_machine, mailoutbox, django_capture_on_commit_callbacks
):
    chief = signed_in(member(district.department, "fire_chief"))
    ask(district, "high")
    with django_capture_on_commit_callbacks(execute=True):
        extreme = ask(district, "extreme")
    assert [each["mode"] for each in extreme["replaces"]] == ["high"]
    assert on_at(district, 5) == ["high"]
    time_machine.move_to(hour(1), tick=False)
    page = chief.get(reverse("admin:incidents_modeperiod_change", args=[extreme["id"]])).text
    for text in (page, mailoutbox[0].body):
        assert "If approved, it ends high mode at once." in text
    chief.post(reverse("admin:incidents_modeperiod_step", args=[extreme["id"]]), {"approve": "1"})
    assert on_at(district, 0.5, 1) == ["high", "extreme"]


def test_a_revision_that_groups_two_modes_in_force_ends_the_earlier_when_it_starts(district, member, time_machine):
    ask(district, "storm")
    ask(district, "high", start=1)
    regrouped = (*DANGER, Mode(name="wind", aliases=("storm",), group="Fire danger"))
    revision = approve_revision(district, regrouped, start=5, now=0)
    assert on_at(district, 4.99, 5) == ["high storm", "high"]
    chief = Actor.of(member(district.department, "fire_chief"))
    cancel(revision=revision, reason="Too soon", actor=chief, now=NOON)
    assert on_at(district, 5) == ["high storm"]


def test_a_revision_that_parts_two_modes_lets_both_run(district):
    ask(district, "low")
    ask(district, "high", start=5)
    approve_revision(district, (Mode(name="low"), Mode(name="high")), start=2, now=0)
    assert on_at(district, 5) == ["high low"]


def test_webhooks_tell_of_the_ending_when_it_comes(district, time_machine):
    # Messages are posted after a commit, and this test makes none.
    webhook = Webhook.objects.create(department=district.department, url="https://cad.invalid/")
    ask(district, "low")
    ask(district, "high", start=2)
    assert webhook.deliveries.count() == 1
    for _ in range(2):
        announce_what_took_effect(district.department, hour(2))
    messages = [json.loads(delivery.body) for delivery in webhook.deliveries.order_by("id")]
    assert [(each["type"], *map(each["data"].get, ("mode", "ends_at", "replaced_by"))) for each in messages] == [
        ("mode.started", "low", None, None),
        ("mode.ended", "low", "2026-03-02T20:00:00Z", "high"),
        ("mode.started", "high", None, None),
    ]


def test_the_admin_asks_until_further_notice_and_names_the_groups(district, member):
    supervisor, page = signed_in(member(district.department, "supervisor")), url(ModePeriod, "add")
    assert "Fire danger: when low, high or extreme takes effect" in supervisor.get(page).text
    for terms in ({"hours": ""}, {"hours": 3, "until_further_notice": "on"}):
        assert errors(submit(supervisor, page, mode="high", reason="Dry", **terms))
    submit(supervisor, page, mode="high", reason="Dry", until_further_notice="on")
    assert ModePeriod.objects.get().until is None


@pytest.mark.parametrize("seed", range(6))
def test_no_sequence_leaves_two_of_a_group_in_force_or_changes_the_past(district, member, seed):
    chance, department = random.Random(seed), district.department
    chief = Actor.of(member(department, "fire_chief", "supervisor"))
    moments = [number / 2 for number in range(60)]
    for number in sorted(chance.choices(range(20), k=30)):
        step = {"actor": chief, "now": hour(number)}
        past = [moment for moment in moments if moment < number]
        before = on_at(district, *past)
        periods = list(ModePeriod.objects.all()[:4])
        action = chance.choice(["ask", "ask", "approve", "end"]) if periods else "ask"
        with suppress(Conflict):
            if action == "ask":
                start = hour(number + chance.choice([0, 0, 1, 4]))
                terms = {"starts_at": start, "ends_at": chance.choice([None, start + 3 * HOUR])}
                details = RequestDetails(reason="Forecast")
                mode = chance.choice(DANGER).name
                request_mode(department=department, mode=mode, request_details=details, **terms, **step)
            elif action == "approve":
                approve_mode(period=chance.choice(periods), **step)
            else:
                end_mode(period=chance.choice(periods), request_details=RequestDetails(), **step)
        assert set(on_at(district, *moments)) <= {"", "low", "high", "extreme"}
        assert on_at(district, *past) == before
    assert ModePeriod.objects.exclude(replaced_by=None).exists()
