"""Keeping a draft's references valid as its rows change. Use these inside the `editing` that changes the rows."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from common.errors import Refused
from runcards.admin.revision.contents import contents_of
from runcards.checks import faults_in
from runcards.engine.editing.renaming import NAMED_SECTIONS, referrers, rename_references
from runcards.models import Revision
from runcards.rows import read_document, section_of, write_document

MAX_FAULTS_SHOWN = 5


class DraftEdit:
    """One change to a draft. It may leave old faults as they are, but may not add any."""

    def __init__(self, draft: Revision) -> None:
        self.draft = draft
        self.catalog = contents_of(draft).catalog
        self.before = read_document(draft)
        # A renamed row's faults are old ones under its new key.
        self._new_keys: dict[tuple[str, str], str] = {}

    @cached_property
    def old_faults(self) -> set[tuple[str, str, str]]:
        """The draft's faults before the change. Finding them is slow, and is needless if it has none afterwards."""
        return {
            (fault.code, fault.section, key)
            for fault in faults_in(self.before, self.catalog)
            for key in (fault.key, self._new_keys.get((fault.section, fault.key), fault.key))
        }

    def follow_name(self, row: Any) -> None:
        """Rewrite every reference to a renamed row so that it uses the new name. Call it before saving the row."""
        section = section_of(type(row)).name
        old_key = type(row).objects.get(pk=row.pk).key if row.pk else ""
        self._new_keys[section, old_key] = row.key
        if section in NAMED_SECTIONS:
            renamed = rename_references(self.before, self.catalog, section, old_key, row.key)
            if renamed != self.before:
                write_document(self.draft, renamed)

    def refuse_new_faults(self) -> None:
        """Raise Refused if the draft now has a fault that it did not have before the change."""
        faults = faults_in(read_document(self.draft), self.catalog)
        if new := [fault.message for fault in faults if (fault.code, fault.section, fault.key) not in self.old_faults]:
            raise Refused(" ".join(["Nothing was changed.", *new[:MAX_FAULTS_SHOWN]]))


def entries_naming(rows: Iterable[Any]) -> list[tuple[str, str]]:
    """Return the section and key of each other entry that names one of the rows.

    The rows must be of one model and one revision.
    """
    rows = list(rows)
    if not rows:
        return []
    section = section_of(type(rows[0])).name
    if section not in NAMED_SECTIONS:
        return []
    revision = rows[0].revision
    document = read_document(revision)
    catalog = contents_of(revision).catalog
    own = {(section, row.key) for row in rows}
    users = (referrer for row in rows for referrer in referrers(document, catalog, section, row.key))
    return [referrer for referrer in dict.fromkeys(users) if referrer not in own]
