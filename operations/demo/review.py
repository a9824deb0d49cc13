"""A draft that waits for a signature, so that a newcomer has something to review."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils import timezone

from common.actors import Actor
from common.errors import Refused
from departments.changes import changing
from departments.models import Department
from operations.demo.state import SCRIPT, Demo
from runcards.engine.document import Document
from runcards.lifecycle import start_draft, submit
from runcards.models import Revision
from runcards.rows import SECTIONS, read_document, write_document


def submit_draft(demo: Demo) -> None:
    """Submit the scripted change for review, but only in a department where nobody has started a draft yet."""
    script = SCRIPT["review"]
    department = demo.departments.get(script["department"])
    editor = demo.users.get(script["editor"])
    if department is None or editor is None:
        return
    if department.revisions.count() == 1:
        try:
            _submit(department, Actor.of(editor), script)
        except Refused as refusal:
            demo.say(f"{department} gets no draft to review. {refusal.message}")
    waiting = department.revisions.filter(status=Revision.Status.IN_REVIEW, summary=script["summary"])
    demo.in_review = waiting.first()


@transaction.atomic
def _submit(department: Department, editor: Actor, script: dict[str, Any]) -> None:
    draft = start_draft(department=department, actor=editor, now=timezone.now())
    for edit in script["edits"]:
        with changing(department, editor, edit["reason"]):
            write_document(draft, _edited(read_document(draft), edit))
    submit(revision=draft, summary=script["summary"], actor=editor, now=timezone.now())


def _edited(document: Document, edit: dict[str, Any]) -> Document:
    """Return the document with one scripted edit made: an entry changed if the edit has a `key`, or else added."""
    section = SECTIONS[edit["section"]]
    values = {name: tuple(value) if isinstance(value, list) else value for name, value in edit["set"].items()}
    entries = {entry.key: entry for entry in section.entries(document)}
    if "key" not in edit:
        added = section.entry(**values)
        entries[added.key] = added
    elif edit["key"] in entries:
        entries[edit["key"]] = replace(entries[edit["key"]], **values)
    else:
        raise Refused(f"It has no {section.model._meta.verbose_name} “{edit['key']}”.")
    changed: dict[str, Any] = {section.name: tuple(entries.values())}
    return replace(document, **changed)
