"""The page that makes first running orders."""

import pytest
from django.urls import reverse

from departments.models import Station
from runcards.engine.document import Zone
from runcards.models import Zone as ZoneRow
from runcards.rows import read_document
from tests.support.admin import signed_in, url, words
from tests.support.department_files import load
from tests.support.drafts import extend
from tests.support.imports import ELM


@pytest.fixture
def draft(db):
    return load(ELM).revisions.get()


@pytest.fixture
def editor(draft, member):
    return signed_in(member(draft.department, "editor"))


def page(draft, query=""):
    return reverse("admin:runcards_running_orders", args=[draft.pk]) + query


def save(client, address, *zones, **more):
    return client.post(address, {"seen": client.get(address).context["seen"], "zone": zones, **more})


def engines(draft):
    return {zone.name: zone.running_order.get("E") for zone in read_document(draft).zones}


def test_the_zones_and_the_home_page_lead_to_it_and_ticked_zones_are_saved_with_the_reason(draft, editor):
    assert page(draft) in editor.get(f"{url(ZoneRow, 'changelist')}?revision={draft.pk}").text
    assert page(draft) in editor.get(reverse("admin:index")).text
    assert save(editor, page(draft), "Station 2", change_reason="First orders").status_code == 302
    assert engines(draft) == {"Station 2": ("E2", "E1")}
    assert ZoneRow.history.get().history_change_reason == "First orders"
    assert "1 zone has this order already" in words(editor.get(page(draft)))


def test_an_order_that_a_zone_has_is_shown_and_not_ticked(draft, editor):
    extend(draft, zones=[Zone(name="Fen", station_order=("2",), running_order={"E": ("E1", "E2")})])
    response = editor.get(page(draft))
    assert "tick to replace it" in words(response)
    assert "Now: E1, E2" in words(response)
    assert 'value="Fen">' in response.text
    assert "no zone is ticked" in words(save(editor, page(draft)))
    assert engines(draft) == {"Fen": ("E1", "E2")}


def test_nothing_is_saved_that_the_page_did_not_show(draft, editor, member):
    seen = editor.get(page(draft)).context["seen"]
    Station.objects.filter(number="2").update(latitude=None, longitude=None)
    shown = words(editor.post(page(draft), {"seen": seen, "zone": "Station 1"}))
    assert "changed after the preview" in shown
    assert "Station 2 has no position" in shown
    approver = signed_in(member(draft.department, "approver"))
    assert "Only an editor can save" in words(approver.get(page(draft)))
    save(approver, page(draft), "Station 1")
    assert "less than or equal to 50" in words(editor.get(page(draft, "?make=stations&reach=900")))
    assert engines(draft) == {}
