"""Rows edited on their parent's page. They follow its permissions and take its department."""

from collections.abc import Collection
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.forms import BaseInlineFormSet
from django.http import HttpRequest

from departments.admin.base.forms import RowForm, with_mixin
from departments.roles import ANY_ROLE, has_role
from departments.site.scope import department_of, departments_of, within


class OwnedFormSet(BaseInlineFormSet[Any, Any, Any]):
    """A formset that gives each new row its parent, and the `inherited` fields of that parent."""

    inherited: list[str]

    def get_form_kwargs(self, index: int | None) -> dict[str, Any]:
        parent = self.instance
        owners = {
            name: department_of(parent) if name == "department" else getattr(parent, name) for name in self.inherited
        }
        return {**super().get_form_kwargs(index), "owners": {**owners, self.fk.name: parent}}

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        if index is not None and index < self.initial_form_count() and form.instance._state.adding:
            # Someone removed this row after the page was opened. The page says so; it must not block saving again.
            form.empty_permitted = True
            form.has_changed = lambda: False


class DepartmentInline(admin.TabularInline[Any, Any]):
    """The base for every inline on a `DepartmentAdmin` page."""

    extra = 0

    # These can only narrow what the parent's page allows.
    view_roles: Collection[str] = ANY_ROLE
    edit_roles: Collection[str] = ANY_ROLE

    @property
    def parent_admin(self) -> Any:
        return self.admin_site.get_model_admin(self.parent_model)

    def limit_choices(self, row: Any, choices: QuerySet[Any]) -> QuerySet[Any]:
        parent = next(field for field in self.opts.fields if field.related_model is self.parent_model)
        return self.parent_admin.limit_choices(getattr(row, self.fk_name or parent.name), choices)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        related = [field.name for field in self.opts.fields if field.is_relation]
        return within(super().get_queryset(request), departments_of(request, self.view_roles)).select_related(*related)

    def get_exclude(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*(super().get_exclude(request, obj) or ()), *self._inherited_fields()]

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        formset = super().get_formset(request, obj, **kwargs)
        form = with_mixin(RowForm, formset.form, model_admin=self)
        return with_mixin(OwnedFormSet, formset, form=form, inherited=self._inherited_fields())

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.parent_admin.has_view_permission(request, obj) and _has_role_for(request, obj, self.view_roles)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._may_edit(request, obj)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._may_edit(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._may_edit(request, obj)

    def _may_edit(self, request: HttpRequest, parent: Any) -> bool:
        page = self.parent_admin
        allowed = page.has_change_permission(request, parent) if parent else page.has_add_permission(request)
        return allowed and _has_role_for(request, parent, self.edit_roles)

    def _inherited_fields(self) -> list[str]:
        """Return the fields that are copied from the parent: its department, and its owner if that differs."""
        shared = ("department", self.parent_admin.owner_field)
        return [field.name for field in self.opts.fields if field.name in shared]


class DepartmentStackedInline(DepartmentInline):
    template = admin.StackedInline.template


class ReadOnlyInline(DepartmentInline):
    edit_roles = ()


def _has_role_for(request: HttpRequest, parent: Any, roles: Collection[str]) -> bool:
    """Return whether the user holds one of the roles in the parent's department, or anywhere if that is unknown."""
    row = parent or next(iter(getattr(request, "new_row_owners", {}).values()), None)
    return has_role(request.user, department_of(row).pk, roles) if row else bool(departments_of(request, roles))
