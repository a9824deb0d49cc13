"""What a department's units are doing, in the engine's form."""

from collections.abc import Mapping
from typing import Any

from apparatus.models import UnitStatus
from departments.changes import DepartmentCache
from departments.models import Department
from runcards.engine.fleet import Point, Post, Status, UnitState

# Each department's latest, with the stamps that they were read under.
_kept: dict[int, tuple[tuple[int, int], Mapping[str, UnitState]]] = {}


def current_states(current: DepartmentCache) -> Mapping[str, UnitState]:
    """`read_states`, with no query unless a unit has reported since the last time."""
    department, stamps = current.department, (current.stamp, current.states_stamp)
    if (kept := _kept.get(department.pk)) and kept[0] == stamps:
        return kept[1]
    states = read_states(department)
    if DepartmentCache.of(department) == current:
        _kept[department.pk] = stamps, states
    return states


def read_states(department: Department) -> dict[str, UnitState]:
    fields = "unit__code", "status", "latitude", "longitude", "fixed_at", "crew", "incident", "aiding__name"
    rows = UnitStatus.objects.filter(unit__department=department).values_list(*fields, "crew_away", "post")
    return {
        code: UnitState(
            Status(status),
            _fix(latitude, longitude),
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
    return Post(
        stored["incident"], stored["continuing"], stored["station"], stored["point"] and Point(*stored["point"])
    )


def _fix(latitude: float | None, longitude: float | None) -> Point | None:
    return None if latitude is None or longitude is None else Point(latitude, longitude)
