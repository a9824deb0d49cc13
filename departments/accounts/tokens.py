"""The token in a password link. It is worked out from the link's event and the secret key, and stored nowhere."""

from datetime import datetime, timedelta

from django.utils.crypto import constant_time_compare, salted_hmac

from departments.models import AccountEvent

Kind = AccountEvent.Kind
LIFETIMES: dict[str, timedelta] = {
    Kind.LINK_REQUESTED: timedelta(days=1),
    Kind.LINK_MAILED: timedelta(days=3),
    Kind.LINK_HANDED: timedelta(days=3),
}
# Each of these ends every link made before it.
ENDINGS = (Kind.PASSWORD_SET, Kind.PASSWORD_CHOSEN, Kind.PASSWORD_CHANGED, Kind.ADDRESS_CHANGED)


def token_of(link: AccountEvent) -> str:
    """Return the link's token, which changes with the account's password or address."""
    facts = repr([link.pk, link.at.timestamp(), link.account.password, link.account.email])
    return f"{link.pk}-{salted_hmac('runcards.password_link', facts, algorithm='sha256').hexdigest()[:40]}"


def expiry_of(link: AccountEvent) -> datetime:
    return link.at + LIFETIMES[link.kind]


def is_live(link: AccountEvent, now: datetime) -> bool:
    """Return whether the link still works: it is unexpired, its account is active, and no later event has ended it."""
    ended = link.account.account_events.filter(pk__gt=link.pk, kind__in=ENDINGS)
    return link.account.is_active and now < expiry_of(link) and not ended.exists()


def find_link(token: str, now: datetime) -> AccountEvent | None:
    """Return the link that the token belongs to, or None if it is unknown, used, ended or expired."""
    number = token.partition("-")[0]
    if not (token.isascii() and number.isdecimal() and len(number) < 18):
        return None
    link = AccountEvent.objects.filter(pk=number, kind__in=LIFETIMES).select_related("account", "user").first()
    return link if link and constant_time_compare(token, token_of(link)) and is_live(link, now) else None
