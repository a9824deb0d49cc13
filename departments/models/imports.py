"""Uploaded files and saved column mappings. The `importing` package works on them."""

from django.db import models

from departments.models.base import Audited
from departments.models.jobs import Job


class Upload(Job):
    """A file uploaded for import, with the user's choices and its latest preview."""

    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=200)
    size = models.PositiveIntegerField()
    choices = models.JSONField(default=dict)
    preview = models.JSONField(default=dict)
    # The mark of the preview that was agreed to. Until there is one, the job only previews.
    agreed = models.CharField(max_length=64, blank=True)
    keeps_mapping = models.BooleanField(default=False)
    imported_at = models.DateTimeField(null=True)
    result_url = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return self.name


class UploadedFile(models.Model):
    """An upload's compressed file, or its first part. It is in the database so that every host can read it."""

    upload = models.OneToOneField(Upload, models.CASCADE, primary_key=True, related_name="+")
    packed = models.BinaryField()

    def __str__(self) -> str:
        return f"The file of upload {self.pk}"


class UploadedPart(models.Model):
    """A later part of a large file. Writing it all at once would hold SQLite's write lock for seconds."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="+")
    packed = models.BinaryField()

    def __str__(self) -> str:
        return f"A part of upload {self.upload_id}"


class KeptMapping(Audited):
    """A department's saved column choices and answers for one kind of import."""

    department = models.ForeignKey("departments.Department", models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20)
    columns = models.JSONField(default=dict)
    answers = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["department", "kind"], name="one_mapping_of_a_kind")]

    def __str__(self) -> str:
        return f"Mapping for {self.kind}"
