"""Serializers for the entries of a signed snapshot. Their context holds its policy."""

from rest_framework import serializers
from rest_framework.serializers import (
    BooleanField,
    CharField,
    ChoiceField,
    DictField,
    FloatField,
    IntegerField,
    ListField,
)

from runcards.engine.document import AlarmAction, Ranking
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
    name = CharField(help_text="What it is called, such as Box. A request may give this as its `alarm`.")
    aliases = Names()
    notify = Names(help_text="Whom to tell when it is struck.")
    repeats = BooleanField(help_text="Each further alarm adds the same.")


class CallTypeSerializer(EntrySerializer):
    name = CharField()
    code = CharField()
    assignment = CharField(help_text="The first alarm, before any rule.")
    in_words = InWords()
    response_type = ChoiceField(RESPONSE_TYPES)
    aliases = AliasSerializer(many=True)
    alarms = AlarmLevelSerializer(many=True)
    first_alarm_name = CharField(help_text="What its first alarm is called, such as Still.")
    patterns = Names(help_text="Determinant codes that mean this call type, such as `*-D-*`.")


class AssignmentClassSerializer(EntrySerializer):
    code = CharField()
    assignment = CharField()
    in_words = InWords()
    upgrades_to = CharField(help_text="The class that a greater alarm upgrades to.")
    special = BooleanField(help_text="Sent only on request.")
    raises_alarm = BooleanField(help_text="Asking for it also strikes the next alarm.")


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
    ranking = ChoiceField(
        [ranking.value for ranking in Ranking],
        allow_null=True,
        help_text="With null, it is the running order if the zone has one, and otherwise the department's ranking.",
    )
    running_order = DictField(child=Names(), help_text="For each type or group, the units in the order they are due.")


class TurnoutSerializer(EntrySerializer):
    turnout_seconds = IntegerField(allow_null=True, help_text="From alert to rolling. Null means the department's.")
    turnout_by_hours = DictField(
        child=IntegerField(), help_text="Other seconds for some local hours, such as `Mon-Fri 06:00-18:00`."
    )


class StationTurnoutSerializer(TurnoutSerializer):
    station = CharField(help_text="The station's number.")


class AgencyTurnoutSerializer(TurnoutSerializer):
    agency = CharField(help_text="The outside agency's code.")
