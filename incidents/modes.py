"""Asking for a mode, approving it and ending it. Whether one is on depends only on the time."""

from datetime import datetime, timedelta

from django.urls import reverse

from common.actors import Actor
from common.errors import Conflict, NotAllowed, Refused
from common.links import absolute_url
from departments.changes import DepartmentCache, changing
from departments.mail.messages import people_with, queue_mail
from departments.models import Department
from departments.roles import require_role, roles_of
from departments.site.scope import local_time
from incidents.dispatch.steps import DISPATCHERS, RETRY_WINDOW, RequestDetails
from incidents.mode_groups import end_replaced_modes, mode_named, replacements
from incidents.models import ModePeriod
from incidents.models.mode import FURTHER_NOTICE
from incidents.webhooks.scheduled import announce_what_took_effect
from runcards.engine.document import Mode
from runcards.lifecycle.standing import role_words
from runcards.policies import compiled_in_force

MAX_DURATION = timedelta(days=31)
State = ModePeriod.State


def request_mode(
    *,
    department: Department,
    mode: str,
    starts_at: datetime | None,
    ends_at: datetime | None,
    request_details: RequestDetails,
    actor: Actor,
    now: datetime,
) -> tuple[ModePeriod, bool]:
    """Ask for a mode, and return its period and whether this was a retry.

    With no `ends_at` it runs until further notice. The approvers are mailed. A mode that names no approver is approved
    at once.
    """
    require_role(actor, department, DISPATCHERS, "ask for a mode")
    with changing(department, actor, "Requested"):
        periods = ModePeriod.objects.filter(department=department)
        glossary = compiled_in_force(DepartmentCache.of(department), now).policy.glossaries["modes"]
        if (name := glossary.find(mode)) is None:
            raise Refused(glossary.unknown(mode), code="unknown_mode", field="mode")
        recent = periods.filter(digest=request_details.digest, requested_at__gt=now - RETRY_WINDOW, ended_by="")
        # The same words after another mode has taken over ask to change back.
        same = recent.exclude(replaced_by__isnull=False, ends_at__lte=now).first()
        if same and request_details.digest:
            return same, True
        starts_at = max(starts_at or now, now)
        if ends_at is not None and not starts_at < ends_at <= starts_at + MAX_DURATION:
            message = f"It must end after it starts, and within {MAX_DURATION.days} days."
            raise Refused(f"{message} For longer, ask for it until further notice.", field="ends_at")
        ends_at = ends_at or FURTHER_NOTICE
        for other in periods.filter(mode=name, starts_at__lt=ends_at, ends_at__gt=starts_at):
            if other.starts_at < other.ends_at:
                message = f"{other} is asked for already, until {end_in_words(other)}."
                raise Conflict(message, code="mode_overlaps", field="mode")
        period = ModePeriod(
            department=department, mode=name, starts_at=starts_at, ends_at=ends_at, digest=request_details.digest
        )
        period.reason = request_details.reason
        period.requested_at, period.requested_by = now, request_details.through(actor)
        roles = approver_roles(period, now)
        if not roles:
            period.approved_at, period.approved_by = now, "No approval is needed"
        period.save()
        _follow_change(period, actor, now)
        queue_mail(department, people_with(department, roles), *_subject_and_body(period, now))
        return period, False


def approve_mode(*, period: ModePeriod, actor: Actor, now: datetime) -> None:
    """Approve a requested mode, which starts no earlier than now. Approving it again changes nothing."""
    with changing(period.department, actor, "Approved"):
        period.refresh_from_db()
        if not may_approve(actor, period, now):
            needed = role_words(approver_roles(period, now), "or")
            raise NotAllowed(f"The policy says that {period.mode} mode is approved by: {needed}.")
        if period.approved_at:
            return
        if period.state_at(now) != State.REQUESTED:
            raise Conflict(f"The request for {period.mode} mode has run out or was withdrawn.")
        period.approved_at, period.approved_by = now, actor.name
        period.starts_at = max(period.starts_at, now)
        period.save()
        _follow_change(period, actor, now)


def end_mode(*, period: ModePeriod, request_details: RequestDetails, actor: Actor, now: datetime) -> bool:
    """End a mode, or turn down its request. Return False if it was over already."""
    require_role(actor, period.department, (*DISPATCHERS, *approver_roles(period, now)), "end a mode")
    with changing(period.department, actor, request_details.reason or "Ended"):
        period.refresh_from_db()
        if period.state_at(now) in (State.ENDED, State.UNUSED):
            return False
        period.ends_at, period.ended_by = max(now, period.starts_at), request_details.through(actor)
        period.replaced_by = period.planned_ends_at = None
        period.save()
        _follow_change(period, actor, now)
        return True


def _follow_change(period: ModePeriod, actor: Actor, now: datetime) -> None:
    """Apply a change in a period to the others of its group, read it again, and send the webhooks."""
    end_replaced_modes(period.department, actor, now)
    period.refresh_from_db()
    announce_what_took_effect(period.department, now)


def mode_of(period: ModePeriod, now: datetime) -> Mode | None:
    """Return the period's mode in the policy in force, or None if that does not have it."""
    try:
        return mode_named(compiled_in_force(DepartmentCache.of(period.department), now).policy, period.mode)
    except Conflict:
        return None


def approver_roles(period: ModePeriod, now: datetime) -> tuple[str, ...]:
    """Return the roles that approve this mode under the policy in force, which may be none."""
    mode = mode_of(period, now)
    return mode.approved_by if mode else ()


def may_approve(actor: Actor, period: ModePeriod, now: datetime) -> bool:
    """Return whether the actor holds an approver's role, or a dispatcher's if the mode names no approver.

    As with signing, being a superuser is no authority.
    """
    held = roles_of(actor.user).get(period.department_id, set()) if actor.user else set()
    return not held.isdisjoint(approver_roles(period, now) or DISPATCHERS)


def end_in_words(period: ModePeriod) -> str:
    """Return the words to follow "until": a local time, or "further notice"."""
    return local_time(period.until, period.department) if period.until else "further notice"


def replacements_in_words(period: ModePeriod, now: datetime) -> list[str]:
    """Return a sentence for each period that this one ends, and for any that ends it."""
    is_request = period.state_at(now) == State.REQUESTED
    sentences = []
    for replaced, at, successor in replacements(period, now):
        when = "at once" if is_request and at <= now else f"on {local_time(at, period.department)}"
        ends = "ends" if is_request or at > now else "ended"
        subject = "If approved, it" if is_request else "It"
        if successor and replaced == period:
            sentences.append(f"{subject} {ends} {when}, replaced by {successor.mode} mode.")
        else:
            sentences.append(f"{subject} {ends} {replaced.mode} mode {when}. That does not come back by itself.")
    return sentences


def _subject_and_body(period: ModePeriod, now: datetime) -> tuple[str, str]:
    department = period.department
    lines = [
        f"{period.requested_by} asks for {period.mode} mode until {end_in_words(period)}.",
        period.reason,
        *replacements_in_words(period, now),
        f"Approve it or turn it down at {absolute_url(reverse('admin:incidents_modeperiod_change', args=[period.pk]))}",
    ]
    return f"{department}: {period} needs your approval", "\n\n".join(lines)
