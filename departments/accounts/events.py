"""Recording each change in who can get into an account, and telling its owner, in the change's transaction."""

from collections.abc import Iterable
from dataclasses import asdict

from django.contrib.auth import SESSION_KEY
from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.db import transaction
from django.utils import timezone

from common.actors import Actor
from departments.accounts.access import ADDRESS, PASSWORD, SET_ADDRESS, SET_PASSWORD, Access, access_gained, access_to
from departments.accounts.notices import tell_owner
from departments.models import AccountEvent

Kind = AccountEvent.Kind


def record_event(
    account: User, kind: str, actor: Actor, *, access: Iterable[Access] | None = None, detail: str = ""
) -> AccountEvent:
    """Save an account event, tell the owner, and return the event.

    `access` is others' access from now on. Without it, that stays as it is.
    """
    lock_account(account)
    event = AccountEvent.objects.create(
        account=account,
        kind=kind,
        actor=actor.name,
        user=actor.user,
        at=timezone.now(),
        detail=detail,
        access=[asdict(entry) for entry in dict.fromkeys(access_to(account.pk) if access is None else access)],
    )
    tell_owner(event)
    return event


@transaction.atomic(savepoint=False)
def lock_account(account: User) -> User:
    """Return the account as it is stored, locked until the transaction ends."""
    return User.objects.select_for_update(no_key=True).get(pk=account.pk)


def record_addition(account: User, actor: Actor) -> None:
    """Record a new account, and that whoever added it knows its address and any password that they typed."""
    actions = [SET_ADDRESS, SET_PASSWORD] if account.has_usable_password() else [SET_ADDRESS]
    before = User(pk=account.pk, password=make_password(None))
    now = timezone.now()
    gained = [access for action in actions for access in access_gained(actor, before, action, now)]
    detail = "with a typed password" if account.has_usable_password() else "with no password"
    record_event(account, Kind.ADDED, actor, access=gained if actor.user else [], detail=detail)


def record_password(account: User, actor: Actor, before: User | None = None) -> None:
    """Record a password that the actor typed.

    When the owner changes it, anyone who could already sign in keeps their access, since they may have done it.
    """
    kind = Kind.PASSWORD_CHANGED if actor.user == account else Kind.PASSWORD_SET
    gained = access_gained(actor, before or account, SET_PASSWORD, timezone.now())
    record_event(account, kind, actor, access=access_after_replacing(account, PASSWORD, gained))


def record_address(account: User, actor: Actor, before: User) -> None:
    """Record a change of email address. If someone other than the owner made it, end the account's sessions."""
    gained = access_gained(actor, before, SET_ADDRESS, timezone.now())
    record_event(
        account,
        Kind.ADDRESS_CHANGED,
        actor,
        access=access_after_replacing(account, ADDRESS, gained),
        detail=before.email,
    )
    # Single sign-on may have let someone in by the old address.
    if actor.user != account:
        _end_sessions(account)


def access_after_replacing(account: User, credential: str, gained: list[Access]) -> list[Access]:
    """Return others' access to the account once this credential is replaced, with `gained` added."""
    return [access for access in access_to(account.pk) if access.credential != credential] + gained


def _end_sessions(account: User) -> None:
    sessions = Session.objects.filter(expire_date__gt=timezone.now())
    own = [session.pk for session in sessions.iterator() if session.get_decoded().get(SESSION_KEY) == str(account.pk)]
    Session.objects.filter(pk__in=own).delete()
