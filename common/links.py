"""Absolute URLs, for links that are read outside the site, as in mail."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.conf import settings
from django.http import HttpRequest

_origin: ContextVar[str] = ContextVar("origin", default="http://127.0.0.1:8000")
_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)


@contextmanager
def linking_from(request: HttpRequest) -> Iterator[None]:
    """Have `absolute_url` use this request's scheme and host inside the block."""
    token = _request.set(request)
    try:
        yield
    finally:
        _request.reset(token)


@contextmanager
def linking_to(origin: str) -> Iterator[None]:
    """Have `absolute_url` use this origin inside the block, for a command or task that has no request."""
    token = _origin.set(origin.rstrip("/"))
    try:
        yield
    finally:
        _origin.reset(token)


def absolute_url(path: str) -> str:
    """Return the URL of a path: under RUNCARDS_BASE_URL if set, else the current request's host, else the origin."""
    if settings.RUNCARDS_BASE_URL:
        return settings.RUNCARDS_BASE_URL + path
    request = _request.get()
    # With every host allowed, the sender could point other people's links anywhere.
    if request and "*" not in settings.ALLOWED_HOSTS:
        return request.build_absolute_uri(path)
    return _origin.get() + path
