"""What a department's units are doing, in the engine's form."""

from apparatus.models import UnitStatus
from departments.models import Department
from runcards.engine.fleet import Point, Status, UnitState


def read_states(department: Department) -> dict[str, UnitState]:
    rows = UnitStatus.objects.filter(unit__department=department)
    fields = "unit__code", "status", "latitude", "longitude", "fixed_at", "crew", "incident", "aiding__name"
    return {
        code: UnitState(
            Status(status),
            _fix(latitude, longitude),
            fixed_at,
            crew,
            # A neighbour's incident numbers are its own.
            incident="" if aiding else incident,
            withheld=f"giving aid to {aiding}" if aiding else "",
        )
        for code, status, latitude, longitude, fixed_at, crew, incident, aiding in rows.values_list(*fields)
    }


def _fix(latitude: float | None, longitude: float | None) -> Point | None:
    return None if latitude is None or longitude is None else Point(latitude, longitude)
