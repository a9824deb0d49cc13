"""Units shared between departments of one installation. Each side has its own row, and cannot see the other's."""

from django.core.exceptions import ValidationError
from django.db import models

from apparatus.models.units import Unit
from departments.models import Department, DepartmentRecord


class SharedUnit(DepartmentRecord):
    """The lender's side of sharing: a unit that a neighbouring department may send."""

    permanent_fields = ("shared_with",)

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="shares")
    shared_with = models.SlugField(help_text="The neighbour's short name, as in its API routes.")

    class Meta:
        ordering = ["department_id", "shared_with", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["unit", "shared_with"],
                name="unit_is_shared_once",
                violation_error_message="The unit is shared with that neighbour already.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.unit.code} shared with {self.shared_with}"

    def clean(self) -> None:
        super().clean()
        if self.unit_id and (self.unit.agency_id or self.unit.companion_id):
            raise ValidationError("Only your own units that have a crew of their own can be shared.")
        neighbours = Department.objects.exclude(pk=self.department_id)
        if self.shared_with and not neighbours.filter(slug=self.shared_with).exists():
            raise ValidationError(f"No other department here has the short name “{self.shared_with}”.")


class BorrowedUnit(DepartmentRecord):
    """The borrower's side of sharing: the link from one of its outside units to the unit that a neighbour shares."""

    permanent_fields = ("lender", "lenders_code")

    unit = models.OneToOneField(Unit, models.PROTECT, related_name="borrowing", verbose_name="your outside unit")
    lender = models.SlugField()
    lenders_code = models.CharField("the lender's code", max_length=20)

    class Meta:
        ordering = ["department_id", "lender", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["department", "lender", "lenders_code"],
                name="unit_is_borrowed_once",
                violation_error_message="Another of your outside units is that unit already.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.unit.code} is {self.lenders_code} of {self.lender}"

    def clean(self) -> None:
        super().clean()
        if self.unit_id and not self.unit.agency_id:
            raise ValidationError("Choose a unit of an outside agency. Add one under Units if there is none.")
