"""The real commands, in processes of their own, on loopback."""

import json
import os
import shlex
import signal
from urllib.request import Request

import pytest

from benchmarks.processes import free_port, is_listening, wait_until
from tests.support.commands import fetch, running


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
        wait_until(lambda: not is_listening(port))
