"""The `sending` command: hold or release outgoing mail and webhooks."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from common.actors import Actor
from common.errors import Refused
from departments.mail.sending_hold import count_waiting, hold_sending, release_sending
from departments.models.mail import SendingHold
from operations.startup_checks import require_current_database


class Command(BaseCommand):
    help = "Says whether mail and webhooks are held, as they are in a restored copy, or holds or releases them."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("step", nargs="?", choices=["status", "hold", "release"], default="status")
        parser.add_argument(
            "--send-waiting", action="store_true", help="With release: send what is waiting, instead of giving it up."
        )

    def handle(self, *args: Any, step: str, send_waiting: bool, **options: Any) -> None:
        if send_waiting and step != "release":
            raise CommandError("--send-waiting goes with `runcards sending release`.")
        require_current_database()
        if step == "release":
            try:
                self.stdout.write(release_sending(actor=Actor("the sending command"), send_waiting=send_waiting))
            except Refused as refusal:
                raise CommandError(refusal) from refusal
            return
        if step == "hold":
            hold_sending("They were held with the sending command.")
        if hold := SendingHold.objects.first():
            self.stdout.write(f"{hold} Messages waiting: {count_waiting():,}. To end this: runcards sending release")
        else:
            self.stdout.write("Mail and webhooks are being sent.")
