"""Invitations and resets: links that work once, through which an account's owner chooses its password."""

from dataclasses import replace
from datetime import datetime, timedelta

from celery import shared_task
from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from common.actors import Actor
from common.background import after_commit
from common.errors import Conflict, Refused
from common.links import absolute_url, linking_to
from departments.accounts.access import ADDRESS, PASSWORD, TOOK_LINK, access_gained, access_to
from departments.accounts.events import access_after_replacing, lock_account, record_event
from departments.accounts.notices import has_mail_server, password_link_prefix
from departments.accounts.people import accounts_managed_by, changing_account, require_management
from departments.accounts.tokens import LIFETIMES, find_link, token_of
from departments.models import AccountEvent

Kind = AccountEvent.Kind
VISITOR = Actor("A visitor")
# Counted over a requested link's lifetime, so the owner still has a working link if a stranger uses them all up.
MAX_REQUESTS = 5
BETWEEN_REQUESTS = timedelta(minutes=15)
DEAD_LINK = "This link has expired or has been used."


def mail_link(*, person: User, actor: Actor) -> None:
    """Mail the owner a link, which the actor never sees. The present password works until it is used."""
    if not has_mail_server():
        raise Refused("No mail server is set up, so a link cannot be mailed.")
    _make_link(person, Kind.LINK_MAILED, actor)


def hand_over_link(*, person: User, actor: Actor) -> str:
    """Return a link for the actor to pass on. Whoever uses it, the actor counts as having set the password."""
    return password_link_prefix() + token_of(_make_link(person, Kind.LINK_HANDED, actor))


def request_link(name: str) -> None:
    """Mail a link to each account with this username or address, unless one was requested just now.

    The work is done in a task, so that the time taken does not show whether there is such an account.
    """
    accounts = User.objects.filter(Q(username__iexact=name) | Q(email__iexact=name), is_active=True, is_staff=True)
    for account in accounts.exclude(email="").exclude(pk__in=_recently_requested_ids(timezone.now())):
        after_commit(mail_requested_link, account.pk, absolute_url("/"))


@shared_task(name="departments.accounts.password_links.mail_requested_link")
def mail_requested_link(account_id: int, origin: str) -> None:
    """Make and mail a link that a visitor asked for, unless too many have been requested for the account."""
    with transaction.atomic(), linking_to(origin):
        account = lock_account(User(pk=account_id))
        now = timezone.now()
        earlier = account.account_events.filter(kind=Kind.LINK_REQUESTED, at__gt=now - LIFETIMES[Kind.LINK_REQUESTED])
        if earlier.count() < MAX_REQUESTS and account.pk not in _recently_requested_ids(now):
            record_event(account, Kind.LINK_REQUESTED, VISITOR)


def usable_link(token: str) -> AccountEvent | None:
    """Return the token's link, or None if it no longer works.

    One that was handed over works only while its maker still manages the account.
    """
    link = find_link(token, timezone.now())
    if link and link.kind == Kind.LINK_HANDED and link.user:
        is_managed = link.user.is_active and accounts_managed_by(link.user).filter(pk=link.account_id).exists()
        return link if is_managed else None
    return link


@sensitive_variables()
def choose_password(*, token: str, password: str) -> User:
    """Set the password of the token's account, and return the account. Its authenticator stays."""
    if not (link := usable_link(token)):
        raise Conflict(DEAD_LINK)
    account = link.account
    hashed = make_password(password)
    owner = Actor.of(account)
    with changing_account(account, owner, ""):
        if not usable_link(token):
            raise Conflict(DEAD_LINK)
        if link.kind == Kind.LINK_HANDED:
            gained = access_gained(Actor(link.actor, link.user), account, TOOK_LINK, link.at, as_of=link)
            detail = f"handed over by {link.actor}"
        else:
            readers = [access for access in access_to(account.pk) if access.credential == ADDRESS]
            gained = [replace(access, credential=PASSWORD) for access in readers]
            detail = f"mailed to {account.email}"
        account.password = hashed
        account.save(update_fields=["password"])
        record_event(
            account,
            Kind.PASSWORD_CHOSEN,
            owner,
            access=access_after_replacing(account, PASSWORD, gained),
            detail=detail,
        )
    return account


def _make_link(person: User, kind: str, actor: Actor) -> AccountEvent:
    with changing_account(person, actor, ""):
        require_management(person, actor)
        account = lock_account(person)
        if not account.is_active:
            raise Refused(f"{account} is switched off. Switch the account on first.")
        if kind == Kind.LINK_MAILED and not account.email:
            raise Refused(f"{account} has no email address.")
        return record_event(account, kind, actor)


def _recently_requested_ids(now: datetime) -> set[int]:
    recent = AccountEvent.objects.filter(kind=Kind.LINK_REQUESTED, at__gt=now - BETWEEN_REQUESTS)
    return set(recent.values_list("account_id", flat=True))
