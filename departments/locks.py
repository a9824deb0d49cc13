"""The lock on a department's drafts and history. Dispatch never takes it, so it may be held for minutes."""

import fcntl
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from django.db import connection, transaction

from common.database.wait_limits import WaitLimits
from common.errors import Busy
from departments.models import Department

# The first half of PostgreSQL's advisory key. The department's id is the second.
DRAFTS = 0x52435244

_held: ContextVar[frozenset[int]] = ContextVar("held", default=frozenset())


def holds_drafts_lock(department: Department) -> bool:
    """Return whether the caller is inside `drafts_lock` for this department."""
    return department.pk in _held.get()


@contextmanager
def drafts_lock(department: Department, seconds: float | None = None) -> Iterator[None]:
    """Hold the department's drafts lock, or raise Busy after waiting `seconds` for it.

    Take it before the department's own lock (`changes.changing`). It can be nested, and is freed if the process dies.
    The wait defaults to the connection's limit for locks.

    On PostgreSQL the block is one transaction. On SQLite it is not, since that would keep every other writer out.
    """
    if holds_drafts_lock(department):
        yield
        return
    if seconds is None:
        seconds = getattr(connection, "wait_limits", WaitLimits()).lock
    lock = _advisory_lock if connection.vendor == "postgresql" else _file_lock
    with lock(department.pk) as try_to_take:
        deadline = time.monotonic() + seconds
        while not try_to_take():
            if time.monotonic() >= deadline:
                raise Busy(f"An import or another change is being saved for {department}. Try again when it is done.")
            time.sleep(0.02)
        token = _held.set(_held.get() | {department.pk})
        try:
            yield
        finally:
            _held.reset(token)


@contextmanager
def _advisory_lock(department_id: int) -> Iterator[Callable[[], bool]]:
    def try_to_take() -> bool:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_try_advisory_xact_lock(%s, %s)", [DRAFTS, department_id])
            return cursor.fetchone()[0]

    with transaction.atomic():
        yield try_to_take


@contextmanager
def _file_lock(department_id: int) -> Iterator[Callable[[], bool]]:
    def try_to_take() -> bool:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True

    with Path(f"{connection.settings_dict['NAME']}-drafts-{department_id}.lock").open("a") as file:
        yield try_to_take
