"""The forms for adding a person and changing an account."""

from typing import Any

from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.utils.crypto import salted_hmac

from departments.admin.base.forms import REASON, VERSION, reason_field, show_refusal
from departments.models import Department
from departments.roles import ADMINISTRATORS, Role
from departments.site.scope import departments_of

DUTIES = {
    Role.ADMINISTRATOR: "keeps stations, units, people and keys",
    Role.EDITOR: "drafts changes to run cards",
    Role.APPROVER: "signs revisions that others wrote",
    Role.OFFICER: "answers for the stations they are posted to",
    Role.VIEWER: "reads, and changes nothing",
}
ACCOUNT_FIELDS = ["first_name", "last_name", "email", "is_active"]
PASSWORD_FIELDS = ["password1", "password2"]


def roles_field(**options: Any) -> forms.MultipleChoiceField:
    """Return a field with a checkbox for each role."""
    choices = [(role.value, f"{role.label}: {DUTIES[role]}" if role in DUTIES else role.label) for role in Role]
    return forms.MultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple, **options)


class AccountForm(forms.ModelForm[User]):
    """What both forms share: a reason for the change, and an email address that cannot be removed."""

    request: Any

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields[REASON] = reason_field()
        self.fields["email"].required = self.instance.pk is None or bool(self.instance.email)

    def full_clean(self) -> None:
        super().full_clean()
        show_refusal(self, self.request)


class NewPersonForm(AccountForm, UserCreationForm[User]):
    """The form for a new account, with its roles in one department. The password is optional."""

    department = forms.ModelChoiceField(Department.objects.none())
    roles = roles_field()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own = [department.pk for department in departments_of(self.request, ADMINISTRATORS)]
        self.fields["department"].queryset = Department.objects.filter(pk__in=own)  # type: ignore[attr-defined]
        self.fields["username"].help_text = "They sign in with it, and history records it. It cannot be changed later."
        if len(own) == 1:
            self.initial["department"] = own[0]
        has_password = any(self.data.get(name) for name in PASSWORD_FIELDS)
        for name in PASSWORD_FIELDS:
            self.fields[name].required = has_password

    def save(self, commit: bool = True) -> User:
        person = super().save(commit=False)
        if not self.cleaned_data["password1"]:
            person.set_unusable_password()
        if commit:
            person.save()
        return person


class PersonForm(AccountForm):
    """The form for an existing account. The page adds a `roles_<department id>` field for each of its departments."""

    class Meta:
        help_texts = {"username": "It cannot be changed, because history records it."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["is_active"].help_text = "Switch it off when someone leaves. Their name stays in the history."
        held = sorted(self.instance.memberships.values_list("department_id", "role"))
        for department_id, role in held:
            self.initial.setdefault(f"roles_{department_id}", []).append(role)
        state = [held, *(getattr(self.instance, name) for name in ACCOUNT_FIELDS)]
        self.version = salted_hmac("person", repr(state)).hexdigest()
        self.fields[VERSION] = forms.CharField(widget=forms.HiddenInput, required=False, initial=self.version)

    def clean(self) -> None:
        if self.data.get(VERSION, self.version) != self.version:
            self.add_error(None, "Nothing was saved, because this account changed after you opened it. Open it again.")
        super().clean()
