"""What a chief orders for a period: a unit's crew, a higher minimum, or an exception to a crew minimum.

With no stated end, each lasts until the shift changes. Of two for one unit, the later holds while they overlap.
"""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.urls import reverse

from apparatus.models import Unit
from common.actors import SYSTEM, Actor
from common.errors import Conflict, NotAllowed, Refused
from common.links import absolute_url
from departments.changes import DepartmentCache, changing
from departments.mail.messages import people_with, queue_mail
from departments.models import Department
from departments.roles import has_role, require_role
from runcards.engine.crews import Crewing
from runcards.engine.document import CrewStandard
from runcards.policies import compiled_in_force
from staffing.access import COMMAND_ROLES, require_station
from staffing.alerts import check_minimum
from staffing.clock import next_after
from staffing.declarations import withdraw_declaration
from staffing.models import CrewException, Declaration, RaisedMinimum, StaffingEvent, Timed, UnitOrder
from staffing.periods import (
    TimedRow,
    begin_record,
    check_period,
    end_early,
    is_repeat,
    local_time_text,
    log_staffing_event,
    require_open,
)
from staffing.status import staffing_status_at

# Each model's fields besides its period. They are also the arguments of its service.
TERMS: dict[type[Timed], tuple[str, ...]] = {
    UnitOrder: ("unit", "kind", "people", "reason"),
    RaisedMinimum: ("department", "people", "reason"),
    CrewException: ("unit", "minimum", "reason"),
}


def order_unit(
    *,
    unit: Unit,
    kind: str,
    people: int = 0,
    reason: str = "",
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
    actor: Actor,
    now: datetime,
) -> UnitOrder:
    """Close a unit, set its crew, or put a peak-volume unit in service, by default with its usual crew."""
    require_role(actor, unit.department, COMMAND_ROLES, "give a unit an order")
    with changing(unit.department, actor, reason):
        order = UnitOrder(department=unit.department, unit=unit, kind=kind, people=people, reason=reason.strip())
        standard = _standard(_set_period(order, starts_at, ends_at, now), unit)
        if kind == UnitOrder.Kind.PEAK:
            if not standard.peak_only:
                raise Refused(f"The policy does not make {unit.code} a peak-volume unit.", field="kind")
            order.people = people or standard.full or standard.minimum
        elif kind == UnitOrder.Kind.CREW and standard.peak_only:
            raise Refused(f"{unit.code} is a peak-volume unit. Order it into service as one.", field="kind")
        if (kind == UnitOrder.Kind.CLOSE) != (order.people == 0):
            raise Refused("A closed unit has no crew, and any other needs one.", field="people")
        if 0 < order.people < standard.minimum:
            _require_exception(order, standard.minimum)
        return _save(order, now, unit=unit)


def raise_minimum(
    *,
    department: Department,
    people: int,
    reason: str,
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
    actor: Actor,
    now: datetime,
) -> RaisedMinimum:
    """Raise the department's minimum on duty for a period. A number no higher than the policy's is refused."""
    require_role(actor, department, COMMAND_ROLES, "raise the minimum on duty")
    with changing(department, actor, reason):
        raised = RaisedMinimum(department=department, people=people, reason=reason.strip())
        usual = _set_period(raised, starts_at, ends_at, now).standards.staffing.minimum_on_duty
        if people <= usual:
            raise Refused(f"The policy's minimum is {usual}, so {people} would not raise it.", field="people")
        return _save(raised, now, people=people)


def request_exception(
    *,
    unit: Unit,
    minimum: int,
    reason: str,
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
    actor: Actor,
    now: datetime,
) -> CrewException:
    """Ask that a unit may run below its minimum crew. Nothing changes until it is approved."""
    department = unit.department
    _require_command_or_officer(actor, unit, "ask for a crew exception")
    with changing(department, actor, reason):
        requested = CrewException(department=department, unit=unit, minimum=minimum, reason=reason.strip())
        crewing = _set_period(requested, starts_at, ends_at, now)
        usual = _standard(crewing, unit).minimum
        if minimum < 1:
            raise Refused(f"{unit.code} cannot run with {minimum}. Close it with an order.", field="minimum")
        if minimum >= usual:
            raise Refused(f"{unit.code}'s minimum is {usual}, so {minimum} needs no exception.", field="minimum")
        exception = _save(requested, now, unit=unit)
        if exception is requested:
            roles = crewing.standards.staffing.approver_roles
            _announce(exception, "requested", roles, actor, now)
    return exception


def approve_exception(*, exception: CrewException, actor: Actor, now: datetime) -> CrewException:
    """Approve a crew exception, and mail those whom the policy names. Approving it again changes nothing."""
    department = exception.department
    if not actor.user and actor != SYSTEM:
        raise NotAllowed("A key can ask for a crew exception, but only a person can approve one.")
    with changing(department, actor):
        staffing = staffing_status_at(department, now).crewing.standards.staffing
        require_role(actor, department, staffing.approver_roles, "approve a crew exception")
        exception.refresh_from_db()
        require_open(exception, at=now)
        if exception.approved_at is None:
            exception.approved_at, exception.approved_by = now, actor.name
            exception.save()
            _announce(exception, "approved", staffing.exception_notifies, actor, now)
            check_minimum(department, now=now)
    return exception


def approvers_of(department: Department, at: datetime) -> tuple[str, ...]:
    """Return the roles that approve crew exceptions. With no revision in force there are none."""
    try:
        return compiled_in_force(DepartmentCache.of(department), at).policy.standards.staffing.approver_roles
    except Conflict:
        return ()


# The service that makes each model's rows.
SERVICE_BY_MODEL: dict[type[Timed], Callable[..., Any]] = {
    UnitOrder: order_unit,
    RaisedMinimum: raise_minimum,
    CrewException: request_exception,
}


