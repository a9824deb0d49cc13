"""The fleet's records as JSON."""

from typing import Any

from rest_framework import serializers

from apparatus.models import Agency, ApparatusGroup, ApparatusType, Equipment, Status, Unit

CODED = ["code", "name", "aliases", "assumption"]


class Code(serializers.SlugRelatedField):
    """A read-only relation, shown as the related row's code."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"slug_field": "code", "read_only": True, **options})


class CodedSerializer(serializers.ModelSerializer):
    aliases = serializers.ListField(child=serializers.CharField(), help_text="Other words for it on cards.")


class ApparatusTypeSerializer(CodedSerializer):
    class Meta:
        model = ApparatusType
        fields = [*CODED, "outside"]


class ApparatusGroupSerializer(CodedSerializer):
    types = Code(many=True)

    class Meta:
        model = ApparatusGroup
        fields = [*CODED, "types"]


class EquipmentSerializer(CodedSerializer):
    class Meta:
        model = Equipment
        fields = CODED


class AgencySerializer(CodedSerializer):
    class Meta:
        model = Agency
        fields = [*CODED, "latitude", "longitude"]


class UnitSerializer(CodedSerializer):
    type = Code()
    also_serves_as = Code(many=True)
    equipment = Code(many=True)
    station = Code(slug_field="number", allow_null=True)
    agency = Code(allow_null=True)
    companion = Code(allow_null=True)
    status = serializers.ChoiceField(Status.choices)
    status_at = serializers.DateTimeField(source="state.status_at", allow_null=True)
    latitude = serializers.FloatField(source="state.latitude", allow_null=True, help_text="Of the last GPS fix.")
    longitude = serializers.FloatField(source="state.longitude", allow_null=True, help_text="Of the last GPS fix.")
    fixed_at = serializers.DateTimeField(source="state.fixed_at", allow_null=True)

    class Meta:
        model = Unit
        fields = [
            *CODED,
            *("type", "also_serves_as", "equipment", "station", "agency", "companion", "retired"),
            *("status", "status_at", "latitude", "longitude", "fixed_at"),
        ]
