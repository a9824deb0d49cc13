"""Each person's own page for setting up or removing an authenticator app."""

from base64 import b32encode
from typing import Any

import segno
from django import forms
from django.contrib import messages
from django.contrib.auth import authenticate
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.debug import sensitive_post_parameters
from django_otp.plugins.otp_totp import admin as stock_pages  # noqa: F401  It registers the page removed below.
from django_otp.plugins.otp_totp.models import TOTPDevice

from common.actors import Actor
from common.errors import Refused
from departments.accounts.events import Kind, record_event
from departments.admin.base import site
from departments.sign_in import totp
from departments.sign_in.forms import code_field
from departments.site.guards import get_or_post

SETTING_UP = "setting_up_authenticator"

site.unregister(TOTPDevice)


class ProofForm(forms.Form):
    """Asks for the password, a code or both, whichever the current step needs."""

    password = forms.CharField(label="Your password", strip=False, widget=forms.PasswordInput)
    code = code_field()


@get_or_post
@sensitive_post_parameters()
def authenticator(request: Any) -> HttpResponse:
    """Show the user's authenticator, and on a POST take the next step in setting it up or removing it."""
    user = request.user
    form = ProofForm(request.POST if request.method == "POST" else None, label_suffix="")
    is_on = totp.has_authenticator(user)
    # The secret is shown only in the session that gave the password.
    device = totp.unconfirmed_authenticator(user) if request.session.get(SETTING_UP) and not is_on else None
    if not is_on:
        del form.fields["password" if device else "code"]
    # Such an account can only have come in by single sign-on.
    if not user.has_usable_password():
        form.fields.pop("password", None)
    if form.is_valid():
        try:
            _take_step(request, form.cleaned_data, is_on)
            return redirect(request.path)
        except Refused as refusal:
            form.add_error(refusal.field or None, refusal.message)
    context = {"title": "Authenticator", "form": form, "is_on": is_on}
    if device:
        picture = segno.make(device.config_url).svg_data_uri(scale=5, light="#fff")
        context |= {"picture": picture, "secret": b32encode(device.bin_key).decode()}
    return site.render(request, "admin/departments/authenticator.html", context)


def _take_step(request: Any, typed: dict[str, str], is_on: bool) -> None:
    """Start setting up an authenticator, confirm it with its first code, or remove one that is on."""
    user = request.user
    if "password" in typed and authenticate(request, username=user.get_username(), password=typed["password"]) != user:
        raise Refused("That is not your password.", field="password")
    request.session[SETTING_UP] = not is_on
    if "code" not in typed:
        totp.start_setting_up(user)
        return
    totp.require_code(user, typed["code"], confirmed=is_on)
    with transaction.atomic():
        if is_on:
            totp.remove_authenticator(user)
        record_event(user, Kind.AUTHENTICATOR_REMOVED if is_on else Kind.AUTHENTICATOR_SET_UP, Actor.of(user))
    messages.success(request, "Your authenticator is removed." if is_on else "Your authenticator is set up.")


site.add_page("authenticator/", authenticator, name="authenticator")
