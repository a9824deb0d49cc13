"""Running a function in a process of its own, under limits on time and memory."""

import logging
import os
import pickle
import resource
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryFile
from typing import Any, TypeVar

import django
from django.conf import settings
from django.db import Error, connection, connections

from common.errors import Refused

logger = logging.getLogger(__name__)

Result = TypeVar("Result")

SECONDS_BETWEEN_BEATS = 20
# The child's exit status.
OUT_OF_MEMORY = 3
# Each thread that numpy starts would take its own large share of the limit on memory.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


class Stopped(Refused):
    """The process reached a limit, or died."""


def run_in_process(function: Callable[..., Result], *args: Any, beat: Callable[[], object] = lambda: None) -> Result:
    """Run `function(*args)` in a child process, and return its result or raise its refusal.

    The arguments and the result must pickle. `beat` is called now and then as a heartbeat. Raises Stopped if the
    child reaches a limit or dies. If this process dies, so does the child.
    """
    if settings.RUNCARDS_TASKS_INLINE:
        return function(*args)
    seconds, megabytes = settings.RUNCARDS_JOB_SECONDS, settings.RUNCARDS_JOB_MEGABYTES
    # It imports from where this process does, and nothing from the working folder.
    variables = os.environ | ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    with TemporaryFile() as reply:
        command = [sys.executable, "-P", "-m", __name__, str(seconds), str(megabytes), str(reply.fileno())]
        with subprocess.Popen(command, stdin=subprocess.PIPE, env=variables, pass_fds=[reply.fileno()]) as process:
            assert process.stdin
            with suppress(BrokenPipeError):
                pickle.dump(connection.settings_dict, process.stdin)
                pickle.dump((function, args), process.stdin)
                process.stdin.flush()
            status = _wait(process, beat)
        if status:
            raise _error_for_status(status, seconds, megabytes)
        reply.seek(0)
        result, refusal = pickle.load(reply)
    if refusal:
        raise Refused(refusal)
    return result


def _wait(process: subprocess.Popen[bytes], beat: Callable[[], object]) -> int:
    """Return the child's exit status, calling `beat` while waiting for it."""
    while True:
        with suppress(subprocess.TimeoutExpired):
            return process.wait(SECONDS_BETWEEN_BEATS)
        try:
            beat()
        except Error as error:
            logger.warning("Could not record that a job is running: %s", error)


def _error_for_status(status: int, seconds: int, megabytes: int) -> Stopped:
    advice = "Try a smaller piece, or ask whoever runs the server to raise"
    if status == -signal.SIGALRM:
        return Stopped(f"This was stopped after {seconds:,} seconds. {advice} RUNCARDS_JOB_SECONDS.")
    if status == OUT_OF_MEMORY:
        return Stopped(f"This needed more than {megabytes:,} MB of memory. {advice} RUNCARDS_JOB_MEGABYTES.")
    logger.error("A job's process ended with status %s.", status)
    return Stopped("The work stopped before it was finished. The cause is in the server's log.")


def _main(seconds: int, megabytes: int, reply: int) -> None:
    """Be the child: read the pickled call from standard input, run it, and write the result to the file `reply`."""
    # Left to its default action, the alarm ends the process even in the middle of a library's own code.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(seconds)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    settings.DATABASES["default"] = pickle.load(sys.stdin.buffer)
    django.setup()
    function, args = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    # macOS has no such limit.
    with suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes * 2**20,) * 2)
    with open(reply, "wb") as file:
        try:
            pickle.dump((function(*args), ""), file)
        except Refused as refusal:
            pickle.dump((None, refusal.message), file)
        except MemoryError:
            os._exit(OUT_OF_MEMORY)
    connections.close_all()


def _stop_with_parent() -> None:
    """Exit when standard input closes, which it does when the parent dies."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    _main(*map(int, sys.argv[1:]))
