"""Sharing units with a neighbour, and using those that it shares."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from apparatus.models import BorrowedUnit, SharedUnit, UnitStatus
from common.errors import Conflict
from departments.admin.base import DepartmentAdmin


@admin.register(SharedUnit)
class SharedUnitAdmin(DepartmentAdmin):
    nav_section, nav_order, nav_title = "Fleet", 62, "Units you share"
    introduction = "A neighbour on this server may send these. It sees their status and position, and nothing else."
    fields = ["unit", "shared_with"]
    list_display = ["unit", "shared_with"]
    search_fields = ["unit__code", "shared_with"]

    def limit_choices(self, row: Any, choices: QuerySet[Any]) -> QuerySet[Any]:
        return super().limit_choices(row, choices).filter(agency=None, companion=None)


class BorrowingForm(forms.ModelForm[BorrowedUnit]):
    offer = forms.ChoiceField(label="Is the neighbour's", help_text="The units that neighbours share with you.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        shares = SharedUnit.objects.filter(shared_with=self.instance.department.slug).select_related(
            "department", "unit"
        )
        offers = [(f"{each.department.slug} {each.unit.code}", f"{each.unit}, {each.department}") for each in shares]
        self.fields["offer"].choices = [("", "—"), *offers]  # type: ignore[attr-defined]

    def clean_offer(self) -> str:
        self.instance.lender, self.instance.lenders_code = self.cleaned_data["offer"].split()
        return self.cleaned_data["offer"]


@admin.register(BorrowedUnit)
class BorrowedUnitAdmin(DepartmentAdmin):
    nav_section, nav_order, nav_title = "Fleet", 63, "Units you borrow"
    introduction = "Your cards name an outside unit. Link it to a unit that a neighbour shares, and the two are one."
    list_display = ["unit", "lender", "lenders_code"]
    search_fields = ["unit__code", "lender", "lenders_code"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.list_display if obj else ["unit", "offer"]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        return super().get_form(request, obj, change, **kwargs, **({} if obj else {"form": BorrowingForm}))

    def limit_choices(self, row: Any, choices: QuerySet[Any]) -> QuerySet[Any]:
        return super().limit_choices(row, choices).exclude(agency=None)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: BorrowedUnit, form: Any, change: bool) -> None:
        _require_home(obj)
        super().save_model(request, obj, form, change)

    def delete_model(self, request: HttpRequest, obj: BorrowedUnit) -> None:
        _require_home(obj)
        super().delete_model(request, obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[BorrowedUnit]) -> None:
        for row in queryset:
            self.delete_model(request, row)


def _require_home(link: BorrowedUnit) -> None:
    if UnitStatus.objects.filter(unit=link.unit).exclude(incident="").exists():
        raise Conflict(f"{link.unit.code} is on one of your incidents. Try again once it is released.")
