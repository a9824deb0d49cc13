"""The `export` command, which writes a revision to a file."""

from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from departments.management.base import DepartmentCommand
from departments.management.terminal import write_file
from departments.models import Department
from runcards.exports.files import EXPORTS, export, file_name
from runcards.management.base import find_revision


class Command(DepartmentCommand):
    help = "Writes a revision as the book, flat tables, a department file or a bundle."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("name", choices=list(EXPORTS))
        parser.add_argument("--revision", type=int, help="Default: the one in force, or else the newest.")
        parser.add_argument("--output", type=Path, metavar="FILE", help="Default: a name made from the revision's.")

    def run(self, department: Department, **options: Any) -> None:
        revision = find_revision(department, options["revision"])
        path = options["output"] or Path(file_name(revision, options["name"]))
        write_file(path, [export(revision, options["name"], timezone.now())])
        self.stdout.write(f"Wrote {path}.")
