"""Starting, changing, commenting on and withdrawing a draft."""

from collections.abc import Callable
from datetime import datetime, timedelta

from django.db.models import Max

from common.actors import Actor, acting
from common.errors import Refused
from departments.models import Department
from departments.roles import ANY_ROLE, EDITORS, require_role
from runcards.engine.document import Document
from runcards.lifecycle.standing import latest_approved
from runcards.lifecycle.steps import record, require_status, required_text, taking_step
from runcards.models import Revision, RevisionEvent
from runcards.rows import read_document, write_document
from runcards.rows.saving import editing, holding_drafts, last_step

COPIED = "Copied into a new draft"
DOUBLE_CLICK = timedelta(seconds=2)


def start_draft(*, department: Department, actor: Actor, now: datetime, source: Revision | None = None) -> Revision:
    """Return a new draft, copied from the latest approved revision or from `source`.

    `source` is an older revision to roll back to, or a cancelled one. A double click returns the same draft twice.
    """
    require_role(actor, department, EDITORS, "start a draft")
    if source and source.department_id != department.pk:
        raise Refused(f"{source} belongs to another department.", field="source")
    with holding_drafts(department):
        if source := source or latest_approved(department):
            source.refresh_from_db()
            require_status(source, (Revision.Status.APPROVED, Revision.Status.CANCELLED), "copied")
        if unused := _just_started(department, actor, _origin(source), now):
            return unused
        draft = _next_draft(department)
        with editing(draft, actor, COPIED):
            write_document(draft, read_document(source) if source else Document())
            with last_step(draft):
                record(draft, RevisionEvent.Kind.STARTED, actor, now, _origin(source))
    return draft


def change_draft(
    *,
    department: Department,
    draft: Revision | None,
    change: Callable[[Document], Document],
    with_it: Callable[[], object],
    actor: Actor,
    reason: str,
    now: datetime,
) -> Revision:
    """Save `change(document)` into the draft, or into a new one, and return the draft.

    `with_it` makes any other change that must be saved with this one or not at all. It should be quick.
    """
    require_role(actor, department, EDITORS, "change a draft")
    with holding_drafts(department):
        is_new = draft is None
        draft = draft or _next_draft(department)
        with editing(draft, actor, COPIED):
            require_status(draft, (Revision.Status.DRAFT,), "changed")
            source = draft.base if is_new else draft
            before = read_document(source) if source else Document()
            after = change(before)
            if is_new:
                write_document(draft, before)
            with acting(actor, reason):
                write_document(draft, after)
                with last_step(draft):
                    if is_new:
                        record(draft, RevisionEvent.Kind.STARTED, actor, now, _origin(source))
                    with_it()
    return draft


def comment(*, revision: Revision, text: str, actor: Actor, now: datetime) -> RevisionEvent:
    """Add a comment and return its event. If it repeats the revision's last event, that event is returned."""
    require_role(actor, revision.department, ANY_ROLE, "comment")
    text = required_text(text, "comment")
    with taking_step(revision, actor, "Commented"):
        last = revision.events.last()
        if last and (last.kind, last.actor, last.text) == (RevisionEvent.Kind.COMMENTED, actor.name, text):
            return last
        return record(revision, RevisionEvent.Kind.COMMENTED, actor, now, text)


def withdraw(*, revision: Revision, reason: str, actor: Actor, now: datetime) -> None:
    """Abandon a draft or a revision in review for good. Its rows stay, and can still be read."""
    require_role(actor, revision.department, EDITORS, "withdraw a revision")
    reason = required_text(reason, "reason")
    with holding_drafts(revision.department), taking_step(revision, actor, reason):
        require_status(revision, (Revision.Status.DRAFT, Revision.Status.IN_REVIEW), "withdrawn")
        revision.status = Revision.Status.WITHDRAWN
        revision.save()
        record(revision, RevisionEvent.Kind.WITHDRAWN, actor, now, reason)


def _next_draft(department: Department) -> Revision:
    """Return an unsaved draft with the department's next number. The caller must hold the drafts lock."""
    number = (department.revisions.aggregate(last=Max("number"))["last"] or 0) + 1
    return Revision(department=department, number=number, base=latest_approved(department))


def _origin(source: Revision | None) -> str:
    return f"Copied from {source}." if source else "Started empty."


def _just_started(department: Department, actor: Actor, origin: str, now: datetime) -> Revision | None:
    """Return the draft that the first half of a double click started, or None."""
    last = RevisionEvent.objects.filter(revision__department=department).last()
    if last is None or (last.kind, last.actor, last.text) != (RevisionEvent.Kind.STARTED, actor.name, origin):
        return None
    return last.revision if abs(now - last.at) < DOUBLE_CLICK else None
