"""The admin page for how many signatures a department needs, and from whom."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from departments.admin.base import DepartmentAdmin, departments_of
from runcards.lifecycle import standing
from runcards.models import SigningRule


@admin.register(SigningRule)
class SigningRuleAdmin(DepartmentAdmin):
    nav_section, nav_order, nav_title = "Department", 35, "Signing rule"
    introduction = "Who signs a revision. One that is already in review keeps the rule that it was submitted under."
    change_list_template = "admin/runcards/review/signing_rules.html"
    list_display = ["__str__", "needs", "may_sign", "refuses"]
    search_fields = ["department__name"]
    actions = None

    def owner_choices(self, request: HttpRequest) -> QuerySet[Any]:
        return super().owner_choices(request).filter(signing_rule=None)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {}

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        with_rule = set(self.get_queryset(request).values_list("department_id", flat=True))
        context = {
            "usual_rule": self.needs(SigningRule()),
            "without_rule": [department for department in departments_of(request) if department.pk not in with_rule],
            "administered": departments_of(request, self.edit_roles),
        }
        return super().changelist_view(request, {**context, **(extra_context or {})})

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if shortage := standing.signer_shortage(obj.department, obj):
            self.message_user(request, shortage, "warning")

    @admin.display(description="a revision needs")
    def needs(self, rule: SigningRule) -> str:
        return standing.still_needed(rule, [])

    @admin.display(description="who may sign")
    def may_sign(self, rule: SigningRule) -> str:
        return standing.role_words(rule.signer_roles, "or").capitalize()

    @admin.display(description="a signature that an author could have made")
    def refuses(self, rule: SigningRule) -> str:
        return "Is refused" if rule.requires_independence else "Counts, with a warning"
