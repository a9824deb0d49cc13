"""Drafts written straight to their rows, with no lifecycle step."""

from dataclasses import replace

from common.actors import SYSTEM
from departments.changes import changing
from runcards.models import Revision
from runcards.rows import read_document, write_document


def start_draft(department, document=None):
    """Return a new draft based on revision 1, holding `document` or else a copy of that revision."""
    first = department.revisions.get(number=1)
    with changing(department, SYSTEM):
        draft = Revision.objects.create(department=department, number=department.revisions.count() + 1, base=first)
        write_document(draft, document or read_document(first))
    return draft


def extend(draft, **sections):
    """Add entries as an import might, faults and all."""
    document = read_document(draft)
    longer = {name: (*getattr(document, name), *entries) for name, entries in sections.items()}
    with changing(draft.department, SYSTEM):
        write_document(draft, replace(document, **longer))
