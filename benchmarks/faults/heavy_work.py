"""An administrator imports 100,000 sites, prints their book, edits one and has them signed, while CAD is answered."""

import gc
import re
from collections.abc import Callable
from pathlib import Path
from statistics import quantiles
from time import monotonic, sleep

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection
from django.utils import timezone

from benchmarks.databases import database_url, on_postgres
from benchmarks.faults import checks
from benchmarks.faults.browser import PASSWORD, Browser, site_list
from benchmarks.faults.traffic import Reply, Traffic, traffic_for
from benchmarks.processes import own_server
from common.actors import SYSTEM, Actor
from departments.models import Membership
from runcards import lifecycle
from runcards.loading import load_example, read_example
from runcards.models import Revision, Site

SITES = 100_000
IDLE_SECONDS = 45
MAX_RATIO = 5
SECONDS_TO_READ_AND_SIGN = 30


def drill(home: Path) -> list[checks.Check]:
    call_command("migrate", verbosity=0)
    # Collecting among this process's thousands of replies would be timed as the server's delay.
    gc.disable()
    found = _work(home)
    with on_postgres():
        return found + _work(home)


def _work(home: Path) -> list[checks.Check]:
    department = load_example(read_example("rogers"), actor=SYSTEM)
    content = site_list(SITES)
    sites_before = Site.objects.count()
    with own_server(home, {"DATABASE_URL": database_url()}) as server:
        browser = Browser(department, server.port)
        traffic = traffic_for(department, server.port, dispatchers=1, seconds_between_writes=0.15)

        def draft() -> Revision:
            return department.revisions.get(number=2)

        def import_sites() -> bool:
            preview = browser.upload("sites", content)
            browser.agree(preview)
            browser.finished(preview)
            return Site.objects.filter(revision__number=2).count() == sites_before + SITES

        def print_book() -> bool:
            return browser.get(f"/admin/revisions/{draft().pk}/export/book.pdf").content.startswith(b"%PDF")

        def edit_and_submit() -> bool:
            site = Site.objects.filter(revision=draft()).latest("pk")
            browser.post(f"/admin/runcards/site/{site.pk}/change/", {"name": "Renamed", "address": site.address})
            review = browser.get(f"/admin/runcards/revision/{draft().pk}/review/").text
            mark = re.findall(r'name="edit_mark" value="([\d.]+)"', review)[0]
            browser.post(f"/admin/runcards/revision/{draft().pk}/submit/", {"summary": "More sites", "edit_mark": mark})
            return draft().status == Revision.Status.IN_REVIEW and Site.objects.filter(name="Renamed").exists()

        def sign() -> bool:
            approver = User.objects.create_user("approver", password=PASSWORD, is_staff=True)
            Membership.objects.create(department=department, user=approver, role="approver")
            sleep(SECONDS_TO_READ_AND_SIGN)
            submission = draft().submissions.get()
            actor = Actor.of(approver)
            lifecycle.sign(submission=submission, password=PASSWORD, actor=actor, now=timezone.now())
            sleep(5)
            return traffic.between(monotonic() - 1, monotonic())[0][0].data["revision"]["number"] == 2

        with traffic.running():
            sleep(5)
            idle = monotonic(), monotonic() + IDLE_SECONDS
            sleep(IDLE_SECONDS)
            found = [
                _check_during(traffic, idle, f"importing {SITES:,} sites", import_sites, MAX_RATIO),
                _check_during(traffic, idle, "printing their book", print_book, MAX_RATIO),
                _check_during(traffic, idle, "editing, reviewing and submitting the draft", edit_and_submit),
                _check_during(traffic, idle, "its review and signing", sign),
            ]
    return [*found, checks.nothing_lost(traffic)]


def _check_during(
    traffic: Traffic, idle: tuple[float, float], name: str, work: Callable[[], bool], max_ratio: float | None = None
) -> checks.Check:
    """Do the work, and check dispatch's 99th percentile during it against that of the idle period."""
    print(f"{connection.display_name}: {name}", flush=True)
    start = monotonic()
    faults = [] if work() else ["The work itself failed."]
    end = monotonic()
    # So that whatever was kept waiting is counted.
    sleep(3)
    measured = [f"It took {end - start:.0f} s."]
    kinds = zip(("resolve", "writes"), traffic.between(*idle), traffic.between(start, end), strict=True)
    for kind, before, during in kinds:
        ratio = _p99(during) / _p99(before)
        measured.append(
            f"{kind}: p99 {_p99(during):.1f} ms of {len(during):,} against {_p99(before):.1f} idle, "
            f"{ratio:.1f} times, slowest {1000 * max(reply.seconds for reply in during):.0f} ms."
        )
        faults += [f"{reply.path}: {reply.status} {reply.data}" for reply in during if not reply.is_ok]
        if max_ratio and ratio > max_ratio:
            faults.append(f"{kind} is over {max_ratio} times its idle p99.")
    return checks.Check(f"On {connection.display_name}, dispatch goes on during {name}", " ".join(measured), faults)


def _p99(replies: list[Reply]) -> float:
    return 1000 * quantiles([reply.seconds for reply in replies], n=100, method="inclusive")[98]
