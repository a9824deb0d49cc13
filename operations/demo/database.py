"""The demo's first step: migrating the database."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS

from common.database.triggers import migrations_pending
from operations.demo.state import Demo


def migrate(demo: Demo) -> None:
    if migrations_pending(DEFAULT_DB_ALIAS):
        demo.say("Preparing the database…")
    # Run even with nothing pending, since it also puts back missing triggers.
    with _uninterrupted():
        call_command("migrate", verbosity=0, interactive=False)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and other stop signals until the block ends.

    Django records a migration after committing it. Stopped between the two, it could never migrate again.
    """
    held: list[int] = []
    handlers = {
        number: signal.signal(number, lambda caught, frame: held.append(caught))
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
    for caught in held:
        signal.raise_signal(caught)
