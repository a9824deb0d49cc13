"""Locking an account out after repeated wrong passwords or codes, through django-axes."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.handlers.proxy import AxesProxyHandler
from django.contrib.auth.signals import user_login_failed
from django.http import HttpRequest

from common.errors import NotAllowed, Refused


class Lockout(AxesStandaloneBackend):
    """The authentication backend that refuses a locked-out sign-in. It signs nobody in."""

    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """Check for a lockout, unless there is no request. django-axes would refuse a script that has none."""
        if request is not None:
            super().authenticate(request, **credentials)


@contextmanager
def counting_guesses(request: HttpRequest, username: str) -> Iterator[None]:
    """Count a wrong password or code inside the block toward the lockout. Raises NotAllowed if already locked out."""
    credentials = {"username": username}
    if AxesProxyHandler.is_locked(request, credentials):
        raise NotAllowed("There have been too many wrong passwords or codes. Try again in 15 minutes.")
    try:
        yield
    except Refused as refusal:
        if refusal.code in ("wrong_password", "wrong_code"):
            user_login_failed.send(__name__, credentials=credentials, request=request)
        raise
