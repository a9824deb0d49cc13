"""Admin pages for sharing units with a neighbouring department, and borrowing those that it shares."""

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
    nav_section = "Fleet"
    nav_order = 62
    nav_title = "Units you share"
    introduction = (
        "A neighbour on this server may send these. It sees their status and position, and nothing else. "
        "It must ask you before it puts one on a further card."
    )
    fields = ["unit", "shared_with"]
    list_display = ["unit", "shared_with"]
    search_fields = ["unit__code", "shared_with"]

    def limit_choices(self, row: Any, choices: QuerySet[Any]) -> QuerySet[Any]:
        return super().limit_choices(row, choices).filter(agency=None, companion=None)


class BorrowingForm(forms.ModelForm[BorrowedUnit]):
    """Links one of the department's outside units to a unit that a neighbour shares with it."""

    offer = forms.ChoiceField(label="Is the neighbour's", help_text="The units that neighbours share with you.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        shares = SharedUnit.objects.filter(shared_with=self.instance.department.slug).select_related(
            "department", "unit"
        )
        offers = [
            (f"{share.department.slug} {share.unit.code}", f"{share.unit}, {share.department}") for share in shares
        ]
        self.fields["offer"].choices = [("", "—"), *offers]  # type: ignore[attr-defined]

    def clean_offer(self) -> str:
        self.instance.lender, self.instance.lenders_code = self.cleaned_data["offer"].split()
        return self.cleaned_data["offer"]


@admin.register(BorrowedUnit)
class BorrowedUnitAdmin(DepartmentAdmin):
    nav_section = "Fleet"
    nav_order = 63
    nav_title = "Units you borrow"
    introduction = (
        "Your cards name an outside unit. Link it to a unit that a neighbour shares, and the two are one. "
        "The neighbour is told of the cards that name it already, and is asked about any new one."
    )
    list_display = ["unit", "lender", "lenders_code"]
    search_fields = ["unit__code", "lender", "lenders_code"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.list_display if obj else ["unit", "offer"]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        if obj is None:
            kwargs["form"] = BorrowingForm
        return super().get_form(request, obj, change, **kwargs)

    def limit_choices(self, row: Any, choices: QuerySet[Any]) -> QuerySet[Any]:
        return super().limit_choices(row, choices).exclude(agency=None)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: BorrowedUnit, form: Any, change: bool) -> None:
        _require_not_on_incident(obj)
        super().save_model(request, obj, form, change)

    def delete_model(self, request: HttpRequest, obj: BorrowedUnit) -> None:
        _require_not_on_incident(obj)
        super().delete_model(request, obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[BorrowedUnit]) -> None:
        for row in queryset:
            self.delete_model(request, row)


def _require_not_on_incident(link: BorrowedUnit) -> None:
    if UnitStatus.objects.filter(unit=link.unit).exclude(incident="").exists():
        raise Conflict(f"{link.unit.code} is on one of your incidents. Try again once it is released.")
