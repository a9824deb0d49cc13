from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils import timezone

from apparatus.models import ApparatusType
from common.actors import SYSTEM, Actor
from common.errors import Conflict, NotAllowed, Refused
from departments.changes import changing
from runcards.admin.review.changes import MAX_LISTED, compare_url
from runcards.engine.document import Document
from runcards.lifecycle.updating import plan_update, update_draft
from runcards.models import Revision, Site
from runcards.policies import compiled_revision, store_snapshot
from runcards.rows import read_document, write_document
from tests.support.admin import signed_in, words
from tests.support.engine.policies import document

INN = {"name": "Inn", "address": "1 Elm St"}
TRIANGLE = "POLYGON ((-94 36, -94 37, -95 {}, -94 36))"


@pytest.fixture
def revise(department):
    """revise(policy, base, status) is a new revision, put straight into that state."""
    for code, name in [("E", "Engine"), ("L", "Ladder")]:
        ApparatusType.objects.create(department=department, code=code, name=name)

    def make(policy, base=None, status="approved"):
        with changing(department, SYSTEM):
            number = department.revisions.count() + 1
            revision = Revision.objects.create(department=department, number=number, base=base, summary=f"Why {number}")
            write_document(revision, policy)
            if status != "draft":
                revision.snapshot = store_snapshot(revision, compiled_revision(revision).policy)
                revision.status, revision.cancelled_at = status, timezone.now() if status == "cancelled" else None
                revision.effective_at = None if status == "in_review" else timezone.now()
                revision.save()
        return revision

    return make


@pytest.fixture
def editor(department, member):
    return member(department, "editor")


@pytest.fixture
def browser(editor):
    return signed_in(editor)


@pytest.fixture
def stale(revise):
    """Both sides changed Fire's assignment. Each also made a change of its own."""
    first = revise(document("1E"))
    draft = revise(document("2E", sites=[INN]), first, "draft")
    revise(document("3E", rules=[{"add": "1L"}]), first)
    return draft


def update_url(revision):
    return reverse("admin:runcards_update", args=[revision.pk])


def update(draft, user, side="ours", plan=None):
    plan = plan or plan_update(draft)
    choices = {clash.id: side for clash in plan.merge.clashes}
    return update_draft(revision=draft, choices=choices, seen=plan.seen, actor=Actor.of(user), now=timezone.now())


def test_changes_read_in_words_with_a_link_to_each_row(revise, browser):
    def policy(assignment, corner, aliases, **more):
        zone = {"name": "North", "boundary": TRIANGLE.format(corner), "aliases": aliases}
        return document(assignment, zones=[zone], **more)

    first = revise(policy("1E", 36, ["N"]))
    rule = {"call_types": ["Fire"], "modes": ["Storm"], "add": "1L"}
    draft = revise(policy("2E", 37, ["<b>Top"], rules=[rule], sites=[INN]), first, "draft")
    page = browser.get(compare_url(first, draft))
    for phrase in ["1E 1 engine → 2E 2 engines", "Fire in Storm mode: add 1 ladder", "Redrawn", "− N + &lt;b&gt;Top"]:
        assert phrase in words(page)
    assert "POLYGON" not in page.text
    assert reverse("admin:runcards_site_change", args=[Site.objects.get().pk]) in page.text


def test_a_respelling_is_no_change_unless_the_draft_cannot_be_run(revise, browser):
    first = revise(document("2E"))
    assert "No field differs" in words(browser.get(compare_url(first, revise(document("2 Engines"), first, "draft"))))
    faulty = revise(document("2 Engines", rules=[{"add": "1 Zeppelin"}]), first, "draft")
    shown = words(browser.get(compare_url(first, faulty)))
    assert "as they were typed" in shown
    assert "→ 2 Engines" in shown


def test_a_submitted_revision_shows_the_codes_of_its_snapshot_not_of_todays_fleet(revise, browser):
    first = revise(document())
    ApparatusType.objects.filter(code="E").update(name="Pumper")
    submitted = revise(document(), first, "in_review")
    ApparatusType.objects.filter(code="E").update(name="Wagon")
    assert "Name Engine → Pumper" in words(browser.get(compare_url(first, submitted)))


def test_many_new_sites_fold_and_all_can_still_be_read(revise, browser):
    first = revise(document())
    sites = [{"name": f"Inn {number}", "address": f"{number} Elm St"} for number in range(1, MAX_LISTED + 4)]
    draft = revise(document(sites=sites), first, "draft")
    page = browser.get(compare_url(first, draft))
    assert f"<summary>{len(sites)} added</summary>" in page.text
    assert "See the other 3" in page.text
    assert browser.get(compare_url(first, draft, section="sites")).text.count("Hazard site Inn") == len(sites)


