import json
import shutil
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone
from rest_framework.exceptions import ValidationError

from departments.api.errors import faults_of, summary
from departments.management.base import DepartmentCommand
from departments.models import Department
from incidents.answers import answer_request
from incidents.calls import CallRequest
from incidents.terminal import answer_text, printable

NARROWEST = 40


class Command(DepartmentCommand):
    help = "Show the card for a call, the units to send, and why. Nothing is dispatched or saved."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("call_type", help="A code, name or alias.")
        parser.add_argument("--address")
        parser.add_argument("--latitude", type=float)
        parser.add_argument("--longitude", type=float)
        parser.add_argument("--at", help="ISO 8601. With no offset it is the department's local time. Default: now.")
        for name in ("zone", "mode", "condition"):
            parser.add_argument(f"--{name}", dest=f"{name}s", metavar=name.upper(), action="append", help="Repeatable.")
        parser.add_argument("--occupancy")
        parser.add_argument("--alarm", type=int, help="The alarm level. Default: 1.")
        parser.add_argument("--json", action="store_true", help="Print what the API would answer.")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            super().handle(*args, **options)
        except ValidationError as error:
            raise CommandError(printable(summary(faults_of(error)))) from error
        except CommandError as error:
            raise CommandError(printable(str(error))) from error

    def run(self, department: Department, **options: Any) -> None:
        fields = CallRequest().fields
        body = {name: value for name, value in options.items() if name in fields}
        answer = answer_request(department, body, now=timezone.now())
        if options["json"]:
            self.stdout.write(json.dumps(answer, indent=2))
        else:
            width = max(shutil.get_terminal_size((120, 24)).columns, NARROWEST)
            self.stdout.write(answer_text(answer, notice=department.notice, width=width))