def change_order(*, row: TimedRow, actor: Actor, now: datetime, **changes: Any) -> TimedRow:
    """End an order, raised minimum or exception, and return its successor. An exception needs approval again."""
    _require_may_end(actor, row, now)
    with changing(row.department, actor):
        row.refresh_from_db()
        require_open(row, at=now)
        terms = {name: getattr(row, name) for name in (*TERMS[type(row)], "ends_at")}
        terms["starts_at"] = max(row.starts_at, now)
        if changes.get("kind") == UnitOrder.Kind.CLOSE:
            changes.setdefault("people", 0)
        if terms | changes == terms:
            return row
        # One under way holds until its successor starts.
        start = max(changes.get("starts_at") or now, now) if row.starts_at <= now else now
        if row.ends_at is None or start < row.ends_at:
            end_early(row, because=f"changed by {actor.name}.", at=start, now=now)
        return SERVICE_BY_MODEL[type(row)](**terms | changes, actor=actor, now=now)


def end_record(*, row: TimedRow, actor: Actor, now: datetime) -> TimedRow:
    """End any timed record now, or call off one that has not started."""
    if isinstance(row, Declaration):
        withdraw_declaration(declaration=row, actor=actor, now=now)
        return row
    _require_may_end(actor, row, now)
    with changing(row.department, actor):
        row.refresh_from_db()
        end_early(row, because=f"withdrawn by {actor.name}.", now=now)
        check_minimum(row.department, now=now)
    return row


def _require_may_end(actor: Actor, row: Timed, now: datetime) -> None:
    """Raise NotAllowed unless the actor could have made the record, or could approve it if it is an exception."""
    approvers = approvers_of(row.department, now) if isinstance(row, CrewException) else ()
    if actor.user and has_role(actor.user, row.department_id, approvers):
        return
    verb = f"end this {row._meta.verbose_name}"
    _require_command_or_officer(actor, row.unit if isinstance(row, CrewException) else row, verb)


def _require_command_or_officer(actor: Actor, subject: Unit | Timed, verb: str) -> None:
    if station := getattr(subject, "station", None):
        require_station(actor, station, verb)
    else:
        require_role(actor, subject.department, COMMAND_ROLES, verb)


def _set_period(row: Timed, starts_at: datetime | None, ends_at: datetime | None, now: datetime) -> Crewing:
    """Set the record's start and end, check them, and return the crews at its start."""
    row.starts_at = starts_at or now
    crewing = staffing_status_at(row.department, max(row.starts_at, now)).crewing
    row.ends_at = ends_at or next_after(row.starts_at, crewing.standards.staffing.shift_change, row.department.tzinfo)
    check_period(row, now=now)
    row.starts_at = max(row.starts_at, now)
    return crewing


def _save(row: TimedRow, now: datetime, **subject: Any) -> TimedRow:
    """Save and return the record. If it only repeats the latest one on the same subject, return that instead."""
    model: Any = type(row)
    overlapping = model.objects.filter(department=row.department, **subject).overlapping(row.starts_at, row.ends_at)
    latest = overlapping.order_by("id").last()
    if latest and is_repeat(row, latest, *TERMS[model], now=now):
        return latest
    begin_record(row, now=now)
    check_minimum(row.department, now=now)
    return row


def _standard(crewing: Crewing, unit: Unit) -> CrewStandard:
    """Return the unit's crew standard. A unit with no crew of its own is refused."""
    if unit.code in crewing.stations:
        return crewing.houses[crewing.stations[unit.code]].companies[unit.code].standard
    why = "it is retired" if unit.retired else f"{unit.agency} staffs it"
    if unit.companion and not unit.retired:
        why = f"it borrows from {unit.companion.code}"
    raise Refused(f"{unit.code} has no crew of its own to order: {why}.", field="unit")


def _require_exception(order: UnitOrder, minimum: int) -> None:
    """Refuse the order unless, at every moment of it, an approved exception allows its crew."""
    assert order.ends_at
    approved = CrewException.objects.filter(unit=order.unit).exclude(approved_at=None)
    rows = list(approved.overlapping(order.starts_at, order.ends_at).order_by("-id"))
    changes = {at for row in rows for at in (row.starts_at, row.ends_at) if at and order.starts_at < at < order.ends_at}
    for at in sorted({order.starts_at, *changes}):
        if order.people < next((row.minimum for row in rows if row.covers(at)), minimum):
            raise Refused(
                f"{order.unit.code}'s minimum crew is {minimum}. To run with {order.people} it needs an approved "
                f"exception, and it has none for that from {local_time_text(at, order.department)}.",
                code="needs_exception",
                field="people",
            )


def _announce(exception: CrewException, step: str, roles: tuple[str, ...], actor: Actor, now: datetime) -> None:
    """Log that an exception was requested or approved, and mail the people with these roles."""
    department = exception.department
    unit = exception.unit
    assert exception.ends_at
    start, end = (local_time_text(moment, department) for moment in (exception.starts_at, exception.ends_at))
    period = f"from {start} until {end}"
    text = f"{actor.name} {step} an exception for {unit.code} to run with {exception.minimum}, {period}."
    text += f" Reason: {exception.reason}"
    occasion = f"crewexception {exception.pk} {step}"
    log_staffing_event(
        department, StaffingEvent.Kind.EXCEPTION, text, occasion=occasion, station=unit.station, at=now, now=now
    )
    link = absolute_url(reverse("admin:staffing_crewexception_changelist"))
    subject = f"{department}: crew exception {step} for {unit.code}"
    queue_mail(department, people_with(department, roles), subject, f"{text}\n\n{link}\n")
