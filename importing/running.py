"""An import from start to end, for the admin and the command alike."""

from dataclasses import replace
from datetime import datetime

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.changes import changing
from departments.jobs import ReportProgress, ignore_progress
from departments.models import Department, KeptMapping
from departments.roles import require_role
from importing.importer import Importer, importer_of
from importing.preview import Preview, RowAction
from tables.choices import ImportChoices, match_key
from tables.table import Table


def read_file(
    department: Department,
    kind: str,
    content: bytes,
    choices: ImportChoices,
    progress: ReportProgress = ignore_progress,
) -> Importer:
    """Read a file with the department's saved mapping and these choices, and return the importer.

    Nothing is written. Whatever is wrong with the file is in the importer's preview, and is not raised.
    """
    kept = kept_mapping(department, kind)
    choices = replace(choices, columns=kept.columns | choices.columns, answers=kept.answers | choices.answers)
    preview = Preview(choices)
    importer = importer_of(kind)(department, preview, progress)
    preview.fields = [(column.name, column.label) for column in importer.form.columns]
    try:
        table = Table(content, importer.form, choices, preview.questions)
        preview.layout = table.layout
        table.check_columns()
        importer.read(table)
    except Refused as refusal:
        preview.add(None, RowAction.REFUSED, "The file", refusal.message)
    return importer


def save_import(importer: Importer, *, name: str, actor: Actor, now: datetime, seen: str = "") -> str:
    """Save what the importer read, and return the URL of the result, or "" if nothing changes.

    `seen` is the mark of the preview that the person agreed to. Raises Conflict if the preview now differs from it.
    """
    preview = importer.preview
    require_role(actor, importer.department, importer.roles, f"import {importer.title.lower()}")
    if not preview.is_clear:
        raise Refused("Nothing was imported. Settle the problems first.")
    if seen and seen != preview.mark:
        raise Conflict("Nothing was imported, because the department changed after the preview. Look it over again.")
    return importer.save(name=name, actor=actor, now=now) if preview.changes_something else ""


def kept_mapping(department: Department, kind: str) -> KeptMapping:
    """Return the department's saved mapping for this kind of import, or an empty, unsaved one."""
    return KeptMapping.objects.filter(department=department, kind=kind).first() or KeptMapping(
        department=department, kind=kind
    )


def keep_mapping(importer: Importer, actor: Actor) -> None:
    """Save the chosen columns and the lasting answers, for the department's next file of this kind."""
    preview = importer.preview
    answers = {
        question.key: question.answer
        for question in preview.questions.asked.values()
        if question.lasting and question.answer
    }
    present = set(map(match_key, preview.layout.headings))
    with changing(importer.department, actor, "Kept from an import"):
        kept = kept_mapping(importer.department, importer.kind)
        kept.columns |= {
            heading: name for heading, name in preview.choices.columns.items() if match_key(heading) in present
        }
        kept.answers |= answers
        kept.save()
