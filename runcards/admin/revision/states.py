"""A revision's state now. The time alone decides whether an approved one is scheduled, in force or superseded."""

from datetime import datetime
from typing import Any

from django.db.models import Case, Exists, F, OuterRef, QuerySet, Value, When

from departments.admin.base.display import Tone, badge
from runcards.models import Revision

IN_FORCE = "in_force"
STATES: dict[str, tuple[str, Tone]] = {
    "draft": ("Draft", "warning"),
    "in_review": ("In review", "info"),
    "scheduled": ("Scheduled", "info"),
    IN_FORCE: ("In force", "ok"),
    "superseded": ("Superseded", "muted"),
    "withdrawn": ("Withdrawn", "muted"),
    "cancelled": ("Cancelled", "muted"),
}


def with_state(revisions: QuerySet[Any], now: datetime) -> QuerySet[Any]:
    """Annotate each revision with its `state` at that time, which is a key of STATES."""
    approved = Revision.Status.APPROVED
    successors = Revision.objects.filter(
        department=OuterRef("department"),
        status=approved,
        effective_at__gt=OuterRef("effective_at"),
        effective_at__lte=now,
    )
    return revisions.annotate(
        state=Case(
            When(status=approved, effective_at__gt=now, then=Value("scheduled")),
            When(Exists(successors), status=approved, then=Value("superseded")),
            When(status=approved, then=Value(IN_FORCE)),
            default=F("status"),
        )
    )


def state_badge(revision: Any) -> str:
    """Return the badge of a revision that came from `with_state`."""
    return badge(*STATES[revision.state])
