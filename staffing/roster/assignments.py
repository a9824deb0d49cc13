"""Putting a member on a unit or at a station, and taking them off."""

from datetime import datetime

from apparatus.models import Unit
from common.actors import Actor
from departments.changes import changing
from departments.models import Station
from departments.roles import require_role
from runcards.engine.warnings import CodedWarning, WarningCode
from staffing.access import COMMAND_ROLES, require_station
from staffing.alerts import check_minimum
from staffing.models import Leave, Person, RidingAssignment, Shift
from staffing.periods import begin_record, end_early, local_time_text
from staffing.roster.assignment_rules import AssignmentRules
from staffing.roster.personnel import Faults, RefusedFields


def assign(
    *,
    person: Person,
    station: Station | None = None,
    unit: Unit | None = None,
    seat: str = "",
    shift: Shift | None = None,
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
    actor: Actor,
    now: datetime,
) -> tuple[RidingAssignment, list[str]]:
    """Put a member on a unit or at a station, and return the assignment with its warnings.

    With a shift it is a standing assignment. Without one it is dated, and needs an end.
    """
    department = person.department
    place = {"station": station, "unit": unit, "seat": seat, "shift": shift}
    row = RidingAssignment(department=department, person=person, starts_at=starts_at or now, ends_at=ends_at, **place)
    _require_may_assign(actor, row, "assign a member")
    with changing(department, actor):
        row.person = Person.objects.get(pk=person.pk)
        row.entered_by = actor.name
        rules = AssignmentRules(department, row.starts_at, ends_at, now=now)
        faults: Faults = {}
        for field, message in rules.admit(row):
            faults.setdefault(field, []).append(message)
        if faults:
            raise RefusedFields(faults)
        begin_record(row, now=now)
        check_minimum(department, now=now)
        return row, assignment_warnings(row, now=now)


def end_assignment(*, assignment: RidingAssignment, actor: Actor, now: datetime) -> RidingAssignment:
    """End a riding assignment now, or call off one that has not started."""
    _require_may_assign(actor, assignment, "end an assignment")
    with changing(assignment.department, actor):
        assignment.refresh_from_db()
        end_early(assignment, because=f"ended by {actor.name}.", now=now)
        check_minimum(assignment.department, now=now)
    return assignment


def _require_may_assign(actor: Actor, row: RidingAssignment, verb: str) -> None:
    station = row.unit.station if row.unit else row.station
    if station:
        require_station(actor, station, verb)
    else:
        require_role(actor, row.department, COMMAND_ROLES, verb)


def assignment_warnings(row: RidingAssignment, *, now: datetime) -> list[str]:
    """Return a warning for each standing assignment that this one overrides, and each approved leave during it."""
    warnings: list[str] = []
    if row.shift is None and row.ends_at:
        rules = AssignmentRules(row.department, row.starts_at, row.ends_at, now=now)
        standing = (other for other in rules.worked(row.person, row.starts_at, row.ends_at) if other.shift)
        warnings += [
            CodedWarning(
                WarningCode.ASSIGNMENT_REPLACED, f"For this period it replaces the standing assignment of {other}."
            )
            for other in standing
        ]
    leave = Leave.objects.filter(person=row.person).exclude(approved_at=None).overlapping(row.starts_at, row.ends_at)
    since = (local_time_text(absence.starts_at, row.department) for absence in leave)
    return warnings + [
        CodedWarning(WarningCode.MEMBER_ON_LEAVE, f"{row.person} has leave from {start}, and does not count during it.")
        for start in since
    ]
