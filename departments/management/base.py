"""What the commands that act on one department share."""

from argparse import ArgumentTypeError
from collections.abc import Callable
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DEFAULT_DB_ALIAS, Error

from common.database.triggers import migrations_pending
from common.errors import Refused, in_one_line
from common.text import first_line
from departments.models import Department


class DepartmentCommand(BaseCommand):
    """A command that takes DEPARTMENT first and passes its record to `run`. A refusal becomes a one-line error."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("department", help="The department's short name, as in its API routes.")

    def run(self, department: Department, **options: Any) -> None:
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            self.run(find_department(options.pop("department")), **options)
        except Refused as error:
            raise CommandError(error.message) from error
        except ValidationError as error:
            raise CommandError(in_one_line(error)) from error
        except UnicodeEncodeError as error:
            raise CommandError(f"{error.object[:60]!a} is not valid {error.encoding} text.") from error


def require_database() -> None:
    """Raise CommandError unless the database can be reached and is fully migrated."""
    try:
        pending = migrations_pending(DEFAULT_DB_ALIAS)
    except Error as error:
        cause = first_line(error).rstrip(".")
        raise CommandError(f"Cannot use the database: {cause}. Check DATABASE_URL and RUNCARDS_HOME.") from error
    if pending:
        raise CommandError("The database is not up to date. Run `runcards migrate`, or check RUNCARDS_HOME.")


def find_department(slug: str) -> Department:
    """Return the department with this short name, or raise a CommandError that lists the choices."""
    require_database()
    shown = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in slug[:100])
    if department := Department.objects.filter(slug=shown).first():
        return department
    slugs = ", ".join(Department.objects.order_by("slug").values_list("slug", flat=True))
    choices = f"Choose from: {slugs}." if slugs else "There are none yet: `runcards demo` loads the examples."
    raise CommandError(f"There is no department “{shown}”. {choices}")


def find_account(username: str) -> User:
    """Return the account with this username, or raise CommandError."""
    require_database()
    account = User.objects.filter(username=username).first() if username.isprintable() else None
    if account is None:
        raise CommandError(f"There is no account {username!r}.")
    return account


def number_up_to(most: int) -> Callable[[str], int]:
    """Return an argparse type for a whole number from 1 to `most`."""

    def number(text: str) -> int:
        if not text.isdecimal() or not 1 <= int(text) <= most:
            raise ArgumentTypeError(f"use a whole number from 1 to {most}, not “{text}”")
        return int(text)

    return number
