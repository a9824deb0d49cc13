"""A rule's exceptions, and the holidays, in the editor."""

import pytest

from runcards import models
from runcards.admin.revision.links import row_url
from runcards.rows import read_document
from tests.support.admin import errors, signed_in, submit
from tests.support.department_files import load, small_file
from tests.support.samples import LONG_AGO

FILE = (
    small_file("elm")
    + """
  settings: {holidays: US}
  conditions: [{name: sprinklered}, {name: vacant}]
  rules: [{add: 1E, unless: {conditions: [vacant, sprinklered], dates: holidays}}]
"""
)


@pytest.fixture
def draft(db):
    return load(FILE).revisions.get()


@pytest.fixture
def client(draft, member):
    return signed_in(member(draft.department, "editor"))


def test_exceptions_that_are_left_alone_stay_as_they_were(draft, client):
    assert submit(client, row_url(draft, "rules", "1"), unless_hours="Sun", unless_dates="").status_code == 302
    assert read_document(draft).rules[0].unless == {"conditions": ("vacant", "sprinklered"), "hours": "Sun"}


def test_an_exception_that_cannot_be_read_is_refused_at_its_field(draft, client):
    refused = submit(client, row_url(draft, "rules", "1"), unless_hours="dusk to dawn")
    assert list(refused.context["adminform"].form.errors) == ["unless_hours"]


def test_the_holidays_cannot_be_unknown_or_taken_from_under_a_rule(draft, client):
    address = row_url(draft, "settings", "")
    assert "Did you mean “US”?" in errors(submit(client, address, holidays="USA"))
    submit(client, address, holidays="")
    assert models.PolicySettings.objects.get().holidays == "US"


def test_a_signed_rule_shows_its_exceptions_in_words(db, member):
    signed = load(FILE, in_force_from=LONG_AGO).revisions.get()
    page = signed_in(member(signed.department, "editor")).get(row_url(signed, "rules", "1"))
    assert '<div class="readonly">with vacant or sprinklered, or on holidays</div>' in page.text
