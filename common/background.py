"""Work on a background thread, and Celery tasks started after a commit without ever waiting for the broker."""

import logging
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import connections, transaction

logger = logging.getLogger(__name__)

BROKER_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 2, "socket_timeout": 5}
# How long a computing thread keeps the others waiting. Python's own 5 ms is paid at each of their queries.
QUICK_SWITCH_SECONDS = 0.001

_pools: dict[str, ThreadPoolExecutor] = {}
# A forked worker inherits the pools without their threads, and would queue work that nothing runs.
os.register_at_fork(after_in_child=_pools.clear)


def after_commit(task: Any, *ids: int | str) -> None:
    """Start a Celery task once the transaction commits. It runs on a thread here if no broker takes it.

    The task must be safe to repeat, and its work must be on record, so that it can be found again if this fails.
    """
    if settings.RUNCARDS_TASKS_INLINE:
        transaction.on_commit(lambda: task(*ids), robust=True)
    else:
        transaction.on_commit(lambda: on_thread(task.name, _queue_or_run, task, ids), robust=True)


def on_thread(queue: str, work: Callable[..., object], *args: Any, threads: int = 1) -> Future[None]:
    """Run the work on a named queue's threads, and log it if it fails.

    Each queue has its own threads, so that a long import never holds up mail.
    """
    if settings.RUNCARDS_TASKS_INLINE:
        work(*args)
        done: Future[None] = Future()
        done.set_result(None)
        return done
    # A pool starts no thread until it is used.
    pool = _pools.setdefault(queue, ThreadPoolExecutor(threads, thread_name_prefix=queue))
    return pool.submit(_run_and_log, queue, work, args)


@contextmanager
def quick_thread_switching() -> Iterator[None]:
    """Switch threads more often inside the block, so that long work does not delay requests.

    Doing so all the time would cost a sixth of the server's throughput.
    """
    usual = sys.getswitchinterval()
    sys.setswitchinterval(QUICK_SWITCH_SECONDS)
    try:
        yield
    finally:
        sys.setswitchinterval(usual)


def finish_tasks() -> None:
    """Wait for all queued work, and stop its threads. Call it before forking.

    A child forked while a thread is inside SQLite finds the database locked for good.
    """
    while _pools:
        _pools.popitem()[1].shutdown()


def _run_and_log(queue: str, work: Callable[..., object], args: tuple[Any, ...]) -> None:
    try:
        work(*args)
    except Exception:
        logger.exception("The task %s failed.", queue)
    finally:
        connections.close_all()


def _queue_or_run(task: Any, ids: tuple[int | str, ...]) -> None:
    if not (settings.REDIS_URL and _queued(task, ids)):
        task(*ids)


def _queued(task: Any, ids: tuple[int | str, ...]) -> bool:
    """Hand the task to the broker, and return whether the broker took it."""
    try:
        with task.app.connection_for_write(settings.REDIS_URL, transport_options=BROKER_OPTIONS) as broker:
            task.apply_async(ids, connection=broker, retry=False)
    except Exception as error:
        logger.warning("The broker did not take %s (%s), so it runs here.", task.name, error)
        return False
    return True
