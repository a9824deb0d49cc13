"""Filters for the lists of one revision."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet

from runcards.admin.revision.contents import contents_of
from runcards.engine.editing.renaming import NAME_FIELDS
from runcards.rows import section_of


class AssumedFilter(admin.SimpleListFilter):
    title, parameter_name = "source", "assumed"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
        return [("yes", "Assumed"), ("no", "Not assumed")]

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.value() == "yes":
            return queryset.exclude(assumption="")
        return queryset.filter(assumption="") if self.value() == "no" else queryset


def names_filter(field: str, noun: str) -> type[admin.SimpleListFilter]:
    """By one of the names that a field holds, however the row spells it."""

    class NamesFilter(admin.SimpleListFilter):
        title, parameter_name = noun, noun.replace(" ", "_")

        def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
            self.section = NAME_FIELDS[section_of(model_admin.model).entry][field]
            entries = contents_of(request.revision).entries(self.section) if request.revision else ()
            return [(entry.key, entry.key) for entry in entries]

        def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
            if not self.value():
                return queryset
            find = contents_of(request.revision).glossary(self.section).find
            # SQLite cannot look inside a JSON list.
            rows = ((pk, [held] if isinstance(held, str) else held) for pk, held in queryset.values_list("pk", field))
            return queryset.filter(pk__in=[pk for pk, names in rows if self.value() in map(find, names)])

    return NamesFilter
