"""Bringing a draft up to date with what was approved after it was started."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils.text import Truncator

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.roles import EDITORS, require_role
from runcards.engine.document import Document
from runcards.engine.editing.merging import Clash, Merge, Side, merge
from runcards.lifecycle import standing
from runcards.lifecycle.steps import record, require_status
from runcards.map_words import MAP_FIELDS, map_words
from runcards.models import Revision, RevisionEvent
from runcards.rows import read_document, write_document
from runcards.rows.labels import clash_title
from runcards.rows.numbering import next_rule_number
from runcards.rows.saving import editing, last_step

MAX_QUOTE_LENGTH = 300


@dataclass(frozen=True)
class Update:
    """A three-way merge of a draft (`ours`) and the latest approved revision (`theirs`) over the draft's base."""

    latest: Revision | None
    # Names the state that this was worked out from, for `update_draft`.
    seen: str
    ours: Document
    theirs: Document
    base: Document
    merge: Merge


def plan_update(revision: Revision, choices: Mapping[str, str] | None = None) -> Update:
    """Return what bringing the draft up to date would do. It writes nothing."""
    latest = standing.latest_approved(revision.department)
    seen = f"{revision.base_id}:{latest.pk if latest else None}:{standing.edit_mark(revision)}"
    base = read_document(revision.base) if revision.base else Document()
    ours = read_document(revision)
    # If the only approved revision was cancelled, taking its changes out would empty the draft.
    theirs = read_document(latest) if latest else base
    merged = merge(base, ours, theirs, choices, next_rule_number(revision.department))
    return Update(latest, seen, ours, theirs, base, merged)


def update_draft(*, revision: Revision, choices: Mapping[str, str], seen: str, actor: Actor, now: datetime) -> Update:
    """Merge the latest approved revision into a stale draft, and return the update.

    `choices` holds a Side for each clash, by its id. `seen` is from the plan that the editor was shown, and the update
    is refused if either revision has changed since.
    """
    require_role(actor, revision.department, EDITORS, "bring a draft up to date")
    with editing(revision, actor, "Brought up to date"):
        require_status(revision, (Revision.Status.DRAFT,), "brought up to date")
        if not standing.is_stale(revision):
            raise Conflict(f"{revision} is already up to date.", code="up_to_date")
        update = plan_update(revision, choices)
        if seen != update.seen:
            edited = seen.rpartition(":")[0] == update.seen.rpartition(":")[0]
            news = f"{revision} was edited" if edited else "The latest approved revision changed"
            raise Conflict(
                f"{news} after you opened this page. Nothing was updated. Look it over again.", code="stale_page"
            )
        if undecided := [clash for clash in update.merge.clashes if choices.get(clash.id) not in tuple(Side)]:
            more = f", and for {len(undecided) - 1} more" if undecided[1:] else ""
            raise Refused(f"Choose which version to keep for {clash_title(undecided[0])}{more}.", field="choices")
        write_document(revision, update.merge.document)
        account = "\n".join(_event_lines(revision.base, update, choices))
        with last_step(revision):
            revision.base = update.latest
            revision.save()
            record(revision, RevisionEvent.Kind.UPDATED, actor, now, account)
    return update


def _event_lines(old_base: Revision | None, update: Update, choices: Mapping[str, str]) -> Iterator[str]:
    """Yield the lines of the event's text: the new base, any renumbered rules, and how each clash was decided."""
    yield f"Now built on {update.latest or 'no revision'}" + (f", in place of {old_base}." if old_base else ".")
    for old, new in update.merge.renumbered.items():
        yield f"The draft's rule {old} is now rule {new}."
    for clash in update.merge.clashes:
        versions = [f"the draft's {_quoted(clash, clash.ours)}", f"{update.latest}'s {_quoted(clash, clash.theirs)}"]
        kept, dropped = versions if choices[clash.id] == Side.OURS else reversed(versions)
        yield f"{clash_title(clash)}: kept {kept}; dropped {dropped}."


def _quoted(clash: Clash, side: Any) -> str:
    """Return one side of a clash in a few words: its value in quotes, or "removal" or "version"."""
    if side is None:
        return "removal"
    if not (clash.is_order or clash.fields) or "boundary" in clash.fields:
        return "version"
    if set(clash.fields) & set(MAP_FIELDS):
        return map_words(getattr(side, clash.fields[0])) or "removal"
    value = side if clash.is_order else tuple(getattr(side, name) for name in clash.fields)
    return f"“{Truncator(_text(value)).chars(MAX_QUOTE_LENGTH)}”"


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_text, value))
    return "" if value is None else str(value)
