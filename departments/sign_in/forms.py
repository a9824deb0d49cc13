from typing import Any

from django import forms
from django.contrib.admin.forms import AdminAuthenticationForm
from django.contrib.auth.signals import user_login_failed

from departments.errors import Refused
from departments.sign_in.totp import has_authenticator, require_code


def code_field() -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"})
    return forms.CharField(label="Authenticator code", required=False, max_length=20, widget=widget)


class SignInForm(AdminAuthenticationForm):
    code = code_field()

    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        if has_authenticator(user):
            try:
                require_code(user, self.cleaned_data.get("code", ""))
            except Refused as refusal:
                # A wrong code counts toward the lockout, as a wrong password does.
                user_login_failed.send(__name__, credentials={"username": user.get_username()}, request=self.request)
                raise forms.ValidationError(refusal.message) from refusal
