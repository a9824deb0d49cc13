"""Leave and its cover. It has no effect until it is approved, except sick leave, which needs no approval."""

from collections.abc import Collection, Sequence
from datetime import datetime

from common.actors import SYSTEM, Actor
from common.errors import Conflict, NotAllowed, Refused
from common.history import create_with_history
from departments.changes import DepartmentCache, changing
from departments.models import Department
from departments.roles import has_role, require_role
from runcards.engine.crews.pool import counted
from runcards.engine.warnings import CodedWarning, WarningCode
from runcards.policies import compiled_in_force
from staffing.access import COMMAND_ROLES, stations_of
from staffing.alerts import check_minimum
from staffing.models import Detail, Leave, LeaveCover, Person
from staffing.outlook import outlook_for
from staffing.periods import begin_record, end_early, local_time_text, require_open
from staffing.roster.assignment_rules import AssignmentRules
from staffing.roster.seats import days_of, seats_on, why_unqualified


def request_leave(
    *,
    person: Person,
    kind: str = Leave.Kind.SCHEDULED,
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
    cover: Sequence[Person] = (),
    actor: Actor,
    now: datetime,
) -> tuple[Leave, list[str]]:
    """Enter a member's leave, and return it with the warnings that an approver should see.

    Sick leave takes effect at once. Only sick leave with no cover may have no end.
    """
    department = person.department
    is_sick = kind == Leave.Kind.SICK
    _require_may_manage(actor, person, "enter leave", now)
    if ends_at is None and (cover or not is_sick):
        raise Refused("Say when the leave ends. Only sick leave with no cover can be left open.", field="ends_at")
    with changing(department, actor):
        leave = Leave(department=department, person=person, kind=kind, starts_at=starts_at or now, ends_at=ends_at)
        if is_sick:
            leave.approved_at = now
            if cover:
                # The sickness needs no approval, but its cover does, and both take effect at once.
                _require_approver(actor, department, now, "approve cover for sick leave")
        begin_record(leave, now=now)
        others = person.leave.exclude(pk=leave.pk).overlapping(leave.starts_at, ends_at)
        # Other leave that is booked must not stop someone from calling in sick.
        if other := (others.filter(kind=kind) if is_sick else others).first():
            raise Conflict(
                f"{person} already has leave from {local_time_text(other.starts_at, department)}.", field="person"
            )
        _add_cover(leave, cover, now)
        warnings = [] if is_sick else leave_warnings(leave, now=now)
        check_minimum(department, now=now)
    return leave, warnings


def set_cover(*, leave: Leave, cover: Sequence[Person], actor: Actor, now: datetime) -> tuple[Leave, list[str]]:
    """Replace the cover of leave that still waits for approval."""
    _require_may_manage(actor, leave.person, "arrange cover", now)
    with changing(leave.department, actor):
        _require_waiting(leave, now)
        leave.cover.all().delete()
        _add_cover(leave, cover, now)
        return leave, leave_warnings(leave, now=now)


def approve_leave(*, leave: Leave, actor: Actor, now: datetime) -> tuple[Leave, list[str]]:
    """Approve a request, and return it with its warnings. A shortage that it causes is recorded, never refused."""
    department = leave.department
    _require_approver(actor, department, now, "approve leave")
    with changing(department, actor, "Approved"):
        _require_waiting(leave, now)
        _check_cover(leave, [cover.person for cover in leave.cover.all()], now)
        warnings = leave_warnings(leave, now=now)
        leave.shortage = _shortage(leave, now)
        leave.approved_at = now
        leave.approved_by = actor.name
        leave.save()
        check_minimum(department, now=now)
    return leave, warnings


def withdraw_cover(*, leave: Leave, actor: Actor, now: datetime) -> Leave:
    """Take the cover off a leave.

    Cover is for the whole period or not at all, so approved leave ends and the member is recalled. A request, or sick
    leave, goes on with no cover.
    """
    _require_may_manage(actor, leave.person, "withdraw cover", now)
    with changing(leave.department, actor, "Cover withdrawn"):
        leave.refresh_from_db()
        if not leave.cover.exists():
            raise Conflict("This leave has no cover to withdraw.", code="no_cover")
        if leave.approved_at is None or leave.kind == Leave.Kind.SICK:
            require_open(leave, at=now)
            leave.cover.all().delete()
        else:
            end_early(leave, because=f"{actor.name} withdrew its cover, so the member is recalled.", now=now)
        check_minimum(leave.department, now=now)
    return leave


def end_leave(*, leave: Leave, actor: Actor, now: datetime) -> Leave:
    """Turn down a request, cancel leave to come, or bring the member back."""
    _require_may_manage(actor, leave.person, "end leave", now)
    with changing(leave.department, actor):
        leave.refresh_from_db()
        end_early(leave, because=f"{'ended' if leave.approved_at else 'turned down'} by {actor.name}.", now=now)
        check_minimum(leave.department, now=now)
    return leave


