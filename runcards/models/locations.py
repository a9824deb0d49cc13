"""Zones and hazard sites."""

from django.db import models

from common.fields import MappingField, NamesField, Positioned
from runcards.engine.document import Ranking
from runcards.models.row import EntryRow, unique_in_revision
from runcards.models.terms import Term


class Zone(Term):
    """A first-due area, highway segment, jurisdiction or other area that rules and station orders apply to."""

    layer = models.CharField(
        max_length=100,
        default="First due",
        help_text="A call is in one zone of each layer: one first-due area, one highway segment, one jurisdiction.",
    )
    precedence = models.PositiveIntegerField(
        default=1000, help_text="When a call could be in two zones of a layer, the lower number wins."
    )
    station_order = NamesField(help_text="Station numbers, first due first.")
    boundary = models.TextField(blank=True, help_text="Without one, CAD or a hazard site must name the zone.")
    requires_optional = models.BooleanField(
        "send optional units", default=False, help_text="Units in brackets, like (1Med), are required here."
    )
    outside_layer = models.CharField(
        "everywhere outside the layer",
        max_length=100,
        blank=True,
        help_text="Such as First due. A position in none of that layer's boundaries is in this zone.",
    )
    agency_order = NamesField(
        "nearest outside agencies", help_text="Their codes, nearest first, for a call that has no position."
    )
    ranking = models.CharField(
        "rank units by",
        max_length=20,
        choices=[(ranking.value, ranking.capitalize()) for ranking in Ranking],
        blank=True,
        help_text="Empty means as the department does.",
    )
    running_order = MappingField(help_text="For each type, the units in the order that they are due, neighbours too.")

    class Meta(Term.Meta):
        ordering = ["precedence", "id"]


class Site(EntryRow, Positioned):
    """An address that rules single out by its tags or occupancy."""

    key_fields = ("name", "address")

    name = models.CharField(max_length=200)
    address = models.CharField(max_length=300, help_text="Add the city only if it is not your own.")
    tags = NamesField()
    occupancy = models.CharField(max_length=100, blank=True, help_text="Used when CAD names none.")
    zones = NamesField(help_text="Used when CAD names no zone of the same layer.")

    class Meta:
        verbose_name = "hazard site"
        ordering = ["id"]
        constraints = [unique_in_revision("name", "address")]
