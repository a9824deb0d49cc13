"""Named alarms, jobs and changes of quarters on the dispatch pages, in the terminal and in a fill-in's webhook."""

import json
from dataclasses import replace
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import call_command
from django.urls import reverse

from apparatus.models import Unit
from common.actors import SYSTEM
from departments.changes import changing
from incidents.models import Decision, Delivery, Incident, ModePeriod, Webhook
from incidents.models.mode import FURTHER_NOTICE
from runcards.engine.document import Coverage
from runcards.models import AlarmLevel, CallType, Scenario
from runcards.rows import read_document
from tests.support.admin import signed_in, url, words
from tests.support.drafts import start_draft
from tests.support.incidents.cad import lend
from tests.support.policies import add_revision
from tests.support.times import LONG_AGO

TRY = "admin:try_call"


@pytest.fixture
def boxwood(dispatch):
    return dispatch("boxwood")


@pytest.fixture
def editor(boxwood, member):
    return signed_in(member(boxwood.department, "editor"))


def box_alarm(boxwood):
    """Open a Box in the East, with Station 1's second engine out of service. Pinehurst's engine covers Station 1."""
    boxwood.report("E12", "out_of_service")
    boxwood.open("A", "House Fire", zones=["East"], alarm="Box")


def test_a_call_is_tried_at_a_named_alarm_and_shows_jobs_driving_and_covers(editor):
    def tried(call_type, **query):
        return words(editor.get(reverse(TRY), {"call_type": call_type, **query}))

    box = tried("House Fire", alarm="box", zones="East")
    assert "Alarm 2 (Box)" in box
    assert "PIN-E1 to Station 1." in box
    assert "Alarm 3 (2nd Alarm)" in tried("House Fire", alarm="3")
    assert "has no alarm called “General”. It has alarm 1 (Still)" in tried("House Fire", alarm="General")
    shop = tried("Shop Fire", latitude=45, longitude=-95)
    assert "L2 As RIT" in shop
    assert "E1 Responding non-emergency" in shop
    assert "No response: the department does not go" in tried("Cat in Tree")


def test_a_comparison_tells_what_a_draft_changes_in_a_places_words(boxwood, editor):
    draft = start_draft(boxwood.department)
    with changing(boxwood.department, SYSTEM):
        for name, assignment in (("Shop Fire", "1L, 1L as roof, 1E"), ("Chest Pain", "1M else 1A")):
            CallType.objects.filter(revision=draft, name=name).update(assignment=assignment)
        AlarmLevel.objects.filter(revision=draft, name="Box").update(name="Full", assignment="1E")

    def differences(call_type, **query):
        query |= {"call_type": call_type, "draft": draft.pk, "latitude": 45, "longitude": -95}
        return " ".join(editor.get(reverse(TRY), query).context["comparison"].differences())

    shop = differences("Shop Fire")
    assert "The card drops 1 ladder as RIT, and 1 engine responding non-emergency." in shop
    assert "Now sent: E1 and L2 as roof." in shop
    assert "The card reads “1 medic, or else 1 ambulance”, not" in differences("Chest Pain")
    house = differences("House Fire", alarm=2, zones="East")
    assert "The alarm is 2 (Full), not 2 (Box)." in house
    assert "No longer moved up: PIN-E1 to Station 1." in house
    assert differences("House Fire", alarm="Full").startswith("Only revision 2 can answer this call.")


def test_a_call_tried_at_a_named_alarm_is_saved_as_a_scenario_of_that_level(boxwood, editor):
    query = f"?call_type=House+Fire&alarm=Box&draft={start_draft(boxwood.department).pk}"
    form = editor.get(reverse(TRY) + query).context["save_form"]
    editor.post(reverse("admin:try_call_save") + query, {field.name: field.value() for field in form})
    scenario = Scenario.objects.get()
    assert scenario.alarm == 2
    assert "to cover station" in scenario.expects


def test_the_terminal_takes_an_alarms_name(boxwood):
    printed = StringIO()
    call_command("resolve", "boxwood", "House Fire", "--alarm", "Box", "--zone", "East", stdout=printed)
    assert printed.getvalue().startswith("House Fire, alarm 2 (Box), emergency")
    assert "Change of quarters, not to the scene\n  PIN-E1" in printed.getvalue()


def test_an_incidents_pages_name_its_alarms_its_jobs_and_its_covers(boxwood, editor):
    box_alarm(boxwood)
    boxwood.step("A", "requests", request="1L as RIT, 1R from OAK", officer="Chief 1")
    incident = words(editor.get(url(Incident.objects.get())))
    assert "Alarm 2 (Box)" in incident
    assert "1 engine E2 Assigned Still (alarm 1)" in incident
    assert "1 ladder as RIT L1 Assigned Special request" in incident
    assert "Short 1 R from OAK." in incident
    assert "PIN-E1 Station 1 Box (alarm 2) Covering" in incident
    assert "PIN-E1, covering Station 1" in words(editor.get(url(Decision.objects.latest("id"))))
    board = words(editor.get(reverse("admin:live_board", args=["boxwood"])))
    assert "Alarm 2 (Box)" in board
    assert "Covered by PIN-E1" in board
    assert "Available covering Station 1" in words(editor.get(url(Unit, "changelist")))
    boxwood.close("A")
    assert "covering Station 1" not in words(editor.get(url(Unit, "changelist")))


def test_a_lent_unit_shows_its_own_department_whose_station_it_covers(boxwood, dispatch, member):
    lender = dispatch("rogers").department
    lend(lender, "E8", boxwood.department, "PIN-E1")
    box_alarm(boxwood)
    viewer = signed_in(member(lender, "viewer"))
    assert "E8 (covering a station of Boxwood Fire)" in words(viewer.get(reverse("admin:live_board", args=["rogers"])))
    assert "covering a station of Boxwood Fire" in words(viewer.get(url(lender.unit_set.get(code="E8"))))


def test_the_history_of_a_mode_with_no_end_says_further_notice(boxwood, editor):
    with changing(boxwood.department, SYSTEM):
        times = {"requested_at": LONG_AGO, "starts_at": LONG_AGO, "ends_at": FURTHER_NOTICE}
        period = ModePeriod.objects.create(department=boxwood.department, mode="storm", **times)
    history = words(editor.get(url(period, "history")))
    assert "further notice" in history
    assert "9999" not in history


def test_a_fill_ins_webhook_says_where_from_and_what_instead(boxwood):
    department = boxwood.department
    policy = read_document(department.revisions.get())
    fill_in = Coverage(fill_in="1L from PIN, 1E from OAK else 2E from PIN")
    add_revision(department, replace(policy, coverage=fill_in), LONG_AGO + timedelta(days=1))
    # The test's transaction never commits, so nothing is posted.
    Webhook.objects.create(department=department, url="http://127.0.0.1:9/")
    boxwood.open("A", "Car Fire")
    boxwood.step("A", "fill-in")
    data = json.loads(Delivery.objects.get(occasion__startswith="fill_in.requested").body)["data"]
    assert data["assignment"] == "1 ladder from Pinehurst; and 1 engine from Oakdale, or else 2 engines from Pinehurst"
    oakdale = {"resource": "E", "count": 1, "from_agencies": ["OAK"]}
    assert data["requirements"] == [
        {"resource": "L", "count": 1, "from_agencies": ["PIN"]},
        oakdale | {"choices": [[oakdale], [{"resource": "E", "count": 2, "from_agencies": ["PIN"]}]]},
    ]
