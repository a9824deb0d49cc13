"""Whether a call may be a second report of an incident that is open."""

from collections.abc import Iterable
from typing import NamedTuple

from departments.changes import DepartmentCache
from departments.models import Department
from incidents.models import Incident
from runcards.engine.addresses import is_same_address
from runcards.engine.fleet import Point, miles_between
from runcards.engine.warnings import CodedWarning, WarningCode

METRES_PER_MILE = 1609.344
NEAR_METRES = 100
MAX_NAMED = 3
# The newest. A CAD that never closes its incidents must not slow every call.
MAX_COMPARED = 200


class OpenCall(NamedTuple):
    """What a new call is compared with, of one open incident."""

    cad_id: str
    call_type: str
    address: str
    point: Point | None


# Each department's latest, with the stamp that they were read under.
_cache: dict[int, tuple[int, tuple[OpenCall, ...]]] = {}


def open_calls(current: DepartmentCache) -> tuple[OpenCall, ...]:
    """Return the department's open calls, with no query unless an incident or a unit's state has changed."""
    department = current.department
    cached = _cache.get(department.pk)
    if cached and cached[0] == current.states_stamp:
        return cached[1]
    calls = read_open_calls(department)
    # If there has been a write since, what was read does not belong under this stamp.
    if DepartmentCache.of(department) == current:
        _cache[department.pk] = current.states_stamp, calls
    return calls


def read_open_calls(department: Department) -> tuple[OpenCall, ...]:
    """Read the department's newest open incidents, leaving out drills."""
    incidents = Incident.objects.filter(department=department, closed_at=None, kind=Incident.Kind.LIVE)
    rows = incidents.values_list("cad_id", "call_type", "address", "latitude", "longitude")[:MAX_COMPARED]
    return tuple(
        OpenCall(
            cad_id, call_type, address, None if latitude is None or longitude is None else Point(latitude, longitude)
        )
        for cad_id, call_type, address, latitude, longitude in rows
    )


def possible_duplicates(others: Iterable[OpenCall], address: str, point: Point | None, city: str) -> list[str]:
    """Return a warning for each of the first few open calls that are at this address or near this position."""
    warnings: list[str] = []
    for other in others:
        metres = miles_between(point, other.point) * METRES_PER_MILE if point and other.point else None
        if address and is_same_address(address, other.address, city):
            where = "at this address"
        elif metres is not None and metres <= NEAR_METRES:
            where = f"{metres:.0f} m away"
        else:
            continue
        text = f"Incident {other.cad_id} ({other.call_type}) is open {where}. This may be a second report of it."
        warnings.append(CodedWarning(WarningCode.POSSIBLE_DUPLICATE, text))
    return warnings[:MAX_NAMED]
