from datetime import UTC, datetime

import pytest
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext

from runcards.admin.base import PolicyRowAdmin
from runcards.admin.revision.links import add_url, list_url, revision_url, row_url
from runcards.engine import document
from runcards.models import CallType, PolicySettings, Revision, Rule, Site
from runcards.rows import SECTIONS, read_document
from tests.support.admin import as_shown, signed_in, submit, url
from tests.support.drafts import extend, start_draft

MODELS = [model for model, page in admin.site._registry.items() if isinstance(page, PolicyRowAdmin)]


@pytest.fixture
def rogers(draft):
    return draft.department


@pytest.fixture
def blank(rogers):
    return start_draft(rogers, document.Document())


def one_of_each(name):
    terms = {part: [document.Term(name=name)] for part in ("conditions", "occupancies", "site_tags", "qualifications")}
    alarm = document.AlarmLevel(level=2, action=document.AlarmAction.ADD, assignment="1E")
    return terms | {
        "modes": [document.Mode(name=name, aliases=(f"{name} 2",), note=name)],
        "zones": [document.Zone(name=name, layer=name)],
        "classes": [document.AssignmentClass(code=name, assignment="1E")],
        "call_types": [document.CallType(name=name, assignment="2E", alarms=(alarm,), assumption=name)],
        "rules": [document.Rule(number=100 + len(name), call_types=(name,), zones=(name,), notify=(name,))],
        "sites": [document.Site(name=name, address="1 Elm St", tags=(name,))],
        "scenarios": [document.Scenario(name=name, call_type=name, expects="2E")],
        "crews": [document.CrewStandard(resource=f"E{len(name) % 7 + 1}", minimum=3, note=name)],
        "stations": [document.StationStandard(station=str(len(name)), people=3)],
        "riding_rules": [document.RidingRule(name=name, crew=3, notify=(name,), notify_below=2)],
        "follow_ups": [document.FollowUp(name=name, at_least="3E", add="1L")],
        "tiers": [document.Tier(on_duty=len(name), crews=(document.TierCrew(unit="E1", people=3),), note=name)],
    }


def test_every_section_has_pages():
    assert {section.model for section in SECTIONS.values()} <= set(MODELS)


def test_frozen_revisions_and_readers_are_refused_by_every_route(rogers, blank, editor, member):
    extend(blank, **one_of_each("First"))
    approver = signed_in(member(rogers, "approver"))
    for client, revision in ((editor, blank.base), (approver, blank)):
        before = read_document(revision)
        for model in MODELS:
            assert client.post(add_url(revision, model), {"name": "New"}).status_code in (403, 404)
            if row := model.objects.filter(revision=revision).last():
                assert client.post(url(row), {"note": "Changed"}).status_code == 403
                assert client.post(url(row, "delete"), {"post": "yes"}).status_code == 403
                for listed in {revision, blank}:
                    action = {"action": "delete_selected", "post": "yes", "_selected_action": row.pk}
                    client.post(f"{list_url(listed, model)}&id={row.pk}", action)
        assert client.post(url(revision), {"summary": "Changed"}).status_code == 403
        assert read_document(revision) == before


def test_an_inline_cannot_reach_a_frozen_row(draft, editor):
    live, copy = (CallType.objects.get(revision=each, name="House Fire") for each in (draft.base, draft))
    before, data = read_document(draft.base), as_shown(editor.get(url(copy)))
    editor.post(url(copy), data | {"alarms-0-id": live.alarms.first().pk, "alarms-0-assignment": "H"})
    assert read_document(draft.base) == before


def test_a_revisions_form_writes_only_its_summary(draft, editor):
    assert submit(editor, url(draft), summary="A hotel", status="approved", number=9).url == revision_url(draft)
    draft.refresh_from_db()
    assert (draft.summary, draft.status, draft.number) == ("A hotel", "draft", 2)
    assert editor.get(url(Revision, "add")).status_code == 403
    assert editor.post(url(draft, "delete"), {"post": "yes"}).status_code == 403


