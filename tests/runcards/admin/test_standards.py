"""The Staffing tab beyond its matrix, on a department that shares its people."""

from datetime import time

import pytest
from django.urls import reverse

from runcards.admin.revision.links import add_url
from runcards.engine.document import Seat
from runcards.models import CallType, CrewStandard, Qualification, StaffingSettings, StationStandard
from runcards.rows import read_document
from tests.support.admin import errors_of, submit, url


@pytest.fixture(scope="module")
def slug():
    return "winchester"


def page(model, revision, view="change", **keys):
    return url(model.objects.get(revision=revision, **keys), view)


def test_the_tab_says_the_standards_in_sentences_and_has_no_matrix_where_people_are_shared(editor, draft):
    text = editor.get(reverse("admin:runcards_staffing", args=[draft.pk])).text
    for words in (
        "decide which units can go together",
        "05:00",
        "Usually 3 people, shared among its units.",
        "Runs with at least 1, and 3 when full.",
        "The driver needs Firefighter, EMT and Driver/Operator; or EMT, Medic and Driver/Operator.",
        "Second run to Engine 1, and runs with 1 when that is away.",
    ):
        assert words in text
    assert "Save the matrix" not in text


@pytest.mark.parametrize("model", [StaffingSettings, StationStandard, CrewStandard, Qualification, CallType])
def test_every_field_is_on_its_form(editor, draft, model):
    form = editor.get(url(model.objects.filter(revision=draft).first())).context["adminform"].form
    assert {field.name for field in model._meta.fields} - set(form.fields) == {"id", "revision"}


def test_a_changed_time_or_role_is_told_in_the_departments_words(editor, draft):
    submit(editor, page(StaffingSettings, draft), reset_time="06:00", alert_roles=["fire_chief"])
    assert read_document(draft).staffing.reset_time == time(6)
    text = editor.get(reverse("admin:runcards_review", args=[draft.pk])).text
    assert "reset time from 05:00 to 06:00" in text
    assert "Dispatch supervisor" in text
    assert not any(raw in text for raw in ("05:00:00", "fire_chief", "battalion_chief"))


def test_saving_the_settings_untouched_changes_nothing(editor, draft):
    saved = submit(editor, page(StaffingSettings, draft), approver_roles=["fire_chief", "battalion_chief"])
    assert saved.status_code == 302
    assert read_document(draft) == read_document(draft.base)


def test_a_signed_time_reads_as_it_is_said(editor, draft):
    text = editor.get(page(StaffingSettings, draft.base)).text
    assert "05:00" in text
    assert "a.m." not in text
    assert "battalion_chief" not in text


def test_a_seat_that_asks_for_less_is_told_to_the_signers(editor, draft):
    submit(editor, page(CrewStandard, draft, resource="BC"), seats__0__needs=["EMT"])
    assert next(each.seats for each in read_document(draft).crews if each.resource == "BC") == (
        Seat(name="officer", needs=("EMT",)),
    )
    assert (
        "from officer (Officer) to officer (EMT)" in editor.get(reverse("admin:runcards_review", args=[draft.pk])).text
    )


def test_seats_and_the_firefighter_setting_follow_a_renamed_qualification(editor, draft):
    submit(editor, page(Qualification, draft, name="Firefighter"), name="Firefighter II")
    document = read_document(draft)
    needs = {need for crew in document.crews for seat in crew.seats for need in seat.needs}
    assert document.staffing.firefighter == "Firefighter II"
    assert "Firefighter II" in needs
    assert "Firefighter" not in needs


def test_a_qualification_cannot_be_deleted_while_a_seat_or_the_settings_name_it(editor, draft):
    editor.post(add_url(draft, Qualification), {"name": "Interior"})
    submit(editor, page(StaffingSettings, draft), firefighter="Interior")
    for name, user in (("Interior", "Staffing settings"), ("Officer", "Crew standard")):
        assert user in editor.post(page(Qualification, draft, "delete", name=name), {"post": "yes"}).text
        assert Qualification.objects.filter(revision=draft, name=name).exists()


def test_a_station_and_a_first_unit_are_chosen_from_the_departments_own(editor, draft):
    assert list(errors_of(submit(editor, page(StationStandard, draft, station="2"), station="9"))) == ["station"]
    assert list(errors_of(submit(editor, page(CrewStandard, draft, resource="E11"), second_to="E"))) == ["second_to"]
    submit(editor, page(StationStandard, draft, station="2"), style="crews", crews=2)
    assert [(each.style, each.crews) for each in read_document(draft).stations if each.station == "2"] == [("crews", 2)]
