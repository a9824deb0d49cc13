"""Keeping a draft whole as its rows change. Use these inside the `editing` that changes them."""

from collections.abc import Iterable
from typing import Any

from common.errors import Refused
from runcards.admin.revision.contents import contents_of
from runcards.engine.document import Document
from runcards.engine.editing.renaming import NAMED_SECTIONS, referrers, rename_references
from runcards.engine.findings import Finding, PolicyError
from runcards.engine.policy.validation import validate
from runcards.models import Revision
from runcards.rows import read_document, section_of, write_document

MAX_FAULTS_TOLD = 5


class Edit:
    """One change to a draft. It may leave old faults as they are, but may not add any."""

    def __init__(self, draft: Revision) -> None:
        self.draft = draft
        self.catalog = contents_of(draft).catalog
        self.before = read_document(draft)
        self.old_faults = {(fault.code, fault.section, fault.key) for fault in self._faults(self.before)}

    def follow_name(self, row: Any) -> None:
        """Call it before saving the row. Whatever refers to the row follows it to its new name."""
        section = section_of(type(row)).name
        old = type(row).objects.get(pk=row.pk).key if row.pk else ""
        self.old_faults |= {
            (code, part, row.key) for code, part, key in self.old_faults if (part, key) == (section, old)
        }
        if section in NAMED_SECTIONS:
            renamed = rename_references(self.before, self.catalog, section, old, row.key)
            if renamed != self.before:
                write_document(self.draft, renamed)

    def refuse_new_faults(self) -> None:
        faults = self._faults(read_document(self.draft))
        if new := [fault.message for fault in faults if (fault.code, fault.section, fault.key) not in self.old_faults]:
            raise Refused(" ".join(["Nothing was changed.", *new[:MAX_FAULTS_TOLD]]))

    def _faults(self, document: Document) -> tuple[Finding, ...]:
        try:
            validate(document, self.catalog)
        except PolicyError as error:
            return error.findings
        return ()


def users_of(rows: Iterable[Any]) -> list[tuple[str, str]]:
    """The section and key of each other entry that names one of these rows. They are of one kind and revision."""
    rows = list(rows)
    if not rows or (section := section_of(type(rows[0])).name) not in NAMED_SECTIONS:
        return []
    document, catalog = read_document(rows[0].revision), contents_of(rows[0].revision).catalog
    going = {(section, row.key) for row in rows}
    users = (user for row in rows for user in referrers(document, catalog, section, row.key))
    return [user for user in dict.fromkeys(users) if user not in going]
