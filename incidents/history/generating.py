"""A made-up CAD export that mostly follows a policy, for the demo and the benchmarks."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from random import Random

from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Point, Status, Unit, UnitState
from runcards.engine.policy import Policy

HEADINGS = ("Incident", "Call type", "Unit", "Dispatched", "Available", "Address", "Latitude", "Longitude")
MINUTES_BETWEEN_CALLS = 70
# How often a dispatcher departs from the card in each way.
SLIPS = {"none": 82, "drop": 5, "add": 5, "swap": 3, "farther": 4, "stranger": 1}


def generated_rows(policy: Policy, units: Sequence[Unit], start: datetime, seed: int = 1) -> Iterator[list[list[str]]]:
    """Yield one incident's rows at a time, without end. The same seed gives the same rows."""
    random = Random(seed)
    crewing = Crewing(policy, units)
    at = start
    sizes = {
        name: sum(need.count for need in policy.assignments.read(kind.assignment).requirements)
        for name, kind in policy.call_types.items()
    }
    names = [name for name, size in sizes.items() if size]
    # Small calls are the common ones, and a few kinds make up most of them.
    weights = [random.paretovariate(1.2) / sizes[name] for name in names]
    own = [unit for unit in units if unit.quarters and not unit.agency and not unit.companion]
    busy: dict[str, datetime] = {}
    for number in range(1, 10**9):
        quietness = 2 if at.hour < 6 else 0.85
        at += timedelta(seconds=round(random.expovariate(1 / 60 / MINUTES_BETWEEN_CALLS) * quietness))
        near = random.choice([unit.quarters for unit in own if unit.quarters])
        point = Point(*(round(random.gauss(degrees, 0.011), 5) for degrees in near))
        sites = policy.document.sites
        address = random.choice(sites).address if sites and random.random() < 0.1 else ""
        slip = random.choices(list(SLIPS), list(SLIPS.values()))[0]
        name = random.choices(names, weights)[0]
        call = Call(call_type=name, at=at, address=address, point=point)
        states = {code: UnitState(Status.ON_SCENE) for code, end in busy.items() if end > at}
        sent = [pick.unit for pick in answer_call(policy, call, units, states, crewing).selection.picks]
        if slip == "farther" and sent:
            states[sent[0]] = UnitState(Status.ON_SCENE)
            sent = [pick.unit for pick in answer_call(policy, call, units, states, crewing).selection.picks]
        spare = [unit.code for unit in own if unit.code not in sent and unit.code not in states]
        if slip == "swap" or (slip == "drop" and len(sent) > 1):
            sent = sent[:-1]
        if slip in ("add", "swap") and spare:
            sent += random.sample(spare, 1)
        if slip == "stranger":
            sent.append("UTILITY9")
        busy |= {code: at + timedelta(seconds=random.randint(600, 3600)) for code in sent}
        yield [
            [f"GENERATED-{number}", name, code, at.isoformat(" "), busy[code].isoformat(" "), address, *map(str, point)]
            for code in sent
        ]
