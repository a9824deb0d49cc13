"""The decision record: replay, `verify`, and the pages that read it."""

import re
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction
from django.urls import reverse
from django.utils import timezone

from common.database.triggers import triggers_lifted
from incidents.models import Decision, Incident, SharedInput
from incidents.record import replaying, versions
from incidents.record.packing import pack, unpack
from incidents.resolving import answers
from runcards.models import Snapshot
from runcards.policies import frozen_policy
from tests.support.admin import signed_in, url
from tests.support.commands import run
from tests.support.incidents.cad import WHO, Cad, sent
from tests.support.policies import add_revision, fire_gets


@pytest.fixture
def history(alder, cad):
    """Three decisions: an opening with E1 out of service, a self-assignment, and a second incident."""
    dispatch = Cad(alder, cad(alder))
    dispatch.report("E1", "out_of_service")
    dispatch.ok("put", "units/E-2/position/", {"latitude": 36.3, "longitude": -94.1})
    dispatch.open("1", "Fire", latitude=36.31, longitude=-94.1)
    dispatch.step("1", "self-assignments", unit="L1", **WHO)
    dispatch.open("2", "Fire", units=[{"unit": "E-2", "eta_seconds": 70}], colour="red")
    return dispatch


def tamper(change):
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
    with triggers_lifted():
        change()
    frozen_policy.cache_clear()


def faults():
    out = StringIO()
    with pytest.raises(CommandError, match="altered"):
        call_command("verify", stdout=out)
    return [line for line in out.getvalue().splitlines() if "FAULT" in line]


def test_a_year_and_three_revisions_later_an_incident_reads_and_replays_the_same(history, member, time_machine):
    for card in ("2E", "1L", "1E 1L"):
        time_machine.move_to(timezone.now() + timedelta(days=122))
        add_revision(history.department, fire_gets(card), timezone.now())
    history.department.unit_set.filter(code="E-2").update(retired=True)
    decisions = history.get("decisions/")["results"]
    assert len(decisions) == 3
    for decision in decisions:
        replayed, recorded = (history.get(f"decisions/{decision['id']}/{path}") for path in ("replay/", ""))
        assert replayed["verdict"] == "same"
        assert replayed["answer"] == recorded["answer"]
        assert decision["revision"] == 1
    chief = signed_in(member(history.department, "fire_chief"))
    timeline = chief.get(url(Incident.objects.get(cad_id="1"))).text
    for words in ("Sent E-2", "Revision 1", "Captain 2", "L1 self-assigned"):
        assert words in timeline
    assert "replays to the same answer" in chief.get(url(Decision.objects.first())).text


def test_the_record_cannot_be_changed_through_the_database(history):
    for change in (lambda: Decision.objects.update(engine="x"), lambda: SharedInput.objects.update(packed=b"")):
        with pytest.raises(IntegrityError, match="cannot be changed"), transaction.atomic():
            change()
    assert "snapshots 1, signatures 0, decisions 3. Clean." in run("verify", "alder")


def test_verify_names_a_decision_whose_answer_was_altered(history):
    decision = Decision.objects.last()
    forged = pack(unpack(decision.answer) | {"units": []})
    tamper(lambda: Decision.objects.filter(pk=decision.pk).update(answer=forged, engine="an older one"))
    assert [f"Decision {decision.pk} of Incident 2: Altered" in line for line in faults()] == [True]


@pytest.mark.parametrize("cad_id", ["1", "2"])
def test_verify_notices_a_removed_decision(history, cad_id):
    def remove():
        for table in ("commitment", "incidentevent", "decision"):
            with connection.cursor() as cursor:
                cursor.execute(f"DELETE FROM incidents_{table} WHERE incident_id = %s", [incident.pk])

    incident = Incident.objects.get(cad_id=cad_id)
    tamper(remove)
    assert any(f"Incident {cad_id}: one of its decisions was removed" in line for line in faults())


@pytest.mark.parametrize(
    "change",
    [lambda: Snapshot.objects.update(text="{}"), lambda: SharedInput.objects.update(packed=pack([]))],
    ids=["snapshot", "fleet"],
)
def test_verify_notices_altered_inputs(history, change):
    tamper(change)
    assert sum("inputs are damaged" in line for line in faults()) == 3


def test_a_corrected_engine_is_told_apart_from_tampering(history, monkeypatch):
    monkeypatch.setattr(answers, "in_words", lambda *args: "corrected")
    assert len(faults()) == 3
    monkeypatch.setattr(replaying, "engine_version", lambda: "a later one")
    report = run("verify")
    assert report.count("corrected: Decision") == 3
    assert "Clean." in report
    assert "assignment" in report


