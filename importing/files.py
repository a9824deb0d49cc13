"""Storing an upload's file in the database, compressed and split over short transactions."""

import zlib
from datetime import datetime, timedelta

from common.database.turns import in_turns
from departments.models import Upload, UploadedFile
from departments.models.imports import UploadedPart

PART_BYTES = 250_000
FILES_KEPT_FOR = timedelta(days=7)


def store_file(upload: Upload, content: bytes) -> None:
    packed = zlib.compress(content, 3)
    later_parts = (packed[start : start + PART_BYTES] for start in range(PART_BYTES, len(packed), PART_BYTES))
    in_turns(lambda part: UploadedPart.objects.create(upload=upload, packed=part), later_parts)
    # Last, since it says that the file is there.
    UploadedFile.objects.create(upload=upload, packed=packed[:PART_BYTES])


def stored_file(upload: Upload) -> bytes:
    later_parts = UploadedPart.objects.filter(upload=upload).order_by("pk").values_list("packed", flat=True)
    return zlib.decompress(b"".join([UploadedFile.objects.get(upload=upload).packed, *later_parts]))


def forget_file(upload: Upload) -> None:
    """Delete an upload's stored file. The upload and its preview stay."""
    _delete_files(upload=upload)


def forget_old_files(now: datetime) -> None:
    """Delete the stored files of uploads that nobody has worked on for `FILES_KEPT_FOR`."""
    _delete_files(upload__started_at__lt=now - FILES_KEPT_FOR)


def _delete_files(**lookups: object) -> None:
    for model in (UploadedFile, UploadedPart):
        in_turns(lambda row: row.delete(), list(model.objects.filter(**lookups).only("pk")))
