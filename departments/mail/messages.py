"""A department's mail. A message is saved in its action's transaction, and sent only once that commits."""

from collections.abc import Collection, Iterable
from datetime import datetime, timedelta

from celery import shared_task
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.core.validators import validate_email
from django.db.models import QuerySet
from django.utils import timezone

from common.background import after_commit
from common.text import one_line
from departments.mail.outbox import Outbox
from departments.models import Department, Membership, OutgoingMail

# The wait after each failed attempt.
RETRY_WAITS = tuple(timedelta(minutes=minutes) for minutes in (5, 15, 60, 240, 720))


def people_with(department: Department, roles: Collection[str]) -> QuerySet[User]:
    """Return the active users with an email address who hold any of these roles in the department."""
    holders = Membership.objects.filter(department=department, role__in=roles).values("user")
    return User.objects.filter(pk__in=holders, is_active=True).exclude(email="").order_by("username")


def queue_mail(department: Department, recipients: Iterable[User | str], subject: str, body: str) -> list[OutgoingMail]:
    """Save one plain-text message for each person or address, and return them.

    Call it inside the action's transaction. A message to an invalid address is saved as given up.
    """
    queued = []
    for address in _addresses(recipients):
        mail = OutgoingMail(
            department=department,
            recipient=one_line(address, 254),
            subject=one_line(subject, 200),
            body=body.replace("\0", ""),
        )
        if not _is_address(address):
            mail.due_at = None
            mail.last_error = "This is not an email address."
        mail.save()
        if mail.due_at:
            after_commit(deliver_mail, mail.pk)
        queued.append(mail)
    return queued


@shared_task(name="departments.mail.deliver_mail")
def deliver_mail(mail_id: int) -> None:
    """Make the first attempt to send a message."""
    OUTBOX.first_attempt(mail_id, timezone.now())


def retry_unsent(now: datetime) -> int:
    """Try the messages that are due, and return how many were sent."""
    return OUTBOX.retry(now)


def _send(mail: OutgoingMail) -> None:
    EmailMessage(mail.subject, mail.body, to=[mail.recipient], headers={"Auto-Submitted": "auto-generated"}).send()


OUTBOX = Outbox(OutgoingMail, _send, RETRY_WAITS)


def _addresses(recipients: Iterable[User | str]) -> Iterable[str]:
    """Return each recipient's address once, ignoring case. Blank addresses and switched-off users are left out."""
    addresses = []
    for recipient in recipients:
        if isinstance(recipient, str):
            addresses.append(recipient.strip())
        elif recipient.is_active:
            addresses.append(recipient.email.strip())
    return {address.lower(): address for address in addresses if address}.values()


def _is_address(text: str) -> bool:
    try:
        validate_email(text)
    except ValidationError:
        return False
    return text.isprintable() and len(text) <= 254
