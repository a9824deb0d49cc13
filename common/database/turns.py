"""Long writes, split into short transactions (turns) so that dispatch can write between them.

SQLite has one writer at a time, for all departments.
"""

import gc
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, TypeVar

from django.db import connection, transaction
from django.db.models import QuerySet

Item = TypeVar("Item")

SECONDS_PER_TURN = 0.008
# Long enough for a waiting writer to notice.
SECONDS_BETWEEN_TURNS = 0.004


@contextmanager
def one_turn() -> Iterator[None]:
    """Open a transaction with garbage collection off.

    With a large policy in memory, one collection would hold the write lock for a good part of a second.
    """
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        with transaction.atomic():
            yield
    finally:
        if was_collecting:
            gc.enable()


def in_turns(write: Callable[[Item], object], items: Iterable[Item]) -> None:
    """Call `write` for each item, in transactions of a few milliseconds. One call is never split between two.

    Inside a transaction it only makes the calls.
    """
    remaining = iter(items)
    if connection.in_atomic_block:
        for item in remaining:
            write(item)
    for first in remaining:
        with one_turn():
            ends_at = time.monotonic() + SECONDS_PER_TURN
            for item in chain([first], remaining):
                write(item)
                if time.monotonic() > ends_at:
                    break
        if _has_one_writer():
            time.sleep(SECONDS_BETWEEN_TURNS)


def insert_in_turns(rows: Iterable[Any]) -> None:
    """Insert rows of one model, with no history. `rows` is read a thousand at a time, outside the transactions."""
    stream = iter(rows)
    while chunk := list(islice(stream, 1000)):
        in_turns(type(chunk[0])._base_manager.bulk_create, small_batches(chunk))


def small_batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    """Yield lists that are each about a turn's work to insert."""
    stream = iter(items)
    size = 25 if _has_one_writer() and not connection.in_atomic_block else 500
    while batch := list(islice(stream, size)):
        yield batch


def delete_in_turns(rows: QuerySet[Any]) -> None:
    """Delete the rows in short transactions."""
    ids = list(rows.order_by().values_list("pk", flat=True))
    in_turns(lambda batch: rows.model._base_manager.filter(pk__in=batch).delete(), small_batches(ids))


def _has_one_writer() -> bool:
    return connection.vendor == "sqlite"
