"""`resolve` by address with road times, against the same calls by position with no street map.

`STREETS=FOLDER make bench NAMES=streets` adds a real map: the streets of a folder that `load_department` takes.
"""

import os
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from typing import Any

import shapely
from django.conf import settings
from django.utils import timezone

from apparatus.models import Unit, UnitStatus
from benchmarks.city import CARDS, city_department, generated_streets, street_points
from benchmarks.databases import database_url
from benchmarks.harness import Ceiling, Pair, Result, each_timed, in_turns, percentiles
from benchmarks.load import drive, request
from benchmarks.processes import Service, own_server
from common.actors import SYSTEM
from departments.keys.issuing import issue_key
from departments.models import Department
from incidents.closures import close_street
from incidents.resolving.answers import answer_request
from incidents.resolving.resolve import read_dispatch_state
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.closures import Closure
from runcards.engine.streets.sources import map_of
from runcards.loading import load_example, read_path
from runcards.stored_maps import store_map

CALLS = 3000
CALLS_IN_PROCESS = 400
ROUNDS = 7
SECONDS = 1.5
# Long enough for a worker to work out every station's times.
WARM_UP_SECONDS = 20
ON_THE_ROAD = 50

Body = dict[str, Any]


def run() -> Iterator[Result]:
    if path := os.environ.get("STREETS"):
        yield from _measure("real", Path(path).name, _imported(Path(path)), stations=45)
    yield from _measure("city", "10,000 junctions", generated_streets(10_000), stations=45)
    yield from _measure("county", "300,000 junctions", generated_streets(300_000), stations=60)


def _imported(folder: Path) -> Centerlines:
    file = read_path(folder)
    streets = map_of(Centerlines, file.policy.settings.street_map, file.map_source())
    if streets is None:
        raise SystemExit(f"{folder} has no street map.")
    return streets


def _measure(slug: str, name: str, streets: Centerlines, stations: int) -> Iterator[Result]:
    plain = load_example(city_department(f"{slug}-plain", streets, stations, ""), actor=SYSTEM)
    mapped = load_example(city_department(slug, streets, stations, store_map(streets)), actor=SYSTEM)
    by_position, by_address = _calls(streets)
    sides = [_requests(plain, by_position), _requests(mapped, by_address)]
    read_dispatch_state(mapped, timezone.now()).prepare()
    with own_server(settings.RUNCARDS_HOME, {"DATABASE_URL": database_url()}) as server:
        drive(server.port, sides[1], WARM_UP_SECONDS)
        for case, at_most in (("in quarters", 1.3), (f"{ON_THE_ROAD} on the road", 3)):
            yield _over_http(f"{name}, {case}", server, sides, at_most)
            timers = [_timer(plain, by_position), _timer(mapped, by_address)]
            yield in_turns(*timers, name="The same, with no HTTP", rounds=ROUNDS, at_most=None)
            for department in (plain, mapped):
                _put_on_the_road(department, streets)
        _close_a_street(mapped, streets)
        drive(server.port, sides[1], WARM_UP_SECONDS)
        _admin, worker = server.children()
        yield Ceiling(name=f"{name}, a worker at its peak", megabytes=_peak_megabytes(worker), at_most=500)
    # So that the next server does not load this map too.
    for department in (plain, mapped):
        department.api_keys.update(revoked_at=timezone.now())


def _calls(streets: Centerlines) -> tuple[list[Body], list[Body]]:
    """Return the same calls twice: at the middle of a random block, and at an address on it."""
    random = Random(0)
    by_position, by_address = [], []
    for call_type in random.choices(list(CARDS), [share for _, share in CARDS.values()], k=CALLS):
        segment = streets[random.randrange(len(streets))]
        while not (segment.names and min(segment.left.first, segment.left.last) > 0):
            segment = streets[random.randrange(len(streets))]
        low, high = sorted((segment.left.first, segment.left.last))
        longitude, latitude = segment.line[len(segment.line) // 2]
        by_position.append({"call_type": call_type, "latitude": latitude, "longitude": longitude})
        number = random.randrange(low, high + 1, 2)
        by_address.append({"call_type": call_type, "address": f"{number} {segment.names[0]}"})
    return by_position, by_address


def _requests(department: Department, bodies: list[Body]) -> list[bytes]:
    _, key = issue_key(department=department, name="Benchmark", actor=SYSTEM)
    return [request("POST", f"/api/v1/departments/{department.slug}/resolve/", key, body) for body in bodies]


def _timer(department: Department, bodies: list[Body]) -> "partial[list[float]]":
    return partial(each_timed, partial(answer_request, department, now=timezone.now()), bodies[:CALLS_IN_PROCESS])


def _put_on_the_road(department: Department, streets: Centerlines) -> None:
    """Give some free units a GPS fix anywhere on the map. Nothing about a fix is kept from one call to the next."""
    random = Random(2)
    units = random.sample(list(Unit.objects.filter(department=department).order_by("code")), ON_THE_ROAD)
    for unit, (latitude, longitude) in zip(units, street_points(streets, ON_THE_ROAD, random), strict=True):
        fix = {"latitude": latitude, "longitude": longitude, "fixed_at": timezone.now()}
        UnitStatus.objects.update_or_create(unit=unit, defaults=fix)


def _close_a_street(department: Department, streets: Centerlines) -> None:
    """Close a few blocks, so that the worker must work out every station's times again."""
    (point,) = street_points(streets, 1, Random(3))
    closure = Closure(area=shapely.Point(point.longitude, point.latitude).buffer(0.002).wkt, reason="Flood")
    close_street(department=department, closure=closure, actor=SYSTEM, now=timezone.now())


def _over_http(name: str, server: Service, sides: list[list[bytes]], at_most: float) -> Pair:
    """Return the mean time of a call on each side, sent one at a time. Each round starts at other calls."""
    starts = range(0, CALLS, CALLS // ROUNDS)[:ROUNDS]
    rounds = [
        [drive(server.port, side[start:] + side[:start], SECONDS, connections=1) for side in sides] for start in starts
    ]
    plain, mapped = zip(*rounds, strict=True)
    baseline, compared = (median(sum(times) / len(times) for times in side) for side in (plain, mapped))
    remark = " against ".join(percentiles([each for times in side for each in times]) for side in (mapped, plain))
    return Pair(name=name, baseline=baseline, compared=compared, at_most=at_most, remark=remark)


def _peak_megabytes(pid: int) -> float:
    """Return the most memory that a process has held, or where the system does not say, what it holds now."""
    status = Path(f"/proc/{pid}/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)])) * 1024 / 1e6
