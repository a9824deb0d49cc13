"""The base admin that keeps a list of policy rows to one revision."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.http import HttpRequest

from departments.admin.base import DepartmentAdmin
from departments.admin.base.filters import DepartmentFilter
from runcards.admin.base.display import assumption_badge, column_for
from runcards.admin.base.filters import AssumedFilter
from runcards.admin.revision.frozen import explain_if_frozen
from runcards.admin.revision.header import chosen_revision, revision_context
from runcards.admin.revision.links import add_url


class OneRevisionAdmin(DepartmentAdmin):
    """An admin whose views each set `request.revision` to the revision that the page is about."""

    model: Any
    change_list_template = "admin/runcards/row_list.html"

    def changelist_view(self, request: Any, extra_context: Any = None) -> Any:
        request.revision = revision = chosen_revision(request)
        # The list's own links are made from these, and must stay on this revision.
        request.GET = request.GET.copy()
        request.GET.pop("department", None)
        context = dict(extra_context or {})
        if revision:
            request.GET["revision"] = str(revision.pk)
            context |= revision_context(request, revision, self.model) | {"add_url": add_url(revision, self.model)}
        else:
            request.GET.pop("revision", None)
        return super().changelist_view(request, context)

    def changeform_view(
        self, request: Any, object_id: str | None = None, form_url: str = "", extra_context: Any = None
    ) -> Any:
        revision_id = self.get_row(request, object_id).revision_id if object_id else request.GET.get("revision")
        view = partial(super().changeform_view, request, object_id, form_url, extra_context)
        return explain_if_frozen(request, self.model, revision_id, view)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        view = partial(super().delete_view, request, object_id, extra_context)
        return explain_if_frozen(request, self.model, self.get_row(request, object_id).revision_id, view)

    def get_row(self, request: Any, object_id: object) -> Any:
        row = super().get_row(request, object_id)
        request.revision = row.revision
        return row

    def get_queryset(self, request: Any) -> QuerySet[Any]:
        rows = super().get_queryset(request)
        if not hasattr(request, "revision"):
            return rows
        return rows.filter(revision=request.revision) if request.revision else rows.none()

    def get_changelist_instance(self, request: Any) -> Any:
        listing = super().get_changelist_instance(request)
        for row in listing.result_list:
            # One object, so that its contents are read once for all the rows.
            row.revision = request.revision
        return listing

    def get_list_display(self, request: HttpRequest) -> Any:
        names = (name for name in super().get_list_display(request) if name != "department_name")
        return [*(column_for(self.model, name) for name in names), assumption_badge]

    def get_list_filter(self, request: HttpRequest) -> Any:
        return [*(item for item in super().get_list_filter(request) if item is not DepartmentFilter), AssumedFilter]

    def get_search_fields(self, request: HttpRequest) -> Any:
        return [*super().get_search_fields(request), "note", "assumption"]

    def get_preserved_filters(self, request: HttpRequest) -> str:
        """Return the query that leads back to the list, which here always names the revision."""
        revision = getattr(request, "revision", None)
        fallback = urlencode({"_changelist_filters": f"revision={revision.pk}"}) if revision else ""
        return super().get_preserved_filters(request) or fallback
