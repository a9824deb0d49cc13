"""Keeping one mode of a group in force at a time: a period ends when a later one of its group starts.

The end is stored as soon as it is known, so no job has to run at that moment. It is worked out again whenever a period
or the timeline of revisions changes, and what has ended already is never touched.
"""

from bisect import bisect_right
from collections.abc import Iterable
from copy import copy
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import F

from common.actors import SYSTEM, Actor, acting
from departments.models import Department
from incidents.models import ModePeriod
from incidents.webhooks.scheduled import announce_what_took_effect
from runcards.engine.document import Mode
from runcards.engine.names import name_key
from runcards.engine.policy import Policy
from runcards.models import RevisionEvent
from runcards.policies import frozen_policy, read_timeline


class Ending(NamedTuple):
    """When a period ends, and the period that replaces it then, if one does."""

    period: ModePeriod
    at: datetime
    replaced_by: ModePeriod | None


def mode_named(policy: Policy, spelling: str) -> Mode | None:
    """Return the policy's mode of this name, which may since have become an alias. None if it has none."""
    name = policy.glossaries["modes"].find(spelling)
    return next((mode for mode in policy.document.modes if mode.name == name), None)


def end_replaced_modes(department: Department, actor: Actor, now: datetime) -> None:
    """Store the end of each period that another replaces, and give its own end back to any that none now does.

    The caller holds the department's lock.
    """
    for period, at, replaced_by in _endings(department, _unfinished(department, now), now):
        if (period.ends_at, period.replaced_by_id) != (at, replaced_by.pk if replaced_by else None):
            period.planned_ends_at = period.own_end if replaced_by else None
            period.ends_at, period.replaced_by = at, replaced_by
            with acting(actor, f"Replaced by {replaced_by.mode} mode" if replaced_by else "No longer to be replaced"):
                period.save()


def endings_if_approved(period: ModePeriod, now: datetime) -> list[Ending]:
    """Return the replacements that approving a request now would bring: of other periods by it, and of it."""
    approved = copy(period)
    approved.approved_at, approved.starts_at = now, max(period.starts_at, now)
    endings = _endings(period.department, [*_unfinished(period.department, now), approved], now)
    return [ending for ending in endings if ending.replaced_by and period in (ending.period, ending.replaced_by)]


def replacements(period: ModePeriod, now: datetime) -> list[Ending]:
    """Return the replacements that a period has a part in. For a request, they are those that approval would bring."""
    if period.state_at(now) == ModePeriod.State.REQUESTED:
        return endings_if_approved(period, now)
    endings = [Ending(other, other.ends_at, period) for other in period.replaced.all()]
    return [*endings, Ending(period, period.ends_at, period.replaced_by)] if period.replaced_by else endings


def after_revision_event(instance: RevisionEvent, raw: bool, **kwargs: Any) -> None:
    """Work the ends out again when a revision is approved or cancelled, since it may group the modes differently."""
    if not raw and instance.kind in (RevisionEvent.Kind.APPROVED, RevisionEvent.Kind.CANCELLED):
        department = instance.revision.department
        if _unfinished(department, instance.at):
            end_replaced_modes(department, SYSTEM, instance.at)
            announce_what_took_effect(department, instance.at)


def _unfinished(department: Department, now: datetime) -> list[ModePeriod]:
    """Return the periods that are in force or scheduled."""
    periods = ModePeriod.objects.filter(department=department, approved_at__isnull=False)
    return list(periods.filter(ends_at__gt=now, starts_at__lt=F("ends_at")))


def _endings(department: Department, periods: Iterable[ModePeriod], now: datetime) -> list[Ending]:
    """Return how each of these approved periods ends. Of two that start together, the one approved later stays."""
    timeline = read_timeline(department)
    starts = [start for start, _, _ in timeline]

    def exclude_each_other(first: ModePeriod, second: ModePeriod, at: datetime) -> bool:
        started = bisect_right(starts, at)
        if not started:
            return False
        policy = frozen_policy(timeline[started - 1][2])
        ours, theirs = mode_named(policy, first.mode), mode_named(policy, second.mode)
        if ours is None or theirs is None:
            return first.mode == second.mode
        return ours == theirs or bool(ours.group and theirs.group and name_key(ours.group) == name_key(theirs.group))

    # The latest first, since a period's end depends only on those that start after it.
    endings: list[Ending] = []
    for period in sorted(periods, key=lambda period: (period.starts_at, period.approved_at, period.pk), reverse=True):
        ending = Ending(period, period.own_end, None)
        for later in endings:
            since = max(later.period.starts_at, now)
            # Two modes that are on together may come to share a group when a revision starts.
            for at in (since, *(start for start in starts if start > since)):
                if at < min(ending.at, later.at) and exclude_each_other(period, later.period, at):
                    ending = Ending(period, at, later.period)
        endings.append(ending)
    return endings
