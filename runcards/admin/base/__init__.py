"""Base classes for the admin pages of a revision's rows."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.text import capfirst

from common.actors import Actor
from common.database.turns import delete_in_turns, one_turn
from departments.admin.base import DepartmentInline
from departments.admin.base.forms import reason_given
from departments.roles import EDITORS, has_role
from runcards.admin.base.display import ReadOnlyDisplayMixin
from runcards.admin.base.fields import Echo
from runcards.admin.base.forms import InlineForm, PolicyForm
from runcards.admin.base.integrity import DraftEdit, entries_naming
from runcards.admin.base.listing import OneRevisionAdmin
from runcards.admin.revision.contents import Contents, contents_of, text_kinds
from runcards.admin.revision.header import may_edit, revision_context
from runcards.admin.revision.links import add_url, list_url, return_url_of, row_url
from runcards.models import Revision
from runcards.rows import SECTIONS, section_of
from runcards.rows.saving import editing

NOTES: Any = ("Notes", {"fields": ["note", "assumption"]})


class WithoutTransaction(admin.ModelAdmin[Any]):
    """Django's views without their transaction, which on SQLite would hold the database while a draft is checked."""

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return self._changeform_view(request, *args, **kwargs)  # type: ignore[attr-defined]

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return self._delete_view(request, *args, **kwargs)  # type: ignore[attr-defined]


class PolicyRowAdmin(ReadOnlyDisplayMixin, OneRevisionAdmin, WithoutTransaction):
    """The pages for an `EntryRow` that is listed in `rows.SECTIONS`.

    Give it `list_display`, `search_fields`, `fieldsets` and a `nav_order`, and it gets a tab. Fields listed in
    `engine.editing.renaming` are offered as choices or shown back in words, follow a rename, and stop a delete.
    """

    edit_roles = EDITORS
    form = PolicyForm
    # The model whose tab leads to these rows, if they have no tab of their own.
    under_tab: Any = None
    change_form_template = "admin/runcards/row_form.html"
    delete_confirmation_template = "admin/runcards/row_delete.html"

    def in_words(self, row: Any, contents: Contents) -> str:
        """Return what the row means, for the top of its page and the message after a save. It may be empty."""
        texts = ((kind, getattr(row, name)) for name, kind in text_kinds(section_of(self.model).entry).items())
        words = "; ".join(contents.words(kind, text) for kind, text in texts if text)
        return f"{row}: {words}" if words else ""

    def cautions(self, row: Any, contents: Contents) -> list[str]:
        """Return what is doubtful about the row though it can be saved. It is shown wherever `in_words` is."""
        return []

    def can_edit(self, request: HttpRequest, row: Any) -> bool:
        return may_edit(request, row.revision)

    def changing(self, request: Any, department: Any) -> AbstractContextManager[None]:
        """Return the context that a change runs in, which holds the drafts lock and records the actor."""
        # The view will refuse the change, and someone who may only read must not be able to keep editors waiting.
        if not has_role(request.user, department.pk, EDITORS):
            return nullcontext()
        return editing(request.revision, Actor.of(request.user), reason_given(request))

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        """Log nothing, since Django would log a deletion before it is checked. The row's history records it."""
        return []

    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) and _may_edit_revision(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and _may_edit_revision(request)

    def owner_choices(self, request: HttpRequest) -> QuerySet[Any]:
        return super().owner_choices(request).filter(status=Revision.Status.DRAFT)

    def get_owner(self, request: Any) -> Any:
        """Return the draft that a new row goes into: the one in the URL, or else the newest that can be edited."""
        if owner := super().get_owner(request) or self.owner_choices(request).order_by("pk").last():
            request.revision = owner
        return owner

    def render_change_form(
        self, request: Any, context: Any, add: bool = False, change: bool = False, form_url: str = "", obj: Any = None
    ) -> HttpResponse:
        revision = request.revision
        query = request.GET.copy()
        if add:
            query["revision"] = revision.pk
        # A form that failed has left what was typed on `obj`.
        is_saved = obj is not None and not context["errors"]
        context |= revision_context(request, revision, self.model) | {
            "list_url": list_url(revision, self.model),
            "in_words": self.in_words(obj, contents_of(revision)) if is_saved else "",
            "cautions": self.cautions(obj, contents_of(revision)) if is_saved else [],
            "has_echo": any(isinstance(field.widget, Echo) for field in context["adminform"].form.fields.values()),
        }
        return super().render_change_form(request, context, add, change, f"?{query.urlencode()}", obj)

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        form.edit = DraftEdit(obj.revision)
        form.edit.follow_name(obj)
        with one_turn():
            super().save_model(request, obj, form, change)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        with one_turn():
            super().save_related(request, form, formsets, change)
        form.edit.refuse_new_faults()

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        return self._after_save(request, obj, super().response_add(request, obj, post_url_continue))

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        return self._after_save(request, obj, super().response_change(request, obj))

    def get_deleted_objects(self, objs: Any, request: Any) -> Any:
        """Return Django's summary of a deletion, in which the entries that refer to the rows protect them."""
        deleted, counts, permissions_needed, protected = super().get_deleted_objects(objs, request)
        referrers = [
            format_html(
                '{} <a href="{}">{}</a>',
                capfirst(SECTIONS[section].model._meta.verbose_name),
                row_url(request.revision, section, key),
                key or "of this revision",
            )
            for section, key in entries_naming(objs)
        ]
        return deleted, counts, permissions_needed, [*protected, *referrers]

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        self.delete_queryset(request, self.model.objects.filter(pk=obj.pk))

    def delete_queryset(self, request: Any, queryset: QuerySet[Any]) -> None:
        edit = DraftEdit(request.revision)
        delete_in_turns(queryset)
        edit.refuse_new_faults()

    def _after_save(self, request: HttpRequest, row: Any, response: HttpResponse) -> HttpResponse:
        """Show the saved row in words, and redirect to the page that the editor came from if there is one."""
        contents = Contents(row.revision)
        if words := self.in_words(row, contents):
            messages.success(request, f"{words}.")
        for caution in self.cautions(row, contents):
            messages.warning(request, caution)
        if "_addanother" in request.POST:
            return redirect(add_url(row.revision, self.model))
        back = return_url_of(request)
        return redirect(back) if back and "_continue" not in request.POST else response


class SingleRowAdmin(PolicyRowAdmin):
    """The pages for settings, of which a revision has at most one row."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        revision = getattr(request, "revision", None)
        section = section_of(self.model).name
        return super().has_add_permission(request) and not (revision and contents_of(revision).ids(section))

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class PolicyInline(ReadOnlyDisplayMixin, DepartmentInline):
    """Rows nested in a policy row, such as a call type's greater alarms."""

    form = InlineForm

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        # Prefetched rows share one revision object, and so read its contents once.
        related = [field.name for field in self.opts.fields if field.is_relation]
        return super().get_queryset(request).select_related(None).prefetch_related(*related)


def _may_edit_revision(request: HttpRequest) -> bool:
    """Return False on the pages of a revision that this user cannot edit."""
    revision = getattr(request, "revision", None)
    return revision is None or may_edit(request, revision)
