"""What every admin view gets: the department's time zone, and a clear answer to bad input or a refusal."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.template.response import SimpleTemplateResponse
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_http_methods

from common.errors import Busy, Missing, NotAllowed, Refused
from common.links import linking_from
from departments.site.scope import departments_of

get_or_post = require_http_methods(["GET", "HEAD", "POST"])


def guarded(view: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap an admin view so that it refuses NULs in the URL, shows local times, and turns refusals into replies."""

    @wraps(view)
    def inner(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "\0" in request.path or "%00" in request.GET.urlencode():
            raise BadRequest("The address holds a NUL character.")
        zones = {department.time_zone for department in departments_of(request)}
        # A view about one department activates that one's zone, which lasts until the page is rendered here.
        with timezone.override(zones.pop() if len(zones) == 1 else None), linking_from(request):
            try:
                response = view(request, *args, **kwargs)
            except Busy as refusal:
                return _busy_response(refusal)
            except Refused as refusal:
                return _refusal_response(request, refusal)
            return response.render() if isinstance(response, SimpleTemplateResponse) else response

    return inner


def _busy_response(refusal: Busy) -> HttpResponse:
    """Return the 503 page. It is not a redirect, so that reloading sends the form again."""
    page = render_to_string("busy.html", {"cause": refusal.message})
    return HttpResponse(page, status=503, headers={"Retry-After": "5"})


def _refusal_response(request: HttpRequest, refusal: Refused) -> HttpResponse:
    """Show the refusal's message on the page that posted, or else at home. Without a POST it may be a 403 or 404."""
    if request.method != "POST" and isinstance(refusal, NotAllowed):
        raise PermissionDenied(refusal.message)
    if request.method != "POST" and isinstance(refusal, Missing):
        raise Http404(refusal.message)
    messages.error(request, refusal.message)
    back = request.headers.get("Referer", "")
    if request.method == "POST" and url_has_allowed_host_and_scheme(back, {request.get_host()}):
        return redirect(back)
    return redirect("admin:index")