def test_only_revisions_of_one_department_of_ours_are_compared(revise, browser, editor, neighbour):
    ours, theirs = revise(document()), Revision.objects.create(department=neighbour, number=1)
    assert "Added Call type Fire" in words(browser.get(reverse("admin:runcards_compare")))
    assert browser.get(compare_url(theirs, ours)).status_code == 404
    assert browser.get(reverse("admin:runcards_compare"), {"after": "²"}).status_code == 404
    editor.memberships.create(department=neighbour, role="viewer")
    assert "different departments" in words(browser.get(compare_url(theirs, ours)))


@pytest.mark.parametrize(
    ("side", "kept", "dropped"), [("ours", "2E", "Revision 3's “3E”"), ("theirs", "3E", "the draft's “2E”")]
)
def test_an_editor_resolves_a_conflict_and_the_record_says_what_was_dropped(stale, browser, side, kept, dropped):
    page = browser.get(update_url(stale))
    for phrase in ["Why 3", "Call type Fire › Assignment Was 1E 1 engine Keep yours 2E", "Added Rule 1"]:
        assert phrase in words(page)
    form = {"seen": page.context["plan"].seen}
    assert "Choose which version to keep" in words(browser.post(update_url(stale), form))
    form[page.context["clashes"][0]["name"]] = side
    assert browser.post(update_url(stale), form).status_code == 302
    assert "already up to date" in words(browser.post(update_url(stale), form))
    stale.refresh_from_db()
    assert (stale.base.number, read_document(stale)) == (3, document(kept, sites=[INN], rules=[{"add": "1L"}]))
    assert f"dropped {dropped}" in stale.events.get(kind="updated").text


def test_a_page_is_refused_once_either_side_has_moved(stale, revise, editor):
    plan = plan_update(stale)
    with changing(stale.department, SYSTEM):
        write_document(stale, document("4E"))
    with pytest.raises(Conflict, match="Revision 2 was edited"):
        update(stale, editor, plan=plan)
    plan = plan_update(stale)
    revise(document("5E"), plan.latest)
    with pytest.raises(Conflict, match="latest approved revision changed"):
        update(stale, editor, plan=plan)
    assert (stale.base.number, read_document(stale)) == (1, document("4E"))


def test_only_an_editor_updates_and_only_a_draft(stale, revise, member, editor, browser):
    with pytest.raises(NotAllowed):
        update(stale, member(stale.department, "approver"))
    submitted = revise(document("2E"), stale.base, "in_review")
    with pytest.raises(Conflict, match="in review"):
        update(submitted, editor)
    assert "Return it to draft first" in words(browser.get(update_url(submitted)))


def test_an_update_that_fails_part_way_changes_nothing(stale, editor, monkeypatch):
    def refuse(*args):
        raise Refused("No.")

    monkeypatch.setattr("runcards.lifecycle.updating.record", refuse)
    with pytest.raises(Refused):
        update(stale, editor, "theirs")
    assert (stale.base.number, read_document(stale)) == (1, document("2E", sites=[INN]))


def test_a_name_left_dangling_is_kept_and_shown_as_a_fault(revise, browser):
    first = revise(document())
    draft = revise(document(sites=[INN | {"tags": ["school"]}]), first, "draft")
    revise(document(site_tags=[{"name": "campus"}]), first)
    page = browser.get(update_url(draft))
    assert "To fix after updating" in words(page)
    page = browser.post(update_url(draft), {"seen": page.context["plan"].seen}, follow=True)
    assert "Fix this fault before submitting it. Site Inn, 1 Elm St" in words(page)
    assert read_document(draft).sites[0].tags == ("school",)


def test_the_changes_of_a_cancelled_base_are_taken_out(revise, editor, browser):
    first = revise(document("1E"))
    draft = revise(document("2E", sites=[INN]), revise(document("2E"), first, "cancelled"), "draft")
    assert "was cancelled. Its changes will be taken out" in words(browser.get(update_url(draft)))
    update(draft, editor)
    assert (draft.base, read_document(draft)) == (first, document("1E", sites=[INN]))


def test_a_draft_keeps_everything_when_the_only_approved_revision_was_cancelled(revise, editor):
    draft = revise(document(sites=[INN]), revise(document(), None, "cancelled"), "draft")
    update(draft, editor)
    assert (draft.base, read_document(draft)) == (None, document(sites=[INN]))


def test_a_draft_started_from_nothing_takes_in_the_first_revision(revise, editor):
    both = document(sites=[INN])
    draft = revise(Document(sites=both.sites), None, "draft")
    first = revise(replace(both, sites=()))
    update(draft, editor)
    assert (draft.base, read_document(draft)) == (first, both)
