"""The `verify` command: check the signed revisions and the decision record for tampering."""

import json
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from departments.management.base import find_department, require_database
from departments.management.terminal import printable
from departments.models import Department
from incidents.record.verifying import verify


class Command(BaseCommand):
    help = "Check every snapshot's hash and signatures, and replay every decision. Exits with 1 if any was altered."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("departments", nargs="*", metavar="DEPARTMENT", help="The default is all of them.")
        parser.add_argument("--json", action="store_true", help="Print the findings as JSON.")

    def handle(self, *args: Any, **options: Any) -> None:
        require_database()
        departments = [find_department(slug) for slug in options["departments"]] or Department.objects.all()
        results = {department.slug: verify(department) for department in departments}
        if options["json"]:
            self.stdout.write(json.dumps({slug: vars(findings) for slug, findings in results.items()}, indent=2))
        else:
            for slug, findings in results.items():
                counts = ", ".join(
                    f"{name} {findings.checked[name]}" for name in ("snapshots", "signatures", "decisions")
                )
                self.stdout.write(f"{slug}: {counts}. {'NOT CLEAN' if findings.faults else 'Clean'}.")
                for label, lines in (("FAULT", findings.faults), ("corrected", findings.corrected)):
                    for line in lines:
                        self.stdout.write(printable(f"  {label}: {line}"))
        if faults := sum(len(findings.faults) for findings in results.values()):
            raise CommandError(f"Records that were altered or cannot be checked: {faults}.")
