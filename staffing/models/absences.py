"""What takes people away from their station."""

from django.db import models

from departments.models import DepartmentRecord, Station
from runcards.models.row import people_field
from runcards.models.standards import MAX_STATION_PEOPLE
from staffing.models.personnel import Person
from staffing.models.timed import Approved, Timed


class Leave(Approved):
    """A member's time off."""

    class Kind(models.TextChoices):
        SCHEDULED = "scheduled"
        EMERGENCY = "emergency"
        SICK = "sick"

    person = models.ForeignKey(Person, models.PROTECT, related_name="leave", verbose_name="member")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.SCHEDULED)
    shortage = models.TextField(
        blank=True, editable=False, help_text="How it took the department below minimum, as the approver was told."
    )

    class Meta(Approved.Meta):
        verbose_name_plural = "leave"

    def __str__(self) -> str:
        return f"Leave of {self.person}"


class LeaveCover(DepartmentRecord):
    """Someone who stands in for the whole of a leave."""

    leave = models.ForeignKey(Leave, models.CASCADE, related_name="cover")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+", verbose_name="covered by")

    class Meta:
        verbose_name = verbose_name_plural = "cover"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["leave", "person"], name="leave_is_covered_once_by_each")]

    def __str__(self) -> str:
        return f"Cover by {self.person}"


class Detail(Timed):
    """People sent out of their station: to another one, or to a duty outside."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="+", verbose_name="from station")
    to_station = models.ForeignKey(
        Station, models.PROTECT, null=True, blank=True, related_name="+", help_text="Empty for a duty outside."
    )
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="member")
    people = people_field(most=MAX_STATION_PEOPLE, default=1, help_text="How many, where no member is named.")
    reason = models.CharField(max_length=300, blank=True)

    class Meta(Timed.Meta):
        verbose_name = "detail or move"
        verbose_name_plural = "details and moves"

    def __str__(self) -> str:
        where = f"moved to {self.to_station}" if self.to_station else "detailed out"
        return f"{self.person or self.people} from {self.station} {where}"
