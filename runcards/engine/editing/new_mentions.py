"""What one revision asks of some outside units that the revision before it did not."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from runcards.engine.document import Document
from runcards.engine.document.fields import keyed, naming_field
from runcards.engine.editing.mentions import Mention, mentions
from runcards.engine.editing.renaming import NAMED_SECTIONS
from runcards.engine.editing.scopes import NewNames
from runcards.engine.fleet import Unit
from runcards.engine.policy import Policy


def new_mentions(before: Policy | None, after: Policy, units: Collection[Unit]) -> list[Mention]:
    """Return the mentions of these units that ask more than `before` did.

    That is a further card, an earlier alarm or turn, more places, the scene in place of a cover, or a rule for more
    calls. Renames, removals and other edits ask nothing more.
    """
    found = mentions(after, units)
    if before is None or not found:
        return found
    earlier: dict[Hashable, list[Mention]] = {}
    for old in mentions(before, units, _new_names(before.document, after.document)):
        for key in _lookups(old):
            earlier.setdefault(key, []).append(old)
    return [
        new
        for new in found
        if not any(_asks_as_much(old, new) for key in _lookups(new) for old in earlier.get(key, ()))
    ]


def _lookups(mention: Mention) -> Iterator[Hashable]:
    """Yield the keys under which to find it in another revision. A narrowed rule is found by its number."""
    yield mention.unit, mention.card
    if mention.rule or mention.card.kind == "follow_ups":
        yield mention.unit, mention.card.kind, mention.rule


def _asks_as_much(old: Mention, new: Mention) -> bool:
    return (
        old.alarm <= new.alarm
        and old.turn <= new.turn
        and old.places >= new.places
        and (new.is_cover or not old.is_cover)
        and old.card.scope.holds(new.card.scope)
    )


def _new_names(before: Document, after: Document) -> NewNames:
    """Return the new name of each entry that has gone, where one that was added is plainly the same entry."""
    names = {}
    for section in NAMED_SECTIONS:
        old, new = keyed(getattr(before, section)), keyed(getattr(after, section))
        removed = {key: entry for key, entry in old.items() if key not in new}
        added = {key: entry for key, entry in new.items() if key not in old}
        for likeness in (_identity, _content):
            arrivals = _grouped(added.values(), likeness)
            for alike, entries in _grouped(removed.values(), likeness).items():
                if alike is not None and len(entries) == len(arrivals.get(alike, ())):
                    for gone, come in zip(entries, arrivals[alike], strict=True):
                        names[section, removed.pop(gone.key).key] = added.pop(come.key).key
    return names


def _grouped(entries: Iterable[Any], likeness: Any) -> dict[Hashable, list[Any]]:
    groups: dict[Hashable, list[Any]] = {}
    for entry in entries:
        groups.setdefault(likeness(entry), []).append(entry)
    return groups


def _identity(entry: Any) -> Hashable:
    """Return what marks the entry under any name, such as a call type's code or a zone's boundary, or None."""
    fields = (field for field in ("code", "boundary") if field != naming_field(type(entry)))
    return next(filter(None, (getattr(entry, field, "") for field in fields)), None)


def _content(entry: Any) -> Hashable:
    """Return the entry without its names and notes."""
    blanks: dict[str, Any] = {naming_field(type(entry)): "", "note": "", "assumption": ""}
    if hasattr(entry, "aliases"):
        blanks["aliases"] = ()
    # As text, because a running order does not count in its zone's hash, and a county's boxes would all collide.
    return repr(replace(entry, **blanks))
