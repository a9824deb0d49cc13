"""Imported CAD history, and the studies made of it. Dispatch reads none of this."""

from django.db import models

from departments.models.jobs import Job
from runcards.engine.history.judging import AuditResult


class CadExport(models.Model):
    """One imported file of past calls."""

    department_path = "department"

    department = models.ForeignKey("departments.Department", models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    imported_at = models.DateTimeField()
    imported_by = models.CharField(max_length=200)
    is_generated = models.BooleanField(default=False)
    # Its rows are written in short transactions, so that dispatch never waits. Until this is set they do not count.
    is_whole = models.BooleanField(default=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class PastIncident(models.Model):
    """One call from a CAD export, with the units that went."""

    department_path = "export__department"

    export = models.ForeignKey(CadExport, models.PROTECT, related_name="incidents")
    number = models.CharField(max_length=64)
    at = models.DateTimeField("first dispatched")
    call_type = models.CharField(max_length=200, blank=True)
    priority = models.CharField(max_length=40, blank=True)
    alarm = models.CharField(max_length=100, blank=True, default="")
    address = models.CharField(max_length=300, blank=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    zone = models.CharField(max_length=100, blank=True)
    station = models.CharField(max_length=40, blank=True)
    # Each is the fields of an engine `Run`.
    runs = models.JSONField()

    def __str__(self) -> str:
        return self.number


class Study(Job):
    """A run of one kind of study over a department's history, and its result."""

    class Kind(models.TextChoices):
        AUDIT = "audit"
        WHAT_IF = "what_if", "What if"
        FIRST_DRAFT = "first_draft", "First draft"
        TRAVEL = "travel", "Travel times"

    kind = models.CharField(max_length=20, choices=Kind)
    # An audit with none holds each call against the revision then in force.
    revision = models.ForeignKey("runcards.Revision", models.CASCADE, null=True, related_name="+")
    since = models.DateField(null=True)
    until = models.DateField(null=True)
    first_unit_seconds = models.PositiveIntegerField(default=240)
    full_card_seconds = models.PositiveIntegerField(default=480)
    # A hash of the history, mapping, fleet and policy that it read, to tell when it is out of date.
    mark = models.CharField(max_length=64, blank=True)
    summary = models.JSONField(default=dict)

    class Meta(Job.Meta):
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return self.get_kind_display()


class Verdict(models.Model):
    """What an audit found for one past incident."""

    department_path = "study__department"

    study = models.ForeignKey(Study, models.PROTECT, related_name="verdicts")
    number = models.CharField(max_length=64)
    at = models.DateTimeField()
    hour = models.PositiveSmallIntegerField()
    call_type = models.CharField(max_length=200, blank=True)
    station = models.CharField(max_length=40, blank=True)
    address = models.CharField(max_length=300, blank=True)
    revision = models.PositiveIntegerField(null=True)
    result = models.CharField(max_length=20, choices=[(each.value, each.capitalize()) for each in AuditResult])
    card = models.TextField(blank=True)
    sent = models.TextField(blank=True)
    detail = models.TextField(blank=True)
    reason = models.CharField(max_length=100, blank=True)
    closer = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.number}: {self.result}"
