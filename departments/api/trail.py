"""The route for the audit trail."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.exceptions import ValidationError

from departments.api.views import DepartmentView
from departments.roles import Role
from departments.trail.reading import TrailFilters

TYPES: dict[str, Any] = {"since": OpenApiTypes.DATE, "until": OpenApiTypes.DATE, "copies": bool}


class FieldChangeSerializer(serializers.Serializer):
    field = serializers.CharField(source="label", help_text="As labelled in the admin.")
    before = serializers.CharField(allow_blank=True, help_text="In words. Empty if there was no value.")
    after = serializers.CharField(allow_blank=True)


class AuditEntrySerializer(serializers.Serializer):
    id = serializers.CharField()
    at = serializers.DateTimeField()
    person = serializers.CharField(source="actor", help_text="A username, an API key's name, or Runcards itself.")
    action = serializers.CharField(help_text="`added`, `changed`, `removed`, or a revision's step such as `signed`.")
    kind = serializers.CharField(source="log.kind")
    kind_name = serializers.CharField(source="log.name")
    record = serializers.CharField(allow_blank=True)
    part_of = serializers.CharField(allow_blank=True, help_text="What the record belongs to, such as its revision.")
    reason = serializers.CharField(allow_blank=True)
    changes = FieldChangeSerializer(many=True)


@extend_schema(
    summary="Read the audit trail",
    tags=["Audit"],
    parameters=[
        OpenApiParameter(name, TYPES.get(name, str), description=str(field.help_text))
        for name, field in TrailFilters.base_fields.items()
    ],
)
class AuditTrail(DepartmentView, generics.ListAPIView):
    """Who changed what, when and why, newest first. A key reads what a viewer may, edits to drafts included."""

    serializer_class = AuditEntrySerializer
    filter_backends = ()

    def parameters(self) -> set[str]:
        return {"page", "page_size", *TrailFilters.base_fields}

    def get_queryset(self) -> Any:
        filters = TrailFilters(self.request.query_params, department=self.department, roles=[Role.VIEWER])
        if not filters.is_valid():
            raise ValidationError({name: list(map(str, errors)) for name, errors in filters.errors.items()})
        return filters.trail()
