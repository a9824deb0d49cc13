"""An incident as it stands. Its events and decisions are its history."""

from django.db import models
from django.db.models import Q

from apparatus.models import Unit
from common.actors import current_actor_name
from common.database.triggers import Trigger, append_only, changed
from common.fields import Positioned
from departments.models import Department
from departments.models.base import new_stamp
from runcards.engine.document import ResponseType
from runcards.models.calls import RESPONSE_TYPES


class Incident(Positioned):
    """A call that CAD opened. Its ledger holds what it needs and which units are on it."""

    class Kind(models.TextChoices):
        LIVE = "live"
        # These two are recorded, and commit and notify nobody.
        DRILL = "drill"
        PAST = "past", "Past call"

    department_path = "department"

    department = models.ForeignKey(Department, models.PROTECT, related_name="+", db_index=False)
    cad_id = models.CharField("CAD id", max_length=64)
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.LIVE)
    opened_at = models.DateTimeField("opened")
    reported_at = models.DateTimeField("CAD's time", null=True, blank=True)
    closed_at = models.DateTimeField("closed", null=True, blank=True)
    # The engine's `Ledger`. An incident from before ledgers has none, and `dispatch.adopting` works one out.
    ledger = models.JSONField(null=True, blank=True)
    # The rest, and the position, repeat parts of the ledger for lists and filters.
    call = models.JSONField()
    call_type = models.CharField(max_length=200)
    alarm = models.PositiveSmallIntegerField(default=1)
    response_type = models.CharField(max_length=20, choices=RESPONSE_TYPES)
    priority = models.PositiveSmallIntegerField(default=2)
    address = models.CharField(max_length=500, blank=True)
    # Places that no unit could fill, each as `dispatch.places.OpenPlace`.
    open_places = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["department", "cad_id"], name="cad_id_is_used_once")]
        indexes = [
            models.Index(fields=["department", "-id"], name="incidents_newest_first"),
            models.Index(fields=["department"], condition=Q(closed_at=None), name="open_incidents"),
        ]

    def __str__(self) -> str:
        return f"Incident {self.cad_id}"

    @classmethod
    def triggers(cls) -> list[Trigger]:
        """Change the states stamp when an incident opens, closes or moves, since `resolve` caches the open ones."""
        restamp = f"UPDATE departments_changestamp SET states = {new_stamp()} WHERE department_id = NEW.department_id"
        moved = changed("closed_at", "address", "latitude", "longitude", "call_type")
        return [
            Trigger(name="stamp", event="INSERT", run=restamp),
            Trigger(name="stamp", event="UPDATE", when=moved, run=restamp),
        ]

    @property
    def is_live(self) -> bool:
        return self.kind == self.Kind.LIVE

    @property
    def urgency(self) -> tuple[bool, int]:
        """Return a key that sorts the more urgent first: emergencies, and then by priority."""
        return self.response_type != ResponseType.EMERGENCY, self.priority

    @property
    def urgency_words(self) -> str:
        return f"priority {self.priority}, {self.response_type}"


class Commitment(models.Model):
    """One unit's time on one incident."""

    class Purpose(models.TextChoices):
        # Only these count toward a greater alarm.
        CARD = "card", "On the card"
        REQUEST = "request", "Special request"

    department_path = "incident__department"

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="commitments")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="commitments")
    # What the incident's department calls it.
    code = models.CharField("unit", max_length=60)
    purpose = models.CharField(max_length=10, choices=Purpose)
    fills = models.CharField(max_length=500)
    # The resource whose place `fills` took over, if it did.
    stands_for = models.CharField(max_length=500, blank=True)
    # A company that went only because its companion did.
    escort = models.BooleanField(default=False)
    due = models.PositiveSmallIntegerField()
    due_among = models.CharField(max_length=500)
    crew = models.PositiveSmallIntegerField(null=True, blank=True)
    committed_at = models.DateTimeField("dispatched")
    en_route_at = models.DateTimeField("en route", null=True, blank=True)
    on_scene_at = models.DateTimeField("on scene", null=True, blank=True)
    released_at = models.DateTimeField("released", null=True, blank=True)
    released_because = models.CharField(max_length=200, blank=True)
    # It left because CAD reported it at another incident, so CAD may as well report it back.
    moved = models.BooleanField(default=False)
    # None for a unit that CAD reported at the incident, and that no decision sent.
    decision = models.ForeignKey(
        "incidents.Decision", models.PROTECT, null=True, blank=True, related_name="commitments"
    )
    # The events that its latest report set off, so that a retry of the report is told of them too.
    led_to = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["unit"], condition=Q(released_at=None), name="unit_is_committed_once")
        ]

    def __str__(self) -> str:
        return f"{self.code} on {self.incident}"


class IncidentEvent(models.Model):
    """One line of an incident's timeline."""

    class Kind(models.TextChoices):
        OPENED = "opened"
        ALARM = "alarm", "Greater alarm"
        CANCELLED = "cancelled", "Alarm cancelled"
        CHANGED = "changed", "Call changed"
        REQUEST = "request", "Special request"
        REPLACED = "replaced", "Unit replaced"
        FILLED = "filled", "Shortfall filled"
        ADDED = "added", "Added by rule"
        SELF_ASSIGNED = "self_assigned", "Self-assignment"
        DIVERTED = "diverted", "Diversion"
        DEVIATION = "deviation"
        REDUCED = "reduced", "Response reduced"
        EXTRA = "extra", "Extra unit"
        JOINED = "joined", "Unit joined"
        DUE = "due", "Due order"
        SILENT = "silent", "No response"
        RELEASED = "released", "Unit released"
        NOTIFIED = "notified", "Notification"
        FILL_IN = "fill_in", "Fill-in"
        CLOSED = "closed"

    department_path = "incident__department"

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="events")
    kind = models.CharField(max_length=20, choices=Kind)
    at = models.DateTimeField("when")
    text = models.TextField("what happened")
    # The key or account that sent it, then the officer that it speaks for.
    by = models.CharField(max_length=200, default=current_actor_name)
    officer = models.CharField(max_length=100, blank=True)
    rank = models.CharField(max_length=100, blank=True)
    reason = models.CharField(max_length=500, blank=True)
    decision = models.OneToOneField("incidents.Decision", models.PROTECT, null=True, blank=True, related_name="event")
    # What CAD was told besides the decision's answer, so that a retry is told the same.
    details = models.JSONField(null=True, blank=True)
    # These tell a retry from a new request.
    request_id = models.CharField(max_length=64, blank=True)
    digest = models.CharField(max_length=32, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["incident", "request_id"], condition=~Q(request_id=""), name="request_is_taken_once"
            )
        ]

    def __str__(self) -> str:
        return self.text

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("An incident's timeline cannot be changed.")
