"""What differs between two revisions, field by field, for includes/changes.html."""

from collections import Counter
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import capfirst

from runcards.admin.base.wording import DisplayValue, FieldLine, Wording, change_lines
from runcards.admin.revision.contents import contents_of
from runcards.admin.revision.links import row_url
from runcards.engine.document import Document
from runcards.engine.editing.differences import RESOURCES, EntryChange, differences, resource_changes
from runcards.engine.resources import Catalog
from runcards.models import Revision
from runcards.policies import frozen_policy
from runcards.rows import SECTIONS, read_document
from runcards.rows.labels import entry_title

NO_REVISION = "none"
# Additions come last, since they are the first to be folded away.
TONES = {"removed": "error", "changed": "warning", "renamed": "info", "added": "ok"}
MAX_UNFOLDED = 12
MAX_LISTED = 100


def compare_url(before: Revision | None, after: Revision, **more: str) -> str:
    """Return the URL of the page that compares two revisions."""
    query = {"before": before.pk if before else NO_REVISION, "after": after.pk, **more}
    return f"{reverse('admin:runcards_compare')}?{urlencode(query)}"


def changes_context(request: HttpRequest, before: Revision | None, after: Revision) -> dict[str, Any]:
    """Return the context for includes/changes.html. `?section=` lists that one section in full.

    It compares the normalised documents, which are what is signed, so a respelling is no change. If either revision
    does not compile, both are compared as they were typed.
    """
    revisions = [before, after] if before else [after]
    documents = [policy.document for revision in revisions if (policy := contents_of(revision).policy)]
    as_typed = len(documents) < len(revisions)
    if as_typed:
        documents = [read_document(revision) for revision in revisions]
    new = Wording(after, documents[-1], contents_of(after).catalog)
    old = (
        Wording(before, documents[0], contents_of(before).catalog)
        if before
        else Wording(after, Document(), Catalog([]))
    )
    only = request.GET.get("section", "")
    listing = ChangeListing(
        old, new, more_url=compare_url(before, after), only=only if only in (*SECTIONS, RESOURCES) else ""
    )
    if before and _time_zone(before) != _time_zone(after):
        line = FieldLine("Time zone", DisplayValue(_time_zone(before)), DisplayValue(_time_zone(after)))
        listing.add_fact("settings", "Time zone of the rules' hours", line)
    return {"changes": listing.context() | {"as_typed": as_typed}}


class ChangeListing:
    """The changes between two documents, by section and kind.

    Long groups are cut short only if there is a `more_url`.
    """

    def __init__(self, old: Wording, new: Wording, *, more_url: str = "", only: str = "") -> None:
        found = differences(old.document, new.document, old.catalog)
        self.old = Wording(old.revision, found.before, old.catalog)
        self.new = new
        self.more_url = more_url
        self.only = only
        self.changes = [*found.changes, *resource_changes(old.catalog, new.catalog)]
        self.facts: dict[str, list[dict[str, Any]]] = {}
        for reordering in found.reorderings:
            order = FieldLine(
                "First to win", DisplayValue(", ".join(reordering.before)), DisplayValue(", ".join(reordering.after))
            )
            self.add_fact("zones", f"Order of the zones in {reordering.layer}", order)

    def add_fact(self, section: str, title: str, line: FieldLine) -> None:
        """Add a change that belongs to no one entry, such as the order of the zones."""
        self.facts.setdefault(section, []).append(
            {"title": title, "kind": "changed", "tone": "warning", "lines": [line]}
        )

    def context(self) -> dict[str, Any]:
        sections = [self._section(name) for name in ([self.only] if self.only else [*SECTIONS, RESOURCES])]
        return {
            "sections": [section for section in sections if section["counts"]],
            "count": len(self.changes) + sum(map(len, self.facts.values())),
            "all_url": self.more_url if self.only else "",
        }

    def _section(self, name: str) -> dict[str, Any]:
        changes = [change for change in self.changes if change.section == name]
        facts = self.facts.get(name, [])
        counts = Counter(change.kind for change in changes) + Counter(changed=len(facts))
        groups = (self._group(name, kind, [change for change in changes if change.kind == kind]) for kind in TONES)
        title = SECTIONS[name].model._meta.verbose_name_plural if name in SECTIONS else "what the codes mean"
        return {
            "title": capfirst(title),
            "counts": ", ".join(f"{counts[kind]:,} {kind}" for kind in TONES if counts[kind]),
            "groups": [{"items": facts}, *groups],
        }

    def _group(self, name: str, kind: str, changes: Sequence[EntryChange]) -> dict[str, Any]:
        listed = changes[:MAX_LISTED] if self.more_url and not self.only else changes
        return {
            "items": [self._item(change) for change in listed],
            "fold": f"{len(changes):,} {kind}" if len(changes) > MAX_UNFOLDED and not self.only else "",
            "unlisted": len(changes) - len(listed),
            "more_url": f"{self.more_url}&section={name}",
        }

    def _item(self, change: EntryChange) -> dict[str, Any]:
        section = SECTIONS.get(change.section)
        entry = change.entry
        revision = (self.new if change.after else self.old).revision
        return {
            "title": entry_title(section, entry) if section else f"{entry.code} ({entry.name})",
            "url": row_url(revision, section.name, entry.key) if section else "",
            "kind": change.kind,
            "tone": TONES[change.kind],
            "lines": list(change_lines(section, change, self.old, self.new)),
        }


def _time_zone(revision: Revision) -> str:
    """Return the time zone that the revision's hours are in: its snapshot's, or for a draft the department's."""
    return frozen_policy(revision.sha256).time_zone.key if revision.sha256 else revision.department.time_zone
