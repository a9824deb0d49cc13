"""Mail to an account's owner.

Administrators can read a department's outgoing mail, so password links go through a private outbox.
"""

from datetime import UTC, datetime

from celery import shared_task
from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from common.background import after_commit
from common.links import absolute_url
from common.text import format_time, one_line
from departments.accounts.tokens import LIFETIMES, expiry_of, is_live, token_of
from departments.mail.messages import RETRY_WAITS, queue_mail
from departments.mail.outbox import Outbox
from departments.models import AccountEvent, Department, Membership, PrivateMail

Kind = AccountEvent.Kind
SUBJECTS: dict[str, str] = {
    Kind.ADDED: "You have a Runcards account",
    Kind.ADDRESS_CHANGED: "The email address of your Runcards account was changed",
    Kind.LINK_REQUESTED: "Choose a password for Runcards",
    Kind.LINK_MAILED: "Choose a password for Runcards",
    Kind.LINK_HANDED: "A link that sets your Runcards password was made",
    Kind.PASSWORD_SET: "Your Runcards password was reset",
    Kind.PASSWORD_CHOSEN: "Your Runcards password was set",
    Kind.PASSWORD_CHANGED: "Your Runcards password was changed",
    Kind.AUTHENTICATOR_SET_UP: "An authenticator was set up for your Runcards account",
    Kind.AUTHENTICATOR_REMOVED: "The authenticator of your Runcards account was removed",
    Kind.CONFIRMED: "Your Runcards account was confirmed",
}
MAILED_LINKS = (Kind.LINK_REQUESTED, Kind.LINK_MAILED)


def has_mail_server() -> bool:
    """Return whether a mail server is set up. Without one, mail is printed in the log."""
    return settings.EMAIL_BACKEND != "django.core.mail.backends.console.EmailBackend"


def password_link_prefix() -> str:
    """Return the URL of a password link, up to its token. The token goes in the query, which no access log keeps."""
    return f"{absolute_url(reverse('choose_password'))}?token="


def tell_owner(event: AccountEvent) -> None:
    """Queue mail about the event to the account's owner, even if the account is switched off.

    A change of address is also told to the old address. A new account with no password is told nothing here.
    """
    account = event.account
    department = _home_department(event.account)
    if event.kind == Kind.ADDED and not account.has_usable_password():
        return
    zone = department.tzinfo if department else UTC
    context = {
        "event": event,
        "account": account,
        "department": department,
        "when": format_time(event.at, zone),
        "expiry": format_time(expiry_of(event), zone) if event.kind in LIFETIMES else "",
        "sign_in_page": absolute_url(reverse("admin:login")),
        "has_single_sign_on": bool(settings.RUNCARDS_OIDC_ISSUER),
    }
    subject = SUBJECTS[event.kind]
    if event.kind in MAILED_LINKS:
        body = render_to_string("mail/password_link.txt", context) + password_link_prefix()
        _queue_private(account.email, subject, body, link=event)
        return
    body = render_to_string("mail/account_event.txt", context)
    addresses = [account.email, event.detail] if event.kind == Kind.ADDRESS_CHANGED else [account.email]
    if department:
        queue_mail(department, addresses, subject, body)
    else:
        for address in filter(None, addresses):
            _queue_private(address, subject, body)


@shared_task(name="departments.accounts.notices.deliver_private_mail")
def deliver_private_mail(mail_id: int) -> None:
    """Make the first attempt to send a private message."""
    OUTBOX.first_attempt(mail_id, timezone.now())


def retry_private_mail(now: datetime) -> int:
    """Try the private messages that are due, and return how many were sent."""
    return OUTBOX.retry(now)


def _home_department(account: User) -> Department | None:
    """Return the first department that the account belongs to, or else the last that it left."""
    current_id = account.memberships.values_list("department_id", flat=True).first()
    former_ids = Membership.history.filter(user=account).order_by("-history_id").values_list("department_id", flat=True)
    return Department.objects.filter(pk=current_id or former_ids.first()).first()


def _queue_private(address: str, subject: str, body: str, link: AccountEvent | None = None) -> None:
    mail = PrivateMail.objects.create(recipient=one_line(address, 254), subject=subject, body=body, link=link)
    after_commit(deliver_private_mail, mail.pk)


def _send(mail: PrivateMail) -> None:
    body = mail.body
    if mail.link:
        if not has_mail_server():
            raise RuntimeError("This process has no EMAIL_URL, and a password link is never printed.")
        if not is_live(mail.link, timezone.now()):
            raise RuntimeError("The link no longer works.")
        body += f"{token_of(mail.link)}\n"
    EmailMessage(mail.subject, body, to=[mail.recipient], headers={"Auto-Submitted": "auto-generated"}).send()


OUTBOX = Outbox(PrivateMail, _send, RETRY_WAITS)
