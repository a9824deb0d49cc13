"""Each unit's status and position. They are kept apart from `Unit`, so that GPS fixes write no history."""

from django.db import models

from apparatus.models.units import Unit
from common.database.triggers import ROWS_BY_EVENT, Trigger, append_only
from common.fields import Positioned
from departments.models.base import new_stamp


class Status(models.TextChoices):
    AVAILABLE = "available"
    DISPATCHED = "dispatched"
    EN_ROUTE = "en_route", "En route"
    ON_SCENE = "on_scene", "On scene"
    OUT_OF_SERVICE = "out_of_service", "Out of service"


# Only opening an incident, or adding to one, makes a unit dispatched.
REPORTED_STATUSES = [choice for choice in Status.choices if choice[0] != Status.DISPATCHED]


class UnitStatus(Positioned):
    """A unit's latest status and GPS fix. A unit with no row has never reported, and is available."""

    department_path = "unit__department"

    unit = models.OneToOneField(Unit, models.CASCADE, primary_key=True, related_name="state")
    status = models.CharField(max_length=20, choices=Status, default=Status.AVAILABLE)
    status_at = models.DateTimeField("since", null=True, blank=True)
    fixed_at = models.DateTimeField("last GPS fix", null=True, blank=True)
    # The CAD id of the incident that it is committed to, if any.
    incident = models.CharField(max_length=64, blank=True)
    # The neighbour whose incident that is, for a shared unit.
    aiding = models.ForeignKey("departments.Department", models.PROTECT, null=True, blank=True, related_name="+")
    crew = models.PositiveSmallIntegerField(null=True, blank=True)
    # Its crew is with it and not in the station, though it is available or out of service.
    crew_away = models.BooleanField(default=False)
    # A `Post` of `runcards.engine`, while it attends a move-up or a reduced call and is still available.
    post = models.JSONField(null=True, blank=True)
    # Until it is sent home from a change of quarters: the incident, station, position and crew, and whose station.
    cover = models.JSONField(null=True, blank=True)
    covering_for = models.ForeignKey("departments.Department", models.PROTECT, null=True, blank=True, related_name="+")
    # The latitude, longitude and time of a fix that it could not have driven to, until another confirms or refutes it.
    doubted_fix = models.JSONField(null=True, blank=True)

    class Meta:
        verbose_name_plural = "unit statuses"

    def __str__(self) -> str:
        return f"{self.unit.code}: {self.get_status_display()}"

    @classmethod
    def triggers(cls) -> list[Trigger]:
        """Return the triggers that replace the department's `ChangeStamp.states` on every write."""
        restamp = f"UPDATE departments_changestamp SET states = {new_stamp()} WHERE department_id = "
        owner = "(SELECT department_id FROM apparatus_unit WHERE id = {}.unit_id)"
        return [
            Trigger(name="stamp", event=event, run=restamp + owner.format(rows[-1]))
            for event, rows in ROWS_BY_EVENT.items()
        ]


class StatusReport(models.Model):
    """One status reported for a unit. A late report is kept too, with the reason that it was ignored."""

    department_path = "unit__department"

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="status_reports")
    status = models.CharField(max_length=20, choices=REPORTED_STATUSES)
    at = models.DateTimeField("as of")
    received_at = models.DateTimeField("received")
    cad_id = models.CharField("CAD id", max_length=64, blank=True)
    reported_by = models.CharField(max_length=200)
    ignored_because = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.unit.code}: {self.get_status_display()}"

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A status report cannot be changed.")
