"""The roles that people hold in a department, and officers' stations."""

from django.conf import settings
from django.db import models

from departments.models.base import Audited
from departments.roles import Role


class Membership(Audited):
    """One role of one user in one department."""

    department = models.ForeignKey("departments.Department", models.PROTECT, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        verbose_name = "role"
        ordering = ["department_id", "user_id", "role"]
        constraints = [
            models.UniqueConstraint(
                fields=["department", "user", "role"],
                name="role_is_held_once",
                violation_error_message="This person already has that role.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.user} as {self.get_role_display().lower()}"


class StationPosting(Audited):
    """A station that an officer answers for."""

    department_path = "membership__department"

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="postings")
    station = models.ForeignKey("departments.Station", models.PROTECT, related_name="postings")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["membership", "station"], name="officer_is_posted_once")]

    def __str__(self) -> str:
        return f"{self.membership.user} at {self.station}"
