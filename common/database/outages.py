"""Telling why the database failed, and not waiting for it again on every call while it is away."""

import logging
import threading
import time

import psycopg
from django.db import InterfaceError, OperationalError, connection

from common.text import first_line

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_TRIES = 1
# SQLite raises the same error for a mistake in a query as for a file that it cannot use.
SQLITE_OUTAGES = ("locked", "unable to open", "disk", "readonly")
# A lock that was not had in time, a query cancelled for being slow, a deadlock.
POSTGRESQL_BUSY = ("55P03", "57014", "40P01")
POSTGRESQL_FULL = "53100"

# When to try the database again, on the monotonic clock. 0 while it is answering.
_next_try = 0.0
_is_watched = False
_failed = threading.Event()


class DatabaseAway(OperationalError):
    """Raised in place of a query, because the database failed a moment ago."""


def is_outage(error: BaseException) -> bool:
    """Return whether the database failed, and not the query. It may be away, busy or full."""
    if isinstance(error, OperationalError) and not isinstance(error, DatabaseAway) and connection.vendor == "sqlite":
        return any(words in str(error) for words in SQLITE_OUTAGES)
    return isinstance(error, OperationalError | InterfaceError)


def is_busy(error: BaseException) -> bool:
    """Return whether the error was a wait for a lock, a query cancelled as slow, or a deadlock."""
    return _sqlstate(error) in POSTGRESQL_BUSY or "is locked" in str(error)


def is_full(error: BaseException) -> bool:
    """Return whether the database's disk is full."""
    return _sqlstate(error) == POSTGRESQL_FULL or "disk is full" in str(error)


def is_timeout(error: BaseException) -> bool:
    """Return whether the query waited as long as it may, so that trying again at once would only double the wait."""
    return isinstance(error.__cause__, psycopg.errors.ConnectionTimeout) or is_busy(error)


def is_away() -> bool:
    """Return whether this process has seen the database fail, and not yet seen it return."""
    return bool(_next_try)


def is_worth_trying() -> bool:
    """Return whether the caller should query the database.

    In an outage only the watcher thread tries it. With no watcher, one caller is let through every few seconds.
    """
    global _next_try
    if not _next_try:
        return True
    if _is_watched or time.monotonic() < _next_try:
        return False
    _next_try = time.monotonic() + 3 * SECONDS_BETWEEN_TRIES
    return True


def note_failure(error: BaseException) -> None:
    """Record that the database is away, and wake the watcher. Only the start of an outage is logged."""
    global _next_try
    if not isinstance(error, DatabaseAway):
        if not _next_try:
            logger.error("The database is away: %s", first_line(error))
        _next_try = time.monotonic() + SECONDS_BETWEEN_TRIES
        _failed.set()


def note_return() -> None:
    """Record that the database is answering."""
    global _next_try
    if _next_try:
        _next_try = 0.0
        logger.warning("The database is back.")


def leave_trying_to_watcher() -> None:
    """Stop callers from trying a database that is away. A watcher thread must call `note_return` when it is back."""
    global _is_watched
    _is_watched = True


def wait_for_failure(seconds: float) -> None:
    """Sleep for `seconds`, or until some thread notes a failure."""
    _failed.wait(seconds)
    _failed.clear()


def _sqlstate(error: BaseException) -> str | None:
    return getattr(error.__cause__, "sqlstate", None)
