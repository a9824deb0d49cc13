"""`runcards changepassword`: Django's command, with the change recorded and the owner told."""

from getpass import getuser
from typing import Any

from django.contrib.auth.management.commands import changepassword
from django.contrib.auth.models import User

from common.actors import Actor
from departments.accounts.events import record_password
from departments.accounts.people import changing_account
from departments.management.base import require_database

ACTOR = Actor("The changepassword command")


class Command(changepassword.Command):
    help = "Sets an account's password, records that in the audit trail and tells the owner."

    def handle(self, *args: Any, **options: Any) -> str | None:
        require_database()
        outcome = super().handle(*args, **options)
        account = User.objects.get(username=options["username"] or getuser())
        with changing_account(account, ACTOR, ""):
            record_password(account, ACTOR)
        return outcome
