"""The abstract base of work that runs in the background, such as an upload or a study."""

from datetime import timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone

from common.actors import Actor

STALLED_AFTER = timedelta(minutes=5)


class Job(models.Model):
    """Long work, and how far it has come. `departments.jobs` runs it."""

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    department_path = "department"

    department = models.ForeignKey("departments.Department", models.PROTECT, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.DONE)
    step = models.CharField(max_length=100, blank=True)
    percent = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    by = models.CharField(max_length=200, blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    started_at = models.DateTimeField(default=timezone.now)
    heard_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True
        ordering = ["-id"]

    @property
    def actor(self) -> Actor:
        return Actor(self.by, self.user)

    @property
    def is_busy(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RUNNING)

    @property
    def is_stalled(self) -> bool:
        """Return whether it is unfinished and long silent, as after a restart or behind other jobs."""
        return self.is_busy and self.heard_at < timezone.now() - STALLED_AFTER
