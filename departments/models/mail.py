"""Outgoing mail, the base that it shares with webhook deliveries, and the hold that stops both."""

from django.db import models
from django.db.models import Q
from django.utils import timezone


class Outgoing(models.Model):
    """Something to send, and how that has gone. `departments.mail.outbox` sends it."""

    queued_at = models.DateTimeField("queued", default=timezone.now)
    attempts = models.PositiveSmallIntegerField(default=0)
    # None once it is sent or given up.
    due_at = models.DateTimeField("next attempt", null=True, default=timezone.now)
    sent_at = models.DateTimeField("sent", null=True)
    last_error = models.CharField(max_length=500, blank=True)

    class Meta:
        abstract = True


class OutgoingMail(Outgoing):
    """One message to one person. It is saved with the action that it tells of, and sent after that commits."""

    department_path = "department"

    department = models.ForeignKey("departments.Department", models.PROTECT, related_name="+")
    recipient = models.CharField("to", max_length=254)
    subject = models.CharField(max_length=200)
    body = models.TextField()

    class Meta:
        verbose_name = "message"
        ordering = ["-id"]
        indexes = [models.Index(fields=["due_at"], condition=Q(due_at__isnull=False), name="mail_that_is_due")]
        constraints = [models.CheckConstraint(condition=Q(sent_at=None) | Q(due_at=None), name="sent_mail_is_not_due")]

    def __str__(self) -> str:
        return f"{self.subject} (to {self.recipient})"


class SendingHold(models.Model):
    """While this one row exists, no host of the installation sends mail or webhooks."""

    # A sentence, such as "This is a copy, restored from a backup of …".
    reason = models.CharField(max_length=200)

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(id=1), name="sending_hold_is_one_row")]

    def __str__(self) -> str:
        return f"No mail or webhooks are sent. {self.reason}"
