"""A file uploaded in the admin: previewed as often as its choices change, then imported."""

from dataclasses import asdict
from typing import Any

from celery import shared_task
from django.utils import timezone

from common.actors import Actor
from common.errors import Conflict, Refused
from common.text import one_line
from departments.jobs import ReportProgress, run_job, start_job
from departments.models import Department, Upload, UploadedFile
from departments.roles import require_role
from importing.files import FILES_KEPT_FOR, forget_file, store_file, stored_file
from importing.importer import importer_of
from importing.running import keep_mapping, read_file, save_import
from tables.choices import ImportChoices
from tables.limits import check_size

LINES_SHOWN = 500
# A smaller file is read while the person waits.
QUICK_BYTES = 300_000


def upload_file(*, department: Department, kind: str, name: str, content: bytes, actor: Actor) -> Upload:
    """Store a file, start previewing it, and return its upload."""
    importer = importer_of(kind)
    require_role(actor, department, importer.roles, f"import {importer.title.lower()}")
    check_size(len(content))
    upload = Upload.objects.create(department=department, kind=kind, name=one_line(name, 200), size=len(content))
    store_file(upload, content)
    _start(upload, actor)
    return upload


def preview_again(*, upload: Upload, choices: ImportChoices, actor: Actor) -> None:
    """Start a new preview of the upload with these choices."""
    _start(upload, actor, choices=asdict(choices), agreed="")


def import_upload(*, upload: Upload, seen: str, keep: bool, actor: Actor) -> None:
    """Start importing the upload. `seen` is the mark of the preview agreed to, and `keep` saves the mapping."""
    if not seen:
        raise Refused("Nothing was imported. Look the preview over first.")
    _start(upload, actor, agreed=seen[:64], keeps_mapping=keep)


@shared_task(name="departments.importing.uploads.work_on_upload")
def work_on_upload(pk: int) -> None:
    """Run the upload's job in a process of its own."""
    run_job(Upload, pk, _preview_and_import, apart=True)


def _start(upload: Upload, actor: Actor, **values: Any) -> None:
    require_role(actor, upload.department, importer_of(upload.kind).roles, "work on this import")
    if upload.imported_at:
        raise Conflict("This file has been imported already.")
    if not UploadedFile.objects.filter(upload=upload).exists():
        raise Conflict(f"Files are kept for {FILES_KEPT_FOR.days} days. Upload this one again.")
    start_job(upload, work_on_upload, actor, at_once=upload.size < QUICK_BYTES, **values)


def _preview_and_import(upload: Upload, progress: ReportProgress) -> None:
    """Preview the upload, then import it if a preview has been agreed to."""
    importer = read_file(upload.department, upload.kind, stored_file(upload), ImportChoices(**upload.choices), progress)
    preview = importer.preview
    stored = Upload.objects.filter(pk=upload.pk)
    shown = preview.as_json(LINES_SHOWN) | {"mark": preview.mark, "fields": preview.fields, "picture": preview.picture}
    stored.update(preview=shown)
    if upload.agreed:
        now = timezone.now()
        stored.update(step="Saving", percent=99)
        result = save_import(importer, name=upload.name, actor=upload.actor, now=now, seen=upload.agreed)
        stored.update(imported_at=now, result_url=result, preview=shown | {"target": preview.target})
        forget_file(upload)
        if upload.keeps_mapping:
            keep_mapping(importer, upload.actor)
