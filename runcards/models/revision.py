"""Revisions of a department's policy, and the snapshots and maps that are signed."""

from datetime import datetime

from django.db import models
from django.db.models import F, Q

from common.database.triggers import Trigger, append_only, changed
from departments.models import Audited, Department, stamp_triggers


class Snapshot(models.Model):
    """A revision as it was submitted: canonical JSON, under its own hash."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    text = models.TextField()

    def __str__(self) -> str:
        return self.sha256

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A snapshot cannot be changed.")


class MapFile(models.Model):
    """Streets or address points, under their own hash. Any number of revisions may name it."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    kind = models.CharField(max_length=20)
    # Its segments or points.
    count = models.PositiveIntegerField()
    packed = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.count:,} {'street segments' if self.kind == 'streets' else 'address points'} ({self.sha256[:8]})"

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A map cannot be changed.")


class RevisionQuerySet(models.QuerySet["Revision"]):
    def approved(self, department: Department) -> "RevisionQuerySet":
        """Return the department's approved revisions, the earliest to take effect first."""
        return self.filter(department=department, status=Revision.Status.APPROVED).order_by("effective_at")

    def in_force(self, department: Department, at: datetime) -> "Revision | None":
        """Return the revision in force at that time, or None if none had taken effect."""
        return self.approved(department).filter(effective_at__lte=at).last()


class Revision(Audited):
    """One version of a department's policy. Whether an approved one is in force depends only on the time."""

    class Status(models.TextChoices):
        DRAFT = "draft"
        IN_REVIEW = "in_review", "In review"
        APPROVED = "approved"
        WITHDRAWN = "withdrawn"
        CANCELLED = "cancelled"

    department = models.ForeignKey(Department, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField(editable=False)
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT, editable=False)
    summary = models.TextField(blank=True, max_length=4000, help_text="What changes, and why.")
    base = models.ForeignKey("self", models.PROTECT, null=True, editable=False, related_name="+")
    snapshot = models.ForeignKey(Snapshot, models.PROTECT, null=True, editable=False, related_name="+")
    effective_at = models.DateTimeField("takes effect", null=True, editable=False)
    cancelled_at = models.DateTimeField("cancelled", null=True, editable=False)

    objects = RevisionQuerySet.as_manager()

    class Meta:
        ordering = ["department_id", "-number"]
        constraints = [
            models.UniqueConstraint(fields=["department", "number"], name="revision_number_is_unique"),
            models.UniqueConstraint(
                fields=["department", "effective_at"],
                condition=Q(status="approved"),
                name="one_revision_starts_at_a_time",
            ),
            models.CheckConstraint(
                condition=Q(status__in=["draft", "withdrawn"]) | Q(snapshot__isnull=False),
                name="submitted_revision_is_frozen",
            ),
            models.CheckConstraint(
                condition=~Q(status="approved") | Q(effective_at__isnull=False), name="approved_revision_has_a_start"
            ),
            models.CheckConstraint(
                condition=~Q(status="cancelled") | Q(cancelled_at__isnull=False, cancelled_at__lt=F("effective_at")),
                name="revision_is_cancelled_before_it_starts",
            ),
        ]

    def __str__(self) -> str:
        return f"Revision {self.number}"

    @property
    def sha256(self) -> str:
        """Return the hash of its snapshot, or "" if it is not frozen."""
        return self.snapshot_id or ""

    @property
    def is_draft(self) -> bool:
        return self.status == self.Status.DRAFT

    @classmethod
    def triggers(cls) -> list[Trigger]:
        content = [str(field.column) for field in cls._meta.fields if field.name not in ("status", "cancelled_at")]
        submitted = [column for column in content if column != "effective_at"]
        tampering = f"""
            OLD.status = 'in_review' AND NEW.status <> 'draft' AND {changed(*submitted)}
            OR OLD.status NOT IN ('draft', 'in_review') AND {changed(*content)}
            OR OLD.status = 'approved' AND NEW.status NOT IN ('approved', 'cancelled')
            OR OLD.status IN ('withdrawn', 'cancelled') AND {changed("status", "cancelled_at")}
        """
        message = "Only a draft revision can be changed."
        return [
            Trigger(name="frozen", event="UPDATE", when=tampering, refuse=message),
            Trigger(name="frozen", event="DELETE", when="OLD.status <> 'draft'", refuse=message),
            *stamp_triggers(when="{row}.status = 'approved'"),
        ]


class UnfinishedSave(models.Model):
    """Marks a draft whose rows are being written a few at a time. `runcards.rows.saving` uses it on SQLite."""

    revision = models.OneToOneField(Revision, models.CASCADE, primary_key=True, related_name="+")
    # Undoing it removes the draft too.
    is_new = models.BooleanField()
    # By model, the last history id from before the save.
    marks = models.JSONField()

    def __str__(self) -> str:
        return f"A save of {self.revision}"
