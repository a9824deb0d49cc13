"""`runcards create_api_key`: issue a key and print its secret."""

from datetime import timedelta
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from common.actors import Actor
from departments.keys.issuing import issue_key
from departments.management.base import DepartmentCommand, number_up_to
from departments.models import Department


class Command(DepartmentCommand):
    help = "Issues an API key and prints it. Only its hash is kept, so it cannot be shown again."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--name", required=True, help="The system that will use it, such as “County CAD”.")
        parser.add_argument("--read-only", action="store_true", help="It can ask what to send, but report nothing.")
        parser.add_argument("--expires-in", type=number_up_to(3650), metavar="DAYS", help="Default: never.")

    def run(self, department: Department, **options: Any) -> None:
        days = options["expires_in"]
        _, secret = issue_key(
            department=department,
            name=options["name"].strip(),
            read_only=options["read_only"],
            expires_at=timezone.now() + timedelta(days=days) if days else None,
            actor=Actor("The create_api_key command"),
        )
        self.stdout.write(secret)
