"""What stations and chiefs report."""

from django.db import models

from departments.models import Station
from runcards.models.row import people_field
from runcards.models.standards import MAX_CREWS
from staffing.models.timed import Timed


class HeadCount(Timed):
    """The people at one station or in the whole department, until the shift changes."""

    station = models.ForeignKey(Station, models.PROTECT, null=True, blank=True, related_name="+")
    people = people_field(help_text="Count those out on calls, but not trainees, observers or ride-alongs.")
    # The net of the moves and details under way when it was taken. The count already shows those.
    moved_then = models.IntegerField(default=0, editable=False)

    def __str__(self) -> str:
        return f"{self.people} {f'at {self.station}' if self.station else 'on duty'}"


class Declaration(Timed):
    """An officer's statement of how many crews a station can send."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    suppression_crews = people_field(most=MAX_CREWS, help_text="Trainees and observers do not count.")
    ems_crews = people_field("dedicated EMS crews", most=MAX_CREWS, default=0)
    officer_name = models.CharField("ranking officer's name", max_length=100)
    officer_id = models.CharField("ranking officer's ID", max_length=50)

    class Meta(Timed.Meta):
        verbose_name = "crew declaration"

    def __str__(self) -> str:
        return f"{self.station}: {self.suppression_crews} suppression, {self.ems_crews} EMS"
