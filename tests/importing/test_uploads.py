from datetime import timedelta

import pytest
from django.utils import timezone

from departments.models import Upload, UploadedFile
from importing import uploads
from importing.files import forget_old_files
from tests.support.admin import signed_in
from tests.support.imports import imported
from tests.support.uploads import press, send


@pytest.fixture
def editor(elm, member):
    return signed_in(member(elm, "editor"))


def test_an_editor_cannot_import_the_fleet(editor):
    assert "not one of the available choices" in send(editor, b"Station\n9", "stations").text
    assert not Upload.objects.exists()


def test_what_is_imported_is_what_was_previewed(elm, editor):
    send(editor)
    imported(elm, "cards", "Call type,Assignment\nAlarm,3E")
    assert "changed after the preview" in press(editor, "import").text
    assert "Imported into draft revision 2" in press(editor, "import").text
    assert "imported already" in press(editor, "import", HTTP_REFERER="/").text


def test_an_answer_changed_with_the_import_button_is_previewed_first(elm, editor):
    send(editor, b"Call type,Assignment\nAlarm,1 Truck")
    press(editor, "preview", **{"answer-0": "L"})
    assert "1E → 1R" in press(editor, "import", **{"answer-0": "R"}).text
    assert elm.revisions.count() == 1


def test_a_large_file_is_read_in_the_background_and_a_stalled_job_can_be_restarted(
    editor, monkeypatch, django_capture_on_commit_callbacks
):
    monkeypatch.setattr(uploads, "QUICK_BYTES", 0)
    page = send(editor)
    assert "<progress" in page.text
    assert 'http-equiv="refresh"' in page.text
    Upload.objects.update(heard_at=timezone.now() - timedelta(minutes=6))
    assert "no progress since" in editor.get(page.request["PATH_INFO"]).text
    with django_capture_on_commit_callbacks(execute=True):
        editor.post(page.request["PATH_INFO"])
    assert "1 changed" in editor.get(page.request["PATH_INFO"]).text


def test_files_are_forgotten_after_a_week(editor):
    send(editor)
    forget_old_files(timezone.now() + timedelta(days=6))
    assert UploadedFile.objects.exists()
    forget_old_files(timezone.now() + timedelta(days=8))
    assert not UploadedFile.objects.exists()
    assert "Upload this one again" in press(editor, "import").text


def test_one_press_takes_the_suggestions_that_follow_from_others(elm, member):
    administrator = signed_in(member(elm, "administrator", "editor"))
    send(administrator, b"call type,tankers,change of quarters\nShed,Elm Park,Ash (Tender)")
    assert "1 tanker, and 1 tanker from Ash to cover Station 1" in press(administrator, "suggest").text
    assert "Imported into draft revision 2" in press(administrator, "import").text


def test_a_long_list_of_questions_starts_with_a_link_to_its_buttons(elm, member):
    administrator = signed_in(member(elm, "administrator", "editor"))
    rows = "".join(f"\nShed {letter},{letter}{letter.lower()}ville" for letter in "ABCDEFGHIJKLM")
    page = send(administrator, f"call type,tankers{rows}".encode()).text
    assert page.index('href="#answers"') < page.index('name="answer-0"') < page.index('id="answers"')
    page = press(administrator, "suggest").text
    assert page.index('href="#next-step"') < page.index('name="answer-0"') < page.index('id="next-step"')
