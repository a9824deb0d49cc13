"""Runcards' own database backends, on real connections."""

import os
import sqlite3
from contextlib import closing

import pytest
from django.db import OperationalError, connection, transaction

from common.database import outages
from common.database.sqlite.base import MAX_LOG_BYTES
from common.database.wait_limits import WaitLimits
from departments.models import Upload, UploadedFile
from operations.serving.routing import connection_with

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has no server.")
def test_a_silent_server_is_an_outage_and_a_slow_query_is_not():
    with closing(connection_with(WaitLimits(silence=0.7))) as database:
        with pytest.raises(OperationalError) as slow:
            database.cursor().execute("SELECT pg_sleep(30)")
        assert outages.is_busy(slow.value)
        # With nothing to cancel it, the query is as silent as a frozen server's.
        database.cursor().execute("SET statement_timeout = 0")
        with pytest.raises(OperationalError, match=r"no reply in 0\.7 seconds") as silent:
            database.cursor().execute("SELECT pg_sleep(1.5)")
        assert (outages.is_outage(silent.value), outages.is_busy(silent.value)) == (True, False)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="It is about SQLite's log.")
def test_the_log_is_copied_only_while_no_other_connection_can_write(department):
    path, could_write = connection.settings_dict["NAME"], []

    def watch(statement):
        if "wal_checkpoint" in statement:
            with closing(sqlite3.connect(path, timeout=0)) as other:
                try:
                    could_write.append(bool(other.execute("BEGIN IMMEDIATE")))
                except sqlite3.OperationalError:
                    could_write.append(False)

    connection.connection.set_trace_callback(watch)
    for _ in range(20):
        with transaction.atomic():
            UploadedFile.objects.create(
                upload=Upload.objects.create(department=department, size=1), packed=bytes(500_000)
            )
    connection.connection.set_trace_callback(None)
    assert set(could_write) == {False}
    assert connection.connection.execute("PRAGMA wal_autocheckpoint").fetchone() == (0,)
    assert os.path.getsize(f"{path}-wal") < 1.5 * MAX_LOG_BYTES
