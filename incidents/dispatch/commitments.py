"""Committing and releasing units. A unit's status row repeats its open commitment, so that `resolve` needs no join."""

from collections.abc import Sequence
from datetime import datetime

from django.db.models import QuerySet, Value
from django.db.models.functions import Coalesce, Greatest

from apparatus.models import Status, Unit, UnitStatus
from departments.changes import Current
from incidents.aid import loans_to
from incidents.models import Commitment, Decision, Incident
from runcards.engine.selection import Pick


def on_incident(incident: Incident) -> QuerySet[Commitment]:
    return incident.commitments.filter(released_at=None)


def going_with(commitment: Commitment) -> list[Commitment]:
    """It, the companions that cannot go on without it, and a company that went only for its sake."""
    unit, moving = commitment.unit, on_incident(commitment.incident).filter(on_scene_at=None).exclude(pk=commitment.pk)
    others = list(moving.filter(unit__companion=unit))
    if unit.companion_id and not moving.filter(unit__companion=unit.companion_id).exists():
        others += moving.filter(unit=unit.companion_id, escort=True)
    return [commitment, *others]


def commit(decision: Decision, picks: Sequence[Pick], purposes: Sequence[str]) -> None:
    incident, now, department = decision.incident, decision.at, decision.incident.department
    own = Unit.objects.filter(department=department, code__in=[pick.unit for pick in picks]).values_list("code", "pk")
    borrowed = {loan.code: loan.unit.pk for loan in Current.of(department).read(loans_to)}
    units = dict(own) | borrowed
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
        for pick, purpose in zip(picks, purposes, strict=True)
    )
    dispatched = {"status": Status.DISPATCHED, "status_at": _whole_second(now), "incident": incident.cad_id}
    UnitStatus.objects.bulk_create(
        [
            UnitStatus(
                unit_id=units[pick.unit],
                crew=pick.crew,
                aiding=department if pick.unit in borrowed else None,
                **dispatched,
            )
            for pick in picks
        ],
        update_conflicts=True,
        unique_fields=["unit"],
        update_fields=["crew", "aiding", *dispatched],
    )


def release(
    commitments: Sequence[Commitment], *, because: str, now: datetime, reported: Commitment | None = None
) -> None:
    """They are available again, but for one whose own report has just set its status."""
    Commitment.objects.filter(pk__in=[each.pk for each in commitments]).update(
        released_at=now, released_because=because[:200]
    )
    since = Value(_whole_second(now))
    states = UnitStatus.objects.filter(unit__in=[each.unit_id for each in commitments])
    states.update(incident="", aiding=None, crew=None)
    states.exclude(unit=reported.unit_id if reported else None).update(
        status=Status.AVAILABLE, status_at=Greatest(Coalesce("status_at", since), since)
    )


def _whole_second(now: datetime) -> datetime:
    # Most CADs count whole seconds, and their next report must not look older than this.
    return now.replace(microsecond=0)
