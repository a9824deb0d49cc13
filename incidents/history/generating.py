"""A made-up CAD export that mostly follows a policy, for the demo and the benchmarks."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from random import Random

from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Point, Position, Status, Unit, UnitState
from runcards.engine.policy import Policy
from runcards.engine.selection.turnout import turnouts_at
from runcards.engine.streets.centerlines import NO_NUMBER

HEADINGS = (
    *("Incident", "Call type", "Unit", "Dispatched", "Available", "Address", "Latitude", "Longitude"),
    *("En route", "On scene"),
)
MINUTES_BETWEEN_CALLS = 70
# How often a dispatcher departs from the card in each way.
SLIPS = {"none": 82, "drop": 5, "add": 5, "swap": 3, "farther": 4, "stranger": 1}
# The made-up crews are slower than ISO's formula and than their policy, so that a fit has something to find.
START_SECONDS = 55
SECONDS_PER_MILE = 125
TURNOUT_FACTOR = 1.3
# The share of runs on which nobody reports arriving, and of calls on a map that have only an address.
UNREPORTED = 0.05
WITHOUT_POSITION = 0.3


def generated_rows(
    policy: Policy, units: Sequence[Unit], start: datetime, seed: int = 1, minutes_between: int = MINUTES_BETWEEN_CALLS
) -> Iterator[list[list[str]]]:
    """Yield one incident's rows at a time, without end. The same seed gives the same rows."""
    random = Random(seed)
    timer = _Timer(policy, units, seed)
    blocks = _blocks(policy)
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
        at += timedelta(seconds=round(random.expovariate(1 / 60 / minutes_between) * quietness))
        address, point = _on_a_street(policy, blocks, random) if blocks else _near_a_station(policy, own, random)
        slip = random.choices(list(SLIPS), list(SLIPS.values()))[0]
        name = random.choices(names, weights)[0]
        call = Call(call_type=name, at=at, address=address, point=point)
        states = {code: UnitState(Status.ON_SCENE) for code, end in busy.items() if end > at}
        answer = answer_call(policy, call, units, states, crewing)
        sent = [pick.unit for pick in answer.selection.picks]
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
        rows = []
        for code in sent:
            times = timer.times(code, at, answer.facts.position)
            busy[code] = max([at, *times]) + timedelta(seconds=random.randint(600, 3600))
            degrees = map(str, point) if point else ("", "")
            en_route, on_scene = [*(time.isoformat(" ") for time in times), "", ""][:2]
            dispatched, available = at.isoformat(" "), busy[code].isoformat(" ")
            rows.append(
                [f"GENERATED-{number}", name, code, dispatched, available, address, *degrees, en_route, on_scene]
            )
        yield rows


class _Timer:
    """Makes up when units went en route and arrived."""

    def __init__(self, policy: Policy, units: Sequence[Unit], seed: int) -> None:
        self._policy = policy
        self._units = {unit.code: unit for unit in units}
        self._random = Random(seed)

    def times(self, code: str, at: datetime, scene: Position | None) -> list[datetime]:
        """Return when the unit went en route, and then when it arrived, if it said."""
        policy, random, unit = self._policy, self._random, self._units.get(code)
        turnouts = turnouts_at(policy, at)
        usual = (turnouts.of(unit) if turnouts and unit else None) or policy.settings.turnout_seconds
        en_route = at + timedelta(seconds=round(usual * TURNOUT_FACTOR * random.lognormvariate(0, 0.2)))
        if not (unit and unit.quarters and scene) or random.random() < UNREPORTED:
            return [en_route]
        trip = policy.travel().to(scene.point, is_building=scene.is_building).from_station(unit.quarters)
        seconds = (START_SECONDS + SECONDS_PER_MILE * trip.miles) * random.lognormvariate(0, 0.13)
        return [en_route, en_route + timedelta(seconds=round(seconds))]


def _near_a_station(policy: Policy, own: Sequence[Unit], random: Random) -> tuple[str, Point | None]:
    """Return a hazard site's address now and then, and a position."""
    near = random.choice([unit.quarters for unit in own if unit.quarters])
    point = Point(*(round(random.gauss(degrees, 0.011), 5) for degrees in near))
    sites = policy.document.sites
    return random.choice(sites).address if sites and random.random() < 0.1 else "", point


def _blocks(policy: Policy) -> list[int]:
    """Return the map's segments that have addresses in the department's own city."""
    streets = policy.street_map.centerlines if policy.street_map else None
    if streets is None:
        return []
    cities = ("", policy.settings.city.casefold())
    sides = ((number, streets[number].right) for number in range(len(streets)) if streets.names(number))
    return [number for number, side in sides if side.first != NO_NUMBER and side.city.casefold() in cities]


def _on_a_street(policy: Policy, blocks: Sequence[int], random: Random) -> tuple[str, Point | None]:
    """Return an address on one of these segments, and for most calls its position."""
    assert policy.street_map
    assert policy.street_map.centerlines
    block = policy.street_map.centerlines[random.choice(blocks)]
    low, high = sorted((block.right.first, block.right.last))
    address = f"{random.randrange(low, high + 1, 2)} {block.names[0]}"
    position = None if random.random() < WITHOUT_POSITION else policy.street_map.geocoder.locate(address).position
    return address, Point(*(round(degrees, 5) for degrees in position.point)) if position else None
