"""The page on which one person vouches for another's account."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from common.actors import Actor
from common.errors import Refused
from departments.accounts import confirming
from departments.accounts.access import access_by_person, access_to
from departments.admin.base import site
from departments.site.guards import get_or_post
from departments.site.scope import departments_of, within


class ConfirmForm(forms.Form):
    """One confirmation. `seen` is the account's change mark, and `asked` says that its owner was spoken to."""

    person = forms.ModelChoiceField(User.objects.none())
    seen = forms.IntegerField()
    asked = forms.BooleanField()


@get_or_post
def confirm_accounts(request: Any) -> HttpResponse:
    """List the accounts that someone else could sign in to, and on a POST confirm one."""
    actor = Actor.of(request.user)
    people = within(User.objects.filter(is_active=True), departments_of(request, confirming.CONFIRMERS))
    if request.method == "POST":
        form: Any = ConfirmForm(request.POST)
        form.fields["person"].queryset = people
        if not form.is_valid():
            raise Refused("Nothing was confirmed. Speak to the account's owner, then tick the box.")
        person = form.cleaned_data["person"]
        remaining = access_by_person(
            confirming.confirm_account(person=person, seen=form.cleaned_data["seen"], actor=actor)
        )
        names = " and ".join(access.name for access in remaining.values())
        exception = f" Someone else must still confirm that {names} cannot sign in to it." if names else ""
        messages.success(request, f"You have confirmed {person}.{exception}")
        return redirect(request.path)
    rows = [_row(person, actor) for person in people.exclude(account_events=None).order_by("username")]
    accounts = sorted(filter(None, rows), key=lambda row: bool(row["why_not"]))
    context = {"title": "Confirm accounts", "accounts": accounts}
    return site.render(request, "admin/departments/confirm_accounts.html", context)


def _row(person: User, actor: Actor) -> dict[str, Any] | None:
    """Return what the page shows about an account, or None if nobody else has access to it."""
    if not (access := access_by_person(access_to(person.pk))):
        return None
    return {
        "person": person,
        "seen": confirming.change_mark(person),
        "access": [entry.describe("this account", timezone.get_current_timezone()) for entry in access.values()],
        "why_not": confirming.why_not_confirm(person, actor),
        "password_event": confirming.last_password_event(person),
    }


site.add_page(
    "confirm-accounts/",
    confirm_accounts,
    name="confirm_accounts",
    title="Confirm accounts",
    nav_section="Department",
    nav_order=36,
    roles=confirming.CONFIRMERS,
)
