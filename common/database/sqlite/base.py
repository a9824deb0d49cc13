"""SQLite with a write-ahead log, so that readers and the writer never wait for each other."""

import logging
import os
import sqlite3
import time
from contextlib import closing
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base

from common.database.wait_limits import WaitLimits

logger = logging.getLogger(__name__)

MAX_LOG_BYTES = 2_000_000
# SQLite's own waits grow to 100 ms, and would sleep through the gaps between another writer's transactions.
MILLISECONDS_PER_TRY = 1


class DatabaseWrapper(base.DatabaseWrapper):
    wait_limits = WaitLimits()

    def get_new_connection(self, conn_params: Any) -> sqlite3.Connection:
        connection = super().get_new_connection(conn_params | {"timeout": self.wait_limits.lock})
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA wal_autocheckpoint = 0")
        connection.execute(f"PRAGMA journal_size_limit = {MAX_LOG_BYTES}")
        return connection

    def _start_transaction_under_autocommit(self) -> None:
        """Begin a transaction, trying for the write lock every millisecond until the wait limit."""
        deadline = time.monotonic() + self.wait_limits.lock
        self.connection.execute(f"PRAGMA busy_timeout = {MILLISECONDS_PER_TRY}")
        try:
            while True:
                try:
                    return super()._start_transaction_under_autocommit()  # type: ignore[misc]
                except OperationalError as error:
                    if "locked" not in str(error) or time.monotonic() > deadline:
                        raise
        finally:
            self.connection.execute(f"PRAGMA busy_timeout = {round(1000 * self.wait_limits.lock)}")

    def commit(self) -> None:
        """Commit, then make a checkpoint if the write-ahead log has grown large."""
        super().commit()
        path = self.settings_dict["NAME"]
        try:
            if os.path.getsize(f"{path}-wal") > MAX_LOG_BYTES:
                self._checkpoint(path)
        except (OSError, sqlite3.OperationalError) as error:
            # The commit stands, and the next one tries again.
            logger.debug("No checkpoint: %s", error)

    def _checkpoint(self, path: str) -> None:
        """Copy the log into the database, while a second connection holds the write lock.

        Before SQLite 3.51.3 a checkpoint that overlaps a commit can corrupt the database (the "WAL-reset bug").
        Automatic checkpoints run without the write lock, which is why they are off.
        """
        with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as guard:
            guard.execute("BEGIN IMMEDIATE")
            self.connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()
