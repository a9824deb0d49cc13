"""Crew declarations: how many crews a station can send.

A station's declarations never overlap, and a change makes a new one, so each row says what was true and when.
"""

from datetime import datetime
from typing import Any

from common.actors import Actor
from common.errors import Refused
from departments.changes import changing
from departments.models import Station
from runcards.engine.crews import Crewing
from runcards.engine.document import CrewStyle
from runcards.engine.warnings import CodedWarning, WarningCode
from runcards.models.standards import MAX_CREWS
from staffing.access import require_station
from staffing.alerts import check_minimum
from staffing.clock import next_after
from staffing.models import Declaration
from staffing.periods import begin_record, check_period, end_early, is_repeat, local_time_text, require_open
from staffing.status import staffing_status_at

TERMS = ("suppression_crews", "ems_crews", "officer_name", "officer_id")
REPLACED = "replaced by a later declaration."
# For the crew styles that take no declaration: why not, and what to do.
INSTEAD = {
    CrewStyle.DEDICATED: "each of its units has its own crew. Report the number on duty, or order a unit's crew",
    CrewStyle.PEOPLE: "its people decide which units can go. Report how many people it has",
}


def declare(
    *,
    station: Station,
    suppression_crews: int,
    ems_crews: int,
    officer_name: str,
    officer_id: str,
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
    actor: Actor,
    now: datetime,
) -> Declaration:
    """Record a station's crews, by default from now until the policy's next reset time.

    From its start it replaces the declarations that it overlaps. One booked for after its end stays. A repeat returns
    the declaration that it repeats.
    """
    require_station(actor, station, "declare its crews")
    department = station.department
    stated_start = starts_at or now
    start = max(stated_start, now)
    with changing(department, actor):
        crewing = staffing_status_at(department, start).crewing
        reset = next_after(stated_start, crewing.standards.staffing.reset_time, department.tzinfo)
        if ends_at is None and reset <= now:
            message = f"A declaration from then would already have ended, at {local_time_text(reset, department)}."
            raise Refused(message, field="starts_at")
        declaration = Declaration(
            department=department,
            station=station,
            suppression_crews=suppression_crews,
            ems_crews=ems_crews,
            officer_name=officer_name.strip(),
            officer_id=officer_id.strip(),
            starts_at=stated_start,
            ends_at=ends_at or reset,
        )
        check_period(declaration, now=now)
        declaration.starts_at = start
        overlapped = list(Declaration.objects.filter(station=station).overlapping(start, declaration.ends_at))
        if overlapped and is_repeat(declaration, overlapped[0], *TERMS, now=now):
            return overlapped[0]
        _check_crews(crewing, declaration)
        for earlier in overlapped:
            end_early(earlier, because=REPLACED, at=start, now=now)
        begin_record(declaration, now=now)
        check_minimum(department, now=now)
    return declaration


def change_declaration(*, declaration: Declaration, actor: Actor, now: datetime, **changes: Any) -> Declaration:
    """Declare again with the arguments of `declare` that differ, and return the new declaration."""
    require_station(actor, declaration.station, "change its declaration")
    with changing(declaration.department, actor):
        declaration.refresh_from_db()
        require_open(declaration, at=now)
        terms = {name: getattr(declaration, name) for name in (*TERMS, "ends_at")}
        terms |= {"starts_at": max(declaration.starts_at, now), **changes}
        changed = declare(station=declaration.station, **terms, actor=actor, now=now)
        declaration.refresh_from_db()
        # Moved to a later start, it must not also run from its first one.
        if changed != declaration and now < declaration.starts_at != declaration.ends_at:
            _end(declaration, because=REPLACED, now=now)
    return changed


def withdraw_declaration(*, declaration: Declaration, actor: Actor, now: datetime) -> Declaration:
    """End a declaration now, or call off one that has not started."""
    require_station(actor, declaration.station, "withdraw its declaration")
    with changing(declaration.department, actor):
        declaration.refresh_from_db()
        _end(declaration, because=f"withdrawn by {actor.name}.", now=now)
        check_minimum(declaration.department, now=now)
    return declaration


def called_off_by(declaration: Declaration, *, now: datetime) -> list[str]:
    """Return a warning for each future declaration that was called off when this one was made, at `now`."""
    others = Declaration.objects.filter(station=declaration.station, ended_because=REPLACED, closed_at=now)
    return [
        CodedWarning(
            WarningCode.BOOKING_REPLACED,
            f"It replaces “{row}”, which was booked from {local_time_text(row.starts_at, declaration.department)}.",
        )
        for row in others.filter(starts_at__gt=declaration.starts_at)
    ]


def too_few_people(crewing: Crewing, station: Station, suppression_crews: int, ems_crews: int) -> str:
    """Return why the station's head count or roster cannot make these crews. Blank if it can, or has neither."""
    return crewing.too_few_people(station.number, suppression_crews, ems_crews)


def _check_crews(crewing: Crewing, declaration: Declaration) -> None:
    station = declaration.station
    if instead := INSTEAD.get(crewing.standards.style(station.number)):
        raise Refused(f"A declaration would change nothing at {station}, because {instead}.", code="wrong_crew_style")
    for field in ("suppression_crews", "ems_crews"):
        crews = getattr(declaration, field)
        if not 0 <= crews <= MAX_CREWS:
            raise Refused(f"A station can declare from 0 to {MAX_CREWS} crews, not {crews}.", field=field)
    if reason := too_few_people(crewing, station, declaration.suppression_crews, declaration.ems_crews):
        raise Refused(reason, code="too_few_people", field="suppression_crews")


def _end(declaration: Declaration, *, because: str, now: datetime) -> None:
    """End a declaration. If it had not started, the one that it would have replaced gets its own end back."""
    end_early(declaration, because=because, now=now)
    if declaration.starts_at <= now:
        return
    not_ended = Declaration.objects.filter(station=declaration.station).overlapping(now, None)
    if before := not_ended.filter(ends_at=declaration.starts_at, ended_because=REPLACED).first():
        stated_end = before.history.earliest("history_id").ends_at
        following = not_ended.filter(starts_at__gt=before.starts_at, starts_at__lt=stated_end).last()
        before.ends_at = following.starts_at if following else stated_end
        before.ended_because = REPLACED if following else ""
        before.save()
