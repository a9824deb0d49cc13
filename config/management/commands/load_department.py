from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from config.checks import require_current_database
from departments.actors import Actor
from departments.errors import Refused
from runcards.department_file import DepartmentFileError, read_department_file
from runcards.department_file.reading import MAX_BYTES
from runcards.loading import load_department


class Command(BaseCommand):
    help = "Sets up a new department from its file, all or nothing. Its policy becomes a first draft."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="A department file (YAML).")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        require_current_database()
        try:
            with file.open("rb") as stream:
                contents = read_department_file(stream.read(MAX_BYTES + 1))
            department = load_department(contents, actor=Actor("The load_department command"))
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
        except (DepartmentFileError, Refused) as error:
            raise CommandError("\n".join(f"{file}: {problem}" for problem in str(error).splitlines())) from error
        self.stdout.write(
            f"Loaded {department} as “{department.slug}”. "
            "Its policy is draft revision 1, which answers no calls until it is signed."
        )
