"""The production server: Granian's worker processes, each running Django with WhiteNoise."""

import gc
import multiprocessing
import os
import shutil
import signal
import threading
from functools import partial
from importlib import import_module
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connections
from granian import Granian
from granian.constants import HTTPModes, Interfaces
from granian.log import LogLevels

from departments.background import finish_tasks
from incidents import metrics

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8000

# Enough that a slow admin page does not hold up a call. Each thread keeps one database connection.
THREADS = 4
# Granian's backpressure counts connections, idle ones too. Set near THREADS, a few open browser tabs would block CAD.
CONNECTIONS = 256
SECONDS_TO_FINISH_REQUESTS = 10


def url_of(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(*, host: str, port: int, workers: int) -> None:
    """Returns once the workers have stopped, after Ctrl-C, SIGTERM or the terminal closing."""
    # Loaded before the workers fork, so that a fault shows once and the first call does not wait for imports.
    get_internal_wsgi_application()
    import_module(settings.ROOT_URLCONF)
    finish_tasks()
    # What is loaded by now stays for good, so no collection need walk it again, or copy its pages in a worker.
    gc.freeze()
    connections.close_all()

    server = Granian(
        "config.wsgi:application",
        address=host,
        port=port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        workers=workers,
        blocking_threads=THREADS,
        blocking_threads_idle_timeout=600,
        backpressure=CONNECTIONS,
        respawn_failed_workers=True,
        workers_kill_timeout=SECONDS_TO_FINISH_REQUESTS,
        log_level=LogLevels.error,
    )
    # Granian takes a hang-up as "reload", which would leave it running unseen. Under nohup it stays ignored.
    ignored = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    server.on_startup(
        lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN if ignored else server.signal_handler_interrupt)
    )
    # Each worker counts in a file of its own here, and whichever is asked adds them up.
    counts = settings.RUNCARDS_HOME / f"metrics-{port}"
    shutil.rmtree(counts, ignore_errors=True)
    counts.mkdir()
    os.environ[metrics.FOLDER] = str(counts)
    server.serve(target_loader=partial(_start_worker, host, port), wrap_loader=False)


def _start_worker(host: str, port: int) -> Any:
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    application = import_module("config.wsgi").application
    # Imported only now: a worker that is spawned and not forked has just set Django up.
    threading.Thread(target=import_module("incidents.standby").keep_ready, daemon=True).start()
    if not settings.REDIS_URL:
        keep_sweeping = import_module("config.sweeper").keep_sweeping
        lock_file = settings.RUNCARDS_HOME / f"sweep-{port}.lock"
        origin = url_of(LOOPBACK if ip_address(host).is_unspecified else host, port)
        threading.Thread(target=keep_sweeping, args=(lock_file, origin), daemon=True).start()
    return application


def _stop_with_parent() -> None:
    """A server that is killed outright cannot tell its workers, who would keep the port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
