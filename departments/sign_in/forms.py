"""The sign-in form, with its authenticator code."""

from typing import Any

from django import forms
from django.contrib.admin.forms import AdminAuthenticationForm

from common.errors import Refused
from departments.sign_in.lockout import counting_guesses
from departments.sign_in.totp import has_authenticator, require_code


def code_field() -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"})
    return forms.CharField(label="Authenticator code", required=False, max_length=20, widget=widget)


class SignInForm(AdminAuthenticationForm):
    """Django's admin sign-in form, which also needs a code from anyone who has an authenticator."""

    code = code_field()

    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        if has_authenticator(user):
            try:
                assert self.request
                with counting_guesses(self.request, user.get_username()):
                    require_code(user, self.cleaned_data.get("code", ""))
            except Refused as refusal:
                raise forms.ValidationError(refusal.message) from refusal
