"""Crashes: each server is killed in turn, under load."""

import json
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from time import monotonic, sleep

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection
from django.utils import timezone

from benchmarks.databases import on_postgres
from benchmarks.faults import checks
from benchmarks.faults.browser import PASSWORD
from benchmarks.faults.checks import SECONDS_TO_RECOVER
from benchmarks.faults.traffic import CALL_TYPES, traffic_for
from benchmarks.processes import LOOPBACK, ROOT, Service, environment, own_redis, own_server, wait_until
from common.actors import SYSTEM, Actor
from departments.changes import changing
from departments.models import Department, LastSweep, Membership
from incidents.models import Webhook
from runcards import lifecycle
from runcards.loading import load_example, read_example
from runcards.models import AssignmentClass, Submission

# In seconds.
PAUSE = 6
OUTAGE = 10
# The admin's, which starts first, and two workers.
WEB_PROCESSES = 3


def drill(home: Path) -> list[checks.Check]:
    with ExitStack() as stack:
        postgres = stack.enter_context(on_postgres())
        redis = stack.enter_context(own_redis(home))
        department = load_example(read_example("rogers"), actor=SYSTEM)
        submission, approver = _second_revision(department)
        heard = stack.enter_context(_webhook(department))
        variables = {
            "DATABASE_URL": postgres.url(),
            "REDIS_URL": f"redis://{LOOPBACK}:{redis.port}/0",
            "RUNCARDS_SWEEP_SECONDS": "2",
            "RUNCARDS_WEBHOOK_NETWORKS": LOOPBACK,
        }
        settings.REDIS_URL = variables["REDIS_URL"]
        server = stack.enter_context(own_server(home, variables, workers=2))
        celery = stack.enter_context(_celery(home, variables, "worker", "--concurrency=2"))
        beat = stack.enter_context(_celery(home, variables, "beat"))
        wait_until(LastSweep.objects.exists)
        traffic = traffic_for(department, server.port)

        with traffic.running():
            _next("Killing a web worker")
            os.kill(server.children()[-1], signal.SIGKILL)
            _next("Killing the Celery worker")
            celery.kill()
            _next("Starting it again, as systemd would")
            celery.start()
            _next("Stopping Redis")
            redis.kill()
            _next("Signing revision 2")
            lifecycle.sign(submission=submission, password=PASSWORD, actor=approver, now=timezone.now())
            signed_at = monotonic()
            _next("Starting Redis, empty")
            redis.start()
            _next("Crashing PostgreSQL")
            workers = set(server.children())
            connection.close()
            postgres.kill()
            away_from = monotonic()
            sleep(OUTAGE)
            away_until = monotonic()
            print("Starting PostgreSQL", flush=True)
            postgres.start()
            back_at = monotonic()
            back = timezone.now()
            signs_of_life: dict[str, Callable[[], object]] = {
                "writes": lambda: any(
                    reply.status == 201 and reply.sent_at > back_at for reply in traffic.replies[-50:]
                ),
                "fresh answers": lambda: not any("degraded" in (reply.data or ()) for reply in traffic.replies[-50:]),
                "the sweep": LastSweep.objects.filter(ran_at__gt=back).exists,
                "the revision's webhook": lambda: 2 in heard,
            }
            recovery = _recovery(signs_of_life, back_at)
            sleep(PAUSE)

        stopped = [str(service.log.stem) for service in (server, celery, beat) if service.process.poll() is not None]
        recovery.faults.extend(f"{name} stopped." for name in stopped)
        if len(workers) != WEB_PROCESSES or workers != set(server.children()):
            recovery.faults.append("The same web processes did not last through the outage.")
        return [
            checks.nothing_lost(traffic),
            checks.no_unit_twice(traffic),
            checks.one_revision_each(traffic, department, signed_at),
            checks.answered_in_outage(traffic, away_from, away_until),
            checks.no_other_errors(traffic),
            recovery,
            checks.record_is_clean(department),
        ]


def _next(step: str) -> None:
    sleep(PAUSE)
    print(step, flush=True)


def _celery(home: Path, variables: dict[str, str], *arguments: str) -> Service:
    command = [sys.executable, "-m", "celery", "-A", "config", *arguments]
    return Service(command, home / f"{arguments[0]}.log", cwd=ROOT, env=environment(home, variables))


def _second_revision(department: Department) -> tuple[Submission, Actor]:
    """Submit a revision that adds a medic for every call type in the traffic. Return it, and who can sign it."""
    user = User.objects.create_user("approver", password=PASSWORD, is_staff=True)
    Membership.objects.create(department=department, user=user, role="approver")
    draft = lifecycle.start_draft(department=department, actor=SYSTEM, now=timezone.now())
    with changing(department, SYSTEM):
        for row in AssignmentClass.objects.filter(revision=draft, code__in=("A", "H")):
            row.assignment += " 1Med"
            row.save()
    summary = f"One more medic for: {', '.join(CALL_TYPES)}"
    return lifecycle.submit(revision=draft, summary=summary, actor=SYSTEM, now=timezone.now()), Actor.of(user)


@contextmanager
def _webhook(department: Department) -> Iterator[set[int]]:
    """Run a webhook receiver for the block, and yield the set of revision numbers that it has been told of."""
    heard: set[int] = set()

    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            if message["type"] == "revision.in_force":
                heard.add(message["data"]["number"])
            self.send_response_only(204)
            self.end_headers()

    with HTTPServer((LOOPBACK, 0), Receiver) as receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        Webhook.objects.create(department=department, url=f"http://{LOOPBACK}:{receiver.server_port}/")
        yield heard
        receiver.shutdown()


def _recovery(signs_of_life: dict[str, Callable[[], object]], since: float) -> checks.Check:
    """Wait for each sign of life, and return a check that says how long after `since` each came."""
    seen: dict[str, float] = {}
    waiting = set(signs_of_life)
    while waiting and monotonic() < since + SECONDS_TO_RECOVER:
        seen |= {name: monotonic() - since for name in waiting if signs_of_life[name]()}
        waiting -= seen.keys()
        sleep(0.1)
    measured = ", ".join(f"{name} {seconds:.1f} s" for name, seconds in seen.items())
    faults = [f"No sign of {name} in {SECONDS_TO_RECOVER} s." for name in waiting]
    return checks.Check("Everything recovers without a restart", f"After PostgreSQL's return: {measured}.", faults)
