"""The `check_policy` command, which lists a revision's errors and warnings."""

import json
from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.template.defaultfilters import pluralize
from django.utils import timezone

from common.errors import Missing
from departments.management.base import DepartmentCommand
from departments.models import Department
from runcards.checks import check_revision
from runcards.engine.findings import Severity
from runcards.models import Revision


class Command(DepartmentCommand):
    help = "List a policy's errors and warnings. Exits non-zero only if there are errors."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--revision", type=int, metavar="N", help="Default: the one in force, else the newest.")
        parser.add_argument("--json", action="store_true", help="Print the findings as a JSON list.")

    def run(self, department: Department, **options: Any) -> None:
        revision = _chosen(department, options["revision"])
        findings = check_revision(revision)
        errors = sum(finding.severity == Severity.ERROR for finding in findings)
        warnings = len(findings) - errors
        summary = (
            f"{department}, revision {revision.number}: "
            f"{errors} error{pluralize(errors)}, {warnings} warning{pluralize(warnings)}."
        )
        if options["json"]:
            self.stdout.write(json.dumps([asdict(finding) for finding in findings], indent=2))
        else:
            for finding in findings:
                self.stdout.write(f"{finding.severity} [{finding.code}] {finding.message}")
            if not errors:
                self.stdout.write(summary)
        if errors:
            raise CommandError(summary)


def _chosen(department: Department, number: int | None) -> Revision:
    """Return the revision with this number, or with no number the one in force, or else the newest."""
    revisions = Revision.objects.filter(department=department).order_by("number")
    if (newest := revisions.last()) is None:
        raise Missing(f"{department} has no policy yet.")
    if number is None:
        return Revision.objects.in_force(department, timezone.now()) or newest
    if found := revisions.filter(number=number).first():
        return found
    raise Missing(f"{department} has no revision {number}. Its newest is {newest.number}.")
