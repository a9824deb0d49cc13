"""API keys."""

from datetime import datetime
from typing import TYPE_CHECKING, Any, ClassVar

from django.db import models
from django.utils import timezone

from common.actors import Actor
from common.database.triggers import Trigger
from common.history import History
from departments.models.base import stamp_triggers


class ApiKey(models.Model):
    """A CAD's credential. Only its SHA-256 is kept, so it is shown once, when issued."""

    department_path = "department"

    department = models.ForeignKey("departments.Department", models.PROTECT, related_name="api_keys")
    name = models.CharField(max_length=100, help_text="The system that uses it, such as “County CAD”.")
    prefix = models.CharField("starts with", max_length=16, editable=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    read_only = models.BooleanField(default=False, help_text="It can ask what to send, but cannot report anything.")
    created_at = models.DateTimeField("issued", default=timezone.now, editable=False)
    expires_at = models.DateTimeField(
        "expires", null=True, blank=True, help_text="Leave it empty for a key that lasts."
    )
    revoked_at = models.DateTimeField("revoked", null=True, editable=False)

    if TYPE_CHECKING:
        history: ClassVar[Any]
    else:
        history = History(excluded_fields=["digest"])

    class Meta:
        verbose_name = "API key"
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"{self.name} ({self.prefix}…)"

    @property
    def actor(self) -> Actor:
        return Actor(f"API key {self}")

    def has_expired(self, now: datetime) -> bool:
        return self.expires_at is not None and self.expires_at <= now

    @classmethod
    def triggers(cls) -> list[Trigger]:
        """Return the stamp triggers. Workers keep a key in memory, so revoking it must change the stamp."""
        return stamp_triggers()
