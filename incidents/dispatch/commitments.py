"""Committing and releasing units. A unit's status row repeats its open commitment, so that `resolve` needs no join."""

from collections.abc import Sequence
from datetime import datetime

from django.db.models import QuerySet, Value
from django.db.models.functions import Coalesce, Greatest

from apparatus.models import Status, Unit, UnitStatus
from incidents.models import Commitment, Decision, Incident
from runcards.engine.selection import Pick


def on_incident(incident: Incident) -> QuerySet[Commitment]:
    return incident.commitments.filter(released_at=None)


def commit(decision: Decision, picks: Sequence[Pick], purpose: str) -> None:
    incident, now = decision.incident, decision.at
    codes = [pick.unit for pick in picks]
    units = dict(Unit.objects.filter(department=incident.department, code__in=codes).values_list("code", "pk"))
    Commitment.objects.bulk_create(
        Commitment(
            incident=incident,
            unit_id=units[pick.unit],
            code=pick.unit,
            purpose=purpose,
            fills=pick.fills,
            stands_for="|".join(pick.stands_for),
            escort=pick.escort,
            due=pick.due,
            due_among=pick.due_among,
            crew=pick.crew,
            committed_at=now,
            decision=decision,
        )
        for pick in picks
    )
    dispatched = {"status": Status.DISPATCHED, "status_at": _whole_second(now), "incident": incident.cad_id}
    UnitStatus.objects.bulk_create(
        [UnitStatus(unit_id=units[pick.unit], crew=pick.crew, **dispatched) for pick in picks],
        update_conflicts=True,
        unique_fields=["unit"],
        update_fields=["crew", *dispatched],
    )


def release(commitments: Sequence[Commitment], *, because: str, now: datetime) -> None:
    """They are available again."""
    Commitment.objects.filter(pk__in=[each.pk for each in commitments]).update(
        released_at=now, released_because=because[:200]
    )
    since = Value(_whole_second(now))
    UnitStatus.objects.filter(unit__in=[each.unit_id for each in commitments]).update(
        status=Status.AVAILABLE, status_at=Greatest(Coalesce("status_at", since), since), incident="", crew=None
    )


def _whole_second(now: datetime) -> datetime:
    # Most CADs count whole seconds, and their next report must not look older than this.
    return now.replace(microsecond=0)
