"""A real Redis, Celery worker, beat and server, each started by the test, on loopback and on the test's database."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress

import pytest
from django.core.mail import EmailMessage
from django.utils import timezone

from benchmarks.processes import free_port, is_listening, wait_until
from common.actors import SYSTEM
from departments.changes import changing
from departments.models import LastSweep, OutgoingMail
from operations.serving import server
from staffing.alerts import check_minimum
from staffing.models import Declaration
from tests.support.commands import database_url, environment
from tests.support.paths import ROOT
from tests.support.staffing.sweep import declaration, events, head_count, small_department

CELERY = (sys.executable, "-m", "celery", "-A", "config")


@pytest.fixture
def cedar(transactional_db, member, settings):
    settings.RUNCARDS_TASKS_INLINE = False
    department = small_department()
    member(department, "supervisor")
    return department


@pytest.fixture
def start(cedar, tmp_path):
    """start(*command, **variables) runs it until the test ends. Everything printed goes to tmp_path / "output"."""
    database, started = database_url(), []

    def run(*command, **more):
        env = environment(tmp_path, DATABASE_URL=database, EMAIL_URL="", **{"RUNCARDS_SWEEP_SECONDS": "1", **more})
        with (tmp_path / "output").open("a") as out:
            started.append(subprocess.Popen(command, cwd=ROOT, env=env, stdout=out, stderr=out, start_new_session=True))

    yield run
    for process in reversed(started):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
    # Shown when the test fails.
    print((tmp_path / "output").read_text() if started else "")


@pytest.fixture
def redis_url(start, tmp_path):
    if not (program := shutil.which("redis-server")):
        problem = "The Celery test needs redis-server on the PATH."
        return pytest.fail(problem) if os.environ.get("RUNCARDS_REQUIRE_REDIS") == "1" else pytest.skip(problem)
    port = free_port()
    start(program, "--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", tmp_path)
    wait_until(lambda: is_listening(port))
    return f"redis://127.0.0.1:{port}/0"


def fall_below_minimum(department):
    with changing(department, SYSTEM):
        head_count(department, 2, now := timezone.now())
        check_minimum(department, now=now)


def mail_is_sent():
    return OutgoingMail.objects.get().sent_at is not None


def all_are_closed():
    return not Declaration.objects.filter(closed_at=None).exists()


def test_a_worker_delivers_queued_mail_and_beat_has_it_close_a_declaration(
    cedar, start, redis_url, settings, mailoutbox, tmp_path
):
    settings.REDIS_URL = redis_url
    declaration(cedar, timezone.now())
    fall_below_minimum(cedar)
    start(*CELERY, "worker", "--concurrency=1", "--without-mingle", REDIS_URL=redis_url)
    # Before beat starts, so that it cannot be a sweep that sends it.
    wait_until(mail_is_sent)
    assert mailoutbox == []
    assert all_are_closed() is False
    assert "Subject: Cedar Fire is below minimum staffing" in (tmp_path / "output").read_text()

    start(*CELERY, "beat", REDIS_URL=redis_url)
    wait_until(LastSweep.objects.exists)
    assert all_are_closed() is True
    assert len(events("expired")) == 1
    assert LastSweep.objects.get().failures == []


def test_without_redis_the_server_sweeps_once_however_many_workers_it_has(cedar, start):
    declaration(cedar, timezone.now())
    port = str(free_port())
    start(sys.executable, "manage.py", "serve", "--workers", "3", "--port", port, RUNCARDS_SWEEP_SECONDS="3600")
    wait_until(LastSweep.objects.exists)
    assert all_are_closed()
    # Each worker that took its own turn would write this row again.
    first = LastSweep.objects.get().ran_at
    time.sleep(1)
    assert LastSweep.objects.get().ran_at == first
    assert first == Declaration.objects.get().closed_at


def test_the_server_lets_mail_under_way_finish_before_it_forks(cedar, monkeypatch):
    at_fork = []

    def fork(*args, **kwargs):
        at_fork.append((mail_is_sent(), [each for each in threading.enumerate() if "deliver_mail" in each.name]))

    monkeypatch.setattr(EmailMessage, "send", lambda message: time.sleep(0.5))
    monkeypatch.setattr(server.Granian, "serve", fork)
    fall_below_minimum(cedar)
    server.serve(host="127.0.0.1", port=free_port(), workers=1)
    assert at_fork == [(True, [])]


@pytest.mark.parametrize("hanging", [False, True], ids=["dead", "hanging"])
def test_an_action_neither_waits_for_the_broker_nor_is_undone_by_it(cedar, settings, mailoutbox, caplog, hanging):
    with socket.socket() as broker:
        broker.bind(("127.0.0.1", 0))
        if hanging:
            broker.listen()
        settings.REDIS_URL = f"redis://127.0.0.1:{broker.getsockname()[1]}/0"
        fall_below_minimum(cedar)
        if hanging:
            assert "The broker did not take" not in caplog.text
        assert len(events("below_minimum")) == 1
        wait_until(mail_is_sent)
    assert "The broker did not take" in caplog.text
    assert len(mailoutbox) == 1
