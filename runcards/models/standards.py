"""Staffing standards. They are signed with the cards; who is on duty today is in `staffing`."""

from django.db import models

from runcards.models.row import EntryRow, PolicyRow, people_field, unique_in_revision

LARGEST_CREW = 20


class StaffingSettings(EntryRow):
    minimum_on_duty = people_field(default=0, help_text="The fewest people that a shift may have.")
    usual_on_duty = people_field(default=0, help_text="Taken as the day's count until one is reported.")

    class Meta:
        verbose_name = verbose_name_plural = "staffing settings"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["revision"], name="revision_has_one_set_of_staffing_settings")]

    def __str__(self) -> str:
        return "Staffing settings"


class CrewStandard(EntryRow):
    key_fields = ("resource",)

    resource = models.CharField(
        "type or unit", max_length=100, help_text="A unit's own standard replaces that of its type."
    )
    minimum = people_field("minimum crew", most=LARGEST_CREW)

    class Meta:
        ordering = ["id"]
        constraints = [unique_in_revision("resource")]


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
    tier = models.ForeignKey(Tier, models.CASCADE, related_name="crews")
    unit = models.CharField(max_length=100)
    people = people_field(most=LARGEST_CREW, help_text="0 closes the unit at this tier.")

    class Meta:
        verbose_name = "crew"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["tier", "unit"], name="unit_is_in_tier_once")]

    def __str__(self) -> str:
        return f"{self.unit} with {self.people}"
