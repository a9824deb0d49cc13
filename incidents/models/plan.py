"""Coverage, and what would become of it if stations changed. Dispatch reads none of this."""

from django.db import models

from departments.models.jobs import Job


class Plan(Job):
    """One run of planning on a revision: what was asked, and its result."""

    class Kind(models.TextChoices):
        COVERAGE = "coverage"
        WHAT_IF = "what_if", "What if"

    kind = models.CharField(max_length=20, choices=Kind)
    revision = models.ForeignKey("runcards.Revision", models.CASCADE, related_name="+")
    # The past calls that count.
    since = models.DateField(null=True)
    until = models.DateField(null=True)
    # The fields of the engine's `Benchmarks`, and for a what-if its `Change`s and `Orders`.
    benchmarks = models.JSONField(default=dict)
    changes = models.JSONField(default=list)
    orders = models.CharField(max_length=20, default="fitted")
    # A hash of the history, fleet and policy that it read, to tell when it is out of date.
    mark = models.CharField(max_length=64, blank=True)
    summary = models.JSONField(default=dict)
    # The maps' lines and points, as compressed JSON.
    drawing = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return self.get_kind_display()
