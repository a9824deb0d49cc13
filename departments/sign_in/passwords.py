"""The pages on which people choose their own password. Two of them are open to visitors."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.forms import AdminPasswordChangeForm
from django.contrib.auth.forms import SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from common.actors import Actor
from common.errors import Conflict
from common.links import linking_from
from departments.accounts import password_links
from departments.accounts.notices import has_mail_server
from departments.accounts.people import change_own_password
from departments.site.guards import get_or_post


class ForgottenForm(forms.Form):
    name = forms.CharField(
        label="Username or email address",
        max_length=254,
        widget=forms.TextInput({"autofocus": True, "autocapitalize": "none", "autocomplete": "username"}),
    )


class OwnPasswordForm(AdminPasswordChangeForm):
    """Django's form for changing one's own password, which also records the change."""

    def save(self, commit: bool = True) -> Any:
        person = super().save(commit=False)
        change_own_password(actor=Actor.of(person))
        return person


@get_or_post
@never_cache
def forgot_password(request: HttpRequest) -> HttpResponse:
    """Mail a password link. The reply is the same whether or not there is such an account."""
    form = ForgottenForm(request.POST if request.method == "POST" else None, label_suffix="")
    if has_mail_server() and form.is_valid():
        with linking_from(request):
            password_links.request_link(form.cleaned_data["name"])
        return redirect(f"{request.path}?sent=1")
    context = {"form": form, "has_mail_server": has_mail_server(), "is_sent": "sent" in request.GET}
    return _page(request, "forgot_password.html", "Forgot your password?", context)


@get_or_post
@never_cache
@sensitive_post_parameters()
def choose_password(request: HttpRequest) -> HttpResponse:
    """Set a password through a link. Only a POST uses the link up, since mail filters open links."""
    token = request.GET.get("token", "")
    if not (link := password_links.usable_link(token)):
        return _dead_link(request)
    form = SetPasswordForm(link.account, request.POST if request.method == "POST" else None, label_suffix="")
    if not form.is_valid():
        return _page(request, "choose_password.html", "Choose a password", {"form": form, "account": link.account})
    try:
        with linking_from(request):
            account = password_links.choose_password(token=token, password=form.cleaned_data["new_password1"])
    except Conflict:
        return _dead_link(request)
    messages.success(request, f"The password is set. Sign in as {account.get_username()}.")
    return redirect("admin:login")


def _dead_link(request: HttpRequest) -> HttpResponse:
    return _page(request, "dead_link.html", "This link no longer works", {}, status=410)


def _page(request: HttpRequest, template: str, title: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
    context = {"site_title": admin.site.site_title, "title": title, **context}
    return render(request, f"admin/sign_in/{template}", context, status=status)
