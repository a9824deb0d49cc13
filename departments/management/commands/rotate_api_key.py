"""`runcards rotate_api_key`: replace a key and print the new secret."""

from datetime import timedelta
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from common.actors import Actor
from common.errors import Missing
from departments.keys.issuing import rotate_key
from departments.management.base import DepartmentCommand, number_up_to
from departments.models import Department


class Command(DepartmentCommand):
    help = "Issues and prints a key that replaces another. The old one expires after the overlap."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--name", required=True, help="The name of the key to replace.")
        parser.add_argument("--overlap", type=number_up_to(720), default=24, metavar="HOURS", help="Default: 24.")

    def run(self, department: Department, **options: Any) -> None:
        key = department.api_keys.filter(name__iexact=options["name"].strip(), revoked_at=None).first()
        if key is None:
            raise Missing(f"{department} has no key called “{options['name']}”.")
        overlap = timedelta(hours=options["overlap"])
        actor = Actor("The rotate_api_key command")
        _, secret = rotate_key(key=key, overlap=overlap, actor=actor, now=timezone.now())
        self.stdout.write(secret)
