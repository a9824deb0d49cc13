"""A revision's dispatch settings."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from common.fields import NamesField
from runcards.engine.document import Ranking, Settings
from runcards.models.row import EntryRow


class PolicySettings(EntryRow):
    """How a revision ranks units, estimates their arrival and reads addresses."""

    city = models.CharField(max_length=100, blank=True, help_text="For addresses that name none.")
    state = models.CharField(max_length=50, blank=True)
    ranking = models.CharField(
        "rank units by",
        max_length=20,
        choices=[(ranking.value, ranking.capitalize()) for ranking in (Ranking.PROXIMITY, Ranking.STATION_ORDER)],
        default=Settings.ranking.value,
        help_text="An arrival time that CAD sends overrides either.",
    )
    station_order = NamesField("default station order", help_text="Used where the zone gives no order.")
    turnout_seconds = models.PositiveIntegerField(
        default=Settings.turnout_seconds, validators=[MaxValueValidator(3600)], help_text="From alert to rolling."
    )
    travel_start_seconds = models.PositiveIntegerField(
        "seconds to get up to speed",
        default=Settings.travel_start_seconds,
        validators=[MaxValueValidator(600)],
        help_text="Added to every trip. ISO's formula has 39.",
    )
    seconds_per_mile = models.FloatField(
        default=Settings.seconds_per_mile,
        validators=[MinValueValidator(10), MaxValueValidator(1200)],
        help_text="On a 35 mph road, or one whose speed is not known. ISO's formula has 102.",
    )
    detour_factor = models.FloatField(
        default=Settings.detour_factor,
        validators=[MinValueValidator(1), MaxValueValidator(5)],
        help_text="Road miles for each straight-line mile, where there is no street map.",
    )
    gps_fresh_seconds = models.PositiveIntegerField(
        "trust a GPS fix for (seconds)",
        default=Settings.gps_fresh_seconds,
        validators=[MaxValueValidator(86_400)],
        help_text="After this, the unit is taken to be at its station.",
    )
    holidays = models.CharField(
        max_length=500, blank=True, help_text="A country or region, and any days of your own: US, Dec 24."
    )
    # Hashes of map files, which an import sets.
    street_map = models.CharField(max_length=64, blank=True)
    address_points = models.CharField(max_length=64, blank=True)

    class Meta:
        verbose_name = verbose_name_plural = "dispatch settings"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["revision"], name="revision_has_one_set_of_settings")]

    def __str__(self) -> str:
        return "Dispatch settings"
