"""`resolve` over HTTP against the empty view, and a worker's memory with a large policy."""

import subprocess
from collections.abc import Iterator
from itertools import cycle
from statistics import median

from django.conf import settings

from benchmarks.databases import database_url, on_postgres
from benchmarks.harness import Ceiling, Pair, Result, percentiles
from benchmarks.load import CONNECTIONS, drive, request
from benchmarks.policies import large_department
from benchmarks.processes import Service, own_server
from common.actors import SYSTEM
from departments.keys.issuing import issue_key
from runcards.department_file import DepartmentFile
from runcards.loading import load_example, read_example

ROUNDS = 7
SECONDS = 1.5
PING = [request("GET", "/api/v1/ping/")]


def run() -> Iterator[Result]:
    rogers = read_example("rogers")
    calls, new_places = _calls(rogers)
    with _server() as server:
        yield _against_ping("resolve, every call type and site, on SQLite", server, calls)
        fires = [call for call in calls if b"Building Fire" in call]
        yield _against_ping("resolve, building fires alone, on SQLite", server, fires, target=False)
        yield _against_ping("resolve, each at a new place, on SQLite", server, new_places, target=False)
    calls, _ = _calls(large_department())
    with _server() as server:
        drive(server.port, calls, 5)
        _admin, worker = server.children()
        kilobytes = int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(worker)]))
        yield Ceiling(name="A worker with 8,500 rules and 50,000 sites", megabytes=kilobytes * 1024 / 1e6, at_most=300)
    with on_postgres():
        calls, _ = _calls(rogers)
        with _server() as server:
            yield _against_ping("resolve, every call type and site, on PostgreSQL", server, calls)


def _server() -> Service:
    return own_server(settings.RUNCARDS_HOME, {"DATABASE_URL": database_url()})


def _calls(file: DepartmentFile) -> tuple[list[bytes], list[bytes]]:
    """Load the department, and return two lists of requests: to its hazard sites, and to ever-new locations."""
    department = load_example(file, actor=SYSTEM)
    _, key = issue_key(department=department, name="Benchmark", actor=SYSTEM)
    path = f"/api/v1/departments/{department.slug}/resolve/"
    kinds = cycle(kind.name for kind in file.policy.call_types if kind.assignment != "NONE")
    addresses = cycle(site.address for site in file.policy.sites)
    at_sites = [{"call_type": next(kinds), "address": next(addresses)} for _ in range(2500)]
    elsewhere = [
        {"call_type": next(kinds), "address": f"{n} N 2nd St", "latitude": 36.3 + n / 1e5, "longitude": -94.15}
        for n in range(2500)
    ]
    first, second = ([request("POST", path, key, body) for body in bodies] for bodies in (at_sites, elsewhere))
    return first, second


def _against_ping(name: str, server: Service, calls: list[bytes], *, target: bool = True) -> Pair:
    """Return the seconds for a `resolve` against those for a ping, with the worker kept busy. The two take turns."""
    drive(server.port, [*PING, *calls], 2)
    rounds = [[drive(server.port, requests, SECONDS) for requests in (PING, calls)] for _ in range(ROUNDS)]
    ping, resolve = (median(SECONDS / len(times) for times in side) for side in zip(*rounds, strict=True))
    loaded = [seconds for _, times in rounds for seconds in times]
    alone = drive(server.port, calls, 2, connections=1)
    remark = (
        f"{1 / resolve:,.0f} a second against {1 / ping:,.0f}. "
        f"{CONNECTIONS} at a time: {percentiles(loaded)}. One at a time: {percentiles(alone)}."
    )
    return Pair(
        name=name, baseline=ping, compared=resolve, at_most=1 / 0.35 if target else None, as_speed=True, remark=remark
    )
