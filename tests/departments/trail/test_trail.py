from datetime import UTC, datetime

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from common.actors import Actor
from departments.changes import changing
from departments.models import ApiKey, Membership, Station, StationPosting
from runcards.lifecycle import start_draft
from runcards.models import SiteTag
from tests.support.admin import signed_in, submit, url
from tests.support.api import error_of
from tests.support.samples import MARKUP, Samples

ROUTE = "/api/v1/departments/alder/audit/"


def shown(user, **filters):
    return list(signed_in(user).get(reverse("admin:audit_trail"), filters).context["page"])


def test_the_trail_says_who_what_when_and_why_even_of_deleted_rows(department, member, cad):
    with changing(department, Actor.of(member(department, "administrator")), "Rebuilt"):
        station = Station.objects.create(department=department, number="4", name="East")
        station.name = "Eastside"
        station.save()
        station.delete()
    removed, changed, added = cad(department).get(ROUTE, {"kind": "departments.station"}).json()["results"]
    assert [each["action"] for each in (removed, changed, added)] == ["removed", "changed", "added"]
    assert (changed["person"], changed["record"], changed["reason"]) == ("alder-administrator", "Station 4", "Rebuilt")
    assert changed["changes"] == [{"field": "Name", "before": "East", "after": "Eastside"}]
    assert {"field": "Name", "before": "Eastside", "after": ""} in removed["changes"]


def test_a_row_deleted_with_its_owner_is_still_told(department, member):
    role = member(department, "officer").memberships.get()
    StationPosting.objects.create(membership=role, station=Station.objects.create(department=department, number="4"))
    role.delete()
    entry = shown(member(department, "viewer"), kind="departments.stationposting")[0]
    assert (entry.action, entry.record, entry.url) == ("removed", "alder-officer at Station 4", "")


def test_days_are_the_departments_own_on_the_night_the_clocks_change(department, cad):
    # November 1, 2026 lasts 25 hours in Chicago: from 05:00 UTC to 06:00 UTC on the next day.
    for number, moment in enumerate([(1, 4, 59), (1, 5, 0), (2, 5, 59), (2, 6, 0)]):
        with time_machine.travel(datetime(2026, 11, *moment, tzinfo=UTC), tick=False):
            Station.objects.create(department=department, number=str(number))
    day = {"since": "2026-11-01", "until": "2026-11-01", "kind": "departments.station"}
    assert [each["record"] for each in cad(department).get(ROUTE, day).json()["results"]] == ["Station 2", "Station 1"]


def test_copied_rows_are_hidden_until_asked_for_and_typing_their_reason_hides_nothing(rogers, member):
    editor = member(rogers, "editor")
    draft = start_draft(department=rogers, actor=Actor.of(editor), now=timezone.now())
    adding = f"{url(SiteTag, 'add')}?revision={draft.pk}"
    submit(signed_in(editor), adding, name="Silo", change_reason="Copied into a new draft")
    assert {(each.action, each.record) for each in shown(editor, person="ROGERS-editor")} == {
        ("added", "Revision 2"),
        ("started", "Revision 2"),
        ("added", "Silo"),
    }
    assert len(shown(editor, person="rogers-editor", copies="true")) == 50


def test_accounts_and_keys_are_told_only_to_their_own_administrators(department, neighbour, member, cad, admin_user):
    key, viewer, chief = cad(department), member(department, "viewer"), member(department, "administrator")
    submit(signed_in(chief), url(viewer), email="new@example.org")
    [entry] = shown(chief, kind="auth.user")
    assert (entry.actor, entry.record, entry.changes[0].after) == (chief.username, "alder-viewer", "new@example.org")
    assert shown(member(neighbour, "administrator"), kind="auth.user") == []
    kinds = {each.log.kind for each in shown(viewer)} | {each["kind"] for each in key.get(ROUTE).json()["results"]}
    assert kinds == {"departments.department", "departments.membership"}
    page = signed_in(chief).get(reverse("admin:audit_trail")).text
    assert ApiKey.objects.get().prefix in page
    assert ApiKey.objects.get().digest not in page

    Membership.objects.create(department=neighbour, user=viewer, role="viewer")
    viewer.memberships.get(department=department).delete()
    submit(signed_in(admin_user), url(viewer), email="moved@example.org")
    assert len(shown(chief, kind="auth.user")) == 1
    assert len(shown(admin_user, kind="auth.user", department="birch")) == 1


def test_pages_hold_each_entry_once_in_as_many_queries_for_many_rows_as_for_few(db, cad):
    ours, _ = Samples("alder"), Samples("birch")
    client, counts = cad(ours.department), []
    for _ in range(2):
        # After a change, the first request reads the key again.
        client.get(ROUTE, {"page_size": 1})
        with CaptureQueriesContext(connection) as queries:
            whole = client.get(ROUTE, {"page_size": 500})
        counts.append(len(queries))
        ours.add_rows()
    assert counts[0] == counts[1]
    assert "birch" not in whole.text
    assert MARKUP in str([each["record"] for each in whole.json()["results"]]).replace("\\", "")
    pages = [client.get(ROUTE, {"page_size": 40, "page": number}).json()["results"] for number in (1, 2)]
    assert pages[0] + pages[1] == client.get(ROUTE, {"page_size": 80}).json()["results"]


@pytest.mark.parametrize(
    "query", ["kind=departments.apikey", "since=3/4/2026", "until=9999-12-31", "until=2026-01-01&since=2026-01-02"]
)
def test_a_bad_filter_is_refused_by_name(department, member, cad, query):
    assert list(error_of(cad(department).get(f"{ROUTE}?{query}"), 400)["fields"]) == [query.partition("=")[0]]
    assert "notice error" in signed_in(member(department, "viewer")).get(f"{reverse('admin:audit_trail')}?{query}").text
