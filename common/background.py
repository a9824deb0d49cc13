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

BROKER_PATIENCE = {"max_retries": 0, "socket_connect_timeout": 2, "socket_timeout": 5}
# How long a computing thread keeps the others waiting. Python's own 5 ms is paid at each of their queries.
QUICK_SWITCH_SECONDS = 0.001

_pools: dict[str, ThreadPoolExecutor] = {}
# A forked worker inherits the pools without their threads, and would queue work that nothing runs.
os.register_at_fork(after_in_child=_pools.clear)


def after_commit(task: Any, *ids: int | str) -> None:
    """The task must be safe to repeat, and its work must be on record, so that it can be found again if this fails."""
    if settings.RUNCARDS_TASKS_INLINE:
        transaction.on_commit(lambda: task(*ids), robust=True)
    else:
        transaction.on_commit(lambda: on_thread(task.name, _start, task, ids), robust=True)


def on_thread(queue: str, work: Callable[..., object], *args: Any, threads: int = 1) -> Future[None]:
    """Queue the work. Each queue has its own threads, so that a long import never holds up mail."""
    if settings.RUNCARDS_TASKS_INLINE:
        work(*args)
        (done := Future[None]()).set_result(None)
        return done
    # A pool starts no thread until it is used.
    pool = _pools.setdefault(queue, ThreadPoolExecutor(threads, thread_name_prefix=queue))
    return pool.submit(_run, queue, work, args)


@contextmanager
def giving_way() -> Iterator[None]:
    """For long work beside requests. Switching threads this often all the time would cost a sixth of the answers."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(QUICK_SWITCH_SECONDS)
    try:
        yield
    finally:
        sys.setswitchinterval(usual)


def finish_tasks() -> None:
    """Call it before forking. A child forked while a thread is inside SQLite finds the database locked for good."""
    while _pools:
        _pools.popitem()[1].shutdown()


def _run(queue: str, work: Callable[..., object], args: tuple[Any, ...]) -> None:
    try:
        work(*args)
    except Exception:
        logger.exception("The task %s failed.", queue)
    finally:
        connections.close_all()


def _start(task: Any, ids: tuple[int | str, ...]) -> None:
    if not (settings.REDIS_URL and _queued(task, ids)):
        task(*ids)


def _queued(task: Any, ids: tuple[int | str, ...]) -> bool:
    try:
        with task.app.connection_for_write(settings.REDIS_URL, transport_options=BROKER_PATIENCE) as broker:
            task.apply_async(ids, connection=broker, retry=False)
    except Exception as error:
        logger.warning("The broker did not take %s (%s), so it runs here.", task.name, error)
        return False
    return True
