"""Proposing zones from the streets on the page and by command, and the checks of a signed revision's map."""

from io import StringIO

import pytest
import shapely
from django.core.management import CommandError, call_command
from django.urls import reverse

from departments.models import Station
from runcards.engine.document import Rule
from runcards.engine.policy.zones import ZoneMap
from runcards.models import PolicySettings
from runcards.rows import read_document
from tests.support.admin import signed_in, words
from tests.support.drafts import extend, start_draft
from tests.support.streets import ACROSS_THE_RIVER, FORDHAM, load_fordham

WEST, EAST = shapely.box(-95.03, 44.99, -94.995, 45.05).wkt, shapely.box(-94.995, 44.99, -94.97, 45.05).wkt
AS_THE_CROW_FLIES = f"""{FORDHAM}
  zones:
    - {{name: West, station_order: ["1", "2"], boundary: "{WEST}"}}
    - {{name: East, station_order: ["2", "1"], boundary: "{EAST}"}}
"""


@pytest.fixture
def fordham(db):
    return load_fordham(AS_THE_CROW_FLIES)


def page(draft, query="?make=stations&reach=5"):
    return reverse("admin:runcards_running_orders", args=[draft.pk]) + query


def across_the_river(revision):
    return ZoneMap(read_document(revision).zones).holding(ACROSS_THE_RIVER)


def run(*args):
    return call_command(*args, stdout=(out := StringIO())) or out.getvalue()


def test_a_preview_shows_the_map_and_the_rules_and_then_all_its_zones_are_saved(fordham, member):
    draft = start_draft(fordham)
    extend(draft, rules=[Rule(number=4, priority=1, call_types=("Car Fire",), zones=("East",), use="2E")])
    editor = signed_in(member(fordham, "editor"))
    preview = editor.get(page(draft))
    assert "<runcards-map" in preview.text
    assert "in the zone of their quickest station" in words(preview)
    assert "East gets a new boundary, and rule 4 names it" in words(preview)
    assert across_the_river(draft) == ("West",)

    assert editor.post(page(draft), {"seen": preview.context["seen"]}).status_code == 302
    assert across_the_river(draft) == ("East",)
    assert "2 zones have these orders already" in words(editor.get(page(draft)))


def test_nothing_is_saved_if_a_station_moved_or_the_map_is_missing(fordham, member):
    draft = start_draft(fordham)
    editor = signed_in(member(fordham, "editor"))
    seen = editor.get(page(draft)).context["seen"]
    Station.objects.filter(number="2").update(latitude=45.02)
    assert "changed after the preview" in words(editor.post(page(draft), {"seen": seen}))
    PolicySettings.objects.filter(revision=draft).update(street_map="0" * 64)
    assert "this server does not have" in words(editor.post(page(draft), {"seen": seen}))
    assert "Maps that are missing or damaged" in words(editor.get(reverse("admin:runcards_checks", args=[draft.pk])))
    assert across_the_river(draft) == ("West",)


def test_the_command_mends_what_the_checks_find_in_the_signed_revision(fordham):
    assert "[first_due_slower] Station 1 is first due in West" in run("check_policy", "fordham")
    assert "Nothing was saved" in run("propose_zones", "fordham")
    assert fordham.revisions.count() == 1
    assert "Saved 2 zones" in run("propose_zones", "fordham", "--save")
    assert "0 errors, 0 warnings" in run("check_policy", "fordham", "--revision", "2")
    with pytest.raises(CommandError, match="no station 9"):
        run("propose_zones", "fordham", "--without", "9")
    with pytest.raises(CommandError, match="cannot be changed"):
        run("propose_zones", "fordham", "--revision", "1", "--save")
