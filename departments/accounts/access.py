"""Who, other than its owner, could sign in to an account.

Whoever sets a password knows it. Whoever sets an email address may read its mail, or hold it at the single sign-on
provider. Access is handed on: what an account does could have been done by anyone with access to that account.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime, tzinfo
from typing import Any

from common.actors import Actor
from common.text import format_time
from departments.models import AccountEvent

PASSWORD = "password"
ADDRESS = "address"
SET_PASSWORD = "set_password"
TOOK_LINK = "took_link"
SET_ADDRESS = "set_address"
ACTIONS = {
    SET_PASSWORD: "set the password of",
    TOOK_LINK: "was given the link that set the password of",
    SET_ADDRESS: "set the email address of",
}


@dataclass(frozen=True, kw_only=True)
class Access:
    """One person's way into another's account. Account events store these as JSON, so no field can be renamed."""

    # None for whoever ran a command on the server.
    user_id: int | None
    name: str
    # PASSWORD or ADDRESS. The access ends when that is replaced.
    credential: str
    action: str
    at: str
    # Gained before the account had a password or had been signed in to.
    at_setup: bool
    # The account that took the action, if this person only had access to that one.
    through: str = ""

    def describe(self, account: str, zone: tzinfo, who: str = "") -> str:
        """Return a sentence with no full stop. `who` stands in for the person's name."""
        what_happened = f"{ACTIONS[self.action]} {account} on {format_time(datetime.fromisoformat(self.at), zone)}"
        if self.user_id is None:
            return f"Someone at the server's command line {what_happened}"
        if self.through:
            return f"{who or self.name} could sign in as {self.through}, who {what_happened}"
        return f"{who or self.name} {what_happened}"


def access_after(event: AccountEvent | None) -> list[Access]:
    """Return others' access to an account just after this event of it, or none if there is no event."""
    return [Access(**stored) for stored in event.access] if event else []


def access_to(account_id: int, as_of: AccountEvent | None = None) -> list[Access]:
    """Return others' access to the account now, or at the time of `as_of`, which may be any account's event."""
    events = AccountEvent.objects.filter(account=account_id)
    return access_after((events.filter(pk__lte=as_of.pk) if as_of else events).last())


def access_since(account_id: int, start: datetime) -> list[Access]:
    """Return the access that others have had at any time since `start`.

    Confirming an account vouches for how it was set up, so that access is left out. Any other may have been used.
    """
    events = AccountEvent.objects.filter(account=account_id)
    found = access_after(events.filter(at__lt=start).last())
    for event in events.filter(at__gte=start):
        if event.kind == AccountEvent.Kind.CONFIRMED:
            found = [access for access in found if not access.at_setup]
        found += access_after(event)
    return found


def access_gained(
    actor: Actor, account: Any, action: str, at: datetime, as_of: AccountEvent | None = None
) -> list[Access]:
    """Return the access that others gain when the actor sets the account's password or address.

    That is the actor's own, unless they own the account, and that of anyone who could be acting as them. Pass `account`
    as it was before the change.
    """
    credential = ADDRESS if action == SET_ADDRESS else PASSWORD
    inherited = access_to(actor.user.pk, as_of) if actor.user else []
    if actor.user == account:
        return [replace(access, credential=credential) for access in inherited]
    own = Access(
        user_id=actor.user.pk if actor.user else None,
        name=actor.name,
        credential=credential,
        action=action,
        at=at.isoformat(),
        at_setup=account.last_login is None and not account.has_usable_password(),
    )
    return [own] + [
        replace(
            own, user_id=access.user_id, name=access.name, through=actor.name, at_setup=own.at_setup and access.at_setup
        )
        for access in inherited
        if access.user_id not in (None, account.pk)
    ]


def access_by_person(access: Iterable[Access]) -> dict[int | None, Access]:
    """Return each person's most direct access, by user id. Access gained after setup is preferred."""
    found: dict[int | None, Access] = {}
    for entry in sorted(access, key=lambda entry: (entry.at_setup, bool(entry.through), entry.action == SET_ADDRESS)):
        found.setdefault(entry.user_id, entry)
    return found
