"""The `serve` command: check the database and the port, then run the server."""

import os
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from departments.management.base import number_up_to
from incidents.resolving.saved_readings import has_readings
from operations.management.arguments import add_port, address
from operations.serving.server import LOOPBACK, serve, url_of
from operations.startup_checks import STARTED_IN_OUTAGE, require_current_database, require_database, require_free_port


class Command(BaseCommand):
    help = "Serves the admin and the API until stopped."

    def add_arguments(self, parser: CommandParser) -> None:
        add_port(parser)
        parser.add_argument("--workers", type=number_up_to(64), default=1, help="Processes; at most one for each core.")
        parser.add_argument("--host", type=address, default=LOOPBACK, help="Default: %(default)s, this machine only.")

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        self._check_database()
        require_free_port(host, port)
        self.stdout.write(f"Serving on {url_of(host, port)}/ until you press Ctrl-C.")
        if not (ip_address(host).is_loopback or settings.RUNCARDS_PRODUCTION):
            names = ", ".join(settings.ALLOWED_HOSTS)
            self.stdout.write(f"This is plain HTTP. Requests must name one of RUNCARDS_ALLOWED_HOSTS: {names}.")
        if settings.REDIS_URL:
            self.stdout.write("REDIS_URL is set, so the sweep and mail need a Celery worker and beat to be running.")
        self.stdout.flush()
        serve(host=host, port=port, workers=workers)

    def _check_database(self) -> None:
        """Require a current database, unless it is away and there are saved readings of it to answer from."""
        try:
            require_database()
        except CommandError as error:
            if not has_readings():
                raise
            os.environ[STARTED_IN_OUTAGE] = "1"
            self.stdout.write(f"{error}\nUntil it is back, `resolve` answers from the last policy and fleet read.")
        else:
            require_current_database()
