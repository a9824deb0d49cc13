import json
import shutil
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone
from rest_framework.exceptions import ValidationError

from departments.api.errors import faults_of, summary
from departments.errors import Refused
from departments.management.base import DepartmentCommand
from departments.management.terminal import file_content, printable
from departments.models import Department
from incidents.answers import answer_request
from incidents.calls import CallRequest
from incidents.offline import answer_from_bundle
from incidents.terminal import answer_text
from runcards.exports.bundle import read_bundle

NARROWEST = 40


class Command(DepartmentCommand):
    help = "Show the card for a call, the units to send, and why. Nothing is dispatched or saved."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("department", nargs="?", help="Its short name. With --bundle it can be left out.")
        parser.add_argument("call_type", help="A code, name or alias.")
        parser.add_argument("--address")
        parser.add_argument("--latitude", type=float)
        parser.add_argument("--longitude", type=float)
        parser.add_argument("--at", help="ISO 8601. With no offset it is the department's local time. Default: now.")
        for name in ("zone", "mode", "condition"):
            parser.add_argument(f"--{name}", dest=f"{name}s", metavar=name.upper(), action="append", help="Repeatable.")
        parser.add_argument("--occupancy")
        parser.add_argument("--alarm", type=int, help="The alarm level. Default: 1.")
        parser.add_argument("--bundle", type=Path, metavar="FILE", help="Answer from this file, with no database.")
        parser.add_argument("--json", action="store_true", help="Print what the API would answer.")

    def handle(self, *args: Any, **options: Any) -> None:
        if not (options["department"] or options["bundle"]):
            raise CommandError("Give the department and then the call type, or --bundle FILE and the call type.")
        try:
            if options["bundle"]:
                self._offline(options)
            else:
                super().handle(*args, **options)
        except ValidationError as error:
            raise CommandError(printable(summary(faults_of(error)))) from error
        except (CommandError, Refused) as error:
            raise CommandError(printable(str(error))) from error

    def run(self, department: Department, **options: Any) -> None:
        self._show(answer_request(department, _body(options), now=timezone.now()), department.notice, options)

    def _offline(self, options: dict[str, Any]) -> None:
        bundle = read_bundle(file_content(options["bundle"]))
        if options["department"] not in (None, bundle.department.slug):
            raise Refused(f"The bundle is for {bundle.department.slug}, not {options['department']}.")
        answer = answer_from_bundle(bundle, _body(options), now=timezone.now())
        self._show(answer, f"{answer['offline']} {bundle.department.notice}", options)

    def _show(self, answer: dict[str, Any], notice: str, options: dict[str, Any]) -> None:
        if options["json"]:
            self.stdout.write(json.dumps(answer, indent=2))
        else:
            width = max(shutil.get_terminal_size((120, 24)).columns, NARROWEST)
            self.stdout.write(answer_text(answer, notice=notice, width=width))


def _body(options: dict[str, Any]) -> dict[str, Any]:
    fields = CallRequest().fields
    return {name: value for name, value in options.items() if name in fields}
