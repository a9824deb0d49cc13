"""What a department's units are doing, in the engine's form."""

from collections.abc import Mapping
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
    fields = "unit__code", "status", "latitude", "longitude", "fixed_at", "crew", "incident", "aiding__name"
    rows = UnitStatus.objects.filter(unit__department=department).values_list(*fields, "crew_away", "post")
    return {
        code: UnitState(
            Status(status),
            _position(latitude, longitude),
            fixed_at,
            crew,
            # A neighbour's incident numbers are its own.
            incident="" if aiding else incident,
            withheld=f"giving aid to {aiding}" if aiding else "",
            crew_away=crew_away,
            post=_post(post) if post else None,
        )
        for code, status, latitude, longitude, fixed_at, crew, incident, aiding, crew_away, post in rows
    }


def _post(stored: Mapping[str, Any]) -> Post:
    point = Point(*stored["point"]) if stored["point"] else None
    return Post(stored["incident"], stored["continuing"], stored["station"], point)


def _position(latitude: float | None, longitude: float | None) -> Point | None:
    return None if latitude is None or longitude is None else Point(latitude, longitude)
