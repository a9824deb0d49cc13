"""What must hold before a command starts work. Each refusal names the fix."""

import errno
import os
import socket

from django.apps import apps
from django.conf import settings
from django.core.management.base import CommandError
from django.db import DEFAULT_DB_ALIAS, Error, connection

from common.database.triggers import installed_triggers, migrations_pending

# Set for the workers, which may be spawned and not forked.
STARTED_IN_OUTAGE = "RUNCARDS_STARTED_IN_OUTAGE"


def started_in_outage() -> bool:
    """Return whether `serve` started while the database was away."""
    return STARTED_IN_OUTAGE in os.environ


def require_database() -> None:
    """Raise CommandError unless the database can be read."""
    try:
        connection.introspection.table_names()
    except Error as error:
        cause = str(error).strip().partition("\n")[0].rstrip(".")
        if connection.vendor == "sqlite":
            fix = f"Check the file {connection.settings_dict['NAME']}, or point RUNCARDS_HOME at another folder."
        else:
            fix = "Check DATABASE_URL and that PostgreSQL is running, or unset it to use SQLite."
        raise CommandError(f"Cannot use the database: {cause}. {fix}") from error


def require_current_database() -> None:
    """Raise CommandError unless the database can be read, is migrated, and has all its triggers."""
    require_database()
    if migrations_pending(DEFAULT_DB_ALIAS):
        raise CommandError(
            "The database has migrations to apply. Run `runcards migrate`, or check RUNCARDS_HOME "
            f"(now {settings.RUNCARDS_HOME}) and DATABASE_URL."
        )
    declared = sum(len(getattr(model, "triggers", list)()) for model in apps.get_models())
    if len(installed_triggers(DEFAULT_DB_ALIAS)) < declared:
        raise CommandError(
            "Some of the database's triggers are missing, so signed revisions are unprotected and answers could go "
            "stale. Run `runcards migrate` to put them back."
        )


def require_free_port(host: str, port: int) -> None:
    """Raise CommandError unless this address can be listened on.

    Granian shares ports between processes, so by itself it would split the calls with a server already there.
    """
    try:
        # It never listens, or whatever waits for the server could take this for it.
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except OSError as error:
        another = "Choose another with --port, or `make demo PORT=…`."
        explanations = {
            errno.EADDRINUSE: f"Port {port} is already in use. {another}",
            errno.EACCES: f"This account may not listen on port {port}. {another}",
            errno.EADDRNOTAVAIL: f"{host} is not an address of this machine. Choose another with --host.",
        }
        raise CommandError(explanations.get(error.errno or 0, f"Cannot listen on {host}: {error.strerror}.")) from error
