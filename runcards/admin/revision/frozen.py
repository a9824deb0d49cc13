"""What an editor sees after saving from a tab that was opened while the revision was still a draft."""

from collections.abc import Callable, Iterator
from typing import Any

from django.core.exceptions import FieldDoesNotExist, PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.text import capfirst

from departments.admin.base import site
from departments.admin.base.forms import REASON, reason_field
from departments.roles import EDITORS, has_role
from runcards.admin.revision.header import revision_context, revision_or_404
from runcards.models import RevisionEvent


def explain_if_frozen(
    request: HttpRequest, model: Any, revision_id: object, view: Callable[[], HttpResponse]
) -> HttpResponse:
    """Return the view's response, or a page that explains why a save failed if the revision is no longer a draft.

    That page shows what was typed, so that it is not lost.
    """
    try:
        return view()
    except (PermissionDenied, Http404):
        if request.method != "POST" or revision_id is None:
            raise
        revision = revision_or_404(request, revision_id)
        if revision.is_draft or not has_role(request.user, revision.department_id, EDITORS):
            raise
    steps = (RevisionEvent.Kind.SUBMITTED, RevisionEvent.Kind.WITHDRAWN)
    context = {
        **revision_context(request, revision),
        "title": "Nothing was saved",
        "event": revision.events.filter(kind__in=steps).last(),
        "typed": list(_typed(request, model)),
        "sent": [(name, values) for name, values in request.POST.lists() if name != "csrfmiddlewaretoken"],
    }
    return site.render(request, "admin/runcards/review/frozen.html", context, 403)


def _typed(request: HttpRequest, model: Any) -> Iterator[tuple[str, str]]:
    """Yield the label and text of each posted field that was filled in."""
    for name, values in request.POST.lists():
        label = _label(model, name)
        if label and any(values):
            yield capfirst(label), ", ".join(values)


def _label(model: Any, name: str) -> str:
    """Return the label of a posted field, or "" for a form's own bookkeeping.

    An inline's field is named like `alarms-0-level`.
    """
    if name == REASON:
        return str(reason_field().label)
    try:
        match name.split("-"):
            case [column]:
                field = model._meta.get_field(column)
                return "" if field.is_relation or field.primary_key else str(field.verbose_name)
            case [inline, index, column] if index.isdecimal() and len(index) < 5:
                child = model._meta.get_field(inline).related_model
                label = _label(child, column) if child else ""
                if label:
                    return f"{child._meta.verbose_name} {int(index) + 1}: {label}"
    except FieldDoesNotExist:
        pass
    return ""
