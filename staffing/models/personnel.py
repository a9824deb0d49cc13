"""The named roster. A department that reports only head counts needs none of it."""

from datetime import date

from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Upper

from apparatus.models import Unit
from common.fields import validate_code
from departments.models import DepartmentRecord, Station
from staffing.models.timed import Timed


class Shift(DepartmentRecord):
    """A platoon, such as A Shift, and its rotation of days on and off."""

    name = models.CharField(max_length=50)
    rotation = models.CharField(
        max_length=366,
        default="X--",
        validators=[RegexValidator(r"\A[X-]*X[X-]*\Z", "Use X for a day on and - for a day off, such as X--.")],
        help_text="X for a day on and - for a day off: X-- is 24 on and 48 off, XX---- is 48 on and 96 off.",
    )
    first_day = models.DateField(help_text="Any date on which the rotation begins. A day starts at the shift change.")

    class Meta:
        ordering = ["department_id", "name"]
        constraints = [
            models.UniqueConstraint(
                "department",
                Upper("name"),
                name="shift_name_is_unique",
                violation_error_message="The department already has a shift with this name.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def works(self, day: date) -> bool:
        """Return whether the shift comes on duty at this date's shift change."""
        return self.rotation[(day - self.first_day).days % len(self.rotation)] == "X"


class Person(DepartmentRecord):
    """A member of the department. It is not a user account."""

    class Service(models.TextChoices):
        CAREER = "career"
        VOLUNTEER = "volunteer"

    permanent_fields = ("number",)

    number = models.CharField("ID number", max_length=50, validators=[validate_code])
    name = models.CharField(max_length=200)
    rank = models.CharField(max_length=100, blank=True)
    service = models.CharField("career or volunteer", max_length=10, choices=Service, default=Service.CAREER)
    counts_as_staffing = models.BooleanField(
        default=True, help_text="Not for trainees, observers and ride-alongs. They can still be put on a unit."
    )

    class Meta:
        verbose_name = "member"
        verbose_name_plural = "personnel"
        ordering = ["department_id", "name", "id"]
        constraints = [
            models.UniqueConstraint(
                "department",
                Upper("number"),
                name="person_number_is_unique",
                violation_error_message="The department already has a member with this ID number.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.name} ({self.number})"


class HeldQualification(DepartmentRecord):
    person = models.ForeignKey(Person, models.CASCADE, related_name="qualifications")
    name = models.CharField("qualification", max_length=100)
    valid_through = models.DateField(null=True, blank=True, help_text="Its last valid day. Empty if it never expires.")

    class Meta:
        verbose_name = "qualification held"
        verbose_name_plural = "qualifications held"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                "person",
                Upper("name"),
                name="qualification_is_held_once",
                violation_error_message="This member already has that qualification.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def is_valid(self, day: date) -> bool:
        return self.valid_through is None or day <= self.valid_through


class RidingAssignment(Timed):
    """The unit or station where a member works.

    One with a shift is "standing", and holds on that shift's days. One without is "dated", and overrides a standing one
    while it lasts.
    """

    person = models.ForeignKey(Person, models.PROTECT, related_name="assignments", verbose_name="member")
    shift = models.ForeignKey(Shift, models.PROTECT, null=True, blank=True, related_name="assignments")
    station = models.ForeignKey(Station, models.PROTECT, null=True, blank=True, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, related_name="+")
    seat = models.CharField(max_length=100, blank=True, help_text="One of the seats that the policy gives the unit.")

    def __str__(self) -> str:
        return f"{self.person} on {self.unit.code}" if self.unit else f"{self.person} at {self.station}"
