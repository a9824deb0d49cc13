"""The real commands, in processes of their own, on loopback."""

import json
import os
import shlex
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.config.support import ROOT, environment, free_port

fetch = build_opener(ProxyHandler({})).open


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def running(home, port, *args):
    with (home / "output").open("w") as output:
        server = subprocess.Popen(
            [sys.executable, ROOT / "manage.py", *args, "--port", str(port)],
            env=environment(home),
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    try:
        wait_until(lambda: listening(port) or server.poll() is not None)
        assert server.poll() is None, (home / "output").read_text()
        yield server
    finally:
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGKILL)
        server.wait()


def send(curl_line):
    _, _, url, *rest = shlex.split(curl_line)
    options = list(zip(rest[::2], rest[1::2], strict=True))
    headers = dict(value.split(": ") for flag, value in options if flag == "-H")
    with fetch(Request(url, dict(options)["-d"].encode(), headers), timeout=60) as response:
        return json.load(response)


def test_the_demo_answers_its_own_curl_line_and_no_worker_outlives_the_server(tmp_path):
    port = free_port()
    with running(tmp_path, port, "demo") as server:
        (curl_line,) = (line for line in (tmp_path / "output").read_text().splitlines() if "curl " in line)
        answer = send(curl_line)
        # Rogers' Class A, with the second ladder that a high-rise adds.
        card = {row["resource"]: row["count"] for row in answer["requirements"]}
        assert card == {"E": 3, "L": 2, "MED": 1, "R": 1, "BC": 1}
        assert (len(answer["units"]), answer["shortfalls"], answer["warnings"]) == (8, [], [])
        with fetch(f"http://127.0.0.1:{port}/static/admin/css/base.css", timeout=60) as response:
            assert response.headers.get_content_type() == "text/css"

        os.killpg(server.pid, signal.SIGINT)
        assert server.wait(60) == 0
        with pytest.raises(ProcessLookupError):
            os.killpg(server.pid, 0)
    assert "Traceback" not in (tmp_path / "output").read_text()

    with running(tmp_path, port, "serve", "--workers", "2") as server:
        assert send(curl_line)["units"] == answer["units"]
        server.kill()
        wait_until(lambda: not listening(port))
