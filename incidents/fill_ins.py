"""Asking neighbours to fill the stations, when command asks or the units have all been out too long."""

from datetime import datetime, timedelta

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
from incidents.resolving.resolve import DispatchState, read_dispatch_state
from incidents.webhooks.sending import announce
from runcards.engine.names import listed
from runcards.engine.selection.coverage import own_units, ready_units

FILL_IN = IncidentEvent.Kind.FILL_IN


def open_fill_in(department: Department) -> FillIn | None:
    return FillIn.objects.filter(department=department, ended_at=None).first()


def ask_for_fill_in(
    *, department: Department, cad_id: str, ask: RequestDetails, actor: Actor, now: datetime
) -> SavedStep:
    """Command need not wait for the policy's minutes to pass."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        require_open(incident)
        require_live(incident, "ask for fill-ins")
        if fill_in := open_fill_in(department):
            if asked := incident.events.filter(kind=FILL_IN, at__gte=fill_in.requested_at).first():
                return SavedStep(asked, repeated=True)
            return note(
                incident, FILL_IN, f"Asked for a fill-in. One is under way: {fill_in.asks_for}.", ask=ask, now=now
            )
        situation = read_dispatch_state(department, now)
        if not situation.edition.policy.document.coverage.fill_in:
            raise Conflict("The policy does not say what to fill the stations with.", code="no_fill_in")
        _raise(department, situation, incident, ask.reason or "Command asked for it", ask, now)
        return SavedStep(incident.events.filter(kind=FILL_IN).latest("id"))


def report_fill_in(*, fill_in: FillIn, status: str, ended: bool, actor: Actor, now: datetime) -> None:
    """Say how far it has got, which the policy's people are told. Saying the same again changes nothing."""
    department = fill_in.department
    require_role(actor, department, DISPATCHERS, "report on a fill-in")
    with changing(department, actor):
        fill_in.refresh_from_db()
        if status and status != fill_in.status:
            if fill_in.ended_at:
                raise Conflict("That fill-in has ended.", code="fill_in_ended")
            fill_in.status = status
            fill_in.save()
            _tell(fill_in, read_dispatch_state(department, now), f"Status of the fill-in: {status}", now)
        if ended and not fill_in.ended_at:
            _end(fill_in, now)


def watch_coverage(department: Department, now: datetime) -> None:
    """The sweep's step. It takes the lock only when there is something to record."""
    if _is_over(department, now) or _is_due(department, now):
        with changing(department, SYSTEM):
            if over := _is_over(department, now):
                _end(over, now)
            if situation := _is_due(department, now):
                coverage = situation.edition.policy.document.coverage
                reason = f"No {listed(coverage.depleted, 'or')} has been available for {coverage.after_minutes} minutes"
                _raise(department, situation, _largest_incident(department), reason, RequestDetails(), now)


def depleted_since(department: Department, situation: DispatchState) -> datetime | None:
    """When the last of the policy's kinds went, if none is left and any of them is on a call."""
    kinds = situation.edition.policy.document.coverage.depleted
    codes = [unit.code for unit in own_units(situation.crewing, kinds) if unit.code in situation.states]
    if not any(situation.states[code].is_out for code in codes) or ready_units(
        situation.crewing, situation.states, kinds
    ):
        return None
    units = Unit.objects.filter(department=department, code__in=codes).exclude(state__status=Status.AVAILABLE)
    return max(filter(None, map(_gone_since, units.select_related("state"))), default=None)


def _gone_since(unit: Unit) -> datetime | None:
    """Arriving on scene changes its status, but it has been gone since it was sent."""
    if commitment := unit.commitments.filter(released_at=None).first():
        return commitment.committed_at
    since = unit.state.status_at
    released = unit.commitments.values_list("released_at", flat=True).last()
    for status, at in unit.status_reports.filter(ignored_because="").values_list("status", "at")[:20]:
        if status == Status.AVAILABLE or (released and at < released):
            break
        since = at
    return since


def _situation(department: Department, now: datetime) -> DispatchState | None:
    try:
        return read_dispatch_state(department, now)
    except Conflict:
        return None


def _is_due(department: Department, now: datetime) -> DispatchState | None:
    if (situation := _situation(department, now)) is None or not (since := depleted_since(department, situation)):
        return None
    patience = timedelta(minutes=situation.edition.policy.document.coverage.after_minutes)
    # One that a dispatcher ended is not raised again for the same spell.
    dealt_with = FillIn.objects.filter(Q(ended_at=None) | Q(ended_at__gte=since), department=department)
    return situation if now - since >= patience and not dealt_with.exists() else None


def _is_over(department: Department, now: datetime) -> FillIn | None:
    if not (fill_in := open_fill_in(department)) or (fill_in.incident and not fill_in.incident.closed_at):
        return None
    situation = _situation(department, now)
    return None if situation and depleted_since(department, situation) else fill_in


def _largest_incident(department: Department) -> Incident | None:
    units = Count("commitments", filter=Q(commitments__released_at=None))
    incidents = Incident.objects.filter(department=department, closed_at=None).annotate(units=units)
    return incidents.filter(units__gt=0).order_by("-units", "id").first()


def _raise(
    department: Department,
    situation: DispatchState,
    incident: Incident | None,
    reason: str,
    ask: RequestDetails,
    now: datetime,
) -> None:
    policy = situation.edition.policy
    cell = policy.cells.read(policy.document.coverage.fill_in)
    fill_in = FillIn(
        department=department, incident=incident, asks_for=cell.words, reason=reason[:500], requested_at=now
    )
    fill_in.requested_by = ask.through(Actor(current_actor_name()))
    fill_in.save()
    text = f"Fill the stations with {cell.words}. {reason.rstrip('.')}."
    if incident:
        note(incident, FILL_IN, text, ask=ask, now=now)
    _tell(fill_in, situation, text, now)
    requirements = [{"resource": each.resource, "count": each.count} for each in cell.requirements]
    data = {"id": fill_in.pk, "cad_id": incident and incident.cad_id, "requirements": requirements, "reason": reason}
    announce(department, "fill_in.requested", fill_in.pk, data, at=now)


def _tell(fill_in: FillIn, situation: DispatchState, about: str, now: datetime) -> None:
    for who in situation.edition.policy.document.coverage.notify:
        notify(department=fill_in.department, who=who, about=about, incident=fill_in.incident, now=now)


def _end(fill_in: FillIn, now: datetime) -> None:
    fill_in.ended_at = now
    fill_in.save()
    announce(fill_in.department, "fill_in.ended", fill_in.pk, {"id": fill_in.pk}, at=now)
