"""The bases of the records that hold for a period."""

from datetime import datetime
from typing import Any, Self

from django.db import models
from django.db.models import F, Q

from common.actors import current_actor_name
from departments.models import DepartmentRecord


class Phase(models.TextChoices):
    NOW = "now"
    COMING = "coming"
    ENDED = "ended"


class TimedQuerySet(models.QuerySet[Any]):
    def overlapping(self, start: datetime, end: datetime | None) -> Self:
        """Return the records whose period overlaps this one, leaving out those called off. An `end` of None is open."""
        rows = self.filter(Q(ends_at=None) | Q(ends_at__gt=start)).exclude(ends_at=F("starts_at"))
        return rows if end is None else rows.filter(starts_at__lt=end)

    def in_force(self, at: datetime) -> Self:
        """Return the records whose period includes this moment, whether or not they are approved."""
        return self.filter(Q(ends_at=None) | Q(ends_at__gt=at), starts_at__lte=at)

    def in_phase(self, phase: str, at: datetime) -> Self:
        if phase == Phase.NOW:
            return self.in_force(at)
        if phase == Phase.COMING:
            return self.overlapping(at, None).filter(starts_at__gt=at)
        return self.filter(Q(ends_at__lte=at) | Q(ends_at=F("starts_at")))


class Timed(DepartmentRecord):
    """A record that holds from its start up to, but not including, its end. No job has to run for it to end."""

    starts_at = models.DateTimeField("from")
    # Equal to the start for one that was called off before it began.
    ends_at = models.DateTimeField("until", null=True, blank=True)
    entered_by = models.CharField(max_length=200, default=current_actor_name, editable=False)
    # Set when someone ends it early, or another replaces it.
    ended_because = models.CharField(max_length=300, blank=True, editable=False)
    # When its end was written to the staffing log.
    closed_at = models.DateTimeField("closed", null=True, blank=True, editable=False)

    objects = TimedQuerySet.as_manager()

    class Meta:
        abstract = True
        ordering = ["-starts_at", "-id"]
        indexes = [models.Index(fields=["department", "ends_at"], name="%(class)s_by_end")]
        constraints = [
            models.CheckConstraint(
                condition=Q(ends_at=None) | Q(ends_at__gte=F("starts_at")),
                name="%(class)s_ends_after_it_starts",
                violation_error_message="The end must come after the start.",
            )
        ]

    def covers(self, at: datetime) -> bool:
        """Return whether the record has effect at this moment."""
        return self.starts_at <= at and (self.ends_at is None or at < self.ends_at)

    def phase(self, at: datetime) -> Phase:
        if self.ends_at is not None and self.ends_at <= max(at, self.starts_at):
            return Phase.ENDED
        return Phase.NOW if self.starts_at <= at else Phase.COMING


class Approved(Timed):
    """A timed record that has no effect until it is approved."""

    approved_at = models.DateTimeField("approved", null=True, blank=True, editable=False)
    approved_by = models.CharField(max_length=200, blank=True, editable=False)

    class Meta(Timed.Meta):
        abstract = True

    def covers(self, at: datetime) -> bool:
        return self.approved_at is not None and self.approved_at <= at and super().covers(at)
