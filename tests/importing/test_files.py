"""Uploads are stored in parts, and read in a process of their own."""

from random import Random

from django.utils import timezone

from common.actors import SYSTEM
from common.background import finish_tasks
from departments.models import Station, Upload
from departments.models.imports import UploadedPart
from importing import files
from importing.uploads import import_upload, upload_file


def test_even_a_small_file_is_read_and_saved_in_another_process(transactional_db, department, monkeypatch, settings):
    settings.RUNCARDS_TASKS_INLINE = False
    monkeypatch.setattr("importing.uploads.read_file", None)
    upload = upload_file(department=department, kind="stations", name="s", content=b"Number,Name\n7,Hill", actor=SYSTEM)
    finish_tasks()
    upload.refresh_from_db()
    import_upload(upload=upload, seen=upload.preview["mark"], keep=False, actor=SYSTEM)
    finish_tasks()
    assert list(Station.objects.values_list("number", "name")) == [("7", "Hill")]


def test_a_large_file_is_kept_in_parts_and_forgotten_whole(department):
    content = Random(1).randbytes(3 * files.PART_BYTES)
    upload = Upload.objects.create(department=department, size=len(content))
    files.store_file(upload, content)
    assert UploadedPart.objects.count() == 3
    assert files.stored_file(upload) == content
    files.forget_old_files(timezone.now() + 2 * files.FILES_KEPT_FOR)
    assert not UploadedPart.objects.exists()
