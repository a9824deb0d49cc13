"""What the map keeps refreshing: units, open incidents and closures."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.http import HttpRequest
from django.utils import timezone

from common.errors import Conflict
from departments.models import Department
from incidents.admin.map.closures import closures_json
from incidents.models import Incident
from incidents.resolving.resolve import DispatchState, read_dispatch_state
from runcards.admin.map.replies import map_route
from runcards.admin.map.widget import RED, Feature, feature
from runcards.engine.fleet import Point, Status, Unit, UnitState
from runcards.engine.selection.ranking import base_of, fresh_fix
from runcards.models import Revision

# Dark enough for white letters. live.js has the legend.
AVAILABLE, COMMITTED, OUT_OF_SERVICE = "#1f7a37", "#b8560a", "#626b73"
MAX_INCIDENTS = 200


@map_route("live")
def live(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return the department as it is now, whichever revision the page shows."""
    department, now = revision.department, timezone.now()
    try:
        state = read_dispatch_state(department, now)
    except Conflict:
        return {"units": [], "closures": []}
    return {
        "units": list(_units_and_incidents(department, state, now)),
        "closures": closures_json(department, state.revision.policy.street_map, now),
    }


def _units_and_incidents(department: Department, state: DispatchState, now: datetime) -> Iterator[Feature]:
    """Yield each open incident, and a badge for the units of one status at each place."""
    scenes = {}
    for incident in Incident.objects.filter(department=department, closed_at=None)[:MAX_INCIDENTS]:
        if incident.latitude is not None and incident.longitude is not None:
            scenes[incident.cad_id] = Point(incident.latitude, incident.longitude)
            drill = "" if incident.is_live else f" ({incident.kind})"
            label = f"Incident {incident.cad_id}{drill}: {incident.call_type}"
            yield feature(scenes[incident.cad_id], colour=RED, badge="!", label=label)

    places: dict[Point, dict[str, list[tuple[str, str]]]] = {}
    quarters = {unit.quarters for unit in state.crewing.units}
    for unit in state.crewing.units:
        doing = state.states.get(unit.code, UnitState())
        fix = fresh_fix(doing, now, state.revision.policy.settings)
        scene = scenes.get(doing.incident) if doing.status == Status.ON_SCENE else None
        if point := fix or scene or base_of(unit, doing):
            words = _status_words(unit, doing, is_seen=bool(fix or scene))
            places.setdefault(point, {}).setdefault(_colour(doing), []).append((unit.code, words))
    for point, by_colour in places.items():
        # Below the badge of the station or the incident that is there.
        first_row = int(point in quarters or point in scenes.values())
        for row, (colour, units) in enumerate(by_colour.items(), first_row):
            codes, lines = zip(*units, strict=True)
            badge = feature(point, colour=colour, badge=" ".join(codes), label="\n".join(lines))
            badge["properties"] |= {"row": row, "look": "unit in-quarters" if point in quarters else "unit"}
            yield badge


def _colour(state: UnitState) -> str:
    if state.status == Status.OUT_OF_SERVICE:
        return OUT_OF_SERVICE
    return AVAILABLE if state.status == Status.AVAILABLE and not state.withheld else COMMITTED


def _status_words(unit: Unit, state: UnitState, *, is_seen: bool) -> str:
    words = f"{unit.code}: {state.withheld or state.status.replace('_', ' ')}"
    if state.incident:
        words += f", incident {state.incident}"
    return f"{words} (position not known)" if state.is_out and not (is_seen or state.post) else words
