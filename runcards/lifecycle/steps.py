"""What every step of the lifecycle shares."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import datetime

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.changes import changing
from runcards.lifecycle.notices import announce
from runcards.models import Revision, RevisionEvent

LONGEST_TEXT = 4000


@contextmanager
def stepping(revision: Revision, actor: Actor, reason: str) -> Iterator[None]:
    """Under the department's lock, with the revision as it now stands."""
    try:
        with changing(revision.department, actor, reason):
            revision.refresh_from_db()
            yield
    except Refused:
        revision.refresh_from_db()
        raise


def require_status(revision: Revision, allowed: Collection[str], verb: str) -> None:
    if revision.status not in allowed:
        last = revision.events.exclude(kind=RevisionEvent.Kind.COMMENTED).last()
        since = f" The last step: {last}." if last else ""
        state = "a draft" if revision.is_draft else revision.get_status_display().lower()
        raise Conflict(f"{revision} is {state}, so it cannot be {verb}.{since}", code="wrong_status")


def required_text(text: str, field: str) -> str:
    if not (text := text.strip()):
        raise Refused(f"Give a {field}.", field=field)
    if len(text) > LONGEST_TEXT or "\0" in text:
        raise Refused(f"The {field} must be plain text of at most {LONGEST_TEXT:,} characters.", field=field)
    return text


def record(revision: Revision, kind: str, actor: Actor, now: datetime, text: str = "") -> RevisionEvent:
    event = revision.events.create(kind=kind, actor=actor.name, user=actor.user, at=now, text=text)
    announce(event)
    return event
