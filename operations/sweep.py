"""The timed work: one sweep, which is safe to repeat, to miss, and to run twice at once."""

import logging
from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import NamedTuple

from departments.accounts.notices import retry_private_mail
from departments.mail.messages import retry_unsent
from departments.models import Department, LastSweep
from importing.files import forget_old_files
from incidents.dispatch.silence import flag_silent_units
from incidents.fill_ins import watch_coverage
from incidents.history.store import forget_abandoned_exports
from incidents.reports.stranded import relieve_stranded_crews
from incidents.webhooks.scheduled import announce_what_took_effect
from incidents.webhooks.sending import OUTBOX as WEBHOOKS
from runcards.lifecycle import advance_reviews
from runcards.rows.saving import undo_abandoned_saves
from staffing.sweep import check_minimum_staffing, close_expired_records, record_shift_changes

logger = logging.getLogger(__name__)

# Run in order for each department. The words follow "The sweep could not …".
STEPS: list[tuple[str, Callable[[Department, datetime], None]]] = [
    ("flag silent units", flag_silent_units),
    ("close expired records", close_expired_records),
    ("record the shift change", record_shift_changes),
    ("relieve stranded crews", relieve_stranded_crews),
    ("check minimum staffing", check_minimum_staffing),
    ("check coverage", watch_coverage),
    ("bring reviews up to date with shared units", advance_reviews),
    ("announce what took effect", announce_what_took_effect),
    ("undo a save that was cut short", undo_abandoned_saves),
]


class Failure(NamedTuple):
    """A step of the sweep that raised. One that is not about a single department has none."""

    department: Department | None
    step: str

    def __str__(self) -> str:
        where = f" for {self.department}" if self.department else ""
        return f"The sweep could not {self.step}{where}."


def sweep(now: datetime) -> list[Failure]:
    """Run every step, and return those that failed. A failure is logged, and the other steps still run."""
    failures = []

    def attempt(work: Callable[[datetime], object], failure: Failure) -> None:
        try:
            work(now)
        except Exception:
            logger.exception("%s", failure)
            failures.append(failure)

    for department in Department.objects.all():
        for name, step in STEPS:
            attempt(partial(step, department), Failure(department, name))
    attempt(retry_unsent, Failure(None, "retry unsent mail"))
    attempt(retry_private_mail, Failure(None, "retry password links"))
    attempt(WEBHOOKS.retry, Failure(None, "retry webhooks"))
    attempt(forget_abandoned_exports, Failure(None, "remove half-imported history"))
    attempt(forget_old_files, Failure(None, "remove old uploads"))

    failed = [(department.pk if department else None, step) for department, step in failures]
    LastSweep.objects.update_or_create(pk=1, defaults={"ran_at": now, "failures": failed})
    return failures
