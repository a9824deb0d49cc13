"""Which users may report for a station. An API key's rights are checked by its view."""

from typing import Any

from django.db.models import Q, QuerySet

from common.actors import Actor
from common.errors import NotAllowed
from departments.models import Station, StationPosting
from departments.roles import Role, roles_of

# The roles that may report for the whole department.
COMMAND_ROLES = (Role.SUPERVISOR, Role.BATTALION_CHIEF, Role.FIRE_CHIEF, Role.ADMINISTRATOR)


def stations_of(user: Any) -> QuerySet[Station]:
    """Return the stations that the user may report for.

    Those are every station of a department that the user commands, and any where the user is a posted officer.
    """
    if not user.is_active:
        return Station.objects.none()
    if user.is_superuser:
        return Station.objects.all()
    commanded = [department for department, roles in roles_of(user).items() if not roles.isdisjoint(COMMAND_ROLES)]
    postings = StationPosting.objects.filter(membership__user=user, membership__role=Role.OFFICER)
    return Station.objects.filter(Q(department__in=commanded) | Q(pk__in=postings.values("station")))


def require_station(actor: Actor, station: Station, verb: str) -> None:
    """Raise NotAllowed if the actor is a user who may not report for the station. `verb` completes "To …"."""
    if actor.user and not stations_of(actor.user).filter(pk=station.pk).exists():
        raise NotAllowed(
            f"To {verb}, you must be an officer posted to {station}, or a dispatch supervisor, chief or administrator."
        )
