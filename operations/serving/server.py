"""The production server: Granian's worker processes for CAD, and one more process that they relay the admin to."""

import gc
import multiprocessing
import os
import shutil
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from ipaddress import ip_address
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.conf import settings
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connections
from granian import Granian
from granian.constants import HTTPModes, Interfaces
from granian.log import LogLevels

from common.background import QUICK_SWITCH_SECONDS, finish_tasks
from incidents import metrics
from operations.serving.memory import limit_spare_memory
from operations.serving.relay import restore_client

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8000

# Granian's backpressure counts connections, idle ones too.
CONNECTIONS = 256
# So that no request waits for a thread. They are started as needed, and `serving.routing` limits how many work at once.
THREADS = CONNECTIONS
# Each keeps a database connection.
ADMIN_THREADS = 6
SECONDS_TO_FINISH_REQUESTS = 10


def url_of(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(*, host: str, port: int, workers: int) -> None:
    """Run the server. Return once the workers have stopped, after Ctrl-C, SIGTERM or the terminal closing."""
    # Loaded before the workers fork, so that a fault shows once and the first call does not wait for imports.
    get_internal_wsgi_application()
    import_module(settings.ROOT_URLCONF)
    finish_tasks()
    # What is loaded by now stays for good, so no collection need walk it again, or copy its pages in a worker.
    gc.freeze()
    connections.close_all()

    # Each worker counts in a file of its own here, and whichever is asked adds them up.
    counts = settings.RUNCARDS_HOME / f"metrics-{port}"
    shutil.rmtree(counts, ignore_errors=True)
    counts.mkdir()
    os.environ[metrics.FOLDER] = str(counts)
    with _admin_process() as admin_socket:
        start_worker = partial(_start_worker, host, port, admin_socket)
        _run_granian(start_worker, address=host, port=port, workers=workers, blocking_threads=THREADS)


def _run_granian(start_worker: Any, **options: Any) -> None:
    server = Granian(
        "config.wsgi:application",
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        blocking_threads_idle_timeout=600,
        backpressure=CONNECTIONS,
        respawn_failed_workers=True,
        workers_kill_timeout=SECONDS_TO_FINISH_REQUESTS,
        log_level=LogLevels.error,
        **options,
    )
    # Granian takes a hang-up as "reload", which would leave it running unseen. Under nohup it stays ignored.
    ignored = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    server.on_startup(
        lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN if ignored else server.signal_handler_interrupt)
    )
    server.serve(target_loader=start_worker, wrap_loader=False)


@contextmanager
def _admin_process() -> Iterator[Path]:
    """Yield the socket of a second server. A page may compute for a minute there, and no call waits for it."""
    # Not under RUNCARDS_HOME, since a socket's path must be short.
    with TemporaryDirectory(prefix="runcards-") as folder:
        path = Path(folder) / "admin"
        process = multiprocessing.Process(target=_serve_admin, args=(path,))
        process.start()
        try:
            yield path
        finally:
            process.terminate()
            process.join()


def _serve_admin(path: Path) -> None:
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    _run_granian(_start_admin_worker, uds=path, workers=1, blocking_threads=ADMIN_THREADS)


def _start_admin_worker() -> Any:
    """Start compiling policies ahead, and return the admin process's WSGI application."""
    django = _start_django()
    # A page that is computing must not slow one that holds a department's lock.
    sys.setswitchinterval(QUICK_SWITCH_SECONDS)
    routing = import_module("operations.serving.routing")
    import_module("operations.serving.watching").start_compiling()

    def application(environ: dict[str, Any], start_response: Any) -> Any:
        restore_client(environ)
        connections["default"].wait_limits = routing.BROWSING  # type: ignore[attr-defined]
        return django(environ, start_response)

    return application


def _start_worker(host: str, port: int, admin_socket: Path) -> Any:
    """Start a CAD worker's background threads, and return its WSGI application."""
    django = _start_django()
    # Imported only now: a worker that is spawned and not forked has just set Django up.
    import_module("operations.serving.watching").start_watching()
    if not settings.REDIS_URL:
        keep_sweeping = import_module("operations.serving.sweeper").keep_sweeping
        lock_file = settings.RUNCARDS_HOME / f"sweep-{port}.lock"
        origin = url_of(LOOPBACK if ip_address(host).is_unspecified else host, port)
        threading.Thread(target=keep_sweeping, args=(lock_file, origin), daemon=True).start()
    return import_module("operations.serving.routing").Router(django, admin_socket)


def _start_django() -> Any:
    limit_spare_memory()
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    return import_module("config.wsgi").application


def _stop_with_parent() -> None:
    """Stop this process when its parent dies. A server that is killed cannot tell its workers to free the port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
