"""Proof that someone has just authenticated at the single sign-on provider, for one stated purpose."""

from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest
from django.urls import reverse

SESSION_KEY = "reauthentication"
MAX_AGE_SECONDS = 300


@dataclass(frozen=True, kw_only=True)
class Reauthentication:
    """Who authenticated again, for what and when. It is stored in the session as JSON."""

    user_id: int
    email: str
    purpose: str
    timestamp: float

    def holds_for(self, user: Any, purpose: str, now: datetime) -> bool:
        """Return whether it is recent, and is for this user, their present address and this purpose."""
        is_fresh = now.timestamp() - self.timestamp <= MAX_AGE_SECONDS
        return is_fresh and (self.user_id, self.email, self.purpose) == (user.pk, user.email, purpose)


def reauthentication_url(purpose: str, next_page: str) -> str:
    """Return the URL that has the user authenticate again at the provider, then go on to `next_page`."""
    return f"{reverse('oidc_authentication_init')}?{urlencode({'purpose': purpose, 'next': next_page})}"


def keep_reauthentication(request: HttpRequest, proof: Reauthentication) -> None:
    """Store the proof in the session, in place of any earlier one."""
    request.session[SESSION_KEY] = asdict(proof)


def kept_reauthentication(request: HttpRequest) -> Reauthentication | None:
    """Return the proof stored in the session, if any, however old it is."""
    stored = request.session.get(SESSION_KEY)
    return Reauthentication(**stored) if stored else None
