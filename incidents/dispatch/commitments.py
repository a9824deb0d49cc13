"""Making commitments and units' statuses agree with a ledger.

A unit's status row repeats its open commitment, so that `resolve` needs no join.
"""

from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any

from django.db.models import QuerySet, Value
from django.db.models.functions import Coalesce, Greatest

from apparatus.models import Status, Unit, UnitStatus
from departments.changes import DepartmentCache
from departments.models import Department
from incidents.aid import loans_to
from incidents.dispatch.places import CARD, REQUEST
from incidents.models import Commitment, Decision, Incident
from incidents.record.packing import to_plain
from runcards.engine.fleet import Post
from runcards.engine.ledger import Ledger, Responder, StepResult

ON_THE_ROAD = (Status.EN_ROUTE, Status.ON_SCENE)
STATUS_FIELDS = ["status", "status_at", "incident", "aiding", "crew", "crew_away", "post"]


def on_incident(incident: Incident) -> QuerySet[Commitment]:
    """Return the commitments of the units that are on the incident now."""
    return incident.commitments.filter(released_at=None)


def save_commitments(
    incident: Incident, before: Ledger, result: StepResult, decision: Decision | None, now: datetime, reporter: str = ""
) -> None:
    """Release, commit and update the units that a step changed. `reporter` keeps the status that CAD gave it."""
    after = result.ledger
    rows = {row.code: row for row in on_incident(incident)} if before.responders else {}
    for why in dict.fromkeys(result.released.values()):
        if gone := [rows[code].pk for code in rows if result.released.get(code) == why]:
            Commitment.objects.filter(pk__in=gone).update(released_at=now, released_because=why[:200])
    old, new = _attending(before), _attending(after)
    old_posts, new_posts = before.posts, after.posts
    left = [code for code in old if code not in new]
    moved = [code for code in new if code not in old or old_posts.get(code) != new_posts.get(code)]
    units, borrowed = unit_ids(incident.department, [*left, *moved])
    units |= {code: row.unit_id for code, row in rows.items()}
    if left:
        _release(incident, [units[code] for code in left], units.get(reporter), now)
    _write_commitments(incident, after, rows, units, decision, now)
    states = UnitStatus.objects.in_bulk([units[code] for code in moved])
    changed = []
    for code in moved:
        state = states.get(units[code]) or UnitStatus(unit_id=units[code])
        # A neighbour's unit is not ours to leave available at a post.
        if code not in borrowed and code in new_posts:
            _set_posted(state, new[code], new_posts[code], now)
        elif after.responder(code):
            _set_committed(state, new[code], incident, code in borrowed, now)
        else:
            _release(incident, [units[code]], None, now)
            continue
        changed.append(state)
    UnitStatus.objects.bulk_create(changed, update_conflicts=True, unique_fields=["unit"], update_fields=STATUS_FIELDS)


def unit_ids(department: Department, codes: Collection[str]) -> tuple[dict[str, int], set[str]]:
    """Return the id of the unit that holds each code's status, and the codes for which that is a neighbour's unit."""
    if not codes:
        return {}, set()
    own = dict(Unit.objects.filter(department=department, code__in=codes).values_list("code", "pk"))
    borrowed = {loan.code: loan.unit.pk for loan in DepartmentCache.of(department).read(loans_to)}
    return own | borrowed, set(borrowed)


def make_available(states: QuerySet[UnitStatus], now: datetime) -> None:
    """Make these units available in quarters, without moving any status's time back."""
    since = Value(whole_second(now))
    states.update(
        status=Status.AVAILABLE, status_at=Greatest(Coalesce("status_at", since), since), crew=None, crew_away=False
    )


def is_elsewhere(state: UnitStatus, cad_id: str) -> bool:
    """Return whether CAD last reported the unit on its way to, or at, a call other than this."""
    last = state.unit.status_reports.filter(ignored_because="").first() if state.status in ON_THE_ROAD else None
    return bool(last and last.status == state.status and last.cad_id not in ("", cad_id) and not state.aiding_id)


def whole_second(now: datetime) -> datetime:
    """Return the time without its fraction of a second."""
    # Most CADs count whole seconds, and their next report must not look older than this.
    return now.replace(microsecond=0)


def _attending(ledger: Ledger) -> dict[str, Responder]:
    """Return the incident's responders by unit, with the one that continues after a reduction."""
    return {responder.unit: responder for responder in (*ledger.responders, *filter(None, [ledger.continuing]))}


def _release(incident: Incident, units: list[int], reporter: int | None, now: datetime) -> None:
    """Take these units off the incident and make them available, unless CAD has reported otherwise."""
    states = UnitStatus.objects.filter(unit__in=units)
    keeping = [state.pk for state in states.select_related("unit") if _keeps_its_status(state, incident)]
    make_available(states.exclude(unit__in=[*keeping, reporter or 0]), now)
    states.update(incident="", aiding=None, post=None)


def _keeps_its_status(state: UnitStatus, incident: Incident) -> bool:
    """Return whether a released unit is busy with something else, so that only CAD can make it available."""
    is_ours = state.incident == incident.cad_id or (state.post or {}).get("incident") == incident.cad_id
    return not is_ours or is_elsewhere(state, incident.cad_id)


def _set_posted(state: UnitStatus, responder: Responder, post: Post, now: datetime) -> None:
    """Mark a unit as available but away from quarters, on a move-up or a reduced call. The caller saves it."""
    # As with any dispatch, a report from before this moment is out of date.
    if state.status != Status.AVAILABLE or (state.post or {}).get("incident") != post.incident:
        second = whole_second(now)
        state.status, state.status_at = Status.AVAILABLE, max(second, state.status_at or second)
    state.incident, state.post = "", to_plain(post, Post)
    state.crew, state.crew_away = responder.crew, True


def _set_committed(
    state: UnitStatus, responder: Responder, incident: Incident, is_borrowed: bool, now: datetime
) -> None:
    """Mark a unit as on the incident. The caller saves it."""
    state.crew_away = state.crew_away or state.status in ON_THE_ROAD
    if responder.status.value != state.status or state.status == Status.DISPATCHED:
        state.status, state.status_at = responder.status.value, whole_second(now)
    state.incident, state.post, state.crew = incident.cad_id, None, responder.crew
    state.aiding = incident.department if is_borrowed else None


def _write_commitments(
    incident: Incident,
    ledger: Ledger,
    rows: Mapping[str, Commitment],
    units: Mapping[str, int],
    decision: Decision | None,
    now: datetime,
) -> None:
    """Create a commitment for each new responder, and update those whose place or due order has changed."""
    new = []
    dues = ledger.dues
    for responder in ledger.responders:
        held = ledger.held_by(responder.unit)
        fields: dict[str, Any] = {
            "purpose": REQUEST if responder.requested else CARD,
            "fills": responder.fills,
            "stands_for": "|".join(code for place in held for code in place.need.stands_for),
            "escort": not held,
            "due": dues[responder.unit],
            "due_among": responder.due_among,
        }
        if (row := rows.get(responder.unit)) is None:
            if responder.status != Status.DISPATCHED:
                fields[f"{responder.status}_at"] = now
            fields |= {"code": responder.unit, "crew": responder.crew, "committed_at": now, "decision": decision}
            new.append(Commitment(incident=incident, unit_id=units[responder.unit], **fields))
        elif any(getattr(row, name) != value for name, value in fields.items()):
            Commitment.objects.filter(pk=row.pk).update(**fields)
    Commitment.objects.bulk_create(new)
