"""The record of the last run of the sweep, the periodic job in `operations.sweep`."""

from django.db import models


class LastSweep(models.Model):
    """The one row that says when the sweep last ran, for the whole installation."""

    ran_at = models.DateTimeField()
    # Each is [the department's id or null, what the step does]. The errors themselves go to the server's log.
    failures = models.JSONField(default=list)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="last_sweep_is_one_row")]

    def __str__(self) -> str:
        return f"Sweep at {self.ran_at:%Y-%m-%d %H:%M %Z}"
