"""Pointing Django at a PostgreSQL server of the benchmark's own."""

from collections.abc import Iterator
from contextlib import contextmanager

import environ
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.utils import ConnectionHandler

from benchmarks.processes import Postgres, own_postgres


def database_url() -> str:
    """Return the URL of the database in use, to give to a server process."""
    if connection.vendor == "sqlite":
        return f"sqlite:///{connection.settings_dict['NAME']}"
    return "postgres://{USER}@{HOST}:{PORT}/{NAME}".format(**connection.settings_dict)


def connection_to(url: str) -> BaseDatabaseWrapper:
    return ConnectionHandler({DEFAULT_DB_ALIAS: environ.Env.db_url_config(url)})[DEFAULT_DB_ALIAS]


@contextmanager
def using(database: BaseDatabaseWrapper) -> Iterator[None]:
    """Make this connection Django's default for the block."""
    before = connections[DEFAULT_DB_ALIAS]
    connections[DEFAULT_DB_ALIAS] = database
    try:
        yield
    finally:
        connections[DEFAULT_DB_ALIAS] = before


@contextmanager
def on_postgres() -> Iterator[Postgres]:
    """Start a PostgreSQL server, migrate it, and make it Django's default database for the block."""
    with own_postgres() as server:
        database = connection_to(server.url())
        with using(database):
            call_command("migrate", verbosity=0)
            yield server
            database.close()
