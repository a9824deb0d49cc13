"""Restoring a backup into an empty database, then bringing it up to this release."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model
from pydantic import TypeAdapter

from common.database.triggers import drop_triggers
from common.errors import Refused
from common.home import keep_secret_keys
from common.seals import Seal, check_seal
from departments.mail.sending_hold import hold_sending
from departments.models.mail import SendingHold
from operations.backups import archive
from operations.backups.counters import set_last_id

# A database with no row in these holds nobody's work.
SIGNS_OF_USE = ("departments_department", "auth_user")
DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, ValidationError, NotImplementedError)


def restore_backup(path: Path) -> archive.Manifest:
    """Restore a backup with mail and webhooks held, migrate it, and return its manifest.

    If the rows cannot be restored, the database is still empty, and it can be tried again.
    """
    with _refusing_damage(path), ZipFile(path) as file:
        manifest = _read_manifest(file)
        _require_empty_database()
        _create_tables(manifest.migrations)
        with transaction.atomic():
            _fill_tables(file, manifest)
            # With the rows, so that they are never there unheld. An older backup gets the table only by migrating.
            if SendingHold._meta.db_table in manifest.tables:
                _hold_sending(manifest)
            # Before the commit, so that the records are never there without the keys that check them.
            keep_secret_keys(settings.RUNCARDS_HOME, manifest.secret_keys)
    ContentType.objects.clear_cache()
    call_command("migrate", verbosity=0, interactive=False)
    _hold_sending(manifest)
    return manifest


def can_check_seals(manifest: archive.Manifest) -> bool:
    """Return whether this server or the backup holds the secret key that sealed the backup's records."""
    secrets = [settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS, *manifest.secret_keys]
    return check_seal(archive.SEALED_WORD, manifest.seal, secrets) is Seal.INTACT


def _hold_sending(manifest: archive.Manifest) -> None:
    hold_sending(f"This is a copy, restored from a backup made at {manifest.made_at[:16].replace('T', ' ')} UTC.")


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (*DAMAGE, DataError, IntegrityError) as error:
        cause = str(error).strip().partition("\n")[0].rstrip(".")[:200]
        raise Refused(f"{path} is damaged, or is not a Runcards backup: {cause}. Nothing was restored.") from error


def _read_manifest(file: ZipFile) -> archive.Manifest:
    data = json.loads(file.read(archive.MANIFEST))
    if data["format"] > archive.FORMAT:
        raise Refused(f"This backup has format {data['format']}, which needs a newer Runcards.")
    manifest = TypeAdapter(archive.Manifest).validate_python(data)
    if unknown := archive.unknown_migrations(manifest.migrations):
        raise Refused(f"This backup needs a newer Runcards: it has the migration {unknown[0]}.")
    return manifest


def _require_empty_database() -> None:
    with connection.cursor() as cursor:
        for table in set(SIGNS_OF_USE) & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                raise Refused(
                    "This database has departments or accounts, and a restore never overwrites. "
                    "Point DATABASE_URL at a new database, or RUNCARDS_HOME at a new folder."
                )


def _create_tables(migrations: list[archive.Migration]) -> None:
    """Bring the empty database to exactly these migrations, dropping its tables first if it is past them."""
    recorder = MigrationRecorder(connection)
    drop_triggers(connection.alias)
    applied = recorder.applied_migrations().keys()
    if applied - set(migrations):
        if unknown := archive.unknown_migrations(applied):
            raise Refused(f"This database is from a newer Runcards: it has the migration {unknown[0]}.")
        with connection.schema_editor() as editor:
            for table in archive.models_after(applied):
                editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})
            recorder.flush()
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    wanted = set(migrations) - executor.loader.applied_migrations.keys()
    in_order = dict.fromkeys(step for leaf in graph.leaf_nodes() for step in graph.forwards_plan(leaf))
    executor.migrate(migrations, [(graph.nodes[step], False) for step in in_order if step in wanted])


def _fill_tables(file: ZipFile, manifest: archive.Manifest) -> None:
    """Insert the rows with plain SQL, so that no default, signal or `auto_now` changes one.

    Foreign keys are checked at the commit.
    """
    models = archive.models_after(manifest.migrations)
    quoted = connection.ops.quote_name
    with connection.cursor() as cursor:
        for name, model in models.items():
            table = manifest.tables[name]
            count = 0
            cursor.execute(f"DELETE FROM {quoted(name)}")
            fields = _fields(model, table.columns)
            columns = ", ".join(quoted(field.column) for field in fields)
            marks = ", ".join(["%s"] * len(fields))
            with file.open(archive.member(name)) as lines:
                while rows := [_prepared(fields, line) for line in islice(lines, archive.ROWS_AT_ONCE)]:
                    cursor.executemany(f"INSERT INTO {quoted(name)} ({columns}) VALUES ({marks})", rows)
                    count += len(rows)
            if count != table.rows:
                raise ValueError(f"{name} has {count} rows, not {table.rows}")
            if table.last_id:
                set_last_id(connection, model, table.last_id)


def _fields(model: type[Model], columns: list[str]) -> list[Any]:
    by_column = {field.attname: field for field in model._meta.local_fields}
    return [by_column[column] for column in columns]


def _prepared(fields: list[Any], line: bytes) -> list[Any]:
    database = connections[connection.alias]
    values = zip(fields, json.loads(line), strict=True)
    return [field.get_db_prep_save(field.to_python(value), database) for field, value in values]
