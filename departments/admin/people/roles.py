"""The admin pages for roles, and for the stations that officers are posted to."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest

from common.actors import Actor
from departments.accounts.people import accounts_known_to, grant_role, remove_role
from departments.admin.base import DepartmentAdmin, DepartmentInline
from departments.models import Membership, StationPosting
from departments.roles import Role


class PostingInline(DepartmentInline):
    model = StationPosting
    verbose_name = "station"
    verbose_name_plural = "Stations that this officer answers for"


@admin.register(Membership)
class RoleAdmin(DepartmentAdmin):
    """The list of roles. It shows only usernames, since an account here may also belong to another department."""

    nav_section = "Department"
    nav_order = 30
    introduction = "Who may do what. Every role can read the department's records, and a person may hold several."
    inlines = [PostingInline]
    list_display = ["person", "role", "stations"]
    list_select_related = ["user"]
    list_filter = ["role"]
    search_fields = ["user__username"]
    ordering = ["user__username", "role"]

    @admin.display(ordering="user__username")
    def person(self, membership: Membership) -> str:
        return membership.user.username

    def stations(self, membership: Membership) -> str:
        return ", ".join(posting.station.number for posting in membership.postings.all())

    def get_queryset(self, request: HttpRequest) -> QuerySet[Membership]:
        return super().get_queryset(request).prefetch_related("postings__station")

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["person" if obj else "user", "role"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["person", "role"] if obj else []

    def get_inlines(self, request: HttpRequest, obj: Any) -> Any:
        return self.inlines if obj and obj.pk and obj.role == Role.OFFICER else []

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        return db_field.formfield(
            queryset=accounts_known_to(request.user).order_by("username"),
            label="Person",
            help_text="Add someone new under People. Only a superuser can add a person from another's department.",
        )

    def limit_choices(self, row: Any, choices: QuerySet[Any]) -> QuerySet[Any]:
        return choices if choices.model is User else super().limit_choices(row, choices)

    def save_model(self, request: HttpRequest, obj: Membership, form: Any, change: bool) -> None:
        if not change:
            grant_role(membership=obj, actor=Actor.of(request.user))

    def delete_model(self, request: HttpRequest, obj: Membership) -> None:
        remove_role(membership=obj, actor=Actor.of(request.user))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Membership]) -> None:
        for membership in queryset:
            self.delete_model(request, membership)


@admin.register(StationPosting)
class PostingAdmin(DepartmentAdmin):
    nav_section = "Department"
    nav_order = 40
    introduction = "The stations that each station officer answers for."
    owner_kind = "station officer"
    fields = ["officer", "station"]
    readonly_fields = ["officer"]
    list_display = ["officer", "station"]
    list_select_related = ["membership__user"]
    list_filter = ["station"]
    search_fields = ["membership__user__username", "station__number", "station__name"]
    ordering = ["station", "membership__user__username"]

    @admin.display(ordering="membership__user__username")
    def officer(self, posting: StationPosting) -> str:
        return posting.membership.user.username

    def owner_choices(self, request: HttpRequest) -> QuerySet[Membership]:
        return super().owner_choices(request).filter(role=Role.OFFICER).select_related("user", "department")
