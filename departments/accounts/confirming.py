"""Vouching that an account is in its owner's hands alone, which ends the access that others had to it."""

from typing import Any

from django.contrib.auth.models import User

from common.actors import Actor
from common.errors import Conflict, NotAllowed
from departments.accounts.access import Access, access_by_person, access_to
from departments.accounts.events import record_event
from departments.accounts.people import changing_account
from departments.models import AccountEvent, Department
from departments.roles import Role

Kind = AccountEvent.Kind
CONFIRMERS = (Role.ADMINISTRATOR, Role.APPROVER, Role.FIRE_CHIEF)
PASSWORD_EVENTS = (Kind.ADDED, Kind.PASSWORD_SET, Kind.PASSWORD_CHOSEN, Kind.PASSWORD_CHANGED)


def confirm_account(*, person: User, actor: Actor, seen: int | None = None) -> list[Access]:
    """Record that the actor vouches for the account, and return the access that they could not vouch for.

    `seen` is the account's `change_mark` when the actor looked at it. Raises Conflict if that has changed.
    """
    if actor.user and not Department.objects.of(actor.user, CONFIRMERS).filter(memberships__user=person).exists():
        raise NotAllowed("Only an administrator, approver or fire chief of its department can confirm an account.")
    with changing_account(person, actor, ""):
        if seen not in (None, change_mark(person)):
            raise Conflict(f"The account {person} changed after you opened this page. Check it again.")
        if reason := why_not_confirm(person, actor):
            raise Conflict(reason)
        remaining = _cannot_vouch_for(actor, access_to(person.pk))
        record_event(person, Kind.CONFIRMED, actor, access=remaining)
    return remaining


def why_not_confirm(person: User, actor: Actor) -> str:
    """Return why the actor cannot confirm the account, or "" if they can."""
    access = access_to(person.pk)
    if not access:
        return f"Nobody else has had access to {person}, so there is nothing to confirm."
    if actor.user == person:
        return "Someone else must confirm your account."
    if _cannot_vouch_for(actor, access) == access:
        if actor.user and actor.user.pk in access_by_person(access):
            return "You could sign in to this account, so someone else must confirm it."
        names = " and ".join(entry.name for entry in access_by_person(access).values())
        return f"{names} could sign in to your account too, so someone else must confirm this one."
    latest = last_password_event(person)
    if latest and latest.kind in (Kind.ADDED, Kind.PASSWORD_SET) and person.has_usable_password():
        return f"{person} must first change the password, since someone else typed it."
    return ""


def last_password_event(person: User) -> AccountEvent | None:
    return person.account_events.filter(kind__in=PASSWORD_EVENTS).last()


def change_mark(person: User) -> int:
    """Return a number that changes with the account's password or address."""
    latest = person.account_events.filter(kind__in=(*PASSWORD_EVENTS, Kind.ADDRESS_CHANGED)).last()
    return latest.pk if latest else 0


def _cannot_vouch_for(actor: Actor, access: list[Access]) -> list[Access]:
    """Return the access that the actor cannot vouch for: their own, and that of anyone who could be acting as them."""
    if actor.user is None:
        return []
    involved: set[Any] = {actor.user.pk, *access_by_person(access_to(actor.user.pk))} - {None}
    return [entry for entry in access if entry.user_id in involved]
