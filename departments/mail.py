"""The outbox. A message is saved with its action and sent after commit, so neither can undo or invent the other."""

import logging
import time
from collections.abc import Collection, Iterable
from datetime import datetime, timedelta

from celery import shared_task
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.core.validators import validate_email
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import Truncator

from departments.background import after_commit
from departments.models import Department, Membership, OutgoingMail

logger = logging.getLogger(__name__)

# The wait after each failed attempt. The first also outlasts an attempt that is still under way.
WAITS = tuple(timedelta(minutes=minutes) for minutes in (5, 15, 60, 240, 720))
SECONDS_FOR_RETRIES = 20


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
            recipient=_one_line(address, 254),
            subject=_one_line(subject, 200),
            body=body.replace("\0", ""),
        )
        if not _is_address(address):
            mail.due_at, mail.last_error = None, "This is not an email address."
        mail.save()
        if mail.due_at:
            after_commit(deliver_mail, mail.pk)
        queued.append(mail)
    return queued


@shared_task
def deliver_mail(mail_id: int) -> None:
    # Only the first attempt: a repeat of the task must not skip the wait after a failure.
    if mail := OutgoingMail.objects.filter(pk=mail_id, attempts=0).first():
        _attempt(mail, timezone.now())


def retry_unsent(now: datetime) -> int:
    """Try what is due, and count what went. A slow server cannot hold up the sweep: the rest waits for the next."""
    deadline, sent = time.monotonic() + SECONDS_FOR_RETRIES, 0
    due = OutgoingMail.objects.filter(due_at__lte=now).order_by("due_at", "pk")
    while time.monotonic() < deadline and (mail := due.first()):
        sent += _attempt(mail, now)
    return sent


def _attempt(mail: OutgoingMail, now: datetime) -> bool:
    row = OutgoingMail.objects.filter(pk=mail.pk)
    again = now + WAITS[mail.attempts] if mail.attempts < len(WAITS) else None
    # Of two deliveries at once only one can count the attempt, and no lock is held while the mail server answers.
    if not row.filter(attempts=mail.attempts, due_at__isnull=False).update(attempts=mail.attempts + 1, due_at=again):
        return False
    try:
        EmailMessage(mail.subject, mail.body, to=[mail.recipient], headers={"Auto-Submitted": "auto-generated"}).send()
    except Exception as error:
        cause = _one_line(f"{type(error).__name__}: {error}", 500)
        logger.warning("Message %s was not sent. %s", mail.pk, cause)
        row.update(last_error=cause)
        return False
    row.update(sent_at=now, due_at=None, last_error="")
    return True


def _addresses(recipients: Iterable[User | str]) -> Iterable[str]:
    given = (each if isinstance(each, str) else each.email if each.is_active else "" for each in recipients)
    return {address.lower(): address for address in map(str.strip, given) if address}.values()


def _is_address(text: str) -> bool:
    try:
        validate_email(text)
    except ValidationError:
        return False
    return text.isprintable() and len(text) <= 254


def _one_line(text: str, length: int) -> str:
    # A mail program would decode =?…?= in a header, and that can hold a line break.
    printable = "".join(letter if letter.isprintable() else " " for letter in text).replace("=?", "= ?")
    return Truncator(" ".join(printable.split())).chars(length)[:length]
