"""Sending an `Outgoing` row, and trying again when that fails. Mail and webhooks share this."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Exists, QuerySet

from common.text import one_line
from departments.models.mail import SendingHold

logger = logging.getLogger(__name__)

SECONDS_FOR_RETRIES = 20


@dataclass(frozen=True)
class Outbox:
    """Sends the rows of one `Outgoing` model, and retries them. Nothing is sent while there is a `SendingHold`."""

    model: Any
    # Raises if the row was not taken.
    send: Callable[[Any], object]
    # The wait after each failed attempt. The first also outlasts an attempt that is still under way.
    waits: tuple[timedelta, ...]

    def first_attempt(self, pk: int, now: datetime) -> None:
        # Only the first: a repeat of its task must not skip the wait after a failure.
        if row := self._sendable().filter(pk=pk, attempts=0).first():
            self._attempt(row, now)

    def retry(self, now: datetime) -> int:
        """Try the rows that are due, and return how many were sent.

        It stops after `SECONDS_FOR_RETRIES`, so that a slow server cannot hold up the sweep. The rest wait for the
        next.
        """
        deadline = time.monotonic() + SECONDS_FOR_RETRIES
        sent = 0
        due = self._sendable().filter(due_at__lte=now).order_by("due_at", "pk")
        while time.monotonic() < deadline and (row := due.first()):
            sent += self._attempt(row, now)
        return sent

    def _sendable(self) -> QuerySet[Any]:
        return self.model.objects.filter(~Exists(SendingHold.objects.all()))

    def _attempt(self, row: Any, now: datetime) -> bool:
        """Count an attempt, schedule the next, send the row, and return whether it was sent."""
        stored = self.model.objects.filter(pk=row.pk)
        next_attempt_at = now + self.waits[row.attempts] if row.attempts < len(self.waits) else None
        # Of two deliveries at once only one can count the attempt, and no lock is held while the server answers.
        unclaimed = stored.filter(attempts=row.attempts, due_at__isnull=False)
        if not unclaimed.update(attempts=row.attempts + 1, due_at=next_attempt_at):
            return False
        try:
            self.send(row)
        except Exception as error:
            cause = one_line(f"{type(error).__name__}: {error}", 500)
            logger.warning("%s %s was not sent. %s", self.model._meta.verbose_name.capitalize(), row.pk, cause)
            stored.update(last_error=cause)
            return False
        stored.update(sent_at=now, due_at=None, last_error="")
        return True


def give_up(rows: QuerySet[Any], cause: str) -> int:
    """Stop trying the rows that are still to be sent, and return how many there were."""
    return rows.filter(due_at__isnull=False).update(due_at=None, last_error=one_line(cause, 500))
