"""Work in a real process of its own."""

import os
import time
from random import Random

import pytest
from django.utils import timezone

from common.actors import SYSTEM
from common.background import finish_tasks
from common.errors import Refused
from common.processes import Stopped, run_in_process
from departments.models import Station, Upload
from departments.models.imports import UploadedPart
from importing import files
from importing.uploads import import_upload, upload_file
from tables.limits import check_size


@pytest.fixture(autouse=True)
def _for_real(settings):
    settings.RUNCARDS_TASKS_INLINE = False


def test_a_refusal_comes_back_as_one():
    with pytest.raises(Refused, match="The file is"):
        run_in_process(check_size, 10**12)


def test_work_is_stopped_at_the_limit_on_time(settings):
    settings.RUNCARDS_JOB_SECONDS = 2
    with pytest.raises(Stopped, match=r"stopped after 2 seconds.*RUNCARDS_JOB_SECONDS"):
        run_in_process(time.sleep, 600)


@pytest.mark.skipif(os.uname().sysname != "Linux", reason="Only Linux limits memory.")
def test_work_is_stopped_at_the_limit_on_memory(settings):
    settings.RUNCARDS_JOB_MEGABYTES = 300
    with pytest.raises(Stopped, match=r"more than 300 MB.*RUNCARDS_JOB_MEGABYTES"):
        run_in_process(bytearray, 400 * 2**20)


def test_even_a_small_file_is_read_and_saved_in_another_process(transactional_db, department, monkeypatch):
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
    assert (UploadedPart.objects.count(), files.stored_file(upload)) == (3, content)
    files.forget_old_files(timezone.now() + 2 * files.FILES_KEPT_FOR)
    assert not UploadedPart.objects.exists()
