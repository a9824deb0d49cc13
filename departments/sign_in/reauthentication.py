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
    user_id: int
    email: str
    purpose: str
    timestamp: float

    def holds_for(self, user: Any, purpose: str, now: datetime) -> bool:
        is_fresh = now.timestamp() - self.timestamp <= MAX_AGE_SECONDS
        return is_fresh and (self.user_id, self.email, self.purpose) == (user.pk, user.email, purpose)


def reauthentication_url(purpose: str, next_page: str) -> str:
    return f"{reverse('oidc_authentication_init')}?{urlencode({'purpose': purpose, 'next': next_page})}"


def keep_reauthentication(request: HttpRequest, proof: Reauthentication) -> None:
    request.session[SESSION_KEY] = asdict(proof)


def kept_reauthentication(request: HttpRequest) -> Reauthentication | None:
    stored = request.session.get(SESSION_KEY)
    return Reauthentication(**stored) if stored else None
