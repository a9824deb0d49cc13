"""What a chief orders for a period."""

from django.db import models
from django.db.models import Q

from apparatus.models import Unit
from runcards.models.row import people_field
from runcards.models.standards import MAX_CREW_SIZE
from staffing.models.timed import Approved, Timed


class RaisedMinimum(Timed):
    """A minimum on duty above the policy's, for an event or the weather."""

    people = people_field("minimum on duty")
    reason = models.CharField(max_length=300, help_text="The event or the weather.")

    def __str__(self) -> str:
        return f"Minimum of {self.people}"


class UnitOrder(Timed):
    """An order that sets a unit's crew, in place of what the policy would give it."""

    class Kind(models.TextChoices):
        CLOSE = "close", "Close the unit"
        CREW = "crew", "Set its crew"
        PEAK = "peak", "Put a peak-volume unit in service"

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    kind = models.CharField("order", max_length=10, choices=Kind)
    people = people_field("crew", most=MAX_CREW_SIZE, default=0)
    reason = models.CharField(max_length=300, blank=True)

    class Meta(Timed.Meta):
        constraints = [
            *Timed.Meta.constraints,
            models.CheckConstraint(
                condition=Q(kind="close", people=0) | (~Q(kind="close") & Q(people__gt=0)),
                name="only_a_closed_unit_has_no_crew",
                violation_error_message="A closed unit has no crew, and any other needs one.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.unit.code} with {self.people}" if self.people else f"{self.unit.code} closed"


class CrewException(Approved):
    """Permission for a unit to run below its minimum crew."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    minimum = people_field("may run with", most=MAX_CREW_SIZE)
    reason = models.CharField(max_length=300)

    def __str__(self) -> str:
        return f"{self.unit.code} may run with {self.minimum}"
