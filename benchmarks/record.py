"""Opening an incident takes no longer when a million decisions are stored. On PostgreSQL."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from time import perf_counter
from typing import Any

from django.db import connection, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.utils import timezone

from benchmarks.databases import connection_to, on_postgres, using
from benchmarks.harness import Result, in_turns
from common.actors import SYSTEM
from departments.models import Department
from incidents.dispatch.opening import close_incident, open_incident
from incidents.dispatch.steps import RequestDetails
from incidents.models import Commitment, Decision, Incident, IncidentEvent
from runcards.engine.calls import Call
from runcards.loading import load_example, read_example

STORED = 1_000_000
_numbers = count()


def run() -> Iterator[Result]:
    with on_postgres() as server:
        department = load_example(read_example("rogers"), actor=SYSTEM)
        with connection.cursor() as cursor:
            cursor.execute("CREATE DATABASE busy TEMPLATE postgres")
        empty = connections["default"]
        busy = connection_to(server.url("busy"))
        _open_and_close(busy, department, 1)
        with using(busy):
            _multiply()
        rounds = (partial(_open_and_close, database, department, 20) for database in (empty, busy))
        yield in_turns(*rounds, name="Opening an incident, 0 to 1,000,000 decisions", rounds=12, at_most=1.3)
        busy.close()


def _open_and_close(database: BaseDatabaseWrapper, department: Department, times: int) -> list[float]:
    """Open and close some incidents, and return the seconds that each opening took, with its commit."""
    taken = []
    with using(database):
        for _ in range(times):
            arguments: dict[str, Any] = {
                "department": department,
                "cad_id": f"B{next(_numbers)}",
                "ask": RequestDetails(),
                "actor": SYSTEM,
            }
            now = timezone.now()
            start = perf_counter()
            open_incident(
                call=Call(call_type="Building Fire", address="3333 S Pinnacle Hills Pkwy", at=now), now=now, **arguments
            )
            taken.append(perf_counter() - start)
            close_incident(now=timezone.now(), **arguments)
    return taken


def _multiply() -> None:
    """Store a million copies of one real incident, each with its decision, first event and one unit's commitment."""
    copy = "n + 100"
    changed = {"id": copy, "incident_id": copy, "decision_id": copy, "cad_id": "'OLD-' || n"}
    with connection.cursor() as cursor:
        # The copies are whole by construction, and checking their keys would take most of the time.
        cursor.execute("SET session_replication_role = replica")
        for model in (Incident, Decision, IncidentEvent, Commitment):
            table = model._meta.db_table
            columns = [str(field.column) for field in model._meta.fields]
            names = ", ".join(f'"{name}"' for name in columns)
            values = ", ".join(changed.get(name, f'"{name}"') for name in columns)
            first = f"(SELECT * FROM {table} ORDER BY id LIMIT 1) AS original"
            cursor.execute(
                f"INSERT INTO {table} ({names}) SELECT {values} FROM {first}, generate_series(1, {STORED}) AS n"
            )
            cursor.execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), {STORED + 100})")
        for statement in ("RESET session_replication_role", "VACUUM ANALYZE", "CHECKPOINT"):
            cursor.execute(statement)
        cursor.execute(f"SELECT pg_database_size('busy') / {STORED}")
        print(
            f"  Stored for each, with its incident, an event, a commitment and indexes: {cursor.fetchone()[0]:,} bytes"
        )
