"""What a department's units are doing, in the engine's form."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from apparatus.models import UnitStatus
from departments.changes import DepartmentCache
from departments.models import Department
from runcards.engine.fleet import Point, Post, Status, UnitState

# By department id, the states last read, with the stamps that they were read under.
_cached_states: dict[int, tuple[tuple[int, int], Mapping[str, UnitState]]] = {}


def current_states(current: DepartmentCache) -> Mapping[str, UnitState]:
    """Return `read_states`, from a cache unless the department or a unit's status has changed since."""
    department = current.department
    stamps = (current.stamp, current.states_stamp)
    cached = _cached_states.get(department.pk)
    if cached and cached[0] == stamps:
        return cached[1]
    states = read_states(department)
    if DepartmentCache.of(department) == current:
        _cached_states[department.pk] = stamps, states
    return states


def read_states(department: Department) -> dict[str, UnitState]:
    """Return the state of each unit that has a status row, by unit code."""
    rows = UnitStatus.objects.filter(unit__department=department).values(
        *("unit__code", "status", "latitude", "longitude", "fixed_at", "crew", "incident", "aiding__name"),
        *("crew_away", "post", "cover", "covering_for", "covering_for__name"),
    )
    return {row["unit__code"]: _state(row, department) for row in rows}


def at_cover(state: UnitState, cover: Mapping[str, Any]) -> UnitState:
    """Return the state of a unit on a change of quarters. While it is free, it answers from the station it covers."""
    if state.status != Status.AVAILABLE or state.post:
        return state
    point = Point(*cover["point"]) if cover["point"] else None
    post = Post(cover["incident"], station=cover["station"], point=point, cover=True)
    return replace(state, post=post, crew=cover["crew"], crew_away=True)


def _state(row: Mapping[str, Any], department: Department) -> UnitState:
    aiding = row["aiding__name"]
    state = UnitState(
        Status(row["status"]),
        _position(row["latitude"], row["longitude"]),
        row["fixed_at"],
        row["crew"],
        # A neighbour's incident numbers are its own.
        incident="" if aiding else row["incident"],
        withheld=f"giving aid to {aiding}" if aiding else "",
        crew_away=row["crew_away"],
        post=_post(row["post"]) if row["post"] else None,
    )
    if row["covering_for"] == department.pk:
        return at_cover(state, row["cover"])
    if row["cover"] and state.status == Status.AVAILABLE:
        # It is away with its crew, as on any other aid.
        withheld = f"covering a station of {row['covering_for__name']}"
        return replace(state, status=Status.DISPATCHED, withheld=withheld, crew=row["cover"]["crew"])
    return state


def _post(stored: Mapping[str, Any]) -> Post:
    point = Point(*stored["point"]) if stored["point"] else None
    return Post(stored["incident"], stored["continuing"], stored["station"], point)


def _position(latitude: float | None, longitude: float | None) -> Point | None:
    return None if latitude is None or longitude is None else Point(latitude, longitude)
