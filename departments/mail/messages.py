"""The outbox. A message is saved with its action and sent after commit, so neither can undo or invent the other."""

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
from departments.mail.outbox import Outbox, one_line
from departments.models import Department, Membership, OutgoingMail

WAITS = tuple(timedelta(minutes=minutes) for minutes in (5, 15, 60, 240, 720))


def people_with(department: Department, roles: Collection[str]) -> QuerySet[User]:
    """Those who hold any of these roles there, and can be written to."""
    holders = Membership.objects.filter(department=department, role__in=roles).values("user")
    return User.objects.filter(pk__in=holders, is_active=True).exclude(email="").order_by("username")


def queue_mail(department: Department, recipients: Iterable[User | str], subject: str, body: str) -> list[OutgoingMail]:
    """One plain-text message for each person or address. Call it inside the action's transaction."""
    queued = []
    for address in _addresses(recipients):
        mail = OutgoingMail(
            department=department,
            recipient=one_line(address, 254),
            subject=one_line(subject, 200),
            body=body.replace("\0", ""),
        )
        if not _is_address(address):
            mail.due_at, mail.last_error = None, "This is not an email address."
        mail.save()
        if mail.due_at:
            after_commit(deliver_mail, mail.pk)
        queued.append(mail)
    return queued


@shared_task(name="departments.mail.deliver_mail")
def deliver_mail(mail_id: int) -> None:
    OUTBOX.first_attempt(mail_id, timezone.now())


def retry_unsent(now: datetime) -> int:
    return OUTBOX.retry(now)


def _send(mail: OutgoingMail) -> None:
    EmailMessage(mail.subject, mail.body, to=[mail.recipient], headers={"Auto-Submitted": "auto-generated"}).send()


OUTBOX = Outbox(OutgoingMail, _send, WAITS)


def _addresses(recipients: Iterable[User | str]) -> Iterable[str]:
    given = (each if isinstance(each, str) else each.email if each.is_active else "" for each in recipients)
    return {address.lower(): address for address in map(str.strip, given) if address}.values()


def _is_address(text: str) -> bool:
    try:
        validate_email(text)
    except ValidationError:
        return False
    return text.isprintable() and len(text) <= 254
