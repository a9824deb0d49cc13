"""Who may report for a station. A key's rights are checked at its route."""

from typing import Any

from django.db.models import Q, QuerySet

from common.actors import Actor
from common.errors import NotAllowed
from departments.models import Station, StationPosting
from departments.roles import Role, roles_of

COMMAND = (Role.SUPERVISOR, Role.BATTALION_CHIEF, Role.FIRE_CHIEF, Role.ADMINISTRATOR)


def stations_of(user: Any) -> QuerySet[Station]:
    """Every station of the departments that the user commands, and those where the user is the posted officer."""
    if not user.is_active:
        return Station.objects.none()
    if user.is_superuser:
        return Station.objects.all()
    commanded = [department for department, roles in roles_of(user).items() if not roles.isdisjoint(COMMAND)]
    postings = StationPosting.objects.filter(membership__user=user, membership__role=Role.OFFICER)
    return Station.objects.filter(Q(department__in=commanded) | Q(pk__in=postings.values("station")))


def require_station(actor: Actor, station: Station, verb: str) -> None:
    if actor.user and not stations_of(actor.user).filter(pk=station.pk).exists():
        raise NotAllowed(
            f"To {verb}, you must be an officer posted to {station}, or a dispatch supervisor, chief or administrator."
        )
