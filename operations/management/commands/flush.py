from typing import Any

from django.core.management.commands import flush

from common.triggers import triggers_lifted


class Command(flush.Command):
    """Django's own, past the triggers that refuse to delete signed rows."""

    def handle(self, *args: Any, **options: Any) -> None:
        with triggers_lifted(options["database"]):
            super().handle(*args, **options)
