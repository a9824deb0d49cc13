"""Where to tell CAD of a change, and each attempt to."""

import base64
import secrets
from typing import TYPE_CHECKING, Any, ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils import timezone

from common.history import History
from departments.models import Department
from departments.models.mail import Outgoing
from incidents.webhooks.addresses import AddressRefused, check_url

# The reason in the history of a webhook that was switched off by its receiver.
GONE = "The receiver answered 410 Gone, so the webhook was switched off."


def new_secret() -> str:
    """Return a random signing secret, in the Standard Webhooks format."""
    return f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"


class Webhook(models.Model):
    """An address of CAD's that is sent signed messages."""

    department_path = "department"

    department = models.ForeignKey(Department, models.PROTECT, related_name="webhooks")
    url = models.CharField("URL", max_length=500, help_text="CAD's address for these messages, starting https://")
    active = models.BooleanField(default=True)
    secret = models.CharField(max_length=60, default=new_secret, editable=False)
    created_at = models.DateTimeField("added", default=timezone.now, editable=False)

    if TYPE_CHECKING:
        history: ClassVar[Any]
    else:
        history = History(excluded_fields=["secret"])

    class Meta:
        ordering = ["department_id", "id"]

    def __str__(self) -> str:
        return self.url

    def clean(self) -> None:
        super().clean()
        try:
            if self.url and self.active:
                check_url(self.url)
        except AddressRefused as error:
            raise ValidationError({"url": str(error)}) from error


class Delivery(Outgoing):
    """One message to one webhook, and the attempts to send it."""

    department_path = "webhook__department"

    webhook = models.ForeignKey(Webhook, models.PROTECT, related_name="deliveries")
    # What it tells of, such as "revision.in_force 3". Each is told once.
    occasion = models.CharField(max_length=200)
    body = models.TextField()

    class Meta:
        verbose_name, verbose_name_plural = "webhook delivery", "webhook deliveries"
        ordering = ["-id"]
        indexes = [models.Index(fields=["due_at"], condition=Q(due_at__isnull=False), name="deliveries_that_are_due")]
        constraints = [models.UniqueConstraint(fields=["webhook", "occasion"], name="occasion_is_told_once")]

    def __str__(self) -> str:
        return self.occasion
