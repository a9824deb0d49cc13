"""The pages for members, their qualifications, and shifts."""

from datetime import timedelta
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html_join

from common.actors import Actor
from departments.admin.base import DepartmentAdmin, DepartmentInline, badge
from staffing.access import COMMAND_ROLES
from staffing.alerts import check_minimum
from staffing.models import HeldQualification, Person, Shift
from staffing.roster.personnel import save_shift, unknown_qualifications

# How long before a qualification expires it is flagged.
NOTICE = timedelta(days=30)
DAYS_SHOWN = 4


class ExpiryFilter(admin.SimpleListFilter):
    title = parameter_name = "qualifications"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return [("expiring", f"Expiring within {NOTICE.days} days"), ("expired", "Expired")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if not self.value():
            return queryset
        found = HeldQualification.objects.none()
        for department in {person.department for person in queryset.prefetch_related(None)}:
            today = timezone.localdate(timezone=department.tzinfo)
            held = department.heldqualification_set
            if self.value() == "expired":
                found |= held.filter(valid_through__lt=today)
            else:
                found |= held.filter(valid_through__range=(today, today + NOTICE))
        return queryset.filter(pk__in=found.values("person"))


class QualificationInline(DepartmentInline):
    model = HeldQualification
    fields = ["name", "valid_through"]


@admin.register(Person)
class PersonAdmin(DepartmentAdmin):
    nav_section = "Staffing"
    nav_order = 500
    introduction = "A department that reports only head counts needs nobody here."
    edit_roles = COMMAND_ROLES
    fields = ["number", "name", "rank", "service", "counts_as_staffing"]
    inlines = [QualificationInline]
    list_display = ["name", "number", "rank", "service", "counts", "held"]
    list_filter = [ExpiryFilter, "service", "counts_as_staffing"]
    search_fields = ["name", "number", "rank", "qualifications__name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related("qualifications")

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        department = form.instance.department
        now = timezone.now()
        check_minimum(department, now=now)
        names = HeldQualification.objects.filter(person=form.instance).values_list("name", flat=True)
        for warning in unknown_qualifications(department, names, now=now):
            self.message_user(request, warning, "warning")

    @admin.display(boolean=True, ordering="counts_as_staffing")
    def counts(self, person: Person) -> bool:
        return person.counts_as_staffing

    @admin.display(description="qualifications")
    def held(self, person: Person) -> str | None:
        today = timezone.localdate(timezone=person.department.tzinfo)

        def shown(qualification: HeldQualification) -> str:
            if not qualification.is_valid(today):
                return badge(f"{qualification.name}: expired after {qualification.valid_through}", "error")
            if not qualification.is_valid(today + NOTICE + timedelta(days=1)):
                return badge(f"{qualification.name}: expires after {qualification.valid_through}", "warning")
            return badge(qualification.name)

        return format_html_join(" ", "{}", ([shown(held)] for held in person.qualifications.all())) or None


@admin.register(Shift)
class ShiftAdmin(DepartmentAdmin):
    nav_section = "Staffing"
    nav_order = 510
    introduction = "A standing riding assignment holds on its shift's days, from one shift change to the next."
    edit_roles = COMMAND_ROLES
    fields = ["name", "rotation", "first_day"]
    list_display = ["name", "rotation", "next_days"]
    search_fields = ["name"]

    def save_model(self, request: HttpRequest, obj: Shift, form: Any, change: bool) -> None:
        save_shift(shift=obj, actor=Actor.of(request.user), now=timezone.now())

    @admin.display(description="next on duty")
    def next_days(self, shift: Shift) -> str:
        today = timezone.localdate(timezone=shift.department.tzinfo)
        days = (today + timedelta(days=offset) for offset in range(DAYS_SHOWN * len(shift.rotation)))
        return ", ".join([f"{day:%a %b} {day.day}" for day in days if shift.works(day)][:DAYS_SHOWN])
