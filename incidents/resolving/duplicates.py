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
    cad_id: str
    call_type: str
    address: str
    point: Point | None


# Each department's latest, with the stamp that they were read under.
_kept: dict[int, tuple[int, tuple[OpenCall, ...]]] = {}


def open_calls(current: DepartmentCache) -> tuple[OpenCall, ...]:
    """`read_open_calls`, with no query unless something has changed since the last time."""
    department = current.department
    if (kept := _kept.get(department.pk)) and kept[0] == current.states_stamp:
        return kept[1]
    calls = read_open_calls(department)
    if DepartmentCache.of(department) == current:
        _kept[department.pk] = current.states_stamp, calls
    return calls


def read_open_calls(department: Department) -> tuple[OpenCall, ...]:
    incidents = Incident.objects.filter(department=department, closed_at=None, kind=Incident.Kind.LIVE)
    rows = incidents.values_list("cad_id", "call_type", "address", "latitude", "longitude")[:MAX_COMPARED]
    return tuple(
        OpenCall(cad_id, call_type, address, None if north is None or east is None else Point(north, east))
        for cad_id, call_type, address, north, east in rows
    )


def possible_duplicates(others: Iterable[OpenCall], address: str, point: Point | None, city: str) -> list[str]:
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
