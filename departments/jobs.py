"""Long work that shows its progress: on Celery, or on a thread without it."""

import logging
import time
from collections.abc import Callable
from typing import Any, TypeVar

from django.db.models import Q
from django.utils import timezone

from departments.actors import Actor
from departments.background import after_commit
from departments.errors import Conflict, Refused
from departments.models.jobs import STALLED_AFTER, Job

logger = logging.getLogger(__name__)

# The step, how much of it is done, and out of how much.
Progress = Callable[[str, int, int], None]
Work = TypeVar("Work", bound=Job)


def unwatched(step: str, done: int, total: int) -> None:
    """Progress that nobody is shown."""


def throttled(show: Callable[[str, int], object]) -> Progress:
    """Calls `show` with the step and its percentage, about once a second."""
    shown_at = time.monotonic()

    def progress(step: str, done: int, total: int) -> None:
        nonlocal shown_at
        if time.monotonic() - shown_at >= 1:
            shown_at = time.monotonic()
            show(step, min(100 * done // max(total, 1), 99))

    return progress


def start_job(job: Job, task: Any, actor: Actor, *, at_once: bool = False, **values: Any) -> None:
    """Saves `values` with it. A job that is under way cannot be started again until it has stalled."""
    now = timezone.now()
    idle = Q(state__in=[Job.State.DONE, Job.State.FAILED]) | Q(heard_at__lt=now - STALLED_AFTER)
    fresh = {"state": Job.State.WAITING, "step": "", "percent": 0, "error": "", "started_at": now, "heard_at": now}
    if not type(job)._default_manager.filter(idle, pk=job.pk).update(by=actor.name, user=actor.user, **fresh, **values):
        raise Conflict("It is still being worked on. Wait for that to finish.")
    if at_once:
        task(job.pk)
    else:
        after_commit(task, job.pk)
    job.refresh_from_db()


def run_job(model: type[Work], pk: int, work: Callable[[Work, Progress], None]) -> None:
    """Safe to repeat: of two deliveries, one claims the job."""
    stored = model._default_manager.filter(pk=pk)
    if not stored.filter(state=Job.State.WAITING).update(state=Job.State.RUNNING, heard_at=timezone.now()):
        return
    error = ""
    try:
        work(stored.get(), throttled(lambda step, n: stored.update(step=step, percent=n, heard_at=timezone.now())))
    except Refused as refusal:
        error = refusal.message
    except Exception:
        logger.exception("The %s %s failed.", model._meta.verbose_name, pk)
        error = "Runcards failed while working on this. The cause is in the server's log."
    stored.update(state=Job.State.FAILED if error else Job.State.DONE, error=error, heard_at=timezone.now())
