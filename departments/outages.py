"""Noticing that the database is away, and not waiting for it again on every call."""

import logging
import time

from django.db import InterfaceError, OperationalError, connection

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_TRIES = 1
# SQLite raises the same error for a mistake in a query as for a file that it cannot use.
SQLITE_OUTAGES = ("locked", "unable to open", "disk", "readonly")
_next_try = 0.0


class DatabaseAway(OperationalError):
    """It failed a moment ago, so it was not tried."""


def is_outage(error: BaseException) -> bool:
    if isinstance(error, OperationalError) and not isinstance(error, DatabaseAway) and connection.vendor == "sqlite":
        return any(words in str(error) for words in SQLITE_OUTAGES)
    return isinstance(error, OperationalError | InterfaceError)


def is_worth_trying() -> bool:
    """During an outage it is true for one caller a second. A dead host takes seconds to time out."""
    global _next_try
    if not _next_try:
        return True
    if is_time := time.monotonic() >= _next_try:
        _next_try = time.monotonic() + 3 * SECONDS_BETWEEN_TRIES
    return is_time


def note_failure(error: BaseException) -> None:
    global _next_try
    if not isinstance(error, DatabaseAway):
        if not _next_try:
            logger.error("The database is away: %s", str(error).strip().partition("\n")[0])
        _next_try = time.monotonic() + SECONDS_BETWEEN_TRIES


def note_return() -> None:
    global _next_try
    if _next_try:
        _next_try = 0.0
        logger.warning("The database is back.")
