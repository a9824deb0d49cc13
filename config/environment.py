"""Reading settings from the environment. A value that cannot be used is refused with its fix, never guessed at."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured
from django.http.request import split_domain_port

ON, OFF = ("1", "true", "yes", "on"), ("", "0", "false", "no", "off")
LOG_LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL")
SQLITE, POSTGRESQL = "django.db.backends.sqlite3", "django.db.backends.postgresql"


@contextmanager
def stop_on_bad_value() -> Iterator[None]:
    """One line and an exit. Django would swallow the error, then fail elsewhere with a traceback."""
    try:
        yield
    except ImproperlyConfigured as error:
        raise SystemExit(str(error)) from None


def text(name: str) -> str:
    # Not django-environ's reader, which takes a secret that starts with $ for the name of another variable.
    return os.environ.get(name, "").strip()


def switch(name: str) -> bool:
    value = text(name).lower()
    if value not in ON + OFF:
        raise ImproperlyConfigured(f"{name} is “{text(name)}”. Set it to 1 for on or 0 for off.")
    return value in ON


def log_level(name: str) -> str:
    level = text(name).upper() or "WARNING"
    if level not in LOG_LEVELS:
        raise ImproperlyConfigured(f"{name} is “{text(name)}”. Set it to one of {', '.join(LOG_LEVELS)}.")
    return level


def hosts(name: str) -> list[str]:
    names = text(name).replace(",", " ").split()
    for host in names:
        domain, port = split_domain_port(host)
        if host != "*" and (port or not domain):
            raise ImproperlyConfigured(
                f"{name} has “{host}”. List bare names or addresses with no scheme or port, "
                "such as runcards.example.org,10.0.0.5"
            )
    return names or ["localhost", "127.0.0.1", "[::1]"]


def database(name: str, *, otherwise: Path) -> dict[str, Any]:
    if not (url := text(name)):
        return {"ENGINE": SQLITE, "NAME": otherwise}
    try:
        with warnings.catch_warnings(action="error"):
            found = environ.Env.db_url_config(url)
    except (ValueError, UserWarning):
        found = {}
    if found.get("ENGINE") not in (SQLITE, POSTGRESQL) or found["NAME"] in ("", ":memory:"):
        # The value is not shown, since it may hold a password.
        raise ImproperlyConfigured(
            f"{name} cannot be read. Write it as postgres://USER:PASSWORD@HOST:5432/NAME, with any symbols in the "
            "password percent-encoded, or unset it to use SQLite."
        )
    return found


def redis_url(name: str) -> str:
    url = text(name)
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("redis", "rediss") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if url and not usable:
        raise ImproperlyConfigured(f"{name} cannot be read. Write it as redis://HOST:6379/0, or unset it.")
    return url
