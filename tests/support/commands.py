"""Running management commands, in this process or in one of their own."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from io import StringIO
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

from django.core.management import call_command
from django.db import connection

from benchmarks.processes import is_listening, wait_until
from tests.support.paths import ROOT


def run(*args):
    """Run a command in this process, and return what it prints."""
    out = StringIO()
    call_command(*map(str, args), stdout=out)
    return out.getvalue()


def environment(home, **more):
    """Return the variables for a subprocess that has its own home and none of the developer's settings."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("RUNCARDS_", "DATABASE_URL"))}
    return kept | {"RUNCARDS_HOME": str(home), "DJANGO_SETTINGS_MODULE": "tests.quick_settings"} | more


def command(home, *args, status=0, **variables):
    """Run `runcards …` in a process of its own. Return its output, or its error output if `status` is not 0."""
    line = [sys.executable, ROOT / "manage.py", *args]
    done = subprocess.run(line, env=environment(home, **variables), capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr, done.stdout + done.stderr
    return done.stderr if status else done.stdout


def refusal(home, *args, **variables):
    """Run a command that must fail without a traceback, and return its error output."""
    return command(home, *args, status=1, **variables)


fetch = build_opener(ProxyHandler({})).open


@contextmanager
def running(home, port, *args, **variables):
    """Run a server command on a loopback port for the length of the block, and yield its process."""
    with (home / "output").open("w") as output:
        server = subprocess.Popen(
            [sys.executable, ROOT / "manage.py", *args, "--port", str(port)],
            env=environment(home, **variables),
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    try:
        wait_until(lambda: is_listening(port) or server.poll() is not None)
        assert server.poll() is None, (home / "output").read_text()
        yield server
    finally:
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGKILL)
        server.wait()


def database_url():
    """Return the URL of this test run's database, for a subprocess."""
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return f"sqlite:///{name}"
    return urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()
