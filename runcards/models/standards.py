"""Staffing standards. They are signed with the cards; who is on duty today is in `staffing`."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from common.fields import MappingField, NamesField
from departments.roles import RolesField
from runcards.engine.document import CrewStyle, Staffing
from runcards.models.row import EntryRow, PolicyRow, people_field, unique_in_revision

MAX_CREW_SIZE = 20
MAX_STATION_PEOPLE = 200
MAX_CREWS = 20

CREW_STYLES = [
    (CrewStyle.DEDICATED.value, "Each unit has its own crew"),
    (CrewStyle.CREWS.value, "A station sends as many units as it has crews"),
    (CrewStyle.PEOPLE.value, "A station's people decide which units can go together"),
]


def usual_alert_roles() -> list[str]:
    return list(Staffing.alert_roles)


def usual_approver_roles() -> list[str]:
    return list(Staffing.approver_roles)


def usual_exception_notifies() -> list[str]:
    return list(Staffing.exception_notifies)


class StaffingSettings(EntryRow):
    """How units get their people, how many a shift must have, and who approves or hears of exceptions."""

    style = models.CharField("crew style", max_length=20, choices=CREW_STYLES, default=Staffing.style.value)
    minimum_on_duty = people_field(default=0, help_text="The fewest people that a shift may have.")
    usual_on_duty = people_field(default=0, help_text="Taken as the day's count until one is reported.")
    shift_change = models.TimeField(default=Staffing.shift_change, help_text="Head counts end then. Local time.")
    reset_time = models.TimeField(
        default=Staffing.reset_time, help_text="Crew declarations with no stated end run out then. Local time."
    )
    detail_warning_hours = models.PositiveIntegerField(
        "warn of details longer than (hours)",
        default=Staffing.detail_warning_hours,
        validators=[MinValueValidator(1), MaxValueValidator(1000)],
    )
    volunteers_per_career = people_field(
        "volunteers to cover one career member", most=MAX_CREW_SIZE, default=Staffing.volunteers_per_career
    )
    firefighter = models.CharField(
        "firefighter qualification",
        max_length=100,
        blank=True,
        help_text="An EMS unit may go without anyone who holds it, and is then marked EMS ONLY at a fire.",
    )
    alert_roles = RolesField("tell of staffing below minimum", default=usual_alert_roles)
    approver_roles = RolesField("leave and crew exceptions are approved by", default=usual_approver_roles)
    exception_notifies = RolesField("tell of crew exceptions", default=usual_exception_notifies)

    class Meta:
        verbose_name = verbose_name_plural = "staffing settings"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["revision"], name="revision_has_one_set_of_staffing_settings")]

    def __str__(self) -> str:
        return "Staffing settings"


class Turnout(EntryRow):
    """A row with its own time from alert to rolling."""

    turnout_seconds = models.PositiveIntegerField(
        null=True, blank=True, validators=[MaxValueValidator(3600)], help_text="Empty means the department's."
    )
    turnout_by_hours = MappingField(help_text="Other times for some hours, such as a volunteer house has by day.")

    class Meta:
        abstract = True


class AgencyStandard(Turnout):
    """How long an outside agency takes to turn out."""

    key_fields = ("agency",)

    agency = models.CharField(max_length=100)

    class Meta:
        verbose_name = "neighbour's turnout"
        verbose_name_plural = "neighbours' turnout"
        ordering = ["id"]
        constraints = [unique_in_revision("agency")]


class StationStandard(Turnout):
    """The people and crews that a station has until it reports otherwise."""

    key_fields = ("station",)

    station = models.CharField(max_length=20)
    style = models.CharField(
        "crew style", max_length=20, choices=CREW_STYLES, blank=True, help_text="Empty means the department's."
    )
    people = people_field("usual people", most=MAX_STATION_PEOPLE, default=0, help_text="Until a count is reported.")
    crews = people_field("usual crews", most=MAX_CREWS, default=1, help_text="Unless more are declared.")

    class Meta:
        ordering = ["id"]
        constraints = [unique_in_revision("station")]

    def __str__(self) -> str:
        return f"Station {self.station}"


class CrewStandard(EntryRow):
    """The crew that a type of apparatus, or one unit, needs."""

    key_fields = ("resource",)

    resource = models.CharField(
        "type or unit", max_length=100, help_text="A unit's own standard replaces that of its type."
    )
    minimum = people_field("minimum crew", most=MAX_CREW_SIZE)
    full = people_field("full crew", most=MAX_CREW_SIZE, null=True, blank=True, help_text="Empty means the minimum.")
    order = people_field(
        "staffing order", most=100, default=1, help_text="Where people are shared, 1 gets its full crew before 2."
    )
    ems = models.BooleanField("EMS unit", default=False, help_text="A dedicated EMS crew can take it.")
    in_service = people_field("daily minimum in service", default=0, help_text="How many must be staffed each day.")
    second_to = models.CharField(
        "second run to",
        max_length=100,
        blank=True,
        help_text="A unit of the same station. This one waits for spare people, unless that one is away.",
    )
    minimum_when_first_is_away = people_field(most=MAX_CREW_SIZE, null=True, blank=True)
    peak_only = models.BooleanField(
        "peak volume only", default=False, help_text="In service only for the periods that are ordered."
    )
    on_request = models.BooleanField(
        "on request only", default=False, help_text="Like a staff officer: no part of ALL, or of the day's staffing."
    )

    class Meta:
        ordering = ["id"]
        constraints = [unique_in_revision("resource")]


class Seat(PolicyRow):
    """A position in a crew, with the qualifications that it needs."""

    standard = models.ForeignKey(CrewStandard, models.CASCADE, related_name="seats")
    name = models.CharField("seat", max_length=100, help_text="List a seat twice to give it two ways to qualify.")
    needs = NamesField("needs all of", help_text="Qualifications, one to a line.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class Tier(EntryRow):
    """One column of the staffing matrix."""

    key_fields = ("on_duty",)

    on_duty = people_field("people on duty")

    class Meta:
        verbose_name = "staffing tier"
        ordering = ["-on_duty"]
        constraints = [unique_in_revision("on_duty")]

    def __str__(self) -> str:
        return f"{self.on_duty} on duty"


class TierCrew(PolicyRow):
    """One unit's crew in one column of the staffing matrix."""

    tier = models.ForeignKey(Tier, models.CASCADE, related_name="crews")
    unit = models.CharField(max_length=100)
    people = people_field(most=MAX_CREW_SIZE, help_text="0 closes the unit at this tier.")

    class Meta:
        verbose_name = "crew"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["tier", "unit"], name="unit_is_in_tier_once")]

    def __str__(self) -> str:
        return f"{self.unit} with {self.people}"
