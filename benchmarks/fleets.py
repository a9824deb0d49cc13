"""Answering a call grows no faster than the fleet."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random

from django.utils import timezone

from benchmarks.harness import Result, each_timed, in_turns
from common.actors import SYSTEM
from incidents.resolving.answers import answer_request
from runcards.department_file import DepartmentFile, shape
from runcards.engine.document import CallType, CrewStyle, Document, Staffing
from runcards.loading import load_example

TYPES = ("E", "L", "M", "BC")
CARD = "8E 4L 2FC 4M 2BC"
CALLS = 30


def run() -> Iterator[Result]:
    for style, name in (
        (CrewStyle.DEDICATED, "200 to 2,000 units, a 20-unit card"),
        (CrewStyle.CREWS, "The same, with one crew to a station"),
    ):
        yield in_turns(_timed(200, style), _timed(2000, style), name=name, rounds=7, at_most=8)


def _timed(units: int, style: CrewStyle) -> Callable[[], list[float]]:
    """Load a department with this many units, and return a function that times a round of calls to it."""
    random = Random(units)

    def somewhere() -> dict[str, float]:
        return {"latitude": 36 + random.random() / 2, "longitude": -94 - random.random() / 2}

    file = DepartmentFile(
        format="1",
        department=shape.DepartmentEntry(slug=f"{style}-{units}", name="Generated", time_zone="America/Chicago"),
        stations=tuple(shape.StationEntry(number=str(number), **somewhere()) for number in range(units // 4)),  # type: ignore[arg-type]
        types=tuple(shape.TypeEntry(code=code, name=f"Type {code}") for code in TYPES),
        groups=(shape.GroupEntry(code="FC", name="Fire company", types=("E", "L")),),
        units=tuple(
            shape.UnitEntry(code=f"{code}{number}", name=f"{code}{number}", type=code, station=str(number))
            for number in range(units // 4)
            for code in TYPES
        ),
        policy=Document(call_types=(CallType(name="Fire", assignment=CARD),), staffing=Staffing(style=style)),
    )
    answer = partial(answer_request, load_example(file, actor=SYSTEM), now=timezone.now())
    bodies = [{"call_type": "Fire", **somewhere()} for _ in range(CALLS)]
    assert len(answer(bodies[0])["units"]) == 20
    return partial(each_timed, answer, bodies)
