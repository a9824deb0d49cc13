"""All that the engine was given for an incident, and what it answered. `incidents.record` reads and writes these."""

from django.db import models

from common.database.triggers import Trigger, append_only
from departments.models import Department
from incidents.models.incident import Incident
from runcards.models import Revision


class SharedInput(models.Model):
    """A fleet or a day's staffing. Thousands of decisions are given the same one, so it is stored once."""

    sha256 = models.CharField(max_length=64, unique=True)
    packed = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A decision's inputs cannot be changed.")


class Decision(models.Model):
    """One answer of the engine for an incident, with its inputs, sealed so that it can be checked and replayed."""

    department_path = "department"

    department = models.ForeignKey(Department, models.PROTECT, related_name="+", db_index=False)
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="decisions")
    at = models.DateTimeField("when")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+", db_index=False)
    engine = models.CharField("engine version", max_length=16)
    # The versions of what the engine relies on, as `record.versions` words them. Blank in the earliest decisions.
    libraries = models.CharField(max_length=300, blank=True)
    fleet = models.ForeignKey(SharedInput, models.PROTECT, related_name="+", db_index=False)
    duty = models.ForeignKey(SharedInput, models.PROTECT, related_name="+", db_index=False)
    given = models.BinaryField()
    answer = models.BinaryField()
    # Over all of the above and the seal of the department's decision before, so that a removal shows too.
    seal = models.CharField(max_length=48)

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["department", "id"], name="decisions_in_order")]

    def __str__(self) -> str:
        return f"Decision {self.pk}"

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A decision cannot be changed.")
