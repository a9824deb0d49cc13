"""What people learn of a revision without opening it: by mail, and on the home page."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from common.actors import Actor
from departments.models import OutgoingMail, Station
from runcards import lifecycle
from tests.support.accounts import PASSWORD
from tests.support.admin import signed_in


class Office:
    def __init__(self, department, member):
        self.department, self.now = department, timezone.now() - timedelta(hours=1)
        roles = {
            "author": ["editor", "approver"],
            "approver": ["approver"],
            "chief": ["fire_chief"],
            "viewer": ["viewer"],
        }
        self.people = {name: member(department, *held, username=name) for name, held in roles.items()}

    def do(self, name, step, **arguments):
        OutgoingMail.objects.all().delete()
        self.now += timedelta(minutes=1)
        return step(actor=Actor.of(self.people[name]), now=self.now, **arguments)

    def draft(self):
        return self.do("author", lifecycle.start_draft, department=self.department)

    def submit(self, **arguments):
        return self.do("author", lifecycle.submit, revision=self.draft(), summary="E1 & <L5>", **arguments)

    def home(self, name):
        return signed_in(self.people[name]).get(reverse("admin:index")).text


@pytest.fixture
def office(example, member):
    return Office(example("russellville"), member)


def told():
    return sorted(mail.recipient.partition("@")[0] for mail in OutgoingMail.objects.all())


def test_each_step_tells_the_right_people_and_never_the_actor(office, settings):
    settings.RUNCARDS_BASE_URL = "https://cards.example.org"
    submission = office.submit()
    revision = submission.revision
    assert told() == ["approver", "chief"]
    body = OutgoingMail.objects.first().body
    assert "> E1 & <L5>" in body
    assert f"https://cards.example.org{reverse('admin:runcards_review', args=[revision.pk])}\n" in body
    office.do("chief", lifecycle.comment, revision=revision, text="Why?")
    assert told() == ["approver", "author"]
    office.do("chief", lifecycle.return_to_draft, submission=submission, reason="Not yet")
    assert told() == ["author"]
    office.do("author", lifecycle.withdraw, revision=revision, reason="Dropped")
    assert told() == ["approver", "chief"]
    submission = office.submit(starts_at=office.now + timedelta(days=2))
    office.do("chief", lifecycle.sign, submission=submission, password=PASSWORD)
    assert told() == ["author", "author"]
    office.do("chief", lifecycle.cancel, revision=submission.revision, reason="Too soon")
    assert told() == ["approver", "author"]


def test_a_step_stands_when_its_notice_cannot_be_written(office, monkeypatch, caplog):
    monkeypatch.setattr("runcards.lifecycle.notices.queue_mail", lambda *args: connection.cursor().execute("nonsense"))
    revision = office.submit().revision
    revision.refresh_from_db()
    assert revision.status == "in_review"
    assert "Nobody could be told" in caplog.text


def test_the_home_page_shows_each_person_their_own_work(office):
    returned, approved = office.submit(), office.submit(starts_at=office.now + timedelta(days=2))
    office.do("chief", lifecycle.return_to_draft, submission=returned, reason="Keep <b>L1</b>")
    waiting = "Revision 3 is waiting for your signature"
    assert [name for name in office.people if waiting in office.home(name)] == ["approver", "chief"]
    assert "Keep &lt;b&gt;L1" in office.home("author")
    assert "Revision 2" not in office.home("viewer")
    assert "Out of date" not in office.home("author")
    office.do("chief", lifecycle.sign, submission=approved, password=PASSWORD)
    assert "Out of date" in office.home("author")
    assert "Revision 3</strong></a> takes effect on" in office.home("viewer")
    assert waiting not in office.home("approver")


def test_the_home_page_makes_as_many_queries_for_many_revisions_as_for_few(office):
    counts = []
    for _ in range(2):
        office.submit()
        office.draft()
        office.home("author")
        with CaptureQueriesContext(connection) as queries:
            office.home("author")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_new_department_is_shown_its_next_steps_with_links_that_work(department, member):
    Station.objects.create(department=department, number="1")
    client = signed_in(member(department, "administrator"))
    steps = client.get(reverse("admin:index")).context["desks"][0].steps
    assert [step["done"] for step in steps] == [True, False, False, False, False, False]
    assert {client.get(step["url"], {"department": "alder"}).status_code for step in steps} == {200}
    assert "/add/" not in signed_in(member(department, "viewer")).get(reverse("admin:index")).text