@pytest.mark.parametrize("library", ["scipy", "shapely", "GEOS", "time zone data"])
def test_a_changed_library_is_told_apart_from_tampering_and_named(history, monkeypatch, library):
    monkeypatch.setattr(answers, "in_words", lambda *args: "rounded otherwise")
    upgraded = re.sub(rf"{library} [^,]+", f"{library} 99.0", Decision.objects.first().libraries)
    monkeypatch.setattr(replaying, "libraries", lambda time_zone: upgraded)
    report = run("verify")
    assert "Clean." in report
    assert len(re.findall(rf"A library has changed since: {library} was \S+ and is 99.0\.", report)) == 3


def test_the_engines_version_takes_in_its_libraries(monkeypatch):
    before = versions.engine_version.__wrapped__()
    monkeypatch.setattr(versions.metadata, "version", lambda name: "99.0")
    assert versions.engine_version.__wrapped__() != before


def test_a_forger_cannot_blame_a_library(history):
    tamper(lambda: Decision.objects.filter(pk=Decision.objects.last().pk).update(libraries="scipy 0.1"))
    assert ["Altered" in line for line in faults()] == [True]


def test_an_old_secret_key_still_checks_its_seals(history, settings):
    old, settings.SECRET_KEY = settings.SECRET_KEY, "another"
    assert "RUNCARDS_OLD_SECRET_KEYS" in faults()[0]
    settings.SECRET_KEY_FALLBACKS = [old]
    assert "Clean." in run("verify")


def test_a_decision_for_a_full_first_alarm_takes_under_a_kilobyte(dispatch):
    cad = dispatch("rogers")
    for number in range(3):
        cad.open(f"{number}", "Building Fire", address="3333 S Pinnacle Hills Pkwy", latitude=36.3, longitude=-94.18)
        cad.close(f"{number}")
    assert SharedInput.objects.count() == 2
    assert max(len(each.given) + len(each.answer) for each in Decision.objects.all()) < 1000


def test_an_incident_goes_on_under_its_own_revision_if_a_new_one_drops_its_call_type(history):
    policy = fire_gets("1E")
    renamed = type(policy)(call_types=(type(policy.call_types[0])(name="Blaze", assignment="1E"),))
    add_revision(history.department, renamed, timezone.now())
    history.report("E1", "available")
    [replacement] = history.report("E-2", "out_of_service")["sent"]
    assert (sent(replacement), replacement["revision"]["number"]) == ({"E1"}, 1)


def test_lists_filter_and_page(history):
    def found(query):
        return [each["cad_id"] for each in history.get(f"incidents/?{query}")["results"]]

    history.close("1")
    assert (found("open=true"), found("unit=l1"), found("page_size=1&page=2")) == (["2"], ["1"], ["1"])
    assert (found("since=2020-01-01T00:00:00+01:00"), found("until=2020-01-01T00:00:00Z")) == (["2", "1"], [])
    assert history.send("get", "incidents/?since=yesterday").status_code == 400
    assert history.get("decisions/?cad_id=1&revision=1")["count"] == 2


def test_the_board_draws_open_incidents_and_flags_a_unit_held_too_long(dispatch, member, time_machine):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire", latitude=36.33, longitude=-94.12)
    viewer, address = signed_in(member(cad.department, "viewer")), reverse("admin:live_board_now", args=["rogers"])
    page = viewer.get(address).text
    assert page.count('<g class="call"') == 1
    assert page.count('<g class="station') == 8
    assert "has been committed" not in page
    time_machine.move_to(timezone.now() + timedelta(minutes=241))
    assert "for 4 h 1 min" in viewer.get(address).text


def test_the_board_and_the_incident_page_show_the_site_the_places_and_the_warnings(alder, cad, member):
    dispatch, viewer = Cad(alder, cad(alder)), signed_in(member(alder, "viewer"))
    dispatch.open("1", "Fire", address="10 Mill St")
    dispatch.open("2", "Fire", address="10 Mill Street", kind="drill")
    dispatch.open("3", "Fire", address="10 Mill Street")
    board = viewer.get(reverse("admin:live_board_now", args=["alder"])).text
    page = viewer.get(url(Incident.objects.get(cad_id="3"))).text
    for text in (board, page):
        assert "Hazard site: &lt;b&gt;Mill&lt;/b&gt; Tower" in text
        assert "Incident 1 (Fire) is open at this address" in text
    assert "None is committed" in board
    assert page.count(">1st alarm</td>") == 2
