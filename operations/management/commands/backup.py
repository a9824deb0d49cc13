"""The `backup` command: write the whole database to one file."""

from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from common.errors import Refused
from operations.backups.writing import write_backup
from operations.startup_checks import require_database


class Command(BaseCommand):
    help = "Writes the whole database to one new file. The server can keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="For example runcards-2027-01-31.zip")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if file.exists():
            raise CommandError(f"{file} is there already. Name a new file.")
        require_database()
        try:
            manifest = write_backup(file)
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from error
        except Refused as refusal:
            raise CommandError(refusal) from refusal
        self.stdout.write(f"Wrote {manifest.rows:,} rows to {file}. It holds secrets, so keep it private.")
