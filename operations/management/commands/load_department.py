"""The `load_department` command: set up a new department from its file."""

from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from common.actors import Actor
from common.errors import Refused
from operations.startup_checks import require_current_database
from runcards.loading import about_file, load_department, read_path


class Command(BaseCommand):
    help = "Sets up a new department from its file, all or nothing. Its policy becomes a first draft."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", type=Path, help="A department file (YAML), or a folder with department.yaml and its maps."
        )

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        require_current_database()
        try:
            contents = read_path(file, self.stdout.write)
        except Refused as error:
            raise CommandError(error.message) from error
        try:
            department = load_department(contents, actor=Actor("The load_department command"))
        except Refused as error:
            raise CommandError(about_file(file, error).message) from error
        self.stdout.write(
            f"Loaded {department} as “{department.slug}”. "
            "Its policy is draft revision 1, which answers no calls until it is signed."
        )
