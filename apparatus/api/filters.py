"""Query filters for the fleet's routes."""

from typing import Any

from django.db.models import QuerySet
from django_filters import CharFilter, FilterSet

from apparatus.models import Status, Unit
from apparatus.models.kinds import CODE_KEY, code_key
from common.api.errors import quoted
from common.api.filters import OneOf, Search, TrueOrFalse
from common.errors import Refused
from departments.models import Station


def with_code(rows: QuerySet[Any], code: str) -> QuerySet[Any]:
    """Return the rows that have this code, ignoring case and hyphens."""
    return rows.alias(key=CODE_KEY).filter(key=code_key(code))


class CodedFilters(FilterSet):
    search = Search("code", "name", help_text="Part of the code or name.")


class UnitFilters(CodedFilters):
    type = CharFilter(method="related_to", help_text="A type's code. Second roles do not count.")
    station = CharFilter(method="related_to", help_text="A station's number.")
    agency = CharFilter(method="related_to", help_text="An outside agency's code.")
    equipment = CharFilter(method="related_to", help_text="The code of equipment that the unit carries.")
    status = OneOf(choices=Status.choices)
    retired = TrueOrFalse(help_text="Retired units are listed too, unless this is false.")

    def related_to(self, units: QuerySet[Unit], name: str, code: str) -> QuerySet[Unit]:
        """Return the units whose type, station, agency or equipment has this code.

        An unknown code is refused, since an empty list would read as “none are free”.
        """
        model: Any = Unit._meta.get_field(name).related_model
        department = self.request.auth.department
        rows = model.objects.filter(department=department)
        matching = rows.filter(number__iexact=code) if model is Station else with_code(rows, code)
        if row := matching.first():
            return units.filter(**{name: row})
        raise Refused(f"{department} has no {model._meta.verbose_name} {quoted(code)}.", field=name)
