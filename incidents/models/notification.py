"""Whom the policy says to tell, how to reach them, and whether they know."""

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import models
from django.db.models import Q
from django.db.models.functions import Upper

from common.fields import NamesField
from departments.models import Department
from departments.models.base import Audited
from departments.roles import RolesField
from incidents.models.incident import Incident
from runcards.engine.names import name_key


class Contact(Audited):
    """The email addresses and roles behind a name that the policy says to notify."""

    department = models.ForeignKey(Department, models.PROTECT, related_name="+")
    name = models.CharField(
        max_length=200, help_text="As the policy writes it. Case, spacing and punctuation do not matter."
    )
    addresses = NamesField("email addresses", help_text="One to a line.")
    roles = RolesField(help_text="Everyone who holds one of these in the department is mailed too.")

    class Meta:
        ordering = ["department_id", "name"]
        constraints = [
            models.UniqueConstraint(
                "department",
                Upper("name"),
                name="contact_name_is_unique",
                violation_error_message="The department already has a contact of this name.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        super().clean()
        others = Contact.objects.filter(department=self.department_id).exclude(pk=self.pk)
        if twin := next((other for other in others if name_key(other.name) == name_key(self.name)), None):
            raise ValidationError({"name": f"The department already has the contact “{twin}”."})
        for address in self.addresses:
            try:
                validate_email(address)
            except ValidationError:
                raise ValidationError({"addresses": f"“{address}” is not an email address."}) from None
        if not self.addresses and not self.roles:
            raise ValidationError("Give an email address or choose a role.")


class Notification(models.Model):
    """A record that someone had to be told, where that was mailed, and who acknowledged it."""

    department_path = "department"

    department = models.ForeignKey(Department, models.PROTECT, related_name="+", db_index=False)
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, blank=True, related_name="notifications")
    who = models.TextField("whom to tell")
    about = models.TextField()
    at = models.DateTimeField("raised")
    # An answer's `notify` required it. Each greater alarm's answer repeats that list, and nobody is told twice.
    from_answer = models.BooleanField(default=False)
    mailed_to = NamesField()
    acknowledged_at = models.DateTimeField("acknowledged", null=True, blank=True)
    # The key or account that acknowledged it, then the officer that it speaks for.
    acknowledged_by = models.CharField(max_length=200, blank=True)
    officer = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["department", "-id"], name="notifications_newest_first"),
            models.Index(fields=["department"], condition=Q(acknowledged_at=None), name="waiting_notifications"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(acknowledged_at=None) | ~Q(acknowledged_by=""), name="acknowledgement_says_who"
            )
        ]

    def __str__(self) -> str:
        return f"Notification for {self.who}"
