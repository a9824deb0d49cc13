"""List pages: columns, filters, search and actions, in a constant number of queries."""

from contextlib import ExitStack
from operator import attrgetter
from typing import Any

from django.contrib import admin
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.contrib.admin.utils import get_fields_from_path
from django.core import checks
from django.core.exceptions import BadRequest, PermissionDenied, ValidationError
from django.db import DataError, IntegrityError, models
from django.db.models import QuerySet
from django.http import HttpRequest

from departments.admin.base.access import ScopedAdmin
from departments.admin.base.editing import as_refusal
from departments.admin.base.filters import DepartmentFilter, RelatedFilter, ValuesFilter
from departments.models import Department
from departments.site.scope import department_of, departments_of, local_time

MAX_SEARCH_LENGTH = 200


class PlainListAdmin(admin.ModelAdmin[Any]):
    """The base for every list page, whether or not its rows belong to a department."""

    empty_value_display = "—"
    show_facets = admin.ShowFacets.NEVER
    nav_title = ""
    # A sentence under the list's heading.
    introduction = ""

    def get_search_results(self, request: HttpRequest, queryset: QuerySet[Any], search_term: str) -> Any:
        if len(search_term) > MAX_SEARCH_LENGTH:
            return queryset.none(), False
        return super().get_search_results(request, queryset, search_term)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        title = self.nav_title or str(self.opts.verbose_name_plural)
        try:
            for key in request.POST.getlist(ACTION_CHECKBOX_NAME):
                self.opts.pk.to_python(key)
            return super().changelist_view(request, {"title": title[0].upper() + title[1:], **(extra_context or {})})
        except (OverflowError, DataError, ValidationError) as error:
            raise BadRequest("An id or a filter's value is not valid.") from error


class ListingAdmin(ScopedAdmin, PlainListAdmin):
    """A list of departments' rows, with local times, scoped filters, and actions checked against each row."""

    def check(self, **kwargs: Any) -> list[checks.CheckMessage]:
        errors = super().check(**kwargs)
        if self.list_editable:
            errors.append(checks.Error("list_editable skips each row's permission. Remove it.", obj=type(self)))
        return errors

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        # Django ignores list_select_related once a queryset has joins of its own.
        shown = [field.name for field in self.opts.fields if field.is_relation and field.name in self.list_display]
        named = () if isinstance(self.list_select_related, bool) else self.list_select_related
        rows = super().get_queryset(request)
        return rows.select_related(*shown, *named) if shown or named else rows

    def get_list_display(self, request: HttpRequest) -> Any:
        times = {field.name: field for field in self.opts.fields if isinstance(field, models.DateTimeField)}
        columns = [_time_column(times[name]) if name in times else name for name in super().get_list_display(request)]
        has_several = self.model is not Department and len(departments_of(request, self.view_roles)) > 1
        return [*columns, "department_name"] if has_several else columns

    @admin.display(description="department")
    def department_name(self, row: Any) -> str:
        return department_of(row).name

    def get_list_filter(self, request: HttpRequest) -> Any:
        filters = [self._scoped_filter(entry) for entry in super().get_list_filter(request)]
        return filters if self.model is Department else [DepartmentFilter, *filters]

    def _scoped_filter(self, entry: Any) -> Any:
        """Return a `list_filter` entry in a form that offers nothing from another department."""
        if not isinstance(entry, str):
            return entry
        field = get_fields_from_path(self.model, entry)[-1]
        if field.is_relation:
            return entry, RelatedFilter
        if field.choices or isinstance(field, models.BooleanField | models.DateField):
            return entry
        return entry, ValuesFilter

    def lookup_allowed(self, lookup: str, value: Any, request: Any = None) -> bool:
        return not lookup.endswith("regex") and super().lookup_allowed(lookup, value, request)

    def get_actions(self, request: HttpRequest) -> Any:
        """Return the actions that the user may run. One that names no `permissions` is taken to change its rows."""
        actions = super().get_actions(request)
        return {name: action for name, action in actions.items() if self._may_run(request, action[0], None)}

    def response_action(self, request: HttpRequest, queryset: QuerySet[Any], *args: Any, **kwargs: Any) -> Any:
        """Run an action under the locks of the chosen rows' departments, if the user may run it on every row."""
        select_all = self.action_form.base_fields["select_across"].to_python(request.POST.get("select_across"))
        chosen = queryset if select_all else queryset.filter(pk__in=request.POST.getlist(ACTION_CHECKBOX_NAME))
        named = request.POST.getlist("action")
        actions = [action[0] for name, action in self.get_actions(request).items() if name in named]
        try:
            with ExitStack() as locks:
                # Always in the same order, so that two requests cannot wait for each other.
                for department in sorted({department_of(row) for row in chosen.all()}, key=attrgetter("pk")):
                    locks.enter_context(self.changing(request, department))
                if not all(self._may_run(request, action, row) for row in chosen.all() for action in actions):
                    raise PermissionDenied("Your role does not allow that on every row chosen. Nothing was changed.")
                return super().response_action(request, queryset, *args, **kwargs)
        except IntegrityError as error:
            raise as_refusal(error) from error

    def _may_run(self, request: HttpRequest, action: Any, row: Any) -> bool:
        names = getattr(action, "allowed_permissions", ["change"])
        return any(getattr(self, f"has_{name}_permission")(request, row) for name in names)


def _time_column(field: Any) -> Any:
    """Return a list column that shows a time field in the time zone of each row's department."""

    @admin.display(description=field.verbose_name, ordering=field.name)
    def column(row: Any) -> str | None:
        moment = getattr(row, field.name)
        return local_time(moment, department_of(row)) if moment else None

    column.__name__ = field.name
    return column
