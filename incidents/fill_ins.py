"""Asking neighbours to fill the stations, when command asks or the units have all been out too long."""

from datetime import datetime, timedelta
from typing import Any

from django.db.models import Count, Q

from apparatus.models import Status, Unit
from common.actors import SYSTEM, Actor, current_actor_name
from common.errors import Conflict
from departments.changes import changing
from departments.models import Department
from departments.roles import require_role
from incidents.dispatch.steps import (
    DISPATCHERS,
    RequestDetails,
    SavedStep,
    dispatching,
    find_incident,
    note,
    require_live,
    require_open,
)
from incidents.models import FillIn, Incident, IncidentEvent
from incidents.notifications import notify
from incidents.resolving.answers import qualifiers_json
from incidents.resolving.resolve import DispatchState, read_dispatch_state
from incidents.webhooks.sending import announce
from runcards.engine.names import listed
from runcards.engine.resources import Requirement
from runcards.engine.selection.coverage import own_units, ready_units

FILL_IN = IncidentEvent.Kind.FILL_IN


def open_fill_in(department: Department) -> FillIn | None:
    """Return the department's fill-in that has not ended, if there is one."""
    return FillIn.objects.filter(department=department, ended_at=None).first()


def ask_for_fill_in(
    *, department: Department, cad_id: str, request_details: RequestDetails, actor: Actor, now: datetime
) -> SavedStep:
    """Request a fill-in for command, without waiting for the policy's minutes to pass.

    If one is under way, only note that on the incident's timeline.
    """
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        require_open(incident)
        require_live(incident, "ask for fill-ins")
        if fill_in := open_fill_in(department):
            if asked := incident.events.filter(kind=FILL_IN, at__gte=fill_in.requested_at).first():
                return SavedStep(asked, repeated=True)
            return note(
                incident,
                FILL_IN,
                f"Asked for a fill-in. One is under way: {fill_in.asks_for}.",
                request_details=request_details,
                now=now,
            )
        state = read_dispatch_state(department, now)
        if not state.revision.policy.document.coverage.fill_in:
            raise Conflict("The policy does not say what to fill the stations with.", code="no_fill_in")
        _request(department, state, incident, request_details.reason or "Command asked for it", request_details, now)
        return SavedStep(incident.events.filter(kind=FILL_IN).latest("id"))


def report_fill_in(*, fill_in: FillIn, status: str, ended: bool, actor: Actor, now: datetime) -> None:
    """Record a fill-in's status and tell those whom the policy names, or end it. A repeat changes nothing."""
    department = fill_in.department
    require_role(actor, department, DISPATCHERS, "report on a fill-in")
    with changing(department, actor):
        fill_in.refresh_from_db()
        if status and status != fill_in.status:
            if fill_in.ended_at:
                raise Conflict("That fill-in has ended.", code="fill_in_ended")
            fill_in.status = status
            fill_in.save()
            _notify(fill_in, read_dispatch_state(department, now), f"Status of the fill-in: {status}", now)
        if ended and not fill_in.ended_at:
            _end(fill_in, now)


def watch_coverage(department: Department, now: datetime) -> None:
    """End a fill-in that is no longer needed, and request one that is due.

    The sweep calls this. It takes the lock only when there is something to record.
    """
    if _fill_in_to_end(department, now) or _state_if_due(department, now):
        with changing(department, SYSTEM):
            if finished := _fill_in_to_end(department, now):
                _end(finished, now)
            if state := _state_if_due(department, now):
                coverage = state.revision.policy.document.coverage
                reason = f"No {listed(coverage.depleted, 'or')} has been available for {coverage.after_minutes} minutes"
                _request(department, state, _largest_incident(department), reason, RequestDetails(), now)


def depleted_since(department: Department, state: DispatchState) -> datetime | None:
    """Return when the last unit of the kinds that the policy watches became unavailable.

    Return None if one of them is ready, or if none of them is out on a call.
    """
    kinds = state.revision.policy.document.coverage.depleted
    codes = [unit.code for unit in own_units(state.crewing, kinds) if unit.code in state.states]
    is_any_out = any(state.states[code].is_out for code in codes)
    if not is_any_out or ready_units(state.crewing, state.states, kinds):
        return None
    units = Unit.objects.filter(department=department, code__in=codes).exclude(state__status=Status.AVAILABLE)
    return max(filter(None, map(_gone_since, units.select_related("state"))), default=None)


