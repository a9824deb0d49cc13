"""Call types, their aliases and greater alarms, and assignment classes."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from common.fields import NamesField
from runcards.engine.document import AlarmAction, ResponseType
from runcards.models.incidents import RANKS
from runcards.models.row import EntryRow, PolicyRow, assignment_field, people_field, unique_in_revision
from runcards.neris import incident_type_choices

RESPONSE_TYPES = [(kind.value, kind.capitalize()) for kind in ResponseType]


class AssignmentClass(EntryRow):
    """A named assignment that cards can share, such as Class A."""

    key_fields = ("code",)

    code = models.CharField(max_length=100, help_text="What cards call it: A, Level 2, Mayday.")
    assignment = assignment_field(help_text="As on paper: 3E 1L 1Med 1R 1BC.")
    upgrades_to = models.CharField(
        max_length=100,
        blank=True,
        help_text="The class that a greater alarm upgrades to, for call types with no alarm levels of their own.",
    )
    special = models.BooleanField("on request only", default=False, help_text="Sent when asked for, like a RIT.")
    requested_by = NamesField("only at the request of", help_text=RANKS)
    raises_alarm = models.BooleanField(
        "also strikes the next alarm", default=False, help_text="When it is asked for, as a mayday may."
    )

    class Meta:
        verbose_name_plural = "assignment classes"
        ordering = ["id"]
        constraints = [unique_in_revision("code")]


class CallType(EntryRow):
    """A kind of call that CAD can send, with its first alarm before any rule applies."""

    key_fields = ("name",)

    name = models.CharField(max_length=200)
    code = models.CharField("CAD code", max_length=50, blank=True)
    assignment = assignment_field(
        blank=True,
        help_text="A class, units, or both: H, 2E 1L, F + Rescue. For no units: no response, or dispatcher's choice.",
    )
    response_type = models.CharField(max_length=20, choices=RESPONSE_TYPES, default=ResponseType.EMERGENCY.value)
    priority = models.PositiveSmallIntegerField(
        default=2,
        validators=[MinValueValidator(1), MaxValueValidator(9)],
        help_text="1 is the most urgent. A unit is diverted only to a more urgent call.",
    )
    benchmark = people_field(
        "head count benchmark",
        null=True,
        blank=True,
        help_text="The checks warn if the first alarm can bring fewer people than this.",
    )
    fire_related = models.BooleanField(default=False, help_text="An EMS unit with no firefighter is marked EMS ONLY.")
    leaves_available = models.BooleanField(
        "units stay available", default=False, help_text="As on a move-up: they take other calls from where they are."
    )
    neris = models.CharField(
        "NERIS incident type",
        max_length=120,
        blank=True,
        choices=incident_type_choices,
        help_text="For reporting only.",
    )
    patterns = NamesField("determinant codes", help_text="Such as *-D-* or 17-D-1*, one to a line.")
    first_alarm_name = models.CharField(max_length=100, blank=True, help_text="Such as Still.")

    class Meta:
        ordering = ["id"]
        constraints = [unique_in_revision("name")]


class CallTypeAlias(PolicyRow):
    """Another label for a call type, which may also imply zones or conditions."""

    call_type = models.ForeignKey(CallType, models.CASCADE, related_name="aliases")
    label = models.CharField(max_length=200, help_text="Another name that CAD may send.")
    zones = NamesField("implies zones")
    conditions = NamesField("implies conditions")

    class Meta:
        verbose_name = "alias"
        verbose_name_plural = "aliases"
        ordering = ["id"]

    def __str__(self) -> str:
        return self.label


class AlarmLevel(EntryRow):
    """What the second or a later alarm of a call type adds, or upgrades to."""

    call_type = models.ForeignKey(CallType, models.CASCADE, related_name="alarms")
    level = models.PositiveSmallIntegerField("alarm", validators=[MinValueValidator(2), MaxValueValidator(20)])
    action = models.CharField(
        max_length=20, choices=[(AlarmAction.UPGRADE.value, "Upgrade to"), (AlarmAction.ADD.value, "Add")]
    )
    assignment = assignment_field(blank=True, help_text="An upgrade releases nothing that is already assigned.")
    becomes = models.CharField(
        "or call type", max_length=200, blank=True, help_text="The call takes on that type's rules and later alarms."
    )
    response_type = models.CharField(
        "respond",
        max_length=20,
        choices=RESPONSE_TYPES,
        blank=True,
        help_text="Left empty, an upgrade to an assignment is an emergency, and any other alarm follows the call type.",
    )
    name = models.CharField(
        max_length=100, blank=True, help_text="Such as Box. CAD may send it in place of the number."
    )
    aliases = NamesField(help_text="Other names that CAD may send for it, one to a line.")
    notify = NamesField(help_text="Whom the dispatcher must tell when it is struck, one to a line.")
    repeats = models.BooleanField(default=False, help_text="Each further alarm adds the same. Only for the last alarm.")

    class Meta:
        verbose_name = "greater alarm"
        ordering = ["call_type_id", "level"]
        constraints = [models.UniqueConstraint(fields=["call_type", "level"], name="alarm_level_is_listed_once")]

    def __str__(self) -> str:
        return f"Alarm {self.level} of {self.call_type}"
