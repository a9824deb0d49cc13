"""Servers that a benchmark starts for itself, on loopback, and stops again."""

import os
import pwd
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import django
import psycopg

ROOT = Path(__file__).resolve().parent.parent
MANAGE = (sys.executable, str(ROOT / "manage.py"))
LOOPBACK = "127.0.0.1"


class NotInstalled(Exception):
    """A program or permission that the benchmark needs is missing from this machine."""


class Service:
    """A process with its children. Leaving the `with` block kills them all."""

    def __init__(self, command: Sequence[object], log: Path, port: int = 0, **options: Any) -> None:
        self.command = list(map(str, command))
        self.log = log
        self.port = port
        self._options = options

    def __enter__(self) -> "Service":
        self.start()
        return self

    def __exit__(self, *error: object) -> None:
        self.kill()

    def start(self) -> None:
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self.command, stdout=log, stderr=log, start_new_session=True, **self._options
            )
        wait_until(lambda: not self.port or is_listening(self.port) or self.process.poll() is not None)
        if self.process.poll() is not None:
            raise RuntimeError(f"{self.command[0]} stopped:\n{self.log.read_text()[-2000:]}")

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        wait_until(lambda: not self.port or not is_listening(self.port))

    def children(self) -> list[int]:
        table = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid="], text=True).splitlines()
        return [int(pid) for pid, parent in map(str.split, table) if int(parent) == self.process.pid]


class Postgres(Service):
    def url(self, name: str = "postgres") -> str:
        return f"postgres://postgres@{LOOPBACK}:{self.port}/{name}"

    def start(self) -> None:
        super().start()
        wait_until(self._answers)

    def kill(self) -> None:
        """Stop it with no checkpoint, as in a crash. The next start has to recover from its log."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def _answers(self) -> bool:
        with suppress(psycopg.OperationalError), psycopg.connect(self.url()):
            return True
        return False


@contextmanager
def own_postgres() -> Iterator[Postgres]:
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if not found:
        raise NotInstalled("PostgreSQL's server programs are not installed.")
    programs = Path(found).resolve().parent
    port = free_port()
    with TemporaryDirectory(prefix="runcards-postgres-") as folder:
        options: dict[str, Any] = {"cwd": folder}
        if os.geteuid() == 0:
            # PostgreSQL refuses to run as root.
            account = pwd.getpwnam("nobody")
            os.chown(folder, account.pw_uid, account.pw_gid)
            options |= {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []}
        setting_up = [programs / "initdb", "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-sync"]
        subprocess.run(setting_up, check=True, capture_output=True, **options)  # type: ignore[arg-type]
        command = [programs / "postgres", "-D", "data", "-h", LOOPBACK, "-p", port, "-k", folder]
        server = Postgres(command, Path(folder) / "log", port, **options)
        with server:
            yield server


def own_redis(folder: Path) -> Service:
    if not shutil.which("redis-server"):
        raise NotInstalled("redis-server is not installed.")
    port = free_port()
    return Service(
        ["redis-server", "--bind", LOOPBACK, "--port", port, "--save", ""], folder / "redis.log", port, cwd=folder
    )


def own_server(folder: Path, variables: Mapping[str, str], workers: int = 1) -> Service:
    port = free_port()
    command = [*MANAGE, "serve", "--port", port, "--workers", workers]
    return Service(command, folder / "serve.log", port, env=environment(folder, variables))


def environment(home: Path, variables: Mapping[str, str]) -> dict[str, str]:
    """Return a child's environment, without any setting of the shell's that could name a real server."""
    theirs = ("RUNCARDS_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "CELERY_", "DJANGO_", "PROMETHEUS_")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(theirs)}
    return {**kept, "RUNCARDS_HOME": str(home), **variables}


def start_django(home: Path) -> None:
    """Set Django up on SQLite and without Redis, whatever the shell names, so that no real data is touched."""
    own = environment(home, {"DJANGO_SETTINGS_MODULE": "config.settings"})
    os.environ.clear()
    os.environ.update(own)
    django.setup()


def free_port() -> int:
    """Return an unused port, below the range that the system hands out, since a server may be slow to claim it."""
    while is_listening(port := 20_000 + secrets.randbelow(12_000)):
        pass
    return port


def wait_until(condition: Callable[[], object], seconds: float = 120) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up after {seconds} seconds.")
        time.sleep(0.05)


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0
