"""Errors that arise outside any view. Under /api/ they take the API's shape; elsewhere they are Django's pages."""

from django.core.exceptions import DisallowedHost, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse
from django.urls import resolve
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt

from common.api.errors import error_response

PREFIX = "/api/"
CAUSES: dict[type[Exception], str] = {
    DisallowedHost: "The Host header names a host that is not in RUNCARDS_ALLOWED_HOSTS.",
    TooManyFieldsSent: "The query has too many parameters.",
}


@csrf_exempt
def unknown_route(request: HttpRequest) -> HttpResponse:
    """Answer 404 for an API path that no route matches, and say so if it only lacks its last slash."""
    # No redirect to the slashed route: many clients would follow it with a GET and lose the body.
    if resolve(f"{request.path_info}/").func is not unknown_route:
        return error_response(404, "missing_slash", f"Routes end with a slash. Use {request.path[:200]}/")
    return error_response(404, "not_found", "There is no such route. They are listed at /api/v1/docs/")


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not request.path_info.startswith(PREFIX):
        return defaults.bad_request(request, exception)
    return error_response(400, "bad_request", CAUSES.get(type(exception), "The request is not valid HTTP."))


def server_error(request: HttpRequest) -> HttpResponse:
    if not request.path_info.startswith(PREFIX):
        return defaults.server_error(request)
    return error_response(500, "server_error", "Runcards failed to answer. The cause is in the server's log.")
