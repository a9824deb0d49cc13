"""A draft is saved whole or not at all, and dispatch does not wait for it. These commit for real."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace

import pytest
from django.db import connection, connections
from django.db.models import signals
from django.urls import reverse
from django.utils import timezone

from common.actors import SYSTEM
from common.database import turns
from common.database.wait_limits import WaitLimits
from common.errors import Busy, Refused
from departments.changes import changing
from operations.sweep import sweep
from runcards import lifecycle
from runcards.admin.base import integrity
from runcards.engine.document import Site
from runcards.lifecycle import drafts, updating
from runcards.lifecycle.drafts import change_draft
from runcards.models import Revision, RevisionEvent, UnfinishedSave
from runcards.models import Site as SiteRow
from runcards.rows import read_document, saving, write_document
from runcards.rows.saving import editing, holding_drafts
from runcards.rows.undoing import MODELS
from tests.support.engine.policies import document
from tests.support.incidents.cad import Cad
from tests.support.lifecycle import Office

on_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL saves a draft in one transaction.")

BEFORE = document(
    zones=[{"name": "North", "running_order": {"E": ["E1", "E2"]}}, {"name": "South"}],
    stations=[{"station": "1", "turnout_by_hours": {"Mon": 300}}],
    call_types=[
        {"name": "Barn", "assignment": "1E", "alarms": [{"level": 2, "action": "add", "assignment": "1E"}]},
        {"name": "Alarm", "assignment": "1E", "aliases": [{"label": "Bell"}, {"label": "Horn"}]},
    ],
    sites=[{"name": f"Site {number}", "address": f"{number} Oak St"} for number in range(1, 4)],
)
# Of every kind of change: added, changed, reordered and removed, with and without nested rows.
AFTER = document(
    zones=[{"name": "South"}, {"name": "East"}, {"name": "North", "running_order": {"E": ["E2", "E1"]}}],
    stations=[{"station": "1", "turnout_by_hours": {"Tue": 420}}],
    call_types=[
        {"name": "Alarm", "assignment": "2E", "aliases": [{"label": "Horn"}, {"label": "Siren"}]},
        {"name": "Crash", "assignment": "1E", "aliases": [{"label": "Wreck"}]},
    ],
    sites=[{"name": f"Site {number}", "address": f"{number} Oak St", "note": "New"} for number in range(3, 60)],
)


@pytest.fixture
def office(transactional_db, member, monkeypatch):
    # Each row is then a transaction of its own.
    monkeypatch.setattr(turns, "SECONDS_PER_TURN", 0)
    monkeypatch.setattr(turns, "SECONDS_BETWEEN_TURNS", 0)
    monkeypatch.setattr(type(connections["default"]), "wait_limits", WaitLimits(lock=0.2))
    return Office(member)


@pytest.fixture
def draft(office):
    draft = office.draft("")
    with editing(draft, SYSTEM):
        write_document(draft, BEFORE)
    return draft


def everything():
    tables = [*MODELS, Revision]
    rows = [*(model.objects for model in tables), *(model.history for model in tables), RevisionEvent.objects]
    return [list(each.order_by("pk").values()) for each in (*rows, UnfinishedSave.objects)]


def elsewhere(work):
    """Do the work on another connection, as another request would."""

    def run():
        try:
            return work()
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        return pool.submit(run).result()


def save(office, draft, new=AFTER, with_it=lambda: None):
    arguments = {"department": office.department, "actor": SYSTEM, "reason": "Imported", "now": timezone.now()}
    return change_draft(draft=draft, change=lambda old: new, with_it=with_it, **arguments)


def refuse():
    raise Refused("No.")


@contextmanager
def failing_at_write(number):
    writes = []

    def count(execute, sql, *rest):
        if sql.startswith(("INSERT", "UPDATE", "DELETE")):
            writes.append(sql)
            if len(writes) == number:
                refuse()
        return execute(sql, *rest)

    with connection.execute_wrapper(count):
        yield


@contextmanager
def dying(monkeypatch):
    """Expect the save to fail, and let nothing clean up after it."""
    with monkeypatch.context() as patch:
        patch.setattr(saving, "undo", lambda save: None)
        with pytest.raises(Refused):
            yield


@pytest.mark.parametrize("is_new", [False, True])
def test_a_save_that_fails_at_any_write_leaves_no_trace(office, draft, is_new):
    before, failures = everything(), 0
    for number in range(1, 200, 3):
        with suppress(Refused), failing_at_write(number):
            saved = save(office, None if is_new else draft)
            break
        failures += 1
        assert everything() == before
    assert failures > 8
    assert (saved.number, set(read_document(saved).sites)) == (3 if is_new else 2, set(AFTER.sites))
    assert not UnfinishedSave.objects.exists()


@on_sqlite
@pytest.mark.parametrize("is_new", [False, True])
def test_the_sweep_undoes_a_save_whose_process_died(office, draft, is_new, monkeypatch):
    before = everything()
    with dying(monkeypatch):
        save(office, None if is_new else draft, with_it=refuse)
    assert everything() != before
    assert sweep(timezone.now()) == []
    assert everything() == before


@on_sqlite
def test_nobody_reads_or_submits_half_of_a_save_and_an_undo_can_be_cut_short_too(office, draft, monkeypatch):
    as_typed = read_document(draft)
    with dying(monkeypatch):
        save(office, draft, with_it=refuse)
    for number in (2, 5, 9):
        with pytest.raises(Refused), failing_at_write(number):
            read_document(draft)
    assert read_document(draft) == as_typed
    with dying(monkeypatch):
        save(office, draft, with_it=refuse)
    with holding_drafts(office.department):
        assert SiteRow.objects.filter(revision=draft).count() == 3


def test_an_incident_is_opened_in_the_middle_of_a_save_and_another_editor_is_told_to_wait(office, draft, cad):
    centre = Cad(office.department, cad(office.department))
    with editing(draft, SYSTEM):
        write_document(draft, AFTER)
        assert [unit["unit"] for unit in elsewhere(lambda: centre.open("1", "Fire"))["units"]] == ["E1"]
        for step in (office.draft, lambda: office.submit(Revision.objects.get(pk=draft.pk))):
            with pytest.raises(Busy, match="being saved for Cedar Fire"):
                elsewhere(step)


def test_a_page_shows_the_draft_as_it_was_or_says_that_it_is_being_saved(office, draft, client):
    client.force_login(office.editor)
    with editing(draft, SYSTEM):
        write_document(draft, AFTER)
        page = elsewhere(lambda: client.get(reverse("admin:runcards_site_changelist"), {"revision": draft.pk}))
    if connection.vendor == "sqlite":
        assert (page.status_code, page["Retry-After"]) == (503, "5")
        assert "being saved for Cedar Fire" in page.text
    else:
        assert "Site 1<" in page.text
        assert "Site 59" not in page.text


def test_no_draft_work_keeps_the_lock_that_dispatch_needs(office, draft, client, monkeypatch):
    """Whenever a draft is read or checked, which takes seconds for a large one, another writer can have the lock."""

    def take_lock():
        with changing(office.department, SYSTEM):
            return True

    taken = []
    for module in (integrity, drafts, updating):
        monkeypatch.setattr(
            module, "read_document", lambda each: taken.append(elsewhere(take_lock)) or read_document(each)
        )
    office.approved("3E")
    seen = updating.plan_update(draft).seen
    taken.clear()
    updating.update_draft(revision=draft, choices={}, seen=seen, actor=SYSTEM, now=timezone.now())
    lifecycle.start_draft(department=office.department, actor=SYSTEM, now=timezone.now())
    client.force_login(office.editor)
    site = SiteRow.objects.get(revision=draft, name="Site 1")
    client.post(reverse("admin:runcards_site_change", args=[site.pk]), {"name": "Mill", "address": "1 Oak St"})
    assert SiteRow.objects.get(pk=site.pk).name == "Mill"
    assert taken == [True] * 6


def test_a_refused_edit_in_the_admin_is_undone(office, draft, client):
    client.force_login(office.editor)
    before, site = everything(), SiteRow.objects.get(revision=draft, name="Site 1")

    def after_the_row(**kwargs):
        signals.post_save.disconnect(after_the_row, SiteRow)
        # A fault that no form can see.
        write_document(draft, replace(read_document(draft), sites=(Site(name="X", address="9 Elm St", tags=("no",)),)))

    signals.post_save.connect(after_the_row, SiteRow)
    page = client.post(reverse("admin:runcards_site_change", args=[site.pk]), {"name": "Mill", "address": "1 Oak St"})
    assert "Nothing was changed." in page.text
    assert everything() == before