def leave_warnings(leave: Leave, *, now: datetime) -> list[str]:
    """Return what an approver should know: that the leave causes a shortage, or that it changes no crew."""
    if shortage := _shortage(leave, now):
        return [CodedWarning(WarningCode.BELOW_MINIMUM, shortage)]
    if not leave.person.assignments.overlapping(leave.starts_at, leave.ends_at).exists():
        return [
            CodedWarning(
                WarningCode.NO_RIDING_ASSIGNMENT,
                f"{leave.person} has no riding assignment then, so no crew changes. Report a lower head count.",
            )
        ]
    return []


def approver_roles(department: Department, now: datetime) -> Collection[str]:
    """Return the roles that approve leave. Raises Conflict if no revision is in force."""
    return compiled_in_force(DepartmentCache.of(department), now).policy.standards.staffing.approver_roles


def _shortage(leave: Leave, now: datetime) -> str:
    """Return the first shortage that the leave causes, taking it as approved. Blank if there is none."""
    approved_at = leave.approved_at
    leave.approved_at = approved_at or now
    try:
        return outlook_for(leave, now=now).shortage_from(leave)
    finally:
        leave.approved_at = approved_at


def _require_may_manage(actor: Actor, person: Person, verb: str, now: datetime) -> None:
    """Raise NotAllowed unless a user is in command, is an officer of the member's station, or approves leave."""
    user = actor.user
    if user is None or has_role(user, person.department_id, COMMAND_ROLES):
        return
    if person.assignments.overlapping(now, None).filter(station__in=stations_of(user)).exists():
        return
    if not has_role(user, person.department_id, approver_roles(person.department, now)):
        raise NotAllowed(
            f"To {verb} for {person}, you must be an officer of their station, or a dispatch supervisor, chief or "
            "administrator."
        )


def _require_approver(actor: Actor, department: Department, now: datetime, verb: str) -> None:
    if not actor.user and actor != SYSTEM:
        raise NotAllowed(f"Only a person can {verb}, not a key.")
    require_role(actor, department, approver_roles(department, now), verb)


def _require_waiting(leave: Leave, now: datetime) -> None:
    leave.refresh_from_db()
    require_open(leave, at=now)
    if leave.approved_at:
        since = local_time_text(leave.approved_at, leave.department)
        raise Conflict(f"This leave was already granted, at {since}.", code="already_approved")


def _add_cover(leave: Leave, cover: Sequence[Person], now: datetime) -> None:
    _check_cover(leave, cover, now)
    create_with_history([LeaveCover(department=leave.department, leave=leave, person=person) for person in cover])


def _check_cover(leave: Leave, cover: Sequence[Person], now: datetime) -> None:
    if not cover:
        return
    assert leave.ends_at
    rules = AssignmentRules(leave.department, leave.starts_at, leave.ends_at, now=now)
    faults = (_why_cannot_cover(person, leave, rules) for person in cover)
    fault = " ".join(filter(None, faults)) or _why_wrong_number(leave, cover, rules)
    if fault:
        raise Refused(fault, field="cover")


def _why_wrong_number(leave: Leave, cover: Sequence[Person], rules: AssignmentRules) -> str:
    """Return why the cover is not one career member or the right number of volunteers. Blank if it is."""
    if len(set(cover)) < len(cover):
        return "Someone is named twice."
    ratio = rules.policy(leave.starts_at).standards.staffing.volunteers_per_career
    needed = ratio if leave.person.service == Person.Service.CAREER else 1
    volunteers = sum(person.service == Person.Service.VOLUNTEER for person in cover)
    if (len(cover) - volunteers, volunteers) in ((1, 0), (0, needed)):
        return ""
    offered = f"{counted(len(cover) - volunteers, 'career member')} and {counted(volunteers, 'volunteer')}"
    return f"Cover for {leave.person} is 1 career member or {counted(needed, 'volunteer')}, not {offered}."


def _why_cannot_cover(person: Person, leave: Leave, rules: AssignmentRules) -> str:
    """Return why a member cannot cover this leave. Blank if they can."""
    assert leave.ends_at
    start, end = max(leave.starts_at, rules.now), leave.ends_at
    if person.department_id != leave.department_id:
        return f"{person} belongs to another department."
    if person == leave.person:
        return f"{person} cannot cover their own leave."
    if not person.counts_as_staffing:
        return f"{person} does not count as staffing."
    if where := rules.duty_of(person, start, end):
        return f"{person} is not free for the whole period: they are {where}."
    away = person.leave.exclude(approved_at=None), Detail.objects.filter(person=person)
    if other := next(filter(None, (rows.overlapping(start, end).first() for rows in away)), None):
        since = local_time_text(other.starts_at, leave.department)
        return f"{person} is not free for the whole period: see their {other._meta.verbose_name} from {since}."
    policy = rules.policy(start)
    for row in rules.worked(leave.person, start, end):
        ways = seats_on(row.unit, policy).get(row.seat) if row.unit else None
        if row.unit and ways:
            days = days_of(max(start, row.starts_at), min(end, row.ends_at or end), leave.department.tzinfo)
            if why := why_unqualified(person, ways, policy, days):
                return f"{person} is not qualified as {row.seat} of {row.unit.code}: {why}."
    return ""
