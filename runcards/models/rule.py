"""The row for a rule. It has a field for each condition and effect in `runcards.engine.document.rules`."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from common.fields import MappingField, NamesField, NumbersField
from runcards.engine.document.cards import MAX_ALARM
from runcards.models.calls import RESPONSE_TYPES
from runcards.models.row import EntryRow, assignment_field, unique_in_revision


class Rule(EntryRow):
    """An exception to the call types' own assignments: when it applies, and what it does."""

    key_fields = ("number",)

    number = models.PositiveIntegerField(editable=False, validators=[MaxValueValidator(1_000_000)])
    priority = models.PositiveIntegerField(
        default=10,
        validators=[MaxValueValidator(1_000_000)],
        help_text="When two rules give one call different assignments, the higher number wins.",
    )

    call_types = NamesField(help_text="None means every call type.")
    zones = NamesField()
    site_tags = NamesField()
    occupancies = NamesField()
    conditions = NamesField()
    all_conditions = NamesField("all of these conditions", help_text="Every one must be present.")
    modes = NamesField()
    hours = models.CharField(max_length=500, blank=True, help_text="Local time: Mon-Fri 07:00-17:00.")
    dates = models.CharField(max_length=500, blank=True, help_text="Every year, both days included: Jun 1 - Oct 31.")
    only_response = models.CharField("only if the response is", max_length=20, choices=RESPONSE_TYPES, blank=True)
    alarms = NumbersField(
        "only at alarms", help_text="Such as 2, 3. Use, add and remove then change what that alarm brings."
    )
    unless = MappingField(help_text="If any of these holds, the rule does not.")

    use = assignment_field("use instead", blank=True, help_text="Replaces the call type's assignment.")
    add = assignment_field("add", blank=True, help_text="Sent on top of the assignment.")
    include = assignment_field(
        "include", blank=True, help_text="Takes places on the card, and is added if none is left."
    )
    in_place_of = models.CharField("in the places of", max_length=100, blank=True)
    replaced_by = assignment_field(
        "if one cannot go, send", blank=True, help_text="Such as 1E, or a unit. Empty means the closest of its type."
    )
    remove = assignment_field("remove", blank=True, help_text="Taken off the card, after every addition.")
    start_at_alarm = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(2), MaxValueValidator(MAX_ALARM)],
        help_text="The call is at least at this alarm.",
    )
    response_type = models.CharField("respond", max_length=20, choices=RESPONSE_TYPES, blank=True)
    notify = NamesField(help_text="Whom the dispatcher must tell, one to a line.")
    automatic_aid = NamesField(help_text="Outside agencies whose units may fill ordinary places.")

    class Meta:
        ordering = ["number"]
        constraints = [unique_in_revision("number")]

    def __str__(self) -> str:
        return f"Rule {self.number}"