def test_another_department_sees_nothing(draft, neighbour, member):
    outsider, rule = signed_in(member(neighbour, "administrator")), Rule.objects.filter(revision=draft).first()
    pages = [revision_url(draft), url(draft, "preview"), list_url(draft, Rule), add_url(draft, Rule), url(rule)]
    assert {outsider.get(page).status_code for page in [*pages, url(rule, "history")]} == {404}
    assert outsider.get(url(Rule, "changelist")).context["cl"].result_count == 0


def test_a_list_shows_one_revision_and_by_default_the_users_draft(rogers, draft, editor, member):
    def listed(client, **query):
        return {row.revision_id for row in client.get(url(Rule, "changelist"), query).context["cl"].result_list.all()}

    assert listed(editor) == {draft.pk}
    assert listed(editor, revision=draft.base_id) == listed(signed_in(member(rogers, "viewer"))) == {draft.base_id}
    assert editor.get(url(Rule, "changelist"), {"revision": "latest"}).status_code == 404
    assert editor.get(url(Site, "changelist"), {"tag": "high-rise"}).context["cl"].result_count == 24
    assert [rule.number for rule in editor.get(url(Rule, "changelist"), {"q": "storm"}).context["cl"].result_list] == [
        3,
        4,
    ]


def test_a_frozen_row_reads_without_json(draft, editor):
    page = editor.get(url(Rule.objects.get(revision=draft.base, number=3))).text
    assert "Business Alarm at a site tagged target hazard or school in storm mode: use Class H (1 fire company)" in page
    assert "target hazard, school" in page
    assert "[&quot;" not in page
    assert "Add dispatch settings" not in editor.get(list_url(draft, PolicySettings)).text


def test_revisions_say_where_they_stand(rogers, draft, editor):
    for number, year in ((3, 2021), (4, 2999)):
        start, snapshot = datetime(year, 1, 1, tzinfo=UTC), draft.base.snapshot
        Revision.objects.create(
            department=rogers, number=number, status="approved", effective_at=start, snapshot=snapshot
        )
    rows = editor.get(url(Revision, "changelist")).context["cl"].result_list
    assert {row.number: row.state for row in rows} == {1: "superseded", 2: "draft", 3: "in_force", 4: "scheduled"}


def test_pages_make_the_same_queries_however_many_rows_they_show(blank, editor):
    def count(page):
        with CaptureQueriesContext(connection) as queries:
            assert editor.get(page, follow=True).status_code == 200
        return len(queries)

    extend(blank, **one_of_each("First"))
    pages = [revision_url(blank), *(list_url(blank, model) for model in MODELS)]
    before = [count(page) for page in pages]
    extend(blank, **one_of_each("Second"))
    assert [count(page) for page in pages] == before


def test_findings_link_to_their_rows_with_one_query_a_section(draft, django_assert_num_queries):
    sites = list(Site.objects.filter(revision=draft))
    with django_assert_num_queries(1):
        assert [row_url(draft, "sites", site.key) for site in sites] == [url(site) for site in sites]
    assert row_url(draft, "settings", "") == url(PolicySettings.objects.get(revision=draft))
    assert row_url(draft, "rules", "999") == list_url(draft, Rule)
    assert row_url(draft, "", "") == revision_url(draft)


def test_text_stays_text_on_every_page(rogers, blank, editor, member):
    markup = '"><blink>x'
    agency = document.AgencyStandard(agency="LFD", turnout_by_hours={"Mon": 60}, note=markup)
    extend(blank, **one_of_each(markup), agencies=[agency])
    submit(editor, url(blank), summary=markup)
    rows = [model.objects.filter(revision=blank).last() for model in MODELS]
    forms = [url(row) for row in rows]
    pages = [revision_url(blank), url(Revision, "changelist"), *(list_url(blank, model) for model in MODELS), *forms]
    pages.append(url(CallType.objects.get(name=markup), "delete"))
    for client, addresses in ((editor, pages), (signed_in(member(rogers, "viewer")), forms)):
        for address in addresses:
            text = client.get(address, follow=True).text
            assert "<blink>" not in text, address
            assert "&lt;blink&gt;" in text, address
