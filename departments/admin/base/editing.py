"""Adding, changing and deleting a row, each in one audited transaction under its department's lock."""

from typing import Any
from urllib.parse import urlencode

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone

from common.errors import Busy, Refused
from departments.admin.base.access import ScopedAdmin
from departments.admin.base.forms import PageForm, reason_field, with_mixin
from departments.models import Department
from departments.site.scope import department_of, departments_of, within


class EditingAdmin(ScopedAdmin):
    """The add, change and delete pages. A row's owner is what it directly belongs to: a department, or a revision."""

    # What to call the owner when asking for one, if not by its field's name.
    owner_kind = ""

    @property
    def owner_field(self) -> str:
        """Return the field that a row belongs through: `department`, or `revision` for `revision__department`."""
        return self.model.department_path.split("__")[0]

    def owner_choices(self, request: HttpRequest) -> QuerySet[Any]:
        """Return the owners that the user may add a row to."""
        owners: Any = self.opts.get_field(self.owner_field).related_model
        return within(owners._default_manager.all(), departments_of(request, self.edit_roles))

    def get_owner(self, request: HttpRequest) -> Model | None:
        """Return a new row's owner: the one named in the URL, or the only choice. With None, the page asks."""
        choices = list(self.owner_choices(request))
        if named := request.GET.get(self.owner_field):
            choices = [owner for owner in choices if _url_key(owner) == named]
            if not choices:
                raise Http404(f"You cannot add to that {self.owner_field}.")
        return choices[0] if len(choices) == 1 else None

    def limit_choices(self, row: Any, choices: QuerySet[Any]) -> QuerySet[Any]:
        """Return the choices that `row` may point to: those of its department.

        If they belong to the same kind of owner as it does, such as a revision, they must also share its owner.
        """
        path = self.model.department_path
        has_same_kind_of_owner = path != "pk" and getattr(choices.model, "department_path", None) == path
        owner = getattr(row, self.owner_field, None) if has_same_kind_of_owner else None
        if owner:
            choices = choices.filter(**{self.owner_field: owner})
        return within(choices, [department_of(row)])

    def get_exclude(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*(super().get_exclude(request, obj) or ()), self.owner_field]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return list(dict.fromkeys([*super().get_readonly_fields(request, obj), *getattr(obj, "permanent_fields", ())]))

    def get_prepopulated_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return {} if obj else super().get_prepopulated_fields(request, obj)

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        return with_mixin(PageForm, super().get_form(request, obj, change, **kwargs), model_admin=self, request=request)

    def changeform_view(
        self, request: Any, object_id: str | None = None, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if "_saveasnew" in request.POST:
            raise PermissionDenied
        department = None
        if object_id is not None:
            department = department_of(self.get_row(request, object_id))
        elif not self.has_add_permission(request):
            raise PermissionDenied
        elif self.model is not Department:
            owner = self.get_owner(request)
            if owner is None:
                return self._ask_for_owner(request)
            request.new_row_owners = {self.owner_field: owner}
            department = department_of(owner)
            form_url = "?" + urlencode({self.owner_field: _url_key(owner)})
            timezone.activate(department.tzinfo)
        context = {"department": department, "has_history": hasattr(self.model, "history"), **(extra_context or {})}
        if request.method == "POST":
            try:
                with self.changing(request, department):
                    return super().changeform_view(request, object_id, form_url, context)
            except Busy:
                raise
            except (Refused, IntegrityError) as error:
                # All is rolled back. The form now fails with this error, and so keeps what was typed.
                request.refusal = as_refusal(error)
        return super().changeform_view(request, object_id, form_url, context)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        department = department_of(self.get_row(request, object_id))
        context = {"reason_help": reason_field().help_text, **(extra_context or {})}
        if request.method != "POST":
            return super().delete_view(request, object_id, context)
        try:
            with self.changing(request, department):
                return super().delete_view(request, object_id, context)
        except IntegrityError as error:
            raise as_refusal(error) from error

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        _check_references(form.instance)
        for formset in formsets:
            for row in [*formset.new_objects, *(row for row, _ in formset.changed_objects)]:
                _check_references(row)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        response = super().response_add(request, obj, post_url_continue)
        if "_addanother" in request.POST and response.has_header("Location"):
            response["Location"] = request.get_full_path()
        return response

    def _ask_for_owner(self, request: HttpRequest) -> HttpResponse:
        links = [
            (owner, "?" + urlencode({**request.GET.dict(), self.owner_field: _url_key(owner)}))
            for owner in self.owner_choices(request)
        ]
        kind = self.owner_kind or self.owner_field
        context = {"title": f"Add {self.opts.verbose_name}", "opts": self.opts, "kind": kind}
        status = 400 if request.method == "POST" else 200
        return self.admin_site.render(request, "admin/choose_owner.html", {**context, "links": links}, status)


def as_refusal(error: Refused | IntegrityError) -> Refused:
    """Return the error as a refusal, with the broken constraint's own message if it names one.

    The database catches what no single form can, such as two new inline rows that clash.
    """
    if isinstance(error, Refused):
        return error
    cause = str(error).partition("\n")[0]
    for constraint in (constraint for model in apps.get_models() for constraint in model._meta.constraints):
        if f"'{constraint.name}'" in cause.replace('"', "'") or cause.endswith(f" {constraint.name}"):
            cause = str(constraint.get_violation_error_message())
    return Refused(f"Nothing was saved. {cause}")


def _check_references(row: Any) -> None:
    """Raise Refused if the row points to a row of another department."""
    for field in row._meta.concrete_fields:
        target = getattr(row, field.name, None) if field.is_relation else None
        if hasattr(target, "department_path") and department_of(target) != department_of(row):
            raise Refused(f"The {field.verbose_name} belongs to another department.", field=field.name)


def _url_key(owner: Model) -> str:
    return owner.slug if isinstance(owner, Department) else str(owner.pk)
