"""What every route's OpenAPI description shares: the bearer scheme, the error shape and the department in the path."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

EXAMPLE_ERROR = "Is required when latitude is given."
# Each status's meaning, then an example's code and message.
ERRORS = {
    "400": ("The request is malformed. `fields` names what is wrong.", "invalid", f"longitude: {EXAMPLE_ERROR}"),
    "401": (
        "The key is missing, unknown, expired or revoked.",
        "invalid_key",
        "The API key is unknown or has been revoked.",
    ),
    "403": ("The key belongs to another department, or is read-only.", "read_only_key", "This key is read-only."),
    "404": ("There is no such record.", "not_found", "There is no such record."),
    "429": ("Too many bad keys. A valid key is never refused.", "too_many_failures", "Too many bad keys."),
    "503": (
        "The database is away, busy or full. Send it again after Retry-After.",
        "database_away",
        "The database is away.",
    ),
    "default": ("Any other error, in the same shape.", "too_large", "The body is too large."),
}


class ErrorDetailSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="A fixed word for programs to test.")
    message = serializers.CharField(help_text="The field and the cause, for people.")
    suggestions = serializers.ListField(child=serializers.CharField(), required=False, help_text="The nearest names.")

    def get_fields(self) -> dict[str, serializers.Field]:
        # `fields` cannot be declared: a serializer has an attribute of that name.
        faults = serializers.DictField(
            child=serializers.ListField(child=serializers.CharField()),
            help_text="The faults of each field, by its place in the body: `units[2].eta_seconds`.",
        )
        return {**super().get_fields(), "fields": faults}


class ErrorSerializer(serializers.Serializer):
    error = ErrorDetailSerializer()


class BearerKeyScheme(OpenApiAuthenticationExtension):
    """Describes API keys in the schema. drf-spectacular finds it once this module is imported."""

    target_class = "departments.api.access.BearerKey"
    name = "key"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {
            "type": "http",
            "scheme": "bearer",
            "description": "From the admin, or `runcards create_api_key DEPARTMENT --name NAME`.",
        }


class RouteSchema(AutoSchema):
    """Describes one route, adding the shared errors and the `slug` parameter to those of a department."""

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation and "{slug}" in self.path:
            shape = self.resolve_serializer(ErrorSerializer, "response").ref
            for status, (meaning, code, message) in ERRORS.items():
                error = {
                    "code": code,
                    "message": message,
                    "fields": {"longitude": [EXAMPLE_ERROR]} if status == "400" else {},
                }
                content = {"application/json": {"schema": shape, "example": {"error": error}}}
                operation["responses"].setdefault(status, {"description": meaning, "content": content})
        return operation

    def get_override_parameters(self) -> list[Any]:
        slug = OpenApiParameter("slug", str, "path", description="The short name of the key's department.")
        return [slug] if "{slug}" in self.path else []

    def get_operation_id(self) -> str:
        return super().get_operation_id().removeprefix("departments_")

    def get_summary(self) -> str | None:
        if (rows := getattr(self.view, "queryset", None)) is None:
            return None
        names = rows.model._meta
        if "retrieve" in self.get_operation_id():
            return f"Read one {names.verbose_name}"
        return f"List {names.verbose_name_plural}"
