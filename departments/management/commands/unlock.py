"""`runcards unlock`: end a lockout, and remove a lost authenticator if asked."""

from typing import Any

from axes.utils import reset
from django.core.management.base import BaseCommand, CommandParser
from django.db import transaction

from common.actors import Actor
from departments.accounts.events import record_event
from departments.management.base import find_account
from departments.models import AccountEvent
from departments.sign_in.totp import remove_authenticator


class Command(BaseCommand):
    help = "Lets someone sign in again after a lockout, or after losing their authenticator."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--remove-authenticator", action="store_true")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        user = find_account(username)
        reset(username=username)
        with transaction.atomic():
            removed = options["remove_authenticator"] and remove_authenticator(user)
            if removed:
                record_event(user, AccountEvent.Kind.AUTHENTICATOR_REMOVED, Actor("The unlock command"))
        self.stdout.write(f"{username} is not locked out{', and has no authenticator now' if removed else ''}.")
