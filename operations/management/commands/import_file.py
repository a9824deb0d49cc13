"""The `import_file` command: preview or import a table or a map from the terminal."""

import json
from argparse import ArgumentTypeError
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from common.actors import Actor
from departments.management.base import DepartmentCommand
from departments.management.terminal import file_content, printable, progress_on
from departments.models import Department
from importing.importer import importers
from importing.running import keep_mapping, read_file, save_import
from tables.choices import ImportChoices

ACTOR = Actor("The import_file command")
LINES_PRINTED = 100


def pair(text: str) -> tuple[str, str]:
    """Parse NAME=VALUE, splitting at the last equals sign."""
    name, equals, value = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError(f"write it as NAME=VALUE, not “{text}”")
    return name, value


def correction(text: str) -> tuple[str, str, str]:
    """Parse ROW:HEADING=TEXT."""
    row, _, rest = text.partition(":")
    heading, equals, value = rest.partition("=")
    if not (row.isdecimal() and equals):
        raise ArgumentTypeError(f"write it as ROW:HEADING=TEXT, not “{text}”")
    return str(int(row)), heading, value


class Command(DepartmentCommand):
    help = "Imports a table or a map, all or nothing. Policy goes into a draft. Exits with 1 if there are problems."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("kind", choices=list(importers()))
        parser.add_argument("file", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="Show what would happen, and save nothing.")
        parser.add_argument("--json", action="store_true", help="Print the preview as JSON.")
        repeatable: dict[str, Any] = {"action": "append", "default": []}
        parser.add_argument("--column", type=pair, metavar="HEADING=FIELD", help="No field ignores it.", **repeatable)
        parser.add_argument("--answer", type=pair, metavar="QUESTION=ANSWER", **repeatable)
        parser.add_argument("--correct", type=correction, metavar="ROW:HEADING=TEXT", **repeatable)
        parser.add_argument("--leave-out", type=int, metavar="ROW", **repeatable)
        parser.add_argument("--leave-out-refused", action="store_true", help="Import the rest without those rows.")
        parser.add_argument("--take-suggestions", action="store_true", help="Answer open questions as suggested.")
        parser.add_argument("--keep", action="store_true", help="Keep the columns and answers for the next file.")

    def run(self, department: Department, **options: Any) -> None:
        file = options["file"]
        choices = _choices(options)
        importer = read_file(department, options["kind"], file_content(file), choices, progress_on(self.stderr))
        preview = importer.preview
        saved = preview.is_clear and not options["dry_run"]
        if saved:
            save_import(importer, name=printable(file.name)[:200], actor=ACTOR, now=timezone.now())
            if options["keep"]:
                keep_mapping(importer, ACTOR)
        if options["json"]:
            self.stdout.write(json.dumps(preview.as_json() | {"imported": saved}, indent=2))
        else:
            self.stdout.write("\n".join(map(printable, _report(preview.as_json(LINES_PRINTED)))))
            if preview.is_clear and not preview.changes_something:
                self.stdout.write("There is nothing to change.")
            elif preview.is_clear:
                self.stdout.write(f"{'Imported' if saved else 'Not saved. It would go'} into {preview.target}.")
        if not preview.is_clear:
            raise CommandError(f"Nothing was imported. {printable(preview.as_json(1)['problems'][0]['message'])}")


def _choices(options: dict[str, Any]) -> ImportChoices:
    corrections: dict[str, dict[str, str]] = {}
    for row, heading, text in options["correct"]:
        corrections.setdefault(row, {})[heading] = text
    return ImportChoices(
        columns=dict(options["column"]),
        answers=dict(options["answer"]),
        corrections=corrections,
        left_out=options["leave_out"],
        leave_out_refused=options["leave_out_refused"],
        take_suggestions=options["take_suggestions"],
    )


def _report(preview: dict[str, Any]) -> Iterator[str]:
    """Yield the preview as lines for the terminal."""
    if used := [f"{heading} → {name}" for heading, name in preview["columns"] if name]:
        yield f"Columns: {'; '.join(used)}"
    if unused := [heading for heading, name in preview["columns"] if not name]:
        yield f"Not read: {'; '.join(unused)}"
    for line in (*preview["skipped"], *preview["rows"], *preview["implied"]):
        if line["outcome"] != "unchanged":
            yield f"{line['row'] or '':>6}  {line['outcome']:<8} {line['subject'][:70]}: {line['detail']}"
    for problem in preview["problems"]:
        yield f"{problem['row'] or '':>6}  REFUSED  {problem['subject'][:70]}: {problem['message']}"
    for question in preview["questions"]:
        values = [value for value, _ in question["options"]]
        if question["is_open"] and values and values[0].isdecimal():
            yield f'Open: --answer "{question["key"]}={question["suggestion"] or "…"}" Choices:'
            yield from (f"{value:>6}  {label}" for value, label in question["options"][:LINES_PRINTED])
        elif question["is_open"]:
            more = ", …" if len(values) > 12 else ""
            choices = f" Choices: {', '.join(values[:12])}{more}." if values else ""
            yield f'Open: --answer "{question["key"]}={question["suggestion"] or "…"}"{choices}'
        elif question["answer"]:
            yield f'Taken as: --answer "{question["key"]}={question["answer"]}"'
    for each in preview["lists"]:
        yield f"{each['title']}:"
        yield from (f"  {item}" for item in each["items"])
    yield from preview["remarks"]
    yield ", ".join(f"{count:,} {outcome}" for outcome, count in preview["counts"].items()).capitalize() + "."
