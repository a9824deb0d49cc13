"""Changing a draft, all or nothing, without keeping dispatch waiting.

On PostgreSQL that is one transaction under the drafts lock. SQLite has a single writer, so there the rows are written
in turns under an `UnfinishedSave`. Nobody else reads the draft until that is gone, and a save that fails or dies is
undone.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime

from django.db import Error, connection, transaction

from common.actors import Actor, acting
from common.background import on_thread
from common.database.turns import one_turn
from common.errors import Busy, Missing, Refused
from common.processes import run_in_process
from departments.locks import drafts_lock, holds_drafts_lock
from departments.models import Department
from runcards.models import Revision, UnfinishedSave
from runcards.rows.undoing import begin_save, undo

logger = logging.getLogger(__name__)


@contextmanager
def holding_drafts(department: Department) -> Iterator[None]:
    """Hold the department's drafts lock, having first undone any save that was cut short."""
    is_nested = holds_drafts_lock(department)
    with drafts_lock(department):
        if not is_nested:
            for abandoned in UnfinishedSave.objects.filter(revision__department=department):
                logger.warning("%s of %s was cut short, and is being undone.", abandoned, department.slug)
                undo(abandoned)
        yield


@contextmanager
def editing(draft: Revision, actor: Actor, reason: str = "") -> Iterator[None]:
    """Make one audited, all-or-nothing change to a draft's rows. The draft is read again, or created if it is new.

    Write each row in a transaction with its history: `write_document`, `in_turns` and `one_turn` all do. Write anything
    but rows in `last_step`.
    """
    is_new = draft.pk is None
    all_or_nothing = _in_a_transaction if connection.vendor == "postgresql" else _undone_on_failure
    with holding_drafts(draft.department), acting(actor, reason):
        if not is_new:
            draft.refresh_from_db()
        try:
            with all_or_nothing(draft):
                yield
        except Refused:
            if not is_new:
                draft.refresh_from_db()
            raise


@contextmanager
def last_step(draft: Revision) -> Iterator[None]:
    """Run the short transaction that ends an `editing`. What it writes is saved if and only if the rows are."""
    if connection.vendor == "postgresql":
        # Check the rows' foreign keys now. At the commit, this step may be holding the department's lock.
        connection.check_constraints()
    with one_turn():
        yield
        UnfinishedSave.objects.filter(revision=draft).delete()


def is_being_saved(revision: Revision) -> bool:
    """Return whether another thread or process has written only part of a change to this draft."""
    if not revision.is_draft or holds_drafts_lock(revision.department):
        return False
    return UnfinishedSave.objects.filter(revision=revision).exists()


def wait_for_save(revision: Revision) -> None:
    """Wait a moment for any save of this draft to end. Raises Busy if it goes on."""
    if is_being_saved(revision):
        with holding_drafts(revision.department):
            if not Revision.objects.filter(pk=revision.pk).exists():
                raise Missing(f"{revision} was never finished, and has been removed. Start it again.")


def undo_abandoned_saves(department: Department, now: datetime) -> None:
    """Start undoing the department's unfinished saves, unless someone holds the drafts lock. The sweep calls it.

    The work is done in another process, since it can be long and the sweep may share a process with dispatch.
    """
    with suppress(Busy):
        if UnfinishedSave.objects.filter(revision__department=department).exists():
            # This raises Busy if the save is still running.
            with drafts_lock(department, seconds=0):
                pass
            on_thread("undoing", run_in_process, _undo_by_locking, department)


def _undo_by_locking(department: Department) -> None:
    """Undo abandoned saves, which taking the lock does. If the lock is busy, its holder has done so."""
    with suppress(Busy), holding_drafts(department):
        pass


@contextmanager
def _in_a_transaction(draft: Revision) -> Iterator[None]:
    with transaction.atomic():
        if draft.pk is None:
            draft.save()
        yield


@contextmanager
def _undone_on_failure(draft: Revision) -> Iterator[None]:
    """Mark the draft with an `UnfinishedSave` while the block runs, and undo its rows if the block fails."""
    with one_turn():
        if is_new := draft.pk is None:
            draft.save()
        save = begin_save(draft, is_new=is_new)
    unfinished = UnfinishedSave.objects.filter(pk=save.pk)
    try:
        yield
        if unfinished.exists():
            unfinished.delete()
    except BaseException:
        # With the database full or away, the next to take the lock undoes it.
        with suppress(Error):
            if unfinished.exists():
                undo(save)
        raise
