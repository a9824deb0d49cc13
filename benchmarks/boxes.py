"""A county's box cards: `resolve` against Rogers, and the review page against the number of boxes."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

import shapely
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apparatus.models import Status, Unit, UnitStatus
from benchmarks.county import ALARMS, FIRE, SHAPES, Shape, county
from benchmarks.harness import Pair, Result, cpu_seconds, each_timed, in_turns
from common.actors import SYSTEM, Actor
from departments.changes import changing
from departments.models import Department, Membership
from incidents.resolving.answers import answer_request
from incidents.resolving.calls import read_call
from incidents.resolving.resolve import read_dispatch_state
from runcards.department_file import DepartmentFile
from runcards.engine.document import Document
from runcards.engine.editing.new_mentions import new_mentions
from runcards.lifecycle import start_draft
from runcards.loading import load_department, load_example, read_example
from runcards.models import Revision
from runcards.policies import compiled_revision
from runcards.rows import read_document, write_document

FEW, MANY = 125, 1000
CALLS = 400
ROUNDS = 7
# Of every 100 calls. Fires are commoner here than on the street, since they are what box cards are for.
COUNTY_CALLS = {"Medical": 60, "Crash": 15, "Car Fire": 5, FIRE: 20}
ROGERS_CALLS = {"Medical Emergency Priority 1": 60, "Motor Vehicle Accident": 15, "Car Fire": 5, "House Fire": 20}
# Of every 100 fires, from the first alarm to the fifth.
ALARM_WEIGHTS = (80, 12, 5, 2, 1)
SHARE_BUSY = 0.1

Body = dict[str, Any]


def run() -> Iterator[Result]:
    rogers = read_example("rogers")
    baseline = _timers(_with_busy_units(load_example(rogers, actor=SYSTEM)), _rogers_calls(rogers))
    files = {shape: county(MANY, shape) for shape in SHAPES}
    counties = {shape: load_example(file, actor=SYSTEM) for shape, file in files.items()}
    for shape, department in counties.items():
        request, engine = _timers(_with_busy_units(department), _county_calls(files[shape]))
        yield in_turns(baseline[0], request, name=f"resolve against Rogers, {shape}", rounds=ROUNDS, at_most=2)
        yield in_turns(baseline[1], engine, name="The same, the engine alone", rounds=ROUNDS, at_most=None)
    for shape in SHAPES:
        few = review_seconds(load_example(county(FEW, shape), actor=SYSTEM), FEW, shape)
        many = review_seconds(counties[shape], MANY, shape)
        for case in few:
            name = f"{case}, {shape}"
            yield Pair(name=name, baseline=few[case], compared=many[case], at_most=MANY / FEW)


def _with_busy_units(department: Department) -> Department:
    units = list(Unit.objects.filter(department=department).order_by("code"))
    for unit in Random(0).sample(units, round(len(units) * SHARE_BUSY)):
        UnitStatus.objects.create(unit=unit, status=Status.ON_SCENE, status_at=timezone.now())
    return department


def _timers(department: Department, bodies: list[Body]) -> list[Callable[[], list[float]]]:
    """Return two functions that time a round of these calls: from the request's body, and in the engine alone."""
    now = timezone.now()
    calls = [read_call(department, body, now)[0] for body in bodies]
    return [
        partial(each_timed, partial(answer_request, department, now=now), bodies),
        partial(each_timed, read_dispatch_state(department, now).resolve, calls),
    ]


def _traffic(call_types: dict[str, int], random: Random) -> Iterator[tuple[str, int]]:
    """Yield each call's type and alarm. The last of the call types is the fire."""
    for name in random.choices(list(call_types), list(call_types.values()), k=CALLS):
        is_fire = name == list(call_types)[-1]
        yield name, random.choices(range(1, 6), ALARM_WEIGHTS)[0] if is_fire else 1


def _rogers_calls(file: DepartmentFile) -> list[Body]:
    """Return calls at positions between the stations. Every other one also names its district."""
    random = Random(0)
    points = [station.point for station in file.stations if station.point]
    bodies = []
    for number, (name, alarm) in enumerate(_traffic(ROGERS_CALLS, random)):
        one, other = random.sample(points, 2)
        body: Body = {"call_type": name, "alarm": alarm}
        body |= {name: random.uniform(getattr(one, name), getattr(other, name)) for name in ("latitude", "longitude")}
        bodies.append(body | ({"zones": [random.choice(file.policy.zones).name]} if number % 2 else {}))
    return bodies


def _county_calls(file: DepartmentFile) -> list[Body]:
    """Return calls at positions in any box. Every other one also names its box, and a fire's alarm."""
    random = Random(0)
    bodies = []
    for number, (name, alarm) in enumerate(_traffic(COUNTY_CALLS, random)):
        box = random.choice(file.policy.zones)
        west, south, east, north = shapely.from_wkt(box.boundary).bounds
        body: Body = {"call_type": name, "alarm": alarm}
        body |= {"latitude": random.uniform(south, north), "longitude": random.uniform(west, east)}
        if number % 2:
            body |= {"zones": [box.name], "alarm": ALARMS[alarm - 1] if name == FIRE else alarm}
        bodies.append(body)
    return bodies


def review_seconds(department: Department, boxes: int, shape: Shape) -> dict[str, float]:
    """Return the CPU seconds that the review page takes for each kind of draft, the last as if units were shared."""
    file = county(boxes, shape)
    first = load_department(
        replace(file, department=replace(file.department, slug=f"new-{department.slug}")), actor=SYSTEM
    )
    user = User.objects.create_user(f"{department.slug}-editor", is_staff=True)
    for each in (department, first):
        Membership.objects.create(department=each, user=user, role="editor")
    client = Client(headers={"host": "localhost"})
    client.force_login(user)
    editor = Actor.of(user)
    draft = start_draft(department=department, actor=editor, now=timezone.now())
    document = read_document(draft)
    seconds = {"Review a first revision": cpu_seconds(partial(_review, client, first.revisions.get()))}
    for case, count in (("Review one box edited", 1), ("Review every box edited", boxes)):
        with changing(department, editor, "Edited"):
            write_document(draft, _edited(document, count))
        seconds[case] = cpu_seconds(partial(_review, client, draft))
    before, after = (compiled_revision(each).policy for each in (department.revisions.get(number=1), draft))
    asking = cpu_seconds(partial(new_mentions, before, after, file.engine_units()))
    seconds["The same, asking the neighbours"] = seconds["Review every box edited"] + asking
    return seconds


def _review(client: Client, revision: Revision) -> None:
    assert client.get(reverse("admin:runcards_review", args=[revision.pk])).status_code == 200


def _edited(document: Document, boxes: int) -> Document:
    """Return the policy with its first boxes edited: two engines change places, or the second alarm gains a unit."""
    if document.rules:
        rules = list(document.rules)
        for index in range(1, boxes * len(ALARMS), len(ALARMS)):
            # What the fifth alarm lists last differs from box to box.
            added = rules[index + 3].use.rpartition(", ")[2]
            rules[index] = replace(rules[index], use=f"{rules[index].use}, {added}")
        return replace(document, rules=tuple(rules))
    zones = list(document.zones)
    for index, zone in enumerate(zones[:boxes]):
        first, second, *others = zone.running_order["E"]
        zones[index] = replace(zone, running_order={**zone.running_order, "E": (second, first, *others)})
    return replace(document, zones=tuple(zones))
