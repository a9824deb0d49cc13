"""The `restore` command: load a backup into an empty database."""

from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from common.actors import Actor
from common.errors import Refused
from departments.mail.sending_hold import release_sending
from operations.backups.restoring import can_check_seals, restore_backup
from operations.startup_checks import require_database


class Command(BaseCommand):
    help = "Restores a backup into an empty database, SQLite or PostgreSQL, and migrates it to this release."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="Written by `runcards backup`.")
        parser.add_argument(
            "--recovery",
            action="store_true",
            help="This replaces the real installation, so send new mail and webhooks. Without it they are held.",
        )

    def handle(self, *args: Any, file: Path, recovery: bool, **options: Any) -> None:
        require_database()
        try:
            manifest = restore_backup(file)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
        except Refused as refusal:
            raise CommandError(refusal) from refusal
        self.stdout.write(f"Restored {manifest.rows:,} rows as of {manifest.made_at}. Now run `runcards verify`.")
        if recovery:
            self.stdout.write(release_sending(actor=Actor("the restore command")))
        else:
            self.stdout.write(
                "This copy sends no mail or webhooks. If it replaces the real installation, run "
                "`runcards sending release`."
            )
        if not can_check_seals(manifest):
            self.stdout.write(
                "Its records were sealed with another secret key. Until that is in RUNCARDS_SECRET_KEY or "
                "RUNCARDS_OLD_SECRET_KEYS, signatures and decisions cannot be checked."
            )
