"""`runcards confirm_account`: vouch for an account from the server."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from common.actors import Actor
from common.errors import Refused
from departments.accounts.confirming import confirm_account
from departments.management.base import find_account


class Command(BaseCommand):
    help = "Vouches that only its owner knows an account's password and reads its mail. Ask the owner first."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        account = find_account(username)
        try:
            confirm_account(person=account, actor=Actor("The confirm_account command"))
        except Refused as refusal:
            raise CommandError(refusal.message) from refusal
        self.stdout.write(f"{username} is confirmed, with the address {account.email or '(none)'}.")
