"""The staffing log."""

from django.db import models

from common.actors import current_actor_name
from common.database.triggers import Trigger, append_only
from departments.models import Department, Station


class StaffingEvent(models.Model):
    """One line of the staffing log: a record that ended, a shift change, a shortage or a crew exception."""

    class Kind(models.TextChoices):
        EXPIRED = "expired"
        ENDED = "ended", "Ended early"
        SHIFT_CHANGE = "shift_change", "Shift change"
        BELOW_MINIMUM = "below_minimum", "Below minimum"
        BACK_AT_MINIMUM = "back_at_minimum", "Back at minimum"
        EXCEPTION = "exception", "Crew exception"

    department_path = "department"

    department = models.ForeignKey(Department, models.PROTECT, related_name="+")
    station = models.ForeignKey(Station, models.PROTECT, null=True, blank=True, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    # When it happened, which after an outage is before it was recorded.
    at = models.DateTimeField("when")
    recorded_at = models.DateTimeField("recorded")
    by = models.CharField(max_length=200, default=current_actor_name)
    text = models.TextField("what happened")
    # A unique key for what it records, such as "leave 12 closed", so that nothing is recorded twice.
    occasion = models.CharField(max_length=100)

    class Meta:
        ordering = ["-at", "-id"]
        constraints = [models.UniqueConstraint(fields=["department", "occasion"], name="occasion_is_recorded_once")]

    def __str__(self) -> str:
        return self.text

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A staffing event cannot be changed.")
