"""Fire stations."""

from django.db import models
from django.db.models.functions import Length, Upper

from common.fields import Positioned, validate_code
from departments.models.base import DepartmentRecord, assumption_field


class Station(DepartmentRecord, Positioned):
    permanent_fields = ("number",)

    number = models.CharField(max_length=20, validators=[validate_code], help_text="As used on the radio: 1, 37, HQ.")
    name = models.CharField(max_length=200, blank=True)
    address = models.CharField(max_length=300, blank=True)
    assumption = assumption_field()

    class Meta:
        ordering = ["department_id", Length("number"), "number"]
        constraints = [
            models.UniqueConstraint(
                "department",
                Upper("number"),
                name="station_number_is_unique",
                violation_error_message="The department already has a station with this number.",
            )
        ]

    def __str__(self) -> str:
        return f"Station {self.number}"
