"""A small department, and the people who take its revisions through their steps."""

from datetime import timedelta
from itertools import count

from django.utils import timezone

from common.actors import Actor
from departments.changes import changing
from runcards import lifecycle
from runcards.models import CallType, SigningRule
from tests.support.accounts import PASSWORD
from tests.support.department_files import load
from tests.support.times import LONG_AGO

FILE = b"""
format: 1
department: {slug: cedar, name: Cedar Fire, time_zone: America/Chicago}
stations: [{number: 1}]
types: [{code: E, name: Engine}]
units:
  - {code: E1, name: Engine 1, type: E, station: 1}
  - {code: E2, name: Engine 2, type: E, station: 1}
  - {code: E3, name: Engine 3, type: E, station: 1}
policy:
  call_types: [{name: Fire, assignment: 1E}, {name: Alarm, assignment: 1E}]
"""


class Office:
    """A department with an editor and an approver. Its revision 1 sends one engine to a Fire."""

    def __init__(self, member, in_force_from=LONG_AGO):
        self.department = load(FILE, in_force_from=in_force_from)
        self.first = self.department.revisions.get()
        self._member, self._numbers = member, count(1)
        self.editor, self.approver = member(self.department, "editor"), member(self.department, "approver")

    def person(self, *roles):
        """Return a new member with these roles."""
        return self._member(self.department, *roles, username=f"{roles[0]}-{next(self._numbers)}")

    def require(self, **terms):
        """Change the department's signing rule."""
        SigningRule.objects.update_or_create(department=self.department, defaults=terms)

    def call_type(self, revision, name="Fire"):
        return CallType.objects.get(revision=revision, name=name)

    def edit(self, draft, assignment, by=None):
        with changing(self.department, Actor.of(by or self.editor)):
            row = self.call_type(draft)
            row.assignment = assignment
            row.save()

    def draft(self, assignment="2E", by=None, source=None):
        """Start a draft and give Fire this assignment. With no assignment, the draft is left unedited."""
        # Far enough apart not to be taken for a double click.
        now = timezone.now() - next(self._numbers) * timedelta(minutes=1)
        actor = Actor.of(by or self.editor)
        draft = lifecycle.start_draft(department=self.department, source=source, actor=actor, now=now)
        if assignment:
            self.edit(draft, assignment, by)
        return draft

    def submit(self, draft=None, by=None, **more):
        arguments = {"summary": "More engines", "now": timezone.now(), **more}
        return lifecycle.submit(revision=draft or self.draft(), actor=Actor.of(by or self.editor), **arguments)

    def sign(self, submission, by=None, **more):
        arguments = {"password": PASSWORD, "now": timezone.now(), **more}
        return lifecycle.sign(submission=submission, actor=Actor.of(by or self.approver), **arguments)

    def send_back(self, submission, by=None):
        actor = Actor.of(by or self.approver)
        lifecycle.return_to_draft(submission=submission, reason="Too many", actor=actor, now=timezone.now())

    def cancel(self, revision, by=None, now=None):
        actor = Actor.of(by or self.approver)
        lifecycle.cancel(revision=revision, reason="Not yet", actor=actor, now=now or timezone.now())

    def approved(self, assignment="2E", **more):
        """Draft, submit and sign a revision, and return it."""
        submission = self.submit(self.draft(assignment), **more)
        self.sign(submission)
        return submission.revision


def status_of(revision):
    revision.refresh_from_db()
    return revision.status
