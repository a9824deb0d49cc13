"""Finding the revision that a management command is about."""

from django.core.management.base import CommandError
from django.utils import timezone

from departments.models import Department
from runcards.models import Revision


def find_revision(department: Department, number: int | None, *, newest: bool = False) -> Revision:
    """Return the revision with this number, or raise CommandError.

    With no number it is the one in force, or the newest if none is in force or `newest` is set.
    """
    if number is not None:
        found = department.revisions.filter(number=number).first() if 0 < number < 2**31 else None
    else:
        in_force = None if newest else Revision.objects.in_force(department, timezone.now())
        found = in_force or department.revisions.first()
    if not found:
        raise CommandError(f"{department} has no revision {'yet' if number is None else number}.")
    return found
