"""Serializers for the entries of a signed snapshot. Their context holds its policy."""

from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, ChoiceField, FloatField, IntegerField, ListField

from runcards.engine.document import AlarmAction
from runcards.models.calls import RESPONSE_TYPES


class Names(ListField):
    child = CharField()


class InWords(CharField):
    def __init__(self) -> None:
        super().__init__(source="assignment", help_text="The assignment in words, with its classes spelled out.")

    def to_representation(self, value: str) -> str:
        return self.context["policy"].assignments.read(value).words if value else value


class EntrySerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        return {
            **super().get_fields(),
            "note": CharField(help_text="Shown to the dispatcher."),
            "assumption": CharField(help_text="What the source policy left open, and how it was read."),
        }


class AliasSerializer(serializers.Serializer):
    label = CharField()  # type: ignore[assignment]
    zones = Names(help_text="Zones that the label implies.")
    conditions = Names(help_text="Conditions that the label implies.")


class AlarmLevelSerializer(EntrySerializer):
    level = IntegerField()
    action = ChoiceField([action.value for action in AlarmAction])
    assignment = CharField()
    in_words = InWords()
    becomes = CharField(help_text="The call type that it upgrades to, in place of an assignment.")


class CallTypeSerializer(EntrySerializer):
    name = CharField()
    code = CharField()
    assignment = CharField(help_text="The first alarm, before any rule.")
    in_words = InWords()
    response_type = ChoiceField(RESPONSE_TYPES)
    aliases = AliasSerializer(many=True)
    alarms = AlarmLevelSerializer(many=True)


class AssignmentClassSerializer(EntrySerializer):
    code = CharField()
    assignment = CharField()
    in_words = InWords()
    upgrades_to = CharField(help_text="The class that a greater alarm upgrades to.")
    special = BooleanField(help_text="Sent only on request.")


class SiteSerializer(EntrySerializer):
    name = CharField()
    address = CharField()
    tags = Names()
    occupancy = CharField()
    zones = Names()
    latitude = FloatField(allow_null=True)
    longitude = FloatField(allow_null=True)


class ZoneSerializer(EntrySerializer):
    name = CharField()
    aliases = Names()
    layer = CharField()
    station_order = Names()
    boundary = CharField(help_text="A WKT polygon or multipolygon, longitude first, or empty.")
    requires_optional = BooleanField()
    outside_layer = CharField(help_text="A layer. A position in none of its boundaries is in this zone.")
    agency_order = Names()
