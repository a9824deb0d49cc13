"""The roles that a person can hold in a department, and checks for them. Any role can read its records."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst

from common.actors import Actor
from common.errors import NotAllowed
from common.fields import NamesField


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", "Administrator"
    EDITOR = "editor", "Policy editor"
    APPROVER = "approver", "Approver"
    FIRE_CHIEF = "fire_chief", "Fire chief"
    BATTALION_CHIEF = "battalion_chief", "Battalion chief"
    SUPERVISOR = "supervisor", "Dispatch supervisor"
    OFFICER = "officer", "Station officer"
    VIEWER = "viewer", "Viewer"


ANY_ROLE = frozenset(Role)
EDITORS = (Role.EDITOR, Role.ADMINISTRATOR)


class RolesField(NamesField):
    """A list of roles, edited as checkboxes."""

    def validate(self, value: Any, model_instance: models.Model | None) -> None:
        super().validate(value, model_instance)
        if unknown := [name for name in value if name not in Role.values]:
            raise ValidationError(f"“{unknown[0]}” is not a role. The roles are {', '.join(Role.values)}.")

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return forms.MultipleChoiceField(
            choices=Role.choices,
            widget=forms.CheckboxSelectMultiple,
            label=capfirst(self.verbose_name),
            help_text=self.help_text,
            initial=self.get_default,
            required=not self.blank,
        )


def roles_of(user: Any) -> dict[int, set[str]]:
    """Return the user's roles by department id, cached on the user object. An inactive user has none."""
    if not user.is_active:
        return {}
    if not hasattr(user, "_roles"):
        held: dict[int, set[str]] = {}
        for department_id, role in user.memberships.values_list("department_id", "role"):
            held.setdefault(department_id, set()).add(role)
        user._roles = held
    return user._roles


def has_role(user: Any, department_id: int, roles: Collection[str]) -> bool:
    """Return whether the user holds any of the roles in the department. A superuser holds every role."""
    if user.is_active and user.is_superuser:
        return bool(roles)
    return not roles_of(user).get(department_id, set()).isdisjoint(roles)


def require_role(actor: Actor, department: Any, roles: Collection[str], verb: str) -> None:
    """Raise NotAllowed if the actor is a person with none of the roles. `verb` completes "To …, you need".

    A key's rights are checked at its route, and the system needs none.
    """
    if actor.user and not has_role(actor.user, department.pk, roles):
        needed = " or ".join(role.label.lower() for role in Role if role in roles)
        raise NotAllowed(f"To {verb}, you need the role {needed} in {department}.")


ADMINISTRATORS = (Role.ADMINISTRATOR,)
