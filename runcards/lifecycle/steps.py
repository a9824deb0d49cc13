"""What every step of the lifecycle shares."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import datetime

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.changes import changing
from runcards.lifecycle.notices import announce
from runcards.models import Revision, RevisionEvent

MAX_TEXT_LENGTH = 4000


@contextmanager
def taking_step(revision: Revision, actor: Actor, reason: str) -> Iterator[None]:
    """Run one step under the department's lock, with the revision freshly read. It is read again after a refusal."""
    try:
        with changing(revision.department, actor, reason):
            revision.refresh_from_db()
            yield
    except Refused:
        revision.refresh_from_db()
        raise


def require_status(revision: Revision, allowed: Collection[str], verb: str) -> None:
    """Raise Conflict unless the revision has an allowed status. `verb` completes "it cannot be …"."""
    if revision.status not in allowed:
        last = revision.events.exclude(kind=RevisionEvent.Kind.COMMENTED).last()
        since = f" The last step: {last}." if last else ""
        state = "a draft" if revision.is_draft else revision.get_status_display().lower()
        raise Conflict(f"{revision} is {state}, so it cannot be {verb}.{since}", code="wrong_status")


def required_text(text: str, field: str) -> str:
    """Return the text stripped. Raises Refused if it is empty, too long or holds a NUL."""
    if not (text := text.strip()):
        raise Refused(f"Give a {field}.", field=field)
    if len(text) > MAX_TEXT_LENGTH or "\0" in text:
        raise Refused(f"The {field} must be plain text of at most {MAX_TEXT_LENGTH:,} characters.", field=field)
    return text


def record(revision: Revision, kind: str, actor: Actor, now: datetime, text: str = "") -> RevisionEvent:
    """Save a step in the revision's record, queue its emails, and return the event."""
    event = revision.events.create(kind=kind, actor=actor.name, user=actor.user, at=now, text=text)
    announce(event)
    return event
