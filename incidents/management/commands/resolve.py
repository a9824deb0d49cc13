"""The `resolve` command: try a call from the terminal."""

import json
import shutil
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone
from rest_framework.exceptions import ValidationError

from common.api.errors import errors_by_field, summary
from common.errors import Refused
from departments.management.base import DepartmentCommand
from departments.management.terminal import file_content, printable
from departments.models import Department
from incidents.resolving.answers import answer_request
from incidents.resolving.calls import CallRequest
from incidents.resolving.offline import answer_from_bundle, answer_from_file
from incidents.resolving.terminal import answer_text
from runcards.engine.findings import PolicyError
from runcards.engine.warnings import WarningCode
from runcards.exports.bundle import read_bundle
from runcards.loading import read_path
from runcards.management.base import find_revision
from runcards.models import Revision
from runcards.policies import compiled_revision

MIN_WIDTH = 40


class Command(DepartmentCommand):
    help = "Show the card for a call, the units to send, and why. Nothing is dispatched or saved."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("department", nargs="?", help="Its short name. With --bundle or --file it can be left out.")
        parser.add_argument("call_type", help="A code, name or alias.")
        parser.add_argument("--address")
        parser.add_argument("--latitude", type=float)
        parser.add_argument("--longitude", type=float)
        parser.add_argument("--at", help="ISO 8601. With no offset it is the department's local time. Default: now.")
        for name in ("zone", "mode", "condition"):
            parser.add_argument(f"--{name}", dest=f"{name}s", metavar=name.upper(), action="append", help="Repeatable.")
        parser.add_argument("--occupancy")
        parser.add_argument("--alarm", type=_alarm, help="The alarm's number, or its name, such as Box. Default: 1.")
        source = parser.add_mutually_exclusive_group()
        source.add_argument("--revision", type=int, metavar="N", help="Answer from this revision, such as a draft.")
        source.add_argument("--bundle", type=Path, metavar="FILE", help="Answer from this bundle, with no database.")
        source.add_argument("--file", type=Path, metavar="PATH", help="Likewise from a department file or its folder.")
        parser.add_argument("--json", action="store_true", help="Print what the API would answer.")

    def handle(self, *args: Any, **options: Any) -> None:
        if not (options["department"] or options["bundle"] or options["file"]):
            raise CommandError(
                "Give the department and then the call type, or --bundle FILE or --file PATH and the call type."
            )
        try:
            if options["bundle"] or options["file"]:
                self._run_offline(options)
            else:
                super().handle(*args, **options)
        except ValidationError as error:
            raise CommandError(printable(summary(errors_by_field(error)))) from error
        except (CommandError, Refused, PolicyError) as error:
            raise CommandError(printable(str(error))) from error

    def run(self, department: Department, **options: Any) -> None:
        revision = None if options["revision"] is None else find_revision(department, options["revision"])
        compiled = compiled_revision(revision) if revision else None
        answer = answer_request(department, _body(options), now=timezone.now(), compiled=compiled)
        if revision and revision.status != Revision.Status.APPROVED:
            answer["warnings"].append(f"Revision {revision.number} is not approved. Do not dispatch from it.")
            answer["warning_codes"].append(WarningCode.REVISION_NOT_APPROVED.value)
        self._show(answer, department.notice, options)

    def _run_offline(self, options: dict[str, Any]) -> None:
        """Answer from --bundle or --file, with no database."""
        if options["bundle"]:
            bundle = read_bundle(file_content(options["bundle"]))
            kind, department, answer_body = "bundle", bundle.department, partial(answer_from_bundle, bundle)
        else:
            file = read_path(options["file"])
            kind, department, answer_body = "file", file.department, partial(answer_from_file, file)
        if options["department"] not in (None, department.slug):
            raise Refused(f"The {kind} is for {department.slug}, not {options['department']}.")
        answer = answer_body(_body(options), now=timezone.now())
        self._show(answer, f"{answer['offline']} {department.notice}", options)

    def _show(self, answer: dict[str, Any], notice: str, options: dict[str, Any]) -> None:
        if options["json"]:
            self.stdout.write(json.dumps(answer, indent=2))
        else:
            width = max(shutil.get_terminal_size((120, 24)).columns, MIN_WIDTH)
            self.stdout.write(answer_text(answer, notice=notice, width=width))


def _alarm(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def _body(options: dict[str, Any]) -> dict[str, Any]:
    """Return the options that are fields of a call, as a body of `POST resolve/`."""
    fields = CallRequest().fields
    return {name: value for name, value in options.items() if name in fields}
