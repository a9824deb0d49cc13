from dataclasses import replace

import pytest
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from common.actors import SYSTEM, Actor
from common.errors import Refused
from departments.changes import changing
from runcards import lifecycle
from runcards.admin.review import moves
from runcards.admin.review.changes import compare_url
from runcards.engine.streets.address_points import AddressPoint, AddressPoints
from runcards.engine.streets.centerlines import Centerlines, Segment
from runcards.exports.files import export
from runcards.lifecycle.updating import plan_update
from runcards.models import PolicySettings, Revision
from runcards.rows import read_document, write_document
from runcards.stored_maps import store_map
from tests.support.accounts import PASSWORD
from tests.support.admin import submit, url, words
from tests.support.drafts import start_draft
from tests.support.streets import ACROSS_THE_RIVER, FORDHAM, load_fordham, river_segments

EAST = """  zones:
    - name: East
      boundary: POLYGON ((-95.007 44.99, -94.97 44.99, -94.97 45.05, -95.007 45.05, -95.007 44.99))
  sites: [{name: Cannery, address: 150 Cove Ave}]
"""


@pytest.fixture(scope="module")
def slug():
    return "fordham"


@pytest.fixture(scope="module")
def loaded(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        start_draft(load_fordham(FORDHAM + EAST))
        yield
        transaction.set_rollback(True)


def with_settings(draft, **settings):
    document = read_document(draft)
    with changing(draft.department, SYSTEM):
        write_document(draft, replace(document, settings=replace(document.settings, **settings)))


def with_bridge(draft, name="Low <b>Bridge"):
    bridge = Segment(line=[(-95.01, 45.0), (-95.005, 45.0)], names=(name,))
    sha256 = store_map(Centerlines.of([*river_segments(), bridge]))
    with_settings(draft, street_map=sha256)
    return sha256


def review_url(draft):
    return reverse("admin:runcards_review", args=[draft.pk])


def settings_of(revision):
    return PolicySettings.objects.get(revision=revision)


def test_review_compare_and_history_show_a_new_map_in_words(draft, editor):
    sha256 = with_bridge(draft)
    for address in (review_url(draft), compare_url(draft.base, draft)):
        response = editor.get(address)
        assert "E2 → E1 on " in words(response)
        assert "No call gets a different answer" not in words(response)
        assert [each["title"] for each in response.context["moves"]["maps"]] == [
            f"Before: {draft.base}",
            f"After: {draft}",
        ]
        assert "Low &lt;b&gt;Bridge" in response.text
        assert "Low <b>" not in response.text
    for address in (review_url(draft), url(settings_of(draft), "history"), url(settings_of(draft))):
        text = editor.get(address).text
        assert f"28 street segments ({sha256[:8]})" in text
        # The map's tiles are fetched by its hash.
        assert sha256 not in text.replace(f"?map={sha256}", "")


def test_an_unchanged_draft_has_nothing_that_moved(draft, editor):
    assert "What moved" not in editor.get(review_url(draft)).text


def test_a_large_comparison_is_loaded_apart_and_only_within_the_department(draft, editor, monkeypatch):
    monkeypatch.setattr(moves, "MAX_INLINE", 10)
    with_bridge(draft)
    review = editor.get(review_url(draft))
    assert "E2 → E1" not in words(review)
    address = review.context["moves"]["url"]
    assert "E2 → E1 on " in words(editor.get(address))
    other = load_fordham(FORDHAM.replace("fordham", "other").replace("Fordham Fire", "Other")).revisions.get()
    assert editor.get(address.replace(f"={draft.base_id}", f"={other.pk}")).status_code == 404


def test_a_map_that_the_server_lacks_is_explained(draft, editor):
    with_settings(draft, street_map="f" * 64)
    text = words(editor.get(review_url(draft)))
    assert "The impact cannot be worked out. The policy names the map" in text
    assert "A map that this server does not have (ffffffff)" in text
    with pytest.raises(Refused, match="does not have"):
        export(draft, "book.pdf", timezone.now())


def test_saving_the_settings_keeps_the_map_whatever_is_posted_unless_remove_is_ticked(draft, editor):
    row = settings_of(draft)
    assert f"{reverse('admin:import_to', args=['fordham'])}?kind=addresses" in editor.get(url(row)).text
    submit(editor, url(row), seconds_per_mile=120, street_map="", address_points="a" * 64)
    saved = settings_of(draft)
    assert saved.seconds_per_mile == 120
    assert saved.street_map == row.street_map
    assert saved.address_points == ""
    submit(editor, url(row), street_map__remove="on")
    assert settings_of(draft).street_map == ""


def test_a_signed_revisions_settings_and_book_name_the_map_in_words(draft, editor):
    row = settings_of(draft.base)
    page = editor.get(url(row)).text
    book = export(draft.base, "book.html", timezone.now()).decode()
    for text in (page, book):
        assert f"27 street segments ({row.street_map[:8]})" in text
        assert row.street_map not in text
    assert "street_map-remove" not in page
    assert "<td>Cannery</td><td>East</td>" in book


def test_the_live_board_has_streets(draft, editor):
    assert 'class="streets main" d="M' in editor.get(reverse("admin:live_board_now", args=["fordham"])).text


def test_updating_a_draft_asks_which_street_map_to_keep_and_takes_the_new_address_points(draft, editor, member):
    theirs = start_draft(draft.department)
    their_map = with_bridge(theirs, "Their Bridge")
    points = store_map(AddressPoints.of([AddressPoint(number="150", street="Cove Ave", point=ACROSS_THE_RIVER)]))
    with_settings(theirs, address_points=points)
    author, signer = (Actor.of(member(draft.department, role, username=f"a-{role}")) for role in ("editor", "approver"))
    submission = lifecycle.submit(revision=theirs, summary="Maps", actor=author, now=timezone.now())
    lifecycle.sign(submission=submission, actor=signer, password=PASSWORD, now=timezone.now())
    our_map = with_bridge(draft)
    address = reverse("admin:runcards_update", args=[draft.pk])

    text = editor.get(address).text
    plan = plan_update(Revision.objects.get(pk=draft.pk))
    (clash,) = plan.merge.clashes
    editor.post(address, {"seen": plan.seen, f"choice-{clash.id}": "ours"})

    assert f"28 street segments ({their_map[:8]})" in text
    assert their_map not in text
    assert read_document(draft).settings.maps == (our_map, points)
    assert f"kept the draft's 28 street segments ({our_map[:8]})" in draft.events.last().text
