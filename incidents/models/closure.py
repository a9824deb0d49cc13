"""A street that is closed for a time."""

from datetime import datetime

from django.db import models
from django.db.models import F, Q

from departments.models import DepartmentRecord
from runcards.engine.streets.closures import Closure


class StreetClosure(DepartmentRecord):
    """A street, a stretch of one or an area that units cannot drive, from `starts_at` until it ends."""

    street = models.CharField(max_length=200, blank=True, help_text="By itself, it closes the whole street.")
    from_street = models.CharField("from cross street", max_length=200, blank=True)
    to_street = models.CharField("to cross street", max_length=200, blank=True)
    # A WKT polygon.
    area = models.TextField(blank=True)
    reason = models.CharField(max_length=500)
    starts_at = models.DateTimeField("from")
    ends_at = models.DateTimeField("until", null=True, blank=True, help_text="Empty means until further notice.")
    closed_by = models.CharField(max_length=300)
    ended_by = models.CharField(max_length=300, blank=True)

    class Meta:
        verbose_name = "closure"
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(ends_at=None) | Q(starts_at__lte=F("ends_at")), name="closure_ends_after_start"
            ),
            models.CheckConstraint(condition=~Q(street="", area=""), name="closure_has_a_street_or_an_area"),
        ]

    def __str__(self) -> str:
        return f"Closure of {self.closure}"

    @property
    def closure(self) -> Closure:
        """Return it as the engine takes it."""
        return Closure(
            street=self.street,
            from_street=self.from_street,
            to_street=self.to_street,
            area=self.area,
            reason=self.reason,
        )

    def is_in_force(self, at: datetime) -> bool:
        return self.starts_at <= at and not self.has_ended(at)

    def has_ended(self, at: datetime) -> bool:
        return self.ends_at is not None and self.ends_at <= at


def closed_at(moment: datetime) -> Q:
    """Return a filter for the closures that are in force at that moment."""
    return Q(starts_at__lte=moment) & (Q(ends_at=None) | Q(ends_at__gt=moment))
