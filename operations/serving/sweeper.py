"""The sweep inside `serve`, for an installation without Redis.

It runs in a worker, never in the main process: that one forks, and a fork copies a thread's locks and database
connection without the thread. Every worker waits for one file lock, so one sweeps, and another does if it dies.
"""

import fcntl
import logging
import time
from pathlib import Path

from django.conf import settings
from django.db import connections
from django.utils import timezone

from common.links import linking_to
from operations.sweep import sweep

logger = logging.getLogger(__name__)


def keep_sweeping(lock_file: Path, origin: str) -> None:
    """Wait for the file lock, then sweep for ever, so give it a daemon thread. Links in mail lead to `origin`."""
    with lock_file.open("a") as lock, linking_to(origin):
        fcntl.flock(lock, fcntl.LOCK_EX)
        while True:
            try:
                sweep(timezone.now())
            except Exception:
                logger.exception("The sweep could not run.")
            finally:
                connections.close_all()
            time.sleep(settings.RUNCARDS_SWEEP_SECONDS)
