"""Taking a backup of one moment, while the server keeps running."""

import json
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model
from django.utils import timezone

from common.errors import Refused
from common.home import stored_secret_keys
from common.seals import seal
from operations.backups import archive
from operations.backups.counters import last_id

COPY = "backup"


def write_backup(path: Path) -> archive.Manifest:
    """Write a backup and return its manifest. The file appears only once it is whole, readable by its owner alone."""
    with TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        temporary = Path(folder) / "draft"
        temporary.touch(mode=0o600)
        with _consistent_view(Path(folder)) as database, ZipFile(temporary, "w", ZIP_DEFLATED) as file:
            manifest = _manifest(database)
            for name, model in archive.models_after(manifest.migrations).items():
                manifest.tables[name] = _write_table(file, database, model)
            file.writestr(archive.MANIFEST, json.dumps(asdict(manifest), indent=1))
        with temporary.open("rb") as written:
            os.fsync(written.fileno())
        temporary.rename(path)
    return manifest


@contextmanager
def _consistent_view(folder: Path) -> Iterator[BaseDatabaseWrapper]:
    """Yield a connection that sees the database as it was at one moment."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield connection
        return
    # A long read would hold up SQLite's writers, so the rows are read from a copy, which is quick to make.
    with closing(connection.copy(COPY)) as copy:
        copy.settings_dict["NAME"] = folder / "copy.sqlite3"
        connections[COPY] = copy
        connection.ensure_connection()
        copy.ensure_connection()
        connection.connection.backup(copy.connection)
        yield copy


def _manifest(database: BaseDatabaseWrapper) -> archive.Manifest:
    if not (applied := sorted(MigrationRecorder(database).applied_migrations())):
        raise Refused(f"The database is empty. Check RUNCARDS_HOME (now {settings.RUNCARDS_HOME}) and DATABASE_URL.")
    if unknown := archive.unknown_migrations(applied):
        raise Refused(f"The database is from a newer Runcards: it has the migration {unknown[0]}.")
    return archive.Manifest(
        made_at=timezone.now().isoformat(timespec="seconds"),
        migrations=applied,
        seal=seal(archive.SEALED_WORD),
        secret_keys=stored_secret_keys(settings.RUNCARDS_HOME),
    )


def _write_table(file: ZipFile, database: BaseDatabaseWrapper, model: type[Model]) -> archive.Table:
    columns = [field.attname for field in model._meta.local_fields]
    rows = model._base_manager.using(database.alias).order_by("pk").values_list(*columns)
    table = archive.Table(columns=columns, rows=0, last_id=last_id(database, model))
    if model._meta.app_label == "sessions":
        # A copy of a session would sign its holder in.
        rows = rows.none()
    with file.open(archive.member(model._meta.db_table), "w", force_zip64=True) as lines:
        for row in rows.iterator(archive.ROWS_AT_ONCE):
            lines.write(archive.line_of(row))
            table.rows += 1
    return table
