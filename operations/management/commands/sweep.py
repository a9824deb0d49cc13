"""The `sweep` command: run the timed work once."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from operations.startup_checks import require_current_database
from operations.sweep import sweep


class Command(BaseCommand):
    help = "Runs the sweep once: closes what has expired, records shift changes, checks minimums and retries mail."

    def handle(self, *args: Any, **options: Any) -> None:
        require_current_database()
        if failures := sweep(timezone.now()):
            raise CommandError(" ".join([*map(str, failures), "Its other steps ran."]))
        self.stdout.write("The sweep ran.")
