"""What is left to cover the district: whether resources are depleted, and which units should move up."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from scipy.optimize import linear_sum_assignment

from runcards.engine.crews import Crewing
from runcards.engine.fleet import Point, Unit, UnitState
from runcards.engine.policy import Policy
from runcards.engine.selection.counting import is_one_of
from runcards.engine.selection.ranking import fresh_fix
from runcards.engine.streets.closures import Closure

# Longer than any drive, so that a station which must be covered comes first and an unknown distance last.
A_DAY = 86_400


@dataclass(frozen=True, slots=True)
class MoveUp:
    """A suggestion that a unit cover another station's first-due area."""

    unit: str
    from_station: str
    to_station: str
    eta_seconds: int | None
    reason: str


@dataclass(frozen=True, kw_only=True, slots=True)
class Cover:
    """How well the first-due areas are covered now, and the move-ups that would help."""

    # Covering units that could all go at once.
    available: tuple[str, ...] = ()
    # Stations whose first-due area has none of them.
    empty: tuple[str, ...] = ()
    move_ups: tuple[MoveUp, ...] = ()
    # Why an empty area gets no move-up.
    held_back: str = ""


def first_due_station(policy: Policy, zones: Collection[str]) -> str:
    """Return the station that is first due in these zones, or an empty string if none is known."""
    layer = policy.document.coverage.first_due_layer
    areas = (policy.zones.by_name[name] for name in zones)
    return next((zone.station_order[0] for zone in areas if zone.layer == layer and zone.station_order), "")


def ready_units(crewing: Crewing, states: Mapping[str, UnitState], kinds: Sequence[str]) -> list[Unit]:
    """Return the department's available units of these kinds that their stations can crew all at once."""
    pools = crewing.pools(states)
    ready = []
    going: dict[str, list[str]] = {}
    for unit in own_units(crewing, kinds):
        pool = pools[unit.station]
        others = going.setdefault(unit.station, [])
        if unit.code in pool.posted:
            ready.append(unit)
        elif unit.code in pool.ready and pool.allows([*others, unit.code]):
            others.append(unit.code)
            ready.append(unit)
    return ready


def own_units(crewing: Crewing, kinds: Sequence[str]) -> list[Unit]:
    """Return the department's units of these kinds, leaving out companions and outside units."""
    catalog = crewing.policy.catalog
    return [unit for unit in crewing.units if unit.code in crewing.stations and is_one_of(unit, kinds, catalog)]


def cover_of(
    crewing: Crewing,
    states: Mapping[str, UnitState],
    stations: Mapping[str, Point | None],
    at: datetime,
    closures: Sequence[Closure] = (),
) -> Cover:
    """Return the first-due areas that are empty, and the move-ups to suggest. `stations` gives their positions."""
    policy = crewing.policy
    settings = policy.document.coverage
    if not settings.covered_by:
        return Cover(held_back="The policy does not say what covers a first-due area.")
    ready = ready_units(crewing, states, [settings.covered_by])
    by_area: dict[str, list[Unit]] = {}
    for unit in ready:
        area = _area_of(policy, unit, states.get(unit.code, UnitState()), at)
        by_area.setdefault(area, []).append(unit)
    areas = {*settings.must_cover, *(unit.station for unit in own_units(crewing, [settings.covered_by]))}
    # A neighbour's unit on a change of quarters covers its station too, though it is not ours to move.
    covered = {state.post.station for state in states.values() if state.post and state.post.cover}
    empty = tuple(number for number in stations if number in areas - covered and number not in by_area)
    available = tuple(unit.code for unit in ready)
    if empty and len(ready) < settings.fewest_available:
        why = f"No move-up is suggested with fewer than {settings.fewest_available} covering units available."
        return Cover(available=available, empty=empty, held_back=why)
    moves = _moves(policy, by_area, empty, stations, closures)
    why = "Any further move-up would only empty another first-due area." if len(moves) < len(empty) else ""
    return Cover(available=available, empty=empty, move_ups=moves, held_back=why)


def _area_of(policy: Policy, unit: Unit, state: UnitState, at: datetime) -> str:
    """Return the station whose area the unit is in: by a fresh GPS fix, else by its move-up, else its own."""
    fix = fresh_fix(state, at, policy.settings)
    if station := first_due_station(policy, policy.zones.holding(fix)):
        return station
    return state.post.station if state.post and state.post.station else unit.station


def _moves(
    policy: Policy,
    by_area: Mapping[str, list[Unit]],
    empty: Sequence[str],
    stations: Mapping[str, Point | None],
    closures: Sequence[Closure],
) -> tuple[MoveUp, ...]:
    """Return move-ups for the must-cover stations, then as many others as spare units allow, in least total time."""
    must_cover = policy.document.coverage.must_cover
    donors = [(unit, area, index > 0) for area, units in by_area.items() for index, unit in enumerate(units)]

    travel = policy.travel(closures)
    trips = {target: travel.to(end, is_building=True) for target in empty if (end := stations[target])}

    def seconds(origin: str, target: str) -> int | None:
        start = stations.get(origin)
        trip = trips[target].from_station(start) if start and target in trips else None
        return travel.seconds(trip, policy.settings.turnout_seconds) if trip and trip.way else None

    gains = np.zeros((len(donors), len(empty)))
    for row, (_, area, is_spare) in enumerate(donors):
        for column, target in enumerate(empty):
            # A station's last unit leaves only for a station that matters more, and only if no spare one can go.
            if is_spare or (target in must_cover and area not in must_cover):
                worth = 1000 if target in must_cover else 3
                if is_spare:
                    worth += 5
                gains[row, column] = worth * A_DAY - min(seconds(area, target) or A_DAY, A_DAY)
    moves = []
    for row, column in zip(*linear_sum_assignment(gains, maximize=True), strict=True):
        if gains[row, column]:
            unit, area, is_spare = donors[row]
            target = empty[column]
            why = f"Station {area} keeps a unit" if is_spare else f"Station {target} must be covered"
            moves.append(MoveUp(unit.code, area, target, seconds(area, target), f"{why}."))
    return tuple(sorted(moves, key=lambda move: empty.index(move.to_station)))
