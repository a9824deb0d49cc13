"""Lists of one approved revision's entries. Its frozen rows are filtered and paged; its snapshot is what is shown."""

from functools import cached_property, lru_cache
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response

from common.api.fields import read_time
from common.api.paging import Pages, positive_number
from common.errors import Missing, Refused
from departments.api.views import Listing
from departments.changes import DepartmentCache
from runcards.api import filters, serializers
from runcards.engine.policy import Policy
from runcards.models import AgencyStandard, AssignmentClass, CallType, Revision, Site, StationStandard, Zone
from runcards.policies import CompiledRevision, compiled_in_force, compiled_revision
from runcards.rows import section_of

WHICH_REVISION = [
    OpenApiParameter("revision", int, description="An approved revision's number. The default is the one in force."),
    OpenApiParameter("at", str, description="ISO 8601: list the revision in force at this time."),
]


class PolicyPages(Pages):
    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        page = super().get_paginated_response_schema(schema)
        fields = {"number": {"type": "integer"}, "sha256": {"type": "string"}}
        page["properties"]["revision"] = {"type": "object", "properties": fields, "required": list(fields)}
        page["required"].append("revision")
        return page


@extend_schema(tags=["Policy"], parameters=WHICH_REVISION)
class PolicyListing(Listing):
    filter_backends = (filters.PolicyBackend,)
    pagination_class = PolicyPages

    def parameters(self) -> set[str]:
        return super().parameters() | {parameter.name for parameter in WHICH_REVISION}

    @cached_property
    def compiled(self) -> CompiledRevision:
        """Return the revision to list: the one in `?revision=`, or the one in force at `?at=` or now."""
        number = positive_number(self.request, "revision")
        at = self.request.query_params.get("at")
        if number and at:
            raise Refused("Give a revision or a time, not both.", field="at")
        if number:
            if revision := Revision.objects.approved(self.department).filter(number=number).first():
                return compiled_revision(revision)
            raise Missing(f"{self.department} has no approved revision {number}.", field="revision")
        try:
            moment = read_time(at, self.department.tzinfo) if at else timezone.now()
        except ValidationError as error:
            raise ValidationError({"at": error.detail}) from None
        return compiled_in_force(DepartmentCache.of(self.department), moment)

    def own(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return super().own(rows).filter(revision__number=self.compiled.number)

    def get_serializer_context(self) -> dict[str, Any]:
        return {} if getattr(self, "swagger_fake_view", False) else {"policy": self.compiled.policy}

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        entries = _by_key(self.compiled.policy, section_of(queryset.model).name)
        return [entries[row.key] for row in super().paginate_queryset(queryset) or ()]

    def get_paginated_response(self, data: Any) -> Response:
        revision = {"number": self.compiled.number, "sha256": self.compiled.sha256}
        return Response({"revision": revision, **super().get_paginated_response(data).data})


class CallTypes(PolicyListing):
    """Call types, each with its aliases, its first alarm before any rule, and its greater alarms."""

    queryset = CallType.objects.all()
    serializer_class = serializers.CallTypeSerializer
    filterset_class = filters.CallTypeFilters


class Classes(PolicyListing):
    """Named assignments, such as Class A or Mayday."""

    queryset = AssignmentClass.objects.all()
    serializer_class = serializers.AssignmentClassSerializer
    filterset_class = filters.ClassFilters


class Sites(PolicyListing):
    """Addresses that change the card."""

    queryset = Site.objects.all()
    serializer_class = serializers.SiteSerializer
    filterset_class = filters.SiteFilters


class Zones(PolicyListing):
    """Zones, in order of precedence."""

    queryset = Zone.objects.all()
    serializer_class = serializers.ZoneSerializer
    filterset_class = filters.ZoneFilters


class TurnoutListing(PolicyListing):
    # Paged from the snapshot alone, since a row may call its house by another name than the one that was signed.
    filter_backends = ()  # type: ignore[assignment]

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        entries = getattr(self.compiled.policy.document, section_of(queryset.model).name)
        return list(Listing.paginate_queryset(self, entries) or ())


class StationTurnouts(TurnoutListing):
    """The stations that the policy lists, with how long each takes to turn out."""

    queryset = StationStandard.objects.all()
    serializer_class = serializers.StationTurnoutSerializer


class AgencyTurnouts(TurnoutListing):
    """The outside agencies that the policy lists, with how long each takes to turn out."""

    queryset = AgencyStandard.objects.all()
    serializer_class = serializers.AgencyTurnoutSerializer


@lru_cache(maxsize=32)
def _by_key(policy: Policy, section: str) -> dict[str, Any]:
    """Return a section's entries by key. It is cached, or every page of a long list would go through them all."""
    return {entry.key: entry for entry in getattr(policy.document, section)}
