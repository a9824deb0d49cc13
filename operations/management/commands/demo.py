"""The `demo` command: set up the example departments, and serve them."""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser

from common.errors import Refused
from common.links import linking_to
from operations.demo import set_up, welcome
from operations.management.arguments import add_port
from operations.serving.server import LOOPBACK, url_of
from operations.startup_checks import require_database, require_free_port


class Command(BaseCommand):
    help = "Loads the example departments once, prints logins and a request to try, then serves."

    def add_arguments(self, parser: CommandParser) -> None:
        add_port(parser)
        parser.add_argument("--no-serve", action="store_true", help="Set up and print, but do not serve.")
        parser.add_argument(
            "--with",
            dest="paths",
            type=Path,
            action="append",
            metavar="PATH",
            help="Also put this department file, or a folder with it and its maps, in force as an example. Repeatable.",
        )

    def handle(self, *args: Any, port: int, no_serve: bool, **options: Any) -> None:
        if settings.RUNCARDS_PRODUCTION:
            raise CommandError("RUNCARDS_PRODUCTION is set, and the demo would add its own users. Nothing was done.")
        require_database()
        if not no_serve:
            require_free_port(LOOPBACK, port)
        try:
            with linking_to(url_of(LOOPBACK, port)):
                demo = set_up(say=self.say, paths=options.get("paths") or ())
        except Refused as error:
            raise CommandError(error.message) from error
        except KeyboardInterrupt:
            raise CommandError("Interrupted. Run it again to carry on from here.", returncode=130) from None
        self.say(welcome(demo, url_of(LOOPBACK, port)))
        if no_serve:
            self.say(f"Start the server with: runcards serve --port {port}")
        else:
            call_command("serve", port=port, stdout=self.stdout)

    def say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()
