"""Whole addresses, for links that are read outside the site."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.conf import settings
from django.http import HttpRequest

_origin: ContextVar[str] = ContextVar("origin", default="http://127.0.0.1:8000")
_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)


@contextmanager
def linking_from(request: HttpRequest) -> Iterator[None]:
    token = _request.set(request)
    try:
        yield
    finally:
        _request.reset(token)


@contextmanager
def linking_to(origin: str) -> Iterator[None]:
    """For a command that knows where the site will be served."""
    token = _origin.set(origin.rstrip("/"))
    try:
        yield
    finally:
        _origin.reset(token)


def absolute_url(path: str) -> str:
    """Under RUNCARDS_BASE_URL, or else the address at which the person acting has reached the admin."""
    if settings.RUNCARDS_BASE_URL:
        return settings.RUNCARDS_BASE_URL + path
    # With every host allowed, the sender could point other people's links anywhere.
    if (request := _request.get()) and "*" not in settings.ALLOWED_HOSTS:
        return request.build_absolute_uri(path)
    return _origin.get() + path
