"""Read-only routes for units, types, groups, equipment and outside agencies."""

from typing import Any

from django.db.models import QuerySet, Value
from django.db.models.functions import Coalesce
from drf_spectacular.utils import extend_schema

from apparatus.api import serializers
from apparatus.api.filters import CodedFilters, UnitFilters, with_code
from apparatus.models import Agency, ApparatusGroup, ApparatusType, Equipment, Status, Unit
from departments.api.views import Records


@extend_schema(tags=["Fleet"])
class CodedRecords(Records):
    filterset_class = CodedFilters
    lookup_field = "code"

    def named(self, rows: QuerySet[Any], name: str) -> QuerySet[Any]:
        return with_code(rows, name)


class Units(CodedRecords):
    """Units, each with its latest status and GPS fix. A unit that has never reported is available."""

    queryset = (
        Unit.objects.select_related("type", "station", "agency", "companion", "state")
        .prefetch_related("also_serves_as", "equipment")
        .annotate(status=Coalesce("state__status", Value(Status.AVAILABLE.value)))
    )
    serializer_class = serializers.UnitSerializer
    filterset_class = UnitFilters


class Types(CodedRecords):
    """Kinds of apparatus, as cards count them: the E of “3E”."""

    queryset = ApparatusType.objects.all()
    serializer_class = serializers.ApparatusTypeSerializer


class Groups(CodedRecords):
    """Types that can stand in for each other."""

    queryset = ApparatusGroup.objects.prefetch_related("types")
    serializer_class = serializers.ApparatusGroupSerializer


class EquipmentItems(CodedRecords):
    """Equipment that a card can ask for."""

    queryset = Equipment.objects.all()
    serializer_class = serializers.EquipmentSerializer


class Agencies(CodedRecords):
    """Neighbours that can be asked for aid."""

    queryset = Agency.objects.all()
    serializer_class = serializers.AgencySerializer
