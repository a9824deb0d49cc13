"""A mode of the policy, such as storm, switched on for a period."""

from datetime import MAXYEAR, UTC, datetime

from django.db import models
from django.db.models import F, Q

from departments.models import DepartmentRecord

# The end of a period that runs until further notice. It compares like any other, in any time zone.
FURTHER_NOTICE = datetime(MAXYEAR, 12, 30, tzinfo=UTC)


class ModePeriod(DepartmentRecord):
    """A request for a mode, and the period for which it is on once it is approved."""

    class State(models.TextChoices):
        REQUESTED = "requested", "Waiting for approval"
        SCHEDULED = "scheduled"
        IN_FORCE = "in_force", "In force"
        ENDED = "ended"
        # Declined, withdrawn or never approved.
        UNUSED = "unused", "Never in force"

    mode = models.CharField(max_length=200)
    reason = models.CharField(max_length=500)
    requested_at = models.DateTimeField("requested")
    requested_by = models.CharField(max_length=300)
    # Approval moves the start up to its own time, so that no past answer changes.
    starts_at = models.DateTimeField("from")
    ends_at = models.DateTimeField("until")
    approved_at = models.DateTimeField("approved", null=True, blank=True)
    approved_by = models.CharField(max_length=200, blank=True)
    ended_by = models.CharField(max_length=300, blank=True)
    # A later period of its group. `ends_at` is then when that takes over.
    replaced_by = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="replaced")
    # The end that was asked for, kept while it is replaced, in case the later period is called off.
    planned_ends_at = models.DateTimeField("asked for until", null=True, blank=True)
    # A hash of the request, to tell a retry from another.
    digest = models.CharField(max_length=32, blank=True, editable=False)

    class Meta:
        verbose_name = "mode request"
        ordering = ["-id"]
        constraints = [models.CheckConstraint(condition=Q(starts_at__lte=F("ends_at")), name="mode_ends_after_start")]

    def __str__(self) -> str:
        return f"{self.mode[:1].upper()}{self.mode[1:]} mode"

    @property
    def until(self) -> datetime | None:
        """When it ends, or None while it runs until further notice."""
        return None if self.ends_at == FURTHER_NOTICE else self.ends_at

    @property
    def own_end(self) -> datetime:
        """When it would end if no other period replaced it."""
        return self.planned_ends_at or self.ends_at

    def state_at(self, now: datetime) -> "ModePeriod.State":
        if self.ends_at <= now or self.ends_at == self.starts_at:
            return self.State.ENDED if self.approved_at and self.starts_at < self.ends_at else self.State.UNUSED
        if not self.approved_at:
            return self.State.REQUESTED
        return self.State.IN_FORCE if self.starts_at <= now else self.State.SCHEDULED


def in_force_at(moment: datetime) -> Q:
    """Return a filter for the periods that are in force at that moment."""
    return Q(approved_at__isnull=False, starts_at__lte=moment, ends_at__gt=moment)
