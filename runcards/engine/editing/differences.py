"""How two documents differ, entry by entry and field by field."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from runcards.engine.document import Document
from runcards.engine.document.fields import key_of, keyed, naming_field, parts_of, rankings, values_of
from runcards.engine.editing.renaming import NAMED_SECTIONS, referrers, rename_references
from runcards.engine.resources import Catalog, Kind

RESOURCES = "resources"
# Two entries that share one of these are one thing. Sharing an assignment proves nothing.
IDENTIFYING = ("address", "aliases", "boundary", "code", "patterns")
# Following a name reads the whole document. Past this many, renames show as entries removed and added.
MAX_RENAMES_FOLLOWED = 25


@dataclass(frozen=True, slots=True)
class EntryChange:
    """One entry: added if there is no `before`, removed if there is no `after`."""

    # The field that holds it: of the Document, or of the parent entry.
    section: str
    before: Any
    after: Any
    fields: tuple[str, ...] = ()
    nested: tuple["EntryChange", ...] = ()

    @property
    def entry(self) -> Any:
        return self.after or self.before

    @property
    def kind(self) -> str:
        """Return "added", "removed", "renamed" or "changed"."""
        if not (self.before and self.after):
            return "added" if self.after else "removed"
        return "renamed" if self.section != RESOURCES and key_of(self.before) != key_of(self.after) else "changed"


@dataclass(frozen=True, slots=True)
class Reordering:
    """A change in which of a layer's zones takes precedence."""

    layer: str
    before: tuple[str, ...]
    after: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Differences:
    """All that changed between two documents."""

    changes: tuple[EntryChange, ...]
    reorderings: tuple[Reordering, ...]
    # The older document under the newer names. Entries that only followed a rename have not changed.
    before: Document


def differences(before: Document, after: Document, catalog: Catalog) -> Differences:
    """Return what changed from one document to the other. An entry that only has a new name shows as renamed.

    `catalog` reads the notation of `before`, to follow a class to its new code.
    """
    renames: list[EntryChange] = []
    followed = 0
    for section in parts_of(Document):
        new_names = {}
        for old, new in _lookalikes(getattr(before, section), getattr(after, section)):
            certain = any(getattr(old, name, None) for name in IDENTIFYING if name != naming_field(type(old)))
            if section in NAMED_SECTIONS:
                followed += 1
                if followed > MAX_RENAMES_FOLLOWED:
                    break
                certain = certain or _same_referrers(before, after, catalog, section, old, new)
                if not certain:
                    continue
                before = rename_references(before, catalog, section, old.key, new.key)
                before = _renamed(before, section, {old.key: new})
            elif certain:
                new_names[old.key] = new
            if certain:
                renames.append(EntryChange(section, old, new, (naming_field(type(old)),)))
        before = _renamed(before, section, new_names)
    return Differences((*renames, *_nested_changes(before, after)), tuple(_reorderings(before, after)), before)


def entry_change(section: str, before: Any, after: Any) -> EntryChange | None:
    """Return how one entry changed, or None if it did not. Either side may be None."""
    if before == after:
        return None
    if before is None or after is None:
        return EntryChange(section, before, after)
    fields = tuple(name for name in values_of(type(after)) if getattr(before, name) != getattr(after, name))
    nested = tuple(_nested_changes(before, after))
    return EntryChange(section, before, after, fields, nested) if fields or nested else None


def resource_changes(before: Catalog, after: Catalog) -> list[EntryChange]:
    """Return the codes whose meaning differs.

    A snapshot holds only the units that it names, so a unit that comes or goes is no change.
    """
    old, new = ({resource.code: resource for resource in catalog} for catalog in (before, after))
    changes = _changes_by_key(RESOURCES, old, new)
    return [change for change in changes if change.kind == "changed" or change.entry.kind != Kind.UNIT]


def _nested_changes(before: Any, after: Any) -> Iterator[EntryChange]:
    for part in parts_of(type(after)):
        yield from _changes_by_key(part, keyed(getattr(before, part)), keyed(getattr(after, part)))


def _changes_by_key(section: str, before: Mapping[str, Any], after: Mapping[str, Any]) -> Iterator[EntryChange]:
    return filter(None, (entry_change(section, before.get(key), after.get(key)) for key in {**after, **before}))


def _lookalikes(before: Any, after: Any) -> Iterator[tuple[Any, Any]]:
    """Yield each entry that was removed, with the only one that was added and is like it in all but name."""
    old, new = keyed(before), keyed(after)
    removed = _by_content(entry for key, entry in old.items() if key not in new)
    added = _by_content(entry for key, entry in new.items() if key not in old)
    for content, entries in removed.items():
        if len(entries) == 1 and len(added.get(content, ())) == 1:
            yield entries[0], added[content][0]


def _by_content(entries: Iterable[Any]) -> dict[Any, list[Any]]:
    """Return the entries grouped by all but their names."""
    groups: dict[Any, list[Any]] = {}
    for entry in entries:
        # An entry's hash leaves its mappings out, so boxes that differ only in running order would all collide.
        values = (getattr(entry, name) for name in values_of(type(entry)))
        mappings = tuple(frozenset(value.items()) for value in values if isinstance(value, dict))
        groups.setdefault((replace(entry, **{naming_field(type(entry)): ""}), mappings), []).append(entry)
    return groups


def _same_referrers(before: Document, after: Document, catalog: Catalog, section: str, old: Any, new: Any) -> bool:
    """Return whether some entries referred to the old name, and all of them now refer to the new."""
    referring = set(referrers(before, catalog, section, old.key))
    return bool(referring) and referring <= set(referrers(after, catalog, section, new.key))


def _renamed(document: Document, section: str, new: Mapping[str, Any]) -> Document:
    if not new:
        return document
    part: dict[str, Any] = {section: tuple(new.get(entry.key, entry) for entry in getattr(document, section))}
    return replace(document, **part)


def _reorderings(before: Document, after: Document) -> Iterator[Reordering]:
    """Yield each layer whose order changed. A new zone counts unless it comes last, since it takes others' calls."""
    old_layers = rankings(before.zones)
    for layer, order in rankings(after.zones).items():
        old = old_layers.get(layer, [])
        present = set(order)
        kept = [name for name in old if name in present]
        if order[: len(kept)] != kept:
            yield Reordering(layer, tuple(old), tuple(order))
