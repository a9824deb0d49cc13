"""The admin pages for adding a person, changing their account and roles, and resetting their password."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import unquote
from django.contrib.auth import admin as stock_pages  # noqa: F401  Importing it registers the pages replaced below.
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.models import Group, User
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.decorators import method_decorator
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_safe

from common.actors import Actor, acting
from common.errors import Refused
from departments.accounts import password_links, people
from departments.accounts.notices import has_mail_server
from departments.admin.base import site
from departments.admin.base.editing import as_refusal
from departments.admin.base.forms import reason_given
from departments.admin.base.history import history_page
from departments.admin.people.forms import ACCOUNT_FIELDS, PASSWORD_FIELDS, NewPersonForm, PersonForm, roles_field
from departments.admin.people.history import account_changes, log_account_change
from departments.admin.people.listing import AccountListAdmin
from departments.models import Department, Membership, PrivateMail
from departments.trail.differences import Difference

INVITATION = "Runcards mails them a link, through which they choose their own password."
INVITATION_WITHOUT_MAIL = "No mail server is set up, so the next page gives you a link to hand to them."
TYPED_PASSWORD = "If you write a revision and they sign it, the signature will say that you set their password."

site.unregister([User, Group])


@admin.register(User)
class PersonAdmin(AccountListAdmin):
    """The People pages, in place of Django's user admin."""

    def get_row(self, request: HttpRequest, object_id: str) -> User:
        """Return the account, or raise Http404 if the user does not manage it."""
        person = self.get_object(request, unquote(object_id).replace("\0", "?"))
        if person is None:
            raise Http404("There is no such person.")
        return person

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["username", "last_login"] if obj else []

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        if obj is None:
            invitation = INVITATION if has_mail_server() else INVITATION_WITHOUT_MAIL
            typed = {"fields": PASSWORD_FIELDS, "classes": ["collapse"], "description": TYPED_PASSWORD}
            return [
                (None, {"fields": ["username", "first_name", "last_name", "email"], "description": invitation}),
                ("Roles", {"fields": ["department", "roles"]}),
                ("Type their password instead", typed),
            ]
        account = (None, {"fields": ["username", *ACCOUNT_FIELDS, "last_login"]})
        roles = list(_role_fields(obj))
        return [account, ("Roles", {"fields": roles})] if roles else [account]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        roles = {
            name: roles_field(label=department.name, required=False) for name, department in _role_fields(obj).items()
        }
        form = type("Form", (PersonForm if obj else NewPersonForm,), {"request": request, **roles})
        return super().get_form(request, obj, change, **{**kwargs, "form": form})

    @method_decorator(sensitive_post_parameters())
    def changeform_view(
        self, request: Any, object_id: str | None = None, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if "_saveasnew" in request.POST:
            raise PermissionDenied
        person = None if object_id is None else self.get_row(request, object_id)
        context = {"title": "Person" if person else "Add person", "list_title": self.nav_title}
        if request.method == "POST":
            actor = Actor.of(request.user)
            reason = reason_given(request)
            try:
                with people.changing_account(person, actor, reason) if person else acting(actor, reason):
                    return super().changeform_view(request, object_id, form_url, context)
            except (Refused, IntegrityError) as error:
                request.refusal = as_refusal(error)
        return super().changeform_view(request, object_id, form_url, context)

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        actor = Actor.of(request.user)
        typed = form.cleaned_data
        if not change:
            people.add_person(department=typed["department"], person=obj, roles=typed["roles"], actor=actor)
            if has_mail_server() and not obj.has_usable_password():
                password_links.mail_link(person=obj, actor=actor)
                self.message_user(request, f"An invitation is on its way to {obj.email}.", "success")
            return
        changed = [name for name in ACCOUNT_FIELDS if name in form.changed_data]
        people.update_person(person=obj, fields=changed, actor=actor)
        if changed:
            differences = [Difference.of(form[name].label, form.initial[name], typed[name]) for name in changed]
            log_account_change(request, obj, differences)
        for name, department in _role_fields(obj).items():
            for role in set(typed[name]) - set(form.initial[name]):
                people.grant_role(membership=Membership(department=department, user=obj, role=role), actor=actor)
            for membership in department.memberships.filter(user=obj).exclude(role__in=typed[name]):
                people.remove_role(membership=membership, actor=actor)

    def response_add(self, request: HttpRequest, obj: User, post_url_continue: Any = None) -> HttpResponse:
        response = super().response_add(request, obj, post_url_continue)
        if has_mail_server() or obj.has_usable_password():
            return response
        return redirect("admin:auth_user_password_change", obj.pk)

    def response_change(self, request: HttpRequest, obj: User) -> HttpResponse:
        response = super().response_change(request, obj)
        # Someone who has just stepped down may no longer open these pages.
        return redirect("admin:index") if obj == request.user else response

    def log_change(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        """Do nothing: `save_model` has logged the change, with its values."""

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view(self.password_view)
        return [path("<object_id>/password/", view, name="auth_user_password_change"), *super().get_urls()]

    @method_decorator(sensitive_post_parameters())
    def password_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        """Reset a password in one of three ways: mail a link, show a link to hand over, or type the password."""
        person = self.get_row(request, object_id)
        actor = Actor.of(request.user)
        form = SetPasswordForm(person, request.POST if request.method == "POST" else None, label_suffix="")
        if request.POST.get("link") == "hand":
            return self._password_page(request, person, link=password_links.hand_over_link(person=person, actor=actor))
        if request.POST.get("link") == "mail":
            password_links.mail_link(person=person, actor=actor)
            self.message_user(request, f"A link is on its way to {person.email}.", "success")
        elif form.is_valid():
            people.update_person(person=form.save(commit=False), fields=["password"], actor=actor)
            if person == request.user:
                update_session_auth_hash(request, person)
            self.message_user(request, f"{person} has a new password.", "success")
        else:
            return self._password_page(request, person, form=form)
        return redirect("admin:auth_user_change", person.pk)

    def _password_page(self, request: HttpRequest, person: User, **shown: Any) -> HttpResponse:
        context = {
            "title": "Reset password" if person.has_usable_password() else "Invite",
            "list_title": self.nav_title,
            "opts": self.opts,
            "original": person,
            "has_mail_server": has_mail_server(),
            "last_mail": PrivateMail.objects.filter(link__account=person).last(),
        }
        return site.render(request, "admin/auth/user/password.html", context | shown)

    @method_decorator(require_safe)
    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        person = self.get_row(request, object_id)
        return history_page(self, request, person, account_changes(request, person))


def _role_fields(person: User | None) -> dict[str, Department]:
    """Return the departments that the person belongs to, by the name of the form field for their roles there."""
    if person is None:
        return {}
    return {f"roles_{membership.department_id}": membership.department for membership in person.memberships.all()}
