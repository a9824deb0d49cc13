"""A department, and the stamp that tells workers when its records have changed."""

from collections.abc import Collection
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.db import models

from common.database.triggers import Trigger, changed
from departments.models.base import Audited, stamp_triggers
from departments.roles import ANY_ROLE, roles_of


@cache
def time_zone_names() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def validate_time_zone(name: str) -> None:
    if name not in time_zone_names():
        raise ValidationError("“%(name)s” is not a time zone. Use a name like America/Chicago.", params={"name": name})


class DepartmentQuerySet(models.QuerySet["Department"]):
    def of(self, user: Any, roles: Collection[str] = ANY_ROLE) -> "DepartmentQuerySet":
        """Return the departments in which the user holds any of these roles. A superuser holds them all."""
        if user.is_active and user.is_superuser:
            return self.all() if roles else self.none()
        return self.filter(pk__in=[pk for pk, held in roles_of(user).items() if not held.isdisjoint(roles)])


class Department(Audited):
    """One fire department. Nearly every other record belongs to one."""

    department_path = "pk"
    permanent_fields = ("slug",)

    name = models.CharField(max_length=200)
    slug = models.SlugField("short name", unique=True, help_text="Used in API routes and commands, such as “rogers”.")
    time_zone = models.CharField(max_length=64, validators=[validate_time_zone])
    notice = models.CharField(max_length=500, blank=True, help_text="Shown above this department's cards.")
    requires_totp = models.BooleanField(
        "signers need an authenticator",
        default=False,
        help_text="Signing then also takes a code from an authenticator app. It holds for revisions submitted later.",
    )

    objects = DepartmentQuerySet.as_manager()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def tzinfo(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @classmethod
    def triggers(cls) -> list[Trigger]:
        message = "The short name of a saved department cannot change."
        permanent = Trigger(name="permanent", event="UPDATE", when=changed(*cls.permanent_fields), refuse=message)
        return [permanent, *stamp_triggers("id")]


class ChangeStamp(models.Model):
    """A random number that a trigger replaces whenever something that dispatch reads changes.

    Its row is also the department's lock.
    """

    department = models.OneToOneField(
        Department, models.DO_NOTHING, primary_key=True, db_constraint=False, related_name="+"
    )
    value = models.BigIntegerField()
    # A second stamp for units' statuses and positions, which change too often to share `value`.
    states = models.BigIntegerField(db_default=0)

    def __str__(self) -> str:
        return str(self.value)