def _gone_since(unit: Unit) -> datetime | None:
    """Return when the unit stopped being available. That is when it was sent, not when its status last changed."""
    if commitment := unit.commitments.filter(released_at=None).first():
        return commitment.committed_at
    since = unit.state.status_at
    released = unit.commitments.values_list("released_at", flat=True).last()
    for status, at in unit.status_reports.filter(ignored_because="").values_list("status", "at")[:20]:
        if status == Status.AVAILABLE or (released and at < released):
            break
        since = at
    return since


def _state_or_none(department: Department, now: datetime) -> DispatchState | None:
    """Return the dispatch state, or None if no revision is in force."""
    try:
        return read_dispatch_state(department, now)
    except Conflict:
        return None


def _state_if_due(department: Department, now: datetime) -> DispatchState | None:
    """Return the dispatch state if the units have all been out for the policy's minutes and no fill-in covers that."""
    state = _state_or_none(department, now)
    if state is None:
        return None
    since = depleted_since(department, state)
    if since is None:
        return None
    wait = timedelta(minutes=state.revision.policy.document.coverage.after_minutes)
    # One that a dispatcher ended is not raised again for the same spell.
    dealt_with = FillIn.objects.filter(Q(ended_at=None) | Q(ended_at__gte=since), department=department)
    return state if now - since >= wait and not dealt_with.exists() else None


def _fill_in_to_end(department: Department, now: datetime) -> FillIn | None:
    """Return the open fill-in if its incident is closed, or it has none, and the units are no longer all out."""
    fill_in = open_fill_in(department)
    if fill_in is None or (fill_in.incident and not fill_in.incident.closed_at):
        return None
    state = _state_or_none(department, now)
    return None if state and depleted_since(department, state) else fill_in


def _largest_incident(department: Department) -> Incident | None:
    """Return the open incident that holds the most units."""
    units = Count("commitments", filter=Q(commitments__released_at=None))
    incidents = Incident.objects.filter(department=department, closed_at=None).annotate(units=units)
    return incidents.filter(units__gt=0).order_by("-units", "id").first()


def _request(
    department: Department,
    state: DispatchState,
    incident: Incident | None,
    reason: str,
    request_details: RequestDetails,
    now: datetime,
) -> None:
    """Save a new fill-in, and tell the incident's timeline, those whom the policy names, and CAD."""
    policy = state.revision.policy
    assignment = policy.assignments.read(policy.document.coverage.fill_in)
    fill_in = FillIn(
        department=department, incident=incident, asks_for=assignment.words, reason=reason[:500], requested_at=now
    )
    fill_in.requested_by = request_details.through(Actor(current_actor_name()))
    fill_in.save()
    text = f"Fill the stations with {assignment.words}. {reason.rstrip('.')}."
    if incident:
        note(incident, FILL_IN, text, request_details=request_details, now=now)
    _notify(fill_in, state, text, now)
    cad_id = incident.cad_id if incident else None
    data = {
        "id": fill_in.pk,
        "cad_id": cad_id,
        "assignment": assignment.words,
        "requirements": [part for need in assignment.requirements for part in _requirement_json(need)],
        "reason": reason,
    }
    announce(department, "fill_in.requested", fill_in.pk, data, at=now)


def _requirement_json(need: Requirement) -> list[dict[str, Any]]:
    """Return a requirement as CAD is told it. A choice is told as the parts of its first, which any CAD can ask for.

    The first of those parts has every choice, best first, in `choices`.
    """
    if not need.choices:
        return [{"resource": need.resource, "count": need.count} | qualifiers_json(need.qualifiers)]
    choices = [[data for part in choice for data in _requirement_json(part)] for choice in need.choices]
    first, *rest = choices[0]
    return [first | {"choices": choices}, *rest] * need.count


def _notify(fill_in: FillIn, state: DispatchState, about: str, now: datetime) -> None:
    for who in state.revision.policy.document.coverage.notify:
        notify(department=fill_in.department, who=who, about=about, incident=fill_in.incident, now=now)


def _end(fill_in: FillIn, now: datetime) -> None:
    fill_in.ended_at = now
    fill_in.save()
    announce(fill_in.department, "fill_in.ended", fill_in.pk, {"id": fill_in.pk}, at=now)
