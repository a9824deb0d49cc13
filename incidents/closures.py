"""Closing a street and opening it again. Whether one is closed depends only on the time."""

from dataclasses import asdict
from datetime import datetime

from common.actors import Actor
from common.errors import Refused
from departments.changes import DepartmentCache, changing
from departments.models import Department
from departments.roles import require_role
from incidents.dispatch.steps import DISPATCHERS
from incidents.models import StreetClosure
from runcards.engine.policy.zones import BoundaryError, read_boundary
from runcards.engine.streets.closures import Closure, ClosureError
from runcards.policies import compiled_in_force

# Each decision stores the closures in force.
MAX_AREA_LENGTH = 20_000


def close_street(
    *,
    department: Department,
    closure: Closure,
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
    actor: Actor,
    by: str = "",
    now: datetime,
) -> tuple[StreetClosure, bool]:
    """Record a closure, and return it and whether the same one stood already.

    With no `ends_at` it lasts until it is ended. `by` is who asked, if that is more than the actor's name. Raises
    Refused if it closes nothing on the map that is in force when it starts.
    """
    require_role(actor, department, DISPATCHERS, "close a street")
    starts_at = max(starts_at or now, now)
    # Before the lock, since a large map takes a moment.
    check_closure(department, closure, starts_at, ends_at)
    with changing(department, actor, closure.reason):
        alike = StreetClosure.objects.filter(department=department, ends_at=ends_at, ended_by="", **asdict(closure))
        if same := next((row for row in alike if max(row.starts_at, now) == starts_at), None):
            return same, True
        row = StreetClosure.objects.create(
            department=department, starts_at=starts_at, ends_at=ends_at, closed_by=by or actor.name, **asdict(closure)
        )
        return row, False


def end_closure(*, closure: StreetClosure, reason: str = "", actor: Actor, by: str = "", now: datetime) -> bool:
    """End a closure now, or call off one that has not started. Return False if it was over already."""
    require_role(actor, closure.department, DISPATCHERS, "open a street")
    with changing(closure.department, actor, reason or "Opened again"):
        closure.refresh_from_db()
        if closure.ended_by or closure.has_ended(now):
            return False
        closure.starts_at = min(closure.starts_at, now)
        closure.ends_at, closure.ended_by = now, by or actor.name
        closure.save()
        return True


def check_closure(department: Department, closure: Closure, starts_at: datetime, ends_at: datetime | None) -> None:
    """Raise Refused if the closure could not be recorded for this period."""
    if ends_at is not None and ends_at <= starts_at:
        raise Refused("It must end after it starts, and in the future.", field="ends_at")
    closed_edges(department, closure, starts_at)


def closed_edges(department: Department, closure: Closure, at: datetime) -> frozenset[int]:
    """Return the edges that a closure closes on the map in force at that time. Raises Refused if there are none."""
    _check_parts(closure)
    street_map = compiled_in_force(DepartmentCache.of(department), at).policy.street_map
    if street_map is None or street_map.roads is None:
        raise Refused(
            "The revision in force has no street map, so a closure would change nothing.", code="no_street_map"
        )
    try:
        return street_map.closed_edges(closure)
    except ClosureError as error:
        raise Refused(str(error), code="not_on_the_map", field=error.field) from error


def _check_parts(closure: Closure) -> None:
    if not closure.reason:
        raise Refused("Say why it is closed.", field="reason")
    if not (closure.street or closure.area):
        raise Refused("Give the street that is closed, or an area.", field="street")
    if closure.from_street or closure.to_street:
        for field in ("street", "from_street", "to_street"):
            if not getattr(closure, field):
                raise Refused("A stretch needs its street, and the cross street at each end.", field=field)
    if len(closure.area) > MAX_AREA_LENGTH:
        raise Refused("The area has too many points. Draw it with about 500 or fewer.", field="area")
    if closure.area:
        try:
            read_boundary(closure.area)
        except BoundaryError as error:
            raise Refused(str(error), field="area") from error
