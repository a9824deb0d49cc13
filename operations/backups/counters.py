"""The counter from which a table's next id comes."""

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import AutoField, Model


def last_id(database: BaseDatabaseWrapper, model: type[Model]) -> int | None:
    """Return the highest id that the table has ever given, or None if it has given none or has no counter."""
    if not isinstance(model._meta.pk, AutoField):
        return None
    with database.cursor() as cursor:
        if database.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", _key_of(model))
        return cursor.fetchone()[0]


def set_last_id(database: BaseDatabaseWrapper, model: type[Model], value: int) -> None:
    """Make the table's next id follow this value."""
    with database.cursor() as cursor:
        if database.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [model._meta.db_table, value])
        else:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*_key_of(model), value])


def _key_of(model: type[Model]) -> list[str]:
    return [model._meta.db_table, str(model._meta.pk.column)]
