"""A request that neighbours fill the stations."""

from django.db import models
from django.db.models import Q

from departments.models import Audited, Department
from incidents.models.incident import Incident


class FillIn(Audited):
    department = models.ForeignKey(Department, models.PROTECT, related_name="+")
    # The incident whose command asked, or else the one that holds the most units.
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, blank=True, related_name="fill_ins")
    asks_for = models.TextField()
    reason = models.CharField(max_length=500)
    requested_at = models.DateTimeField("requested")
    requested_by = models.CharField(max_length=300)
    status = models.CharField(max_length=500, blank=True, help_text="How far the fill has got. Command is told.")
    ended_at = models.DateTimeField("ended", null=True, blank=True)

    class Meta:
        verbose_name = "fill-in"
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["department"], condition=Q(ended_at=None), name="one_fill_in_at_a_time")
        ]

    def __str__(self) -> str:
        return f"Fill-in of {self.asks_for}"
