"""Filters for the lists of one revision."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet

from runcards.admin.revision.contents import contents_of
from runcards.engine.editing.renaming import NAME_FIELDS
from runcards.rows import section_of


class AssumedFilter(admin.SimpleListFilter):
    """Filters rows by whether they record an assumption."""

    title = "source"
    parameter_name = "assumed"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
        return [("yes", "Assumed"), ("no", "Not assumed")]

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.value() == "yes":
            return queryset.exclude(assumption="")
        return queryset.filter(assumption="") if self.value() == "no" else queryset


def names_filter(field: str, noun: str) -> type[admin.SimpleListFilter]:
    """Return a list filter on the names that a field holds. It finds a name under any of its aliases."""

    class NamesFilter(admin.SimpleListFilter):
        title = noun
        parameter_name = noun.replace(" ", "_")

        def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
            self.section = NAME_FIELDS[section_of(model_admin.model).entry][field]
            entries = contents_of(request.revision).entries(self.section) if request.revision else ()
            return [(entry.key, entry.key) for entry in entries]

        def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
            if not self.value():
                return queryset
            find = contents_of(request.revision).glossary(self.section).find
            # SQLite cannot look inside a JSON list.
            rows = (
                (pk, [value] if isinstance(value, str) else value) for pk, value in queryset.values_list("pk", field)
            )
            return queryset.filter(pk__in=[pk for pk, names in rows if self.value() in map(find, names)])

    return NamesFilter
