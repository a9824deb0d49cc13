"""Jobs: long work that records its progress, started on a thread and usually run in a process of its own."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from django.db import Error, transaction
from django.db.models import Q
from django.utils import timezone

from common.actors import Actor
from common.background import on_thread
from common.database import outages
from common.errors import Conflict, Refused
from common.processes import run_in_process
from common.text import first_line
from departments.models.jobs import STALLED_AFTER, Job

logger = logging.getLogger(__name__)

# A callback that takes the step's name, how much of it is done, and out of how much.
ReportProgress = Callable[[str, int, int], None]
Work = TypeVar("Work", bound=Job)

SECONDS_WAITED = 10
LONG_JOBS_AT_ONCE = 2


def ignore_progress(step: str, done: int, total: int) -> None:
    """Ignore progress. This is the `ReportProgress` for work that nobody is watching."""


def throttled(show: Callable[[str, int], object]) -> ReportProgress:
    """Return a `ReportProgress` that calls `show` with the step and its percentage, at most once a second."""
    shown_at = time.monotonic()

    def progress(step: str, done: int, total: int) -> None:
        nonlocal shown_at
        if time.monotonic() - shown_at >= 1:
            shown_at = time.monotonic()
            show(step, min(100 * done // max(total, 1), 99))

    return progress


def claim_job(job: Job, actor: Actor, **values: Any) -> None:
    """Mark the job as waiting, and save `values` with it. Raises Conflict if it is under way and has not stalled."""
    now = timezone.now()
    idle = Q(state__in=[Job.State.DONE, Job.State.FAILED]) | Q(heard_at__lt=now - STALLED_AFTER)
    fresh = {"state": Job.State.WAITING, "step": "", "percent": 0, "error": "", "started_at": now, "heard_at": now}
    if not type(job)._default_manager.filter(idle, pk=job.pk).update(by=actor.name, user=actor.user, **fresh, **values):
        raise Conflict("It is still being worked on. Wait for that to finish.")


def start_job(job: Job, task: Any, actor: Actor, *, at_once: bool = False, **values: Any) -> None:
    """Claim the job and start its task. With `at_once`, wait a few seconds for it to finish.

    No job goes to Celery, where it could keep the sweep and webhooks waiting.
    """
    claim_job(job, actor, **values)
    if at_once:
        with suppress(TimeoutError):
            on_thread("short jobs", task, job.pk, threads=2).result(SECONDS_WAITED)
    else:
        transaction.on_commit(lambda: on_thread("long jobs", task, job.pk, threads=LONG_JOBS_AT_ONCE), robust=True)
    job.refresh_from_db()


def run_job(model: type[Work], pk: int, work: Callable[[Work, ReportProgress], None], *, apart: bool = False) -> None:
    """Do the work and record how it ended. It is safe to repeat: of two deliveries, one claims the job.

    With `apart` the work is done in a process of its own, and `work` must pickle.
    """
    stored = model._default_manager.filter(pk=pk)
    if not stored.filter(state=Job.State.WAITING).update(state=Job.State.RUNNING, heard_at=timezone.now()):
        return
    error = ""
    try:
        if apart:
            run_in_process(_work_on, model, pk, work, beat=lambda: stored.update(heard_at=timezone.now()))
        else:
            _work_on(model, pk, work)
    except Refused as refusal:
        error = refusal.message
    except Exception:
        logger.exception("The %s %s failed.", model._meta.verbose_name, pk)
        error = "Runcards failed while working on this. The cause is in the server's log."
    stored.update(state=Job.State.FAILED if error else Job.State.DONE, error=error, heard_at=timezone.now())


def _work_on(model: type[Work], pk: int, work: Callable[[Work, ReportProgress], None]) -> None:
    """Do the work, saving its progress. A database outage becomes a refusal that says to start again."""
    stored = model._default_manager.filter(pk=pk)
    progress = throttled(lambda step, percent: stored.update(step=step, percent=percent, heard_at=timezone.now()))
    try:
        work(stored.get(), progress)
    except Error as error:
        if not outages.is_outage(error):
            raise
        cause = first_line(error)
        raise Refused(f"The database failed before this was finished ({cause}). Start it again.") from error
