"""A database that refuses every query, and a process that starts afresh."""

from contextlib import contextmanager

from django.db import OperationalError, connection

from common.database import outages
from runcards.policies import frozen_policy


@contextmanager
def outage():
    def refuse(*query):
        raise OperationalError("unable to open database file")

    with connection.execute_wrapper(refuse):
        yield
    outages.note_return()


def restart(monkeypatch):
    """Forget all that the process holds in memory."""
    frozen_policy.cache_clear()
    for memory in (
        "incidents.resolving.standby._last",
        "departments.keys.checking._known",
        "departments.changes._kept",
    ):
        monkeypatch.setattr(memory, {})
