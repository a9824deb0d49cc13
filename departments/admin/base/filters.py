"""List filters that offer nothing from another department. Django's own read whole tables."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.text import slugify

from departments.site.scope import department_of, departments_of, within


class DepartmentFilter(admin.SimpleListFilter):
    """A filter by department, shown only to a user who has several."""

    title = parameter_name = "department"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(department.slug, department.name) for department in departments_of(request, model_admin.view_roles)]

    def has_output(self) -> bool:
        return len(self.lookup_choices) > 1 or bool(self.value())

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if not self.value():
            return queryset
        return within(
            queryset, [department for department in departments_of(request) if department.slug == self.value()]
        )


class RelatedFilter(admin.RelatedFieldListFilter):
    """A filter by a related row, offering only rows of the user's departments."""

    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> list[tuple[Any, Any]]:
        departments = departments_of(request, model_admin.view_roles)
        chosen = [department for department in departments if department.slug == request.GET.get("department")]
        departments = chosen or departments
        rows = within(field.related_model._default_manager.select_related(), departments)
        if len(departments) > 1 and getattr(rows.model, "department_path", "pk") != "pk":
            return [(row.pk, f"{row}, {department_of(row).slug}") for row in rows]
        return [(row.pk, str(row)) for row in rows]

    def has_output(self) -> bool:
        # Django ignores the parameters of a filter that it does not show.
        return super().has_output() or bool(self.used_parameters)


class ValuesFilter(admin.AllValuesFieldListFilter):
    """A filter by a field's value, offering only values in rows that the user may see."""

    def __init__(self, field: Any, request: Any, params: Any, model: Any, model_admin: Any, field_path: str) -> None:
        super().__init__(field, request, params, model, model_admin, field_path)
        rows = model_admin.get_queryset(request)
        self.lookup_choices = rows.order_by(field_path).values_list(field_path, flat=True).distinct()


def choice_filter(name: str, choices: dict[str, Q]) -> type[admin.SimpleListFilter]:
    """Return a filter class with fixed choices. `choices` maps each label to the rows that it keeps."""
    conditions = {slugify(label): condition for label, condition in choices.items()}

    class ChoiceFilter(admin.SimpleListFilter):
        title = parameter_name = name

        def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
            return [(slugify(label), label) for label in choices]

        def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
            if not (chosen := self.value()):
                return queryset
            if chosen not in conditions:
                raise IncorrectLookupParameters(chosen)
            return queryset.filter(conditions[chosen])

    return ChoiceFilter


PositionFilter = choice_filter("position", {"Given": ~Q(latitude=None), "None given": Q(latitude=None)})
