"""Who gave an account its password and its email address, and the mail that is for its owner alone."""

from django.conf import settings
from django.db import models

from common.database.triggers import Trigger, append_only
from departments.models.mail import Outgoing


class AccountEvent(models.Model):
    """A change in who can get into an account."""

    class Kind(models.TextChoices):
        CARRIED_OVER = "carried_over", "carried over from the admin's log"
        ADDED = "added", "added"
        ADDRESS_CHANGED = "address_changed", "changed"
        LINK_REQUESTED = "link_requested", "link requested from the sign-in page"
        LINK_MAILED = "link_mailed", "link mailed"
        LINK_HANDED = "link_handed", "link made to hand over"
        PASSWORD_SET = "password_set", "reset"
        PASSWORD_CHOSEN = "password_chosen", "chosen through a link"
        PASSWORD_CHANGED = "password_changed", "changed"
        AUTHENTICATOR_SET_UP = "authenticator_set_up", "set up"
        AUTHENTICATOR_REMOVED = "authenticator_removed", "removed"
        CONFIRMED = "confirmed", "confirmed"

    account = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="account_events")
    kind = models.CharField(max_length=30, choices=Kind)
    actor = models.CharField("by", max_length=200)
    # None for a command, and for a visitor to the sign-in page.
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField()
    detail = models.CharField(max_length=400, blank=True)
    # Everyone else who could get into the account after this event, as `departments.accounts.access.Access`.
    access = models.JSONField(default=list)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.account}: {self.get_kind_display()}"

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("An account's record cannot be changed.")


class PrivateMail(Outgoing):
    """A message that no department lists. A password link's token is added as it is sent, and never stored."""

    recipient = models.CharField(max_length=254)
    subject = models.CharField(max_length=200)
    body = models.TextField()
    link = models.ForeignKey(AccountEvent, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.subject} (to {self.recipient})"
