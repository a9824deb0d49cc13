"""What the map's scripts are sent: JSON, with a refusal as its `error` and the `field` at fault."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_http_methods

from common.errors import Busy, Conflict, Missing, NotAllowed, Refused
from departments.admin.base import site
from runcards.admin.revision.header import revision_or_404
from runcards.engine.streets.stored import MapError

STATUSES = ((Busy, 503), (Conflict, 409), (NotAllowed, 403), (Missing, 404), (Refused, 400))

MapView = Callable[..., dict[str, Any]]


def map_route(path: str, method: str = "GET") -> Callable[[MapView], MapView]:
    """Serve `view(request, revision)` at revisions/ID/map/`path`/, as `admin:map_path`, to those who may read it."""

    def register(view: MapView) -> MapView:
        @require_http_methods([method])
        @gzip_page
        @wraps(view)
        def reply(request: HttpRequest, revision_id: int) -> HttpResponse:
            revision = revision_or_404(request, revision_id)
            try:
                return JsonResponse(view(request, revision), json_dumps_params={"separators": (",", ":")})
            except Refused as refusal:
                status = next(status for kind, status in STATUSES if isinstance(refusal, kind))
                return JsonResponse({"error": refusal.message, "field": refusal.field}, status=status)
            except MapError as error:
                return JsonResponse({"error": str(error), "field": ""}, status=409)

        site.add_page(f"revisions/<int:revision_id>/map/{path}/", reply, name=f"map_{path.replace('/', '_')}")
        return view

    return register


def cleaned(form: forms.BaseForm) -> dict[str, Any]:
    """Return a form's values, or raise Refused with its first error."""
    for name, errors in form.errors.items():
        message = " ".join(map(str, errors))
        if name not in form.fields:
            raise Refused(message)
        raise Refused(f"{form[name].label}: {message}", field=name)
    return form.cleaned_data


class PositionForm(forms.Form):
    latitude = forms.FloatField(min_value=-90, max_value=90)
    longitude = forms.FloatField(min_value=-180, max_value=180)
