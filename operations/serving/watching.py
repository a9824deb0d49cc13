"""The threads that read ahead: so that a worker is ready for an outage, and no request waits for a policy."""

import logging
import threading
import time

from django.core.management.base import CommandError
from django.db import DEFAULT_DB_ALIAS, connections
from django.utils import timezone

from common.database import outages
from departments.models import Department
from incidents.resolving import standby
from operations.serving.routing import LISTING, connection_with
from operations.startup_checks import require_current_database, started_in_outage
from runcards.policies import keep_compiled

logger = logging.getLogger(__name__)


def start_watching() -> None:
    """Start a worker's read-ahead thread. If the server started in an outage, load the saved readings first."""
    outages.leave_trying_to_watcher()
    if started_in_outage():
        outages.note_failure(OSError("it was away when the server started."))
        standby.recall_readings()
    threading.Thread(target=_watch, daemon=True).start()


def start_compiling() -> None:
    """Start the thread that keeps policies compiled in the admin's process.

    A head count would otherwise compile the policy while it holds the department's lock.
    """
    threading.Thread(target=_compile_ahead, daemon=True).start()


def _compile_ahead() -> None:
    connections[DEFAULT_DB_ALIAS] = connection_with(LISTING)
    while True:
        try:
            keep_compiled(list(Department.objects.all()), timezone.now())
        except Exception as error:
            # The workers log it, since they do the same.
            logger.debug("Could not compile ahead: %s", error)
            connections.close_all()
        time.sleep(standby.SECONDS_BETWEEN_READINGS)


def _watch() -> None:
    connections[DEFAULT_DB_ALIAS] = connection_with(LISTING)
    while started_in_outage() and not _is_database_current():
        time.sleep(outages.SECONDS_BETWEEN_TRIES)
    standby.keep_ready()


def _is_database_current() -> bool:
    """Return whether the check that `serve` had to skip now passes. Until then the database counts as away."""
    try:
        require_current_database()
    except Exception as error:
        connections.close_all()
        if isinstance(error, CommandError) and not error.__cause__:
            logger.error("%s", error)
            time.sleep(standby.SECONDS_BETWEEN_READINGS)
        return False
    return True
