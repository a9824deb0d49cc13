"""How far each scene is from the units that dispatch would send, and from the nearest engine and ladder."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from runcards.engine.answers import Answer, answer_call
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Point, Unit
from runcards.engine.planning.coverage.benchmarks import Benchmarks, Measure
from runcards.engine.planning.coverage.grouping import Grouping
from runcards.engine.planning.coverage.scenes import Scenes

# Takes how many more scenes have been answered.
Tick = Callable[[int], None]
# Why a card is never whole at the scene, however long it is given.
SHORT, UNTIMED_UNIT, NO_UNITS = 1, 2, 3


@dataclass(frozen=True, slots=True)
class Reach:
    """What one deployment does for some scenes. Arrays have a value for each."""

    # Seconds of travel, or road miles. Infinite where it is never met.
    values: dict[Measure, NDArray[np.float64]]
    # SHORT, UNTIMED_UNIT or NO_UNITS, or else 0.
    faults: NDArray[np.int8]
    # The type of the whole card's last unit. Blank where the card is never whole.
    last_types: NDArray[np.object_]
    # How many of the scenes each unit is sent to.
    sent: Counter[str]
    # Why the card falls short, at the first scene where it does.
    shortfall: str


def measure(crewing: Crewing, scenes: Scenes, benchmarks: Benchmarks, tick: Tick = lambda _: None) -> Reach:
    """Return each measure at each scene, with every unit in quarters and staffed as `crewing` says."""
    units = {unit.code: unit for unit in crewing.units}
    seconds = scenes.seconds_from(unit.quarters for unit in crewing.units if unit.quarters)
    first, last = np.full(len(scenes), np.inf), np.full(len(scenes), np.inf)
    faults = np.zeros(len(scenes), dtype=np.int8)
    last_types = np.full(len(scenes), "", dtype=object)
    tally: Counter[str] = Counter()
    shortfall = ""
    for answer, columns in answers(crewing, scenes):
        sent = [units[pick.unit] for pick in answer.selection.picks]
        times = [(unit, seconds[unit.quarters][columns]) for unit in sent if unit.quarters]
        wanted = benchmarks.first_unit_types
        if counted := [time for unit, time in times if not wanted or _serves_as(unit, wanted)]:
            first[columns] = np.min(counted, axis=0)
        if answer.selection.shortfalls:
            faults[columns] = SHORT
            shortfall = shortfall or answer.selection.shortfalls[0].reason
        elif not sent:
            faults[columns] = NO_UNITS
        elif not times or len(times) < sum(not is_roaming(unit) for unit in sent):
            faults[columns] = UNTIMED_UNIT
        else:
            table = np.array([time for _, time in times])
            last[columns] = table.max(axis=0)
            last_types[columns] = np.array([unit.type for unit, _ in times], dtype=object)[table.argmax(axis=0)]
        tally.update({unit.code: len(columns) for unit in sent})
        tick(len(columns))
    values = {Measure.FIRST_UNIT: first, Measure.FULL_CARD: last}
    for kind, types in ((Measure.ENGINE, benchmarks.engine_types), (Measure.LADDER, benchmarks.ladder_types)):
        if types:
            values[kind] = scenes.least_miles(_stations_with(crewing, types))
    return Reach(values, faults, last_types, tally, shortfall)


def answers(crewing: Crewing, scenes: Scenes) -> Iterator[tuple[Answer, NDArray[np.int64]]]:
    """Yield answers until every scene has one, each with the scenes that get its units."""
    policy, units = crewing.policy, crewing.units
    seconds = scenes.seconds_from(unit.quarters for unit in units if unit.quarters)
    policy.travel().prepare(seconds)
    is_waiting = np.ones(len(scenes), dtype=bool)
    for columns in scenes.by_facts.values():
        grouping = None
        waiting = np.array(columns)
        while len(waiting):
            scene, waiting = waiting[0], waiting[1:]
            answer = answer_call(policy, scenes.calls[scene], units, crewing=crewing)
            alike = waiting[:0]
            if len(waiting):
                grouping = grouping or Grouping(crewing, scenes.calls[scene], answer, seconds)
                alike = grouping.alike(answer, scene, waiting)
            if len(alike):
                is_waiting[alike] = False
                waiting = waiting[is_waiting[waiting]]
            yield answer, np.append(scene, alike)


def is_roaming(unit: Unit) -> bool:
    """Return whether it is the department's own and has no station, like a duty chief. A card is timed without it."""
    return not (unit.station or unit.agency)


def _stations_with(crewing: Crewing, types: Collection[str]) -> Iterator[Point]:
    """Yield the quarters of each of the department's own units of these types that its station can crew."""
    for unit in crewing.units:
        company = unit.companion or unit.code
        pool = crewing.at_rest[crewing.stations[company]] if company in crewing.stations else None
        if pool and company not in pool.barred and unit.quarters and _serves_as(unit, types):
            yield unit.quarters


def _serves_as(unit: Unit, types: Collection[str]) -> bool:
    return unit.type in types or not unit.also_serves_as.isdisjoint(types)
