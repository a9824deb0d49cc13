"""Turning any exception into the API's one error shape: {"error": {"code", "message", "fields"}}."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from django.core import exceptions as django_exceptions
from django.http import Http404, JsonResponse
from rest_framework import exceptions
from rest_framework.serializers import as_serializer_error
from rest_framework.settings import api_settings

from common.errors import Conflict, Missing, NotAllowed, Refused

STATUSES = {NotAllowed: (403, "not_allowed"), Missing: (404, "not_found"), Conflict: (409, "conflict")}
MAX_FIELDS = 50
MAX_IN_MESSAGE = 3


def error_response(
    status: int, code: str, message: str, fields: Mapping[str, list[str]] | None = None, **more: Any
) -> JsonResponse:
    """Return an error in the API's shape. Other keyword arguments become further keys of `error`."""
    error = {"code": code, "message": message, "fields": dict(islice((fields or {}).items(), MAX_FIELDS)), **more}
    return JsonResponse({"error": error}, status=status)


def handle_exception(error: Exception, context: Mapping[str, Any]) -> JsonResponse | None:
    """Return the response for an exception. This is DRF's EXCEPTION_HANDLER.

    An unexpected one gives None and goes on to Django, which logs it and calls `fallbacks.server_error`.
    """
    match error:
        case Refused():
            return _refusal_response(error)
        case exceptions.ValidationError() | django_exceptions.ValidationError():
            fields = errors_by_field(error)
            named = {path: messages for path, messages in fields.items() if path}
            return error_response(400, "invalid", summary(fields), named)
        case Http404():
            return error_response(404, "not_found", str(error) or "There is no such record.")
        case django_exceptions.PermissionDenied():
            return error_response(403, "not_allowed", str(error) or "This key may not do that.")
        case exceptions.APIException():
            return _protocol_error_response(error, context["view"])
    return None


def quoted(text: str) -> str:
    """Return a caller's text in quotes, cut short enough to repeat in a message."""
    return f"“{text[:60]}…”" if len(text) > 60 else f"“{text}”"


def field_path(parent: str, part: str | int) -> str:
    """Return the path of a value in the body, such as `units[2].eta_seconds`."""
    if isinstance(part, int):
        return f"{parent}[{part}]"
    return f"{parent}.{part}" if parent else part


def _refusal_response(error: Refused) -> JsonResponse:
    """Return the response for a refusal. A subclass may carry `fields`, for several errors, and `suggestions`."""
    status, code = next((pair for kind, pair in STATUSES.items() if isinstance(error, kind)), (400, "invalid"))
    fields = getattr(error, "fields", {error.field: [error.message]} if error.field else {})
    more = {"suggestions": list(error.suggestions)} if hasattr(error, "suggestions") else {}
    if error.code != "invalid":
        code = error.code
    return error_response(status, code, summary(fields) or error.message, fields, **more)


def _protocol_error_response(error: exceptions.APIException, view: Any) -> JsonResponse:
    """Return the response for one of DRF's own errors, reworded to say what to send instead."""
    message = str(error.detail)
    match error:
        case exceptions.NotAuthenticated():
            message = "Send an API key in the header “Authorization: Bearer KEY”."
        case exceptions.MethodNotAllowed():
            message = f"{message} This route takes {', '.join(view.allowed_methods)}."
        case exceptions.NotAcceptable():
            message = f"This route answers in {view.renderer_classes[0].media_type}, which the Accept header rules out."
        case exceptions.UnsupportedMediaType():
            message = "Send the body as JSON, with the header “Content-Type: application/json”."
    response = error_response(error.status_code, getattr(error.detail, "code", error.default_code), message)
    if challenge := getattr(error, "auth_header", None):
        response["WWW-Authenticate"] = challenge
    if wait := getattr(error, "wait", None):
        response["Retry-After"] = str(wait)
    return response


def errors_by_field(error: exceptions.ValidationError | django_exceptions.ValidationError) -> dict[str, list[str]]:
    """Return the error's messages by each field's path. Those about the whole body are under the empty path."""
    fields: dict[str, list[str]] = {}
    for path, message in _flattened(as_serializer_error(error), ""):
        fields.setdefault(path, []).append(message)
    return fields


def _flattened(detail: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(detail, Mapping):
        for part, inner in detail.items():
            is_non_field = part in (api_settings.NON_FIELD_ERRORS_KEY, django_exceptions.NON_FIELD_ERRORS)
            yield from _flattened(inner, path if is_non_field else field_path(path, part))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flattened(inner, path if isinstance(inner, str) else field_path(path, index))
    else:
        yield path, str(detail)


def summary(fields: Mapping[str, list[str]]) -> str:
    """Return one message that gives the first few fields' errors and counts the rest."""
    faults = [f"{name}: {' '.join(messages)}" if name else " ".join(messages) for name, messages in fields.items()]
    rest = [f"And {len(faults) - MAX_IN_MESSAGE} more."] if len(faults) > MAX_IN_MESSAGE else []
    return " ".join(faults[:MAX_IN_MESSAGE] + rest)
