"""A real server, while the admin, a lock or the database is in the way. `make faults` times the same things."""

import json
import os
import signal
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import requests
from django.db import connection

from benchmarks.faults.browser import Browser
from benchmarks.processes import free_port, wait_until
from common.actors import SYSTEM
from departments.changes import changing
from tests.support.commands import refusal, running
from tests.support.incidents.cad import sent
from tests.support.incidents.server import Server

pytestmark = pytest.mark.django_db(transaction=True)
CALL = {"call_type": "Car Fire"}


def children(pid):
    table = map(str.split, subprocess.check_output(["ps", "-A", "-o", "pid=,ppid="], text=True).splitlines())
    return [int(child) for child, parent in table if int(parent) == pid]


def test_cad_is_answered_whatever_the_admin_or_a_lock_does(example, tmp_path):
    rogers, county = example("rogers"), example("county")
    server = Server(tmp_path, rogers, county)
    with server.running as process, ThreadPoolExecutor(80) as pool:
        browser = Browser(rogers, server.port)
        book = browser.get(f"/admin/revisions/{rogers.revisions.get().pk}/export/book.pdf")
        assert (book.content[:4], book.headers["Content-Type"]) == (b"%PDF", "application/pdf")

        [admin] = [worker for child in children(process.pid) for worker in children(child)]
        os.kill(admin, signal.SIGSTOP)
        pages = [pool.submit(requests.get, f"{browser.origin}/admin/login/", timeout=60) for _ in range(70)]
        # Two workers hold 64 between them, so some are turned away at once.
        wait_until(lambda: any(page.done() for page in pages))
        assert server.post("rogers", "incidents/", CALL | {"cad_id": "1"})[0] == 201
        os.kill(admin, signal.SIGCONT)
        replies = {(page.result().status_code, page.result().headers.get("Retry-After")) for page in pages}
        assert replies == {(200, None), (503, "2")}

        with changing(rogers, SYSTEM):
            writes = [pool.submit(server.post, "rogers", "incidents/", CALL | {"cad_id": f"{n}"}) for n in range(2, 14)]
            for slug, call in (("rogers", CALL), ("county", {"call_type": "Street Alarm"})):
                status, answer = server.post(slug, "resolve/", call)
                assert status == 200
                assert "degraded" not in answer
            refused = {(status, json.loads(body)["error"]["code"]) for status, body in (w.result() for w in writes)}
        assert refused == {(503, "busy")}
        assert server.post("rogers", "incidents/", CALL | {"cad_id": "2"})[0] == 201


@pytest.mark.skipif(connection.vendor != "sqlite", reason="It moves the database's file.")
def test_a_server_that_starts_in_an_outage_answers_from_its_last_reading(rogers, tmp_path):
    (disk := tmp_path / "disk").mkdir()
    server, url = Server(tmp_path, rogers), f"sqlite:///{disk}/runcards.sqlite3"
    with closing(sqlite3.connect(disk / "runcards.sqlite3")) as copy:
        connection.connection.backup(copy)

    with running(tmp_path, server.port, "serve", DATABASE_URL=url):
        busy = sent(server.post("rogers", "incidents/", CALL | {"cad_id": "1"})[1])
        fresh = server.post("rogers", "resolve/", CALL)[1]
        wait_until(lambda: any(b"dispatched" in path.read_bytes() for path in tmp_path.glob("standby/*/*/*.json")))
    disk.rename(tmp_path / "unplugged")

    assert "Cannot use the database" in refusal(tmp_path, "serve", DATABASE_URL=url.replace("runcards.", "other."))
    server.port = free_port()
    with running(tmp_path, server.port, "serve", DATABASE_URL=url):
        status, answer = server.post("rogers", "resolve/", CALL)
        assert status == 200
        assert answer["units"] == fresh["units"]
        assert answer["revision"] == fresh["revision"]
        assert "database_away" in answer["warning_codes"]
        assert not busy & sent(answer)
        assert server.post("rogers", "incidents/", CALL | {"cad_id": "2"})[0] == 503
        (tmp_path / "unplugged").rename(disk)
        wait_until(lambda: "degraded" not in server.post("rogers", "resolve/", CALL)[1])
        assert server.post("rogers", "incidents/", CALL | {"cad_id": "2"})[0] == 201
