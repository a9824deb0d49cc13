"""The shape of `answer_json`, for the OpenAPI schema alone: no answer is run through these. A test holds them equal."""

from rest_framework.serializers import (
    BooleanField,
    CharField,
    ChoiceField,
    DateTimeField,
    FloatField,
    IntegerField,
    ListField,
    Serializer,
)

from runcards.api.warnings import WarningCodes
from runcards.engine.fleet import Source
from runcards.engine.resources import NoUnits
from runcards.engine.selection.ranking import Basis
from runcards.engine.streets.travel import Way
from runcards.models.calls import RESPONSE_TYPES


def _texts(help_text: str | None = None) -> ListField:
    return ListField(child=CharField(), help_text=help_text)


class EditionSerializer(Serializer):
    number = IntegerField()
    sha256 = CharField(help_text="Of the signed snapshot.")


class QualifiedSerializer(Serializer):
    """What a place says beyond its resource. Each field is present only if the card says so."""

    from_agencies = ListField(child=CharField(), required=False, help_text="Only a unit of one of these.")
    from_stations = ListField(child=CharField(), required=False, help_text="Only a unit from one of these.")
    different_stations = BooleanField(required=False, help_text="No two from one house.")
    carrying = ListField(child=CharField(), required=False, help_text="Equipment that the unit itself must carry.")
    within_seconds = IntegerField(required=False, help_text="Only a unit that can arrive by then.")
    role = CharField(required=False)
    response_type = ChoiceField(RESPONSE_TYPES, required=False)


class RequirementSerializer(QualifiedSerializer):
    resource = CharField(help_text="A code. Alternatives are `E|T`, and everything is `ALL`.")
    count = IntegerField()
    optional = BooleanField(help_text="Listed, but not picked.")


class LocationSerializer(Serializer):
    latitude = FloatField()
    longitude = FloatField()
    source = ChoiceField([source.value for source in Source])  # type: ignore[assignment]


class PickSerializer(Serializer):
    unit = CharField()
    fills = CharField(help_text="The resource whose place it takes.")
    due = IntegerField(help_text="1 for the first-due engine, 2 for the second.")
    role = CharField(allow_null=True, help_text="The job of its place, such as RIT.")
    response_type = ChoiceField(RESPONSE_TYPES, help_text="How this unit drives. Its place may differ from the call.")
    crew = IntegerField(allow_null=True, help_text="People aboard, if known.")
    ems_only = BooleanField(help_text="An EMS unit with no firefighter aboard, on a fire-related call.")
    eta_seconds = IntegerField(allow_null=True)
    ranked_by = ChoiceField([basis.value for basis in Basis])
    travel = ChoiceField(
        [way.value for way in Way], allow_null=True, help_text="How its time was estimated. Null if it was not."
    )
    substitute_for = CharField(allow_null=True, help_text="The named unit or included resource that it replaces.")
    agency = CharField(allow_null=True, help_text="The outside agency to request it from.")
    carries = _texts("The card's equipment that it is counted on to bring.")
    reason = CharField()


class ChangeOfQuartersSerializer(Serializer):
    unit = CharField()
    station = CharField(help_text="The station that it covers.")
    agency = CharField(allow_null=True, help_text="The outside agency to request it from.")
    reason = CharField()


class ShortfallSerializer(QualifiedSerializer):
    resource = CharField()
    count = IntegerField()
    reason = CharField()


class SkippedSerializer(Serializer):
    unit = CharField()
    reason = CharField()


class NotificationSerializer(Serializer):
    who = CharField()
    rule = IntegerField(allow_null=True, help_text="Null for a riding rule or an alarm level.")
    about = CharField()


class UnderstoodSerializer(Serializer):
    sites = _texts()
    site_tags = _texts()
    zones = _texts()
    occupancies = _texts()
    conditions = _texts()
    modes = _texts()


class StepSerializer(Serializer):
    rule = IntegerField(allow_null=True, help_text="Null for a call type's own assignment or an alarm level.")
    applied = BooleanField(help_text="False if it matched but was outranked.")
    text = CharField()


class AnswerSerializer(Serializer):
    revision = EditionSerializer()
    call_type = CharField(help_text="The policy's name for it, after any upgrade to another type.")
    alarm = IntegerField()
    alarm_name = CharField(allow_null=True, help_text="What the policy calls that level, such as Box.")
    response_type = ChoiceField(RESPONSE_TYPES)
    assignment = CharField(help_text="The card, in words.")
    no_units = ChoiceField(
        [meaning.value for meaning in NoUnits], allow_null=True, help_text="Why the card asks for nothing, if it says."
    )
    requirements = RequirementSerializer(many=True, help_text="For the scene, with each choice as it was decided.")
    location = LocationSerializer(allow_null=True, help_text="Where the call was taken to be. Null if not known.")
    units = PickSerializer(
        many=True, help_text="Soonest first. In card order under a running order, or for a box card with no times."
    )
    move_ups = ChangeOfQuartersSerializer(
        many=True, help_text="Units that go to cover a station, and not to the scene."
    )
    head_count = IntegerField(help_text="The people on the units whose crews are known.")
    unknown_crews = _texts("The units that the head count leaves out.")
    shortfalls = ShortfallSerializer(many=True, help_text="Places that could not be filled.")
    skipped = SkippedSerializer(many=True, help_text="Closer units that were not sent.")
    surplus = _texts("Units on the incident that the card no longer needs. None is released by itself.")
    notify = NotificationSerializer(many=True)
    notes = _texts("For the dispatcher.")
    understood = UnderstoodSerializer(help_text="The call, in the policy's own names.")
    trace = StepSerializer(many=True, help_text="The rules that matched.")
    warnings = _texts("Empty when the request was fully understood and the staffing adds up.")
    warning_codes = WarningCodes()


class DegradedSerializer(Serializer):
    as_of = DateTimeField(help_text="When this worker last read the policy, the fleet and the units' statuses.")
    age_seconds = IntegerField()


class ResolvedSerializer(AnswerSerializer):
    degraded = DegradedSerializer(required=False, help_text="Present only while the database cannot be reached.")
