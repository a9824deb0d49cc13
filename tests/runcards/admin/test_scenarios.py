"""Scenarios, from trying a call against a draft to accepting a changed card."""

import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from runcards.admin.rows.scenarios import scenarios_context
from runcards.engine import document
from runcards.models import AssignmentClass, CallType, Revision, Scenario, Zone
from tests.support.admin import errors_of, signed_in, submit, url, writes
from tests.support.drafts import extend, start_draft
from tests.support.fleet import add_fleet
from tests.support.policies import add_revision
from tests.support.times import LONG_AGO

POLICY = document.Document(
    zones=(document.Zone(name="Harbor"),),
    classes=(document.AssignmentClass(code="A", assignment="2E"),),
    call_types=(document.CallType(name="Fire", assignment="Class A"),),
    rules=(document.Rule(number=1, zones=("Harbor",), add="1L"),),
    scenarios=(document.Scenario(name="Pier", call_type="Fire", zones=("Harbor",), expects="2E 1L"),),
)


@pytest.fixture
def draft(department):
    add_fleet(department)
    add_revision(department, POLICY, LONG_AGO)
    return start_draft(department)


def row(model, draft):
    return model.objects.filter(revision=draft).last()


def change_class(editor, draft, assignment):
    assert submit(editor, url(row(AssignmentClass, draft)), assignment=assignment).status_code == 302


def tried(client, draft, **call):
    return client.get(reverse("admin:try_call"), {"draft": draft.pk, "call_type": "Fire", **call})


def save(client, page, **typed):
    data = {field.name: field.value() for field in page.context["save_form"]} | typed
    return client.post(f"{reverse('admin:try_call_save')}?{page.request['QUERY_STRING']}", data, follow=True)


def test_trying_a_draft_states_the_differences_and_writes_nothing(editor, draft):
    assert "No difference" in tried(editor, draft).text
    change_class(editor, draft, "1E 1L")
    with writes() as written:
        differences = tried(editor, draft).context["comparison"].differences()
    assert differences[:2] == ["The card drops 1 engine.", "The card adds 1 ladder."]
    assert written == []


def test_one_side_alone_may_be_able_to_answer(editor, draft):
    submit(editor, url(row(CallType, draft)), name="Blaze")
    assert "Revision 2 would refuse this call" in tried(editor, draft).text
    assert "Only revision 2 can answer" in tried(editor, draft, call_type="Blaze").text
    assert "no signed revision in force" in tried(editor, draft, call_type="Blaze", at="2001-01-01T10:00").text
    assert list(tried(editor, draft, call_type="Flood").context["form"].errors) == ["call_type"]


def test_a_faulty_draft_explains_itself_beside_the_live_answer(editor, draft):
    extend(draft, call_types=[document.CallType(name="Flood", assignment="1 Ark")])
    text = tried(editor, draft).text
    for part in ("cannot answer calls", "Ark", "2 engines", url(row(CallType, draft))):
        assert part in text
    assert "Not run" in editor.get(url(Scenario, "changelist")).text


def test_another_departments_draft_cannot_be_tried(draft, neighbour, member):
    assert tried(signed_in(member(neighbour, "editor")), draft).status_code == 404


def test_a_tried_call_is_saved_once_as_units_with_its_history(editor, draft):
    page = tried(editor, draft, at="2030-01-07T07:30")
    save(editor, page, name="House")
    save(editor, page, name="House")
    saved = Scenario.objects.get(name="House")
    assert (saved.revision, saved.expects, saved.when, saved.response_type) == (draft, "2E", "Mon 07:30", "emergency")
    assert saved.history.get().history_user.username == "alder-editor"


def test_a_call_is_not_saved_by_a_viewer_under_a_taken_name_or_with_a_stale_card(editor, draft, member):
    page = tried(editor, draft)
    assert "you need the role" in save(signed_in(member(draft.department, "viewer")), page).text
    assert "already has a scenario" in save(editor, page, name="Pier").text
    assert "no zone “Moon”" in tried(editor, draft, zones="Moon").context["cannot_save"]
    change_class(editor, draft, "3E")
    assert "the draft changed after you tried" in save(editor, page).text
    Revision.objects.filter(pk=draft.pk).update(status="withdrawn")
    assert "cannot be changed" in save(editor, page).text
    assert Scenario.objects.filter(revision=draft).count() == 1


def test_editing_a_class_fails_a_scenario_until_the_card_that_was_seen_is_accepted(editor, draft):
    change_class(editor, draft, "3E")
    listing = editor.get(url(Scenario, "changelist"))
    assert "The call gets 3 engines and 1 ladder, but should get 2 engines and 1 ladder." in listing.text
    context = scenarios_context(listing.wsgi_request, draft)
    assert "1 of 1 scenario fails" in render_to_string("admin/runcards/includes/scenarios.html", context)
    [result] = context["scenarios"]["failed"]
    assert "The card adds 1 engine." in editor.get(result["try_url"]).text
    assert "now gets another card" in editor.post(result["accept_url"], {"seen": "4 engines"}, follow=True).text
    assert "Passes" in editor.post(result["accept_url"], {"seen": result["outcome"].actual}, follow=True).text
    assert row(Scenario, draft).expects == "3E 1L"


def test_the_form_checks_the_time_and_the_card_and_keeps_a_class_as_units(editor, draft):
    address = url(row(Scenario, draft))
    refused = submit(editor, address, when="noonish", expects="1 Ark", zones=["Moon"])
    assert set(errors_of(refused)) == {"when", "expects", "zones"}
    submit(editor, address, when="tuesday 7:05", expects="A + 1L")
    assert (row(Scenario, draft).when, row(Scenario, draft).expects) == ("Tue 07:05", "2E 1L")


def test_a_scenario_follows_renames(editor, draft):
    submit(editor, url(row(Zone, draft)), name="Docks")
    submit(editor, url(row(CallType, draft)), name="Blaze", benchmark=15)
    assert (row(Scenario, draft).zones, row(Scenario, draft).call_type) == (["Docks"], "Blaze")
    assert row(CallType, draft).benchmark == 15


def test_a_saved_call_fails_on_a_new_order_and_accepting_keeps_the_jobs(editor, draft):
    change_class(editor, draft, "1L as RIT, 1E")
    save(editor, tried(editor, draft), name="House")
    change_class(editor, draft, "1E, 1L as RIT")
    listing = editor.get(url(Scenario, "changelist"))
    assert "Only the order differs: the card has 1 engine, then 1 ladder as RIT" in listing.text
    result = scenarios_context(listing.wsgi_request, draft)["scenarios"]["failed"][-1]
    editor.post(result["accept_url"], {"seen": result["outcome"].actual})
    saved = Scenario.objects.get(name="House")
    assert saved.expects == '1E, 1L as "RIT"'
    assert saved.in_order
