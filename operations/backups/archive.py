"""The file: a zip of `manifest.json` and, for each table, a line of JSON for each row."""

import json
from base64 import b64encode
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date, time
from typing import Any

from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

FORMAT = 1
MANIFEST = "manifest.json"
# Sealed into the manifest, so that a restore can tell whether it holds the key that sealed the records.
SEALED_WORD = "backup"
ROWS_AT_ONCE = 500

Migration = tuple[str, str]


@dataclass(kw_only=True)
class Table:
    """What the manifest records of one table."""

    columns: list[str]
    rows: int
    # The highest id ever given. History still names deleted rows, so theirs must not be given again.
    last_id: int | None


@dataclass(kw_only=True)
class Manifest:
    """A backup's table of contents, with the migrations and secret keys that its rows need."""

    format: int = FORMAT
    made_at: str
    migrations: list[Migration]
    seal: str
    secret_keys: list[str]
    tables: dict[str, Table] = field(default_factory=dict)

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def member(table: str) -> str:
    """Return the path of a table's rows within the zip."""
    return f"tables/{table}.jsonl"


def models_after(migrations: Collection[Migration]) -> dict[str, type[Model]]:
    """Return the models by table, as these migrations left them. Today's models would not fit an older backup."""
    state = MigrationLoader(None).project_state(sorted(migrations))
    models = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}


def unknown_migrations(migrations: Iterable[Migration]) -> list[str]:
    """Return the names of those migrations that this release does not have."""
    known = MigrationLoader(None).graph.nodes
    return [".".join(migration) for migration in migrations if migration not in known]


def line_of(row: Iterable[Any]) -> bytes:
    """Return a row as one line of JSON."""
    return json.dumps(list(row), default=_as_text, separators=(",", ":")).encode() + b"\n"


def _as_text(value: Any) -> str:
    """Return text that the field's `to_python` reads back. Django's own encoder would cut times to milliseconds."""
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if isinstance(value, date | time) else str(value)
