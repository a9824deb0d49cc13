"""Django's `flush` command, made to work despite the append-only triggers."""

from typing import Any

from django.core.management.commands import flush

from common.database.triggers import triggers_lifted


class Command(flush.Command):
    """Django's own `flush`, with the triggers that refuse to delete signed rows lifted."""

    def handle(self, *args: Any, **options: Any) -> None:
        with triggers_lifted(options["database"]):
            super().handle(*args, **options)
