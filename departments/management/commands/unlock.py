from typing import Any

from axes.utils import reset
from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError, CommandParser

from departments.management.base import require_database
from departments.sign_in.totp import remove_authenticator


class Command(BaseCommand):
    help = "Lets someone sign in again after a lockout, or after losing their authenticator."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--remove-authenticator", action="store_true")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        require_database()
        if not (user := username.isprintable() and User.objects.filter(username=username).first()):
            raise CommandError(f"There is no account {username!r}.")
        reset(username=username)
        removed = options["remove_authenticator"] and remove_authenticator(user)
        self.stdout.write(f"{username} is not locked out{', and has no authenticator now' * removed}.")
