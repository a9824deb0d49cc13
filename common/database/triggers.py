"""Database triggers, for the invariants that no route may get round: not `update()`, not raw SQL.

A model lists its own in a `triggers()` classmethod. They live outside migrations because SQLite drops a table's
triggers whenever a migration rebuilds it, so they are lifted before migrations run and put back after.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

from django.apps import apps
from django.db import connections, transaction
from django.db.backends.signals import connection_created
from django.db.migrations.executor import MigrationExecutor
from django.dispatch import receiver

PREFIX = "rc_"

SQLITE_TRIGGERS = "SELECT name FROM sqlite_master WHERE type = 'trigger'"
POSTGRESQL_FUNCTIONS = "SELECT proname FROM pg_proc WHERE pronamespace = current_schema()::regnamespace"
# A function that also refuses TRUNCATE needs both of its triggers.
POSTGRESQL_TRIGGERS = f"""{POSTGRESQL_FUNCTIONS}
    AND (SELECT count(*) FROM pg_trigger WHERE tgfoid = pg_proc.oid AND tgenabled IN ('O', 'A'))
        = CASE WHEN strpos(prosrc, 'TRUNCATE') > 0 THEN 2 ELSE 1 END"""

Event = Literal["INSERT", "UPDATE", "DELETE"]
# The versions of the row that a trigger on each event can read.
ROWS_BY_EVENT: dict[Event, tuple[str, ...]] = {"INSERT": ("NEW",), "UPDATE": ("OLD", "NEW"), "DELETE": ("OLD",)}


@dataclass(frozen=True, kw_only=True)
class Trigger:
    """A row trigger. When the SQL condition `when` holds, it either fails with the message `refuse` or runs `run`."""

    name: str
    event: Event
    when: str = "1 = 1"
    refuse: str = ""
    run: str = ""


def changed(*columns: str) -> str:
    """Return the SQL condition that an update changes any of these columns."""
    return "(" + " OR ".join(f'OLD."{column}" IS DISTINCT FROM NEW."{column}"' for column in columns) + ")"


def append_only(message: str) -> list[Trigger]:
    """Return triggers that refuse every update and delete with this message."""
    return [Trigger(name="kept", event="UPDATE", refuse=message), Trigger(name="kept", event="DELETE", refuse=message)]


def install_triggers(using: str) -> None:
    """Replace the database's triggers with those that the models now list."""
    connection = connections[using]
    create = _postgresql_statements if connection.vendor == "postgresql" else _sqlite_statements
    with transaction.atomic(using), connection.cursor() as cursor:
        drop_triggers(using)
        for model in apps.get_models():
            table = model._meta.db_table
            for trigger in getattr(model, "triggers", list)():
                for statement in create(f"{PREFIX}{trigger.name}_{trigger.event[:3].lower()}_{table}", table, trigger):
                    cursor.execute(statement)


def drop_triggers(using: str) -> None:
    """Drop all of Runcards' triggers from the database."""
    connection = connections[using]
    if connection.vendor == "postgresql":
        # By function, since one outlives a trigger that was dropped by hand.
        drop, names = 'DROP FUNCTION "{}" CASCADE', _names(using, POSTGRESQL_FUNCTIONS)
    else:
        drop, names = 'DROP TRIGGER "{}"', installed_triggers(using)
    with connection.cursor() as cursor:
        for name in names:
            cursor.execute(drop.format(name))


def installed_triggers(using: str) -> list[str]:
    """Return the names of Runcards' triggers that exist and are enabled."""
    return _names(using, POSTGRESQL_TRIGGERS if connections[using].vendor == "postgresql" else SQLITE_TRIGGERS)


def _names(using: str, query: str) -> list[str]:
    with connections[using].cursor() as cursor:
        cursor.execute(query)
        return [name for (name,) in cursor.fetchall() if name.startswith(PREFIX)]


@contextmanager
def triggers_lifted(using: str = "default") -> Iterator[None]:
    """Drop the triggers for the length of the block, to empty or restore a whole database."""
    drop_triggers(using)
    try:
        yield
    finally:
        install_triggers(using)


def migrations_pending(using: str) -> bool:
    executor = MigrationExecutor(connections[using])
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def before_migrations(*, using: str, plan: Any = (), **kwargs: Any) -> None:
    """Drop the triggers if any migration is about to run. Receives `pre_migrate`."""
    if plan:
        drop_triggers(using)


def after_migrations(*, using: str, **kwargs: Any) -> None:
    """Install the triggers once the database is fully migrated. Receives `post_migrate`."""
    if not migrations_pending(using):
        install_triggers(using)


@receiver(connection_created)
def guard_replaced_rows(*, connection: Any, **kwargs: Any) -> None:
    """Make SQLite's INSERT OR REPLACE run the delete triggers of the row that it removes."""
    if connection.vendor == "sqlite":
        connection.connection.execute("PRAGMA recursive_triggers = ON")


def _sqlite_statements(name: str, table: str, trigger: Trigger) -> list[str]:
    action = trigger.run or f"SELECT RAISE(ABORT, {_sql_string(trigger.refuse)})"
    # SQLite has one writer at a time, so it needs no row locks.
    when = trigger.when.replace("IS DISTINCT FROM", "IS NOT").replace(" FOR SHARE", "")
    return [f'CREATE TRIGGER "{name}" AFTER {trigger.event} ON "{table}" WHEN {when} BEGIN {action}; END']


def _postgresql_statements(name: str, table: str, trigger: Trigger) -> list[str]:
    action = trigger.run or f"RAISE integrity_constraint_violation USING MESSAGE = {_sql_string(trigger.refuse)}"
    body = f"IF {trigger.when} THEN {action}; END IF;"
    # TRUNCATE runs no row triggers, so a table that guards any of its rows refuses it outright.
    guards_rows = bool(trigger.refuse) and trigger.event == "DELETE"
    if guards_rows:
        body = f"IF TG_OP = 'TRUNCATE' THEN {action}; END IF; {body}"
    statements = [
        f'CREATE FUNCTION "{name}"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {body} RETURN NULL; END $$',
        f'CREATE TRIGGER "{name}" AFTER {trigger.event} ON "{table}" FOR EACH ROW EXECUTE FUNCTION "{name}"()',
    ]
    if guards_rows:
        statements.append(f'CREATE TRIGGER "all_{name}" BEFORE TRUNCATE ON "{table}" EXECUTE FUNCTION "{name}"()')
    return statements


def _sql_string(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
