"""The row for a saved test call."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from common.fields import NamesField, Positioned
from runcards.engine import document
from runcards.models.calls import RESPONSE_TYPES
from runcards.models.row import EntryRow, assignment_field, unique_in_revision


class Scenario(EntryRow, Positioned):
    """A call, and the card that it must get. A draft that fails one cannot be submitted."""

    key_fields = ("name",)

    name = models.CharField(max_length=200)
    call_type = models.CharField(max_length=200)
    when = models.CharField(
        max_length=30,
        default=document.Scenario.when,
        help_text="Local time: Mon 07:30. Where the date matters, give it: 2026-07-04 14:00.",
    )
    address = models.CharField(max_length=500, blank=True)
    zones = NamesField()
    occupancy = models.CharField(max_length=100, blank=True)
    conditions = NamesField()
    modes = NamesField()
    alarm = models.PositiveSmallIntegerField(default=1, validators=[MinValueValidator(1), MaxValueValidator(99)])

    expects = assignment_field("expected card", help_text="The units that this call must get: 3E 2L 1Med 1R 1BC.")
    in_order = models.BooleanField(
        "in this order",
        default=False,
        help_text="Fail if the card has them in another order. When crews are short, earlier places are filled.",
    )
    response_type = models.CharField("expected response", max_length=20, choices=RESPONSE_TYPES, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [unique_in_revision("name")]
