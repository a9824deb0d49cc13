"""What the policy requires once an incident is under way."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from common.fields import NamesField
from runcards.engine import document
from runcards.models.row import EntryRow, assignment_field, people_field, unique_in_revision
from runcards.models.standards import MAX_CREW_SIZE

RANKS = "Ranks or radio designations, one to a line. Empty means any officer."
WHOM = "Whom to tell, one to a line."
A_WEEK_OF_MINUTES = [MinValueValidator(1), MaxValueValidator(7 * 24 * 60)]


class CommandSettings(EntryRow):
    """Who may upgrade or reduce a response, and when a silent or long-committed unit is flagged."""

    upgraded_by = NamesField("greater alarms are struck by", help_text=RANKS)
    upgrade_notifies = NamesField("on an upgrade, tell", help_text=WHOM)
    reduced_by = NamesField("responses are reduced by", help_text=RANKS)
    reduced_priority = models.PositiveSmallIntegerField(
        "the first-due unit then continues at priority",
        default=document.Command.reduced_priority,
        validators=[MinValueValidator(1), MaxValueValidator(9)],
    )
    continuing_notifies = NamesField("if that unit takes another call, tell", help_text=WHOM)
    no_response_seconds = models.PositiveIntegerField(
        "flag units not en route within (seconds)",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(24 * 60 * 60)],
        help_text="Empty turns this off.",
    )
    no_response_notifies = NamesField("of a silent unit, tell", help_text=f"{WHOM} Empty means the dispatcher.")
    no_response_replaces = models.BooleanField("send the next unit for a silent one", default=False)
    long_commitment_minutes = models.PositiveIntegerField(
        "flag units committed for more than (minutes)",
        default=document.Command.long_commitment_minutes,
        validators=A_WEEK_OF_MINUTES,
    )

    class Meta:
        verbose_name = verbose_name_plural = "command settings"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["revision"], name="revision_has_one_set_of_command_settings")]

    def __str__(self) -> str:
        return "Command settings"


class FollowUp(EntryRow):
    """Units that are added to a large enough response once every unit dispatched is en route."""

    key_fields = ("name",)

    name = models.CharField(max_length=100)
    at_least = assignment_field("when at least these are dispatched", help_text="Such as 3E.")
    add = assignment_field(
        "add, once all are en route", help_text="ALL is every unit that the staffing order still crews."
    )
    unless_zones = NamesField("unless the call is in")

    class Meta:
        verbose_name = "follow-up"
        ordering = ["id"]
        constraints = [unique_in_revision("name")]


class RidingRule(EntryRow):
    """How many people ride a unit, at a station whose units share their people."""

    key_fields = ("name",)

    name = models.CharField(max_length=100)
    priority = models.PositiveIntegerField(
        default=10, validators=[MaxValueValidator(1_000_000)], help_text="When two fit a unit, the higher number wins."
    )
    resource = models.CharField("type or group", max_length=100, blank=True, help_text="Empty means any unit.")
    call_types = NamesField(help_text="None means every call type.")
    zones = NamesField()
    first_due_only = models.BooleanField("only in the station's first-due area", default=False)
    at_most = assignment_field("only when no more than these are dispatched", blank=True, help_text="Such as 2E.")
    unless_with = models.CharField(
        "unless the station also sends", max_length=100, blank=True, help_text="A type or a group."
    )
    crew = people_field("people who ride", most=MAX_CREW_SIZE)
    leaves = people_field("people who must stay", most=MAX_CREW_SIZE, default=0)
    strict = models.BooleanField(
        "keep the unit home without them",
        default=False,
        help_text="Otherwise a station that is short of people sends the unit with those that it has.",
    )
    notify = NamesField(help_text="Whom the dispatcher must tell, one to a line.")
    notify_below = people_field("when it leaves fewer people than", most=MAX_CREW_SIZE, default=0)

    class Meta:
        ordering = ["id"]
        constraints = [unique_in_revision("name")]


class CoverageSettings(EntryRow):
    """When to ask for fill-ins, which units move up, and what stays home while the department gives aid."""

    depleted = NamesField("ask for fill-ins when all of these are out", help_text="Types or groups, one to a line.")
    after_minutes = models.PositiveIntegerField(
        "for (minutes)", default=document.Coverage.after_minutes, validators=A_WEEK_OF_MINUTES
    )
    fill_in = assignment_field("fill in with", blank=True, help_text="Such as 2E 1M 1A.")
    notify = NamesField(help_text="Whom to tell of a fill-in, one to a line.")
    covered_by = models.CharField(
        "a first-due area is covered by",
        max_length=100,
        blank=True,
        help_text="A type or group. Empty means no move-ups.",
    )
    first_due_layer = models.CharField(
        "layer of the first-due areas", max_length=100, default=document.Coverage.first_due_layer
    )
    must_cover = NamesField("stations to keep covered", help_text="A move-up never leaves these empty.")
    fewest_available = people_field(
        "fewest covering units for a move-up", default=document.Coverage.fewest_available, most=1000
    )
    reserve = assignment_field(
        "keep available",
        blank=True,
        help_text="Such as 2E 1M. An answer that gives aid and leaves less gets a warning.",
    )
    aid_zones = NamesField("zones that are aid")
    aid_call_types = NamesField("call types that are aid")

    class Meta:
        verbose_name = verbose_name_plural = "coverage settings"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["revision"], name="revision_has_one_set_of_coverage_settings")]

    def __str__(self) -> str:
        return "Coverage settings"
