"""The live board: open incidents, what is left, and a map of both."""

from datetime import datetime, timedelta
from typing import Any

from django.db.models import OuterRef, Prefetch, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from apparatus.admin.status import TONES
from common.errors import Conflict
from departments.admin.base import departments_of, site
from departments.models import Department, Station
from departments.site.scope import department_or_404
from incidents.admin.ledger import alarm_of, hazard_sites, open_warnings
from incidents.dispatch.places import open_places
from incidents.dispatch.silence import silent
from incidents.dispatch.steps import units_on
from incidents.fill_ins import depleted_since, open_fill_in
from incidents.models import Commitment, Incident, IncidentEvent
from incidents.move_ups import cover_now
from incidents.resolving.phrases import arrival, how_long
from incidents.resolving.resolve import DispatchState, read_dispatch_state
from runcards.engine.crews import Pool
from runcards.engine.fleet import Point, Status, UnitState
from runcards.engine.policy import Policy
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.sources import map_of
from runcards.engine.streets.stored import MapError
from runcards.maps import Map

TITLE = "Live board"
MAX_INCIDENTS = 200
# The map's streets are sent again with every refresh.
MAX_SEGMENTS = 6000
DESCRIBING = (IncidentEvent.Kind.OPENED, IncidentEvent.Kind.CHANGED)


@require_safe
def boards(request: HttpRequest) -> HttpResponse:
    """List the user's departments, or go straight to the board of the only one."""
    departments = departments_of(request)
    if len(departments) == 1:
        return redirect("admin:live_board", departments[0].slug)
    return site.render(request, "admin/incidents/board.html", {"title": TITLE, "departments": departments})


@require_safe
def board(request: HttpRequest, slug: str) -> HttpResponse:
    """Show one department's live board."""
    context = {"title": TITLE, "departments": departments_of(request)}
    context |= board_context(department_or_404(request, slug), timezone.now())
    return site.render(request, "admin/incidents/board.html", context)


@require_safe
def board_now(request: HttpRequest, slug: str) -> HttpResponse:
    """Render only the part of the board that the page keeps refreshing."""
    context = board_context(department_or_404(request, slug), timezone.now())
    return TemplateResponse(request, "admin/incidents/includes/board_now.html", context)


def board_context(department: Department, now: datetime) -> dict[str, Any]:
    """Return the live board's context. With no revision in force it holds only the `problem`."""
    try:
        state = read_dispatch_state(department, now)
    except Conflict as conflict:
        return {"department": department, "problem": conflict.message}
    document = state.revision.policy.document
    cover = cover_now(department, state, now)
    too_long = timedelta(minutes=document.command.long_commitment_minutes)
    stations = list(Station.objects.filter(department=department))
    incidents = _open_incidents(department)
    commitments = [commitment for incident in incidents for commitment in incident.there]
    # Overlays such as a highway would hide the first-due areas.
    zones = [zone for zone in document.zones if zone.layer == document.coverage.first_due_layer]
    points = filter(None, map(_point, stations if any(map(_point, stations)) else incidents))
    area_map = Map(zones, points, _streets(state.revision.policy), max_segments=MAX_SEGMENTS)
    pools = state.crewing.pools(state.states)
    covering: dict[str, list[str]] = {}
    for code, unit in state.states.items():
        if unit.post and unit.post.cover:
            covering.setdefault(unit.post.station.upper(), []).append(code)
    return {
        "department": department,
        "map": area_map,
        "cover": cover,
        "fill_in": open_fill_in(department),
        "depleted_since": depleted_since(department, state),
        "silent": [
            (commitment, arrival(round((now - commitment.committed_at).total_seconds())))
            for commitment in silent(commitments, document.command.no_response_seconds, now)
        ],
        "stranded": [
            code for code, unit in state.states.items() if unit.status == Status.OUT_OF_SERVICE and unit.crew_away
        ],
        "overdue": [
            (commitment, how_long(now - commitment.committed_at))
            for commitment in commitments
            if now - commitment.committed_at > too_long
        ],
        "incidents": [_incident_row(incident, state, area_map, now) for incident in incidents],
        "stations": [
            {
                "number": station.number,
                "is_empty": station.number in cover.empty,
                "units": _station_chips(pools.get(station.number), state),
                "covered_by": covering.get(station.number.upper(), []),
                "spot": _spot(station, area_map),
            }
            for station in stations
        ],
    }


def _streets(policy: Policy) -> Centerlines | None:
    """Return the policy's streets, or None if it has none or they cannot be loaded. The board is needed either way."""
    try:
        return map_of(Centerlines, policy.settings.street_map, policy.maps)
    except MapError:
        return None


def _open_incidents(department: Department) -> list[Any]:
    """Return the newest open incidents.

    Each has `there`, its open commitments, and `answer`, the packed answer that opened it or last corrected it.
    """
    there = Prefetch("commitments", Commitment.objects.filter(released_at=None), "there")
    describing = IncidentEvent.objects.filter(incident=OuterRef("pk"), kind__in=DESCRIBING).order_by("-id")
    rows = Incident.objects.filter(department=department, closed_at=None).prefetch_related(there)
    return list(rows.annotate(answer=Subquery(describing.values("decision__answer")[:1]))[:MAX_INCIDENTS])


def _incident_row(incident: Any, state: DispatchState, area_map: Map, now: datetime) -> dict[str, Any]:
    ledger = incident.ledger or {}
    return {
        "row": incident,
        "alarm": alarm_of(incident),
        "covers": [change for change in ledger.get("changes_of_quarters", ()) if not change.get("sent_home")],
        "age": how_long(now - incident.opened_at),
        "units": [_chip(commitment.code, state) for commitment in incident.there],
        "short": open_places(incident),
        "drilling": [] if incident.is_live else units_on(incident),
        "extras": [_chip(code, state) for code in ledger.get("extras", ())],
        "continuing": ledger.get("continuing"),
        "sites": hazard_sites(incident, state.revision.policy),
        "warnings": open_warnings(incident.answer),
        "spot": _spot(incident, area_map),
    }


def _station_chips(pool: Pool | None, state: DispatchState) -> list[dict[str, Any]]:
    if not pool:
        return []
    return [_chip(code, state, why_no_crew=pool.barred.get(code, "")) for code in pool.codes]


def _chip(code: str, state: DispatchState, why_no_crew: str = "") -> dict[str, Any]:
    """Return a unit's badge: its code, its colour and its status in words."""
    unit = state.states.get(code, UnitState())
    if unit.post and unit.post.cover:
        where = f"covering Station {unit.post.station}"
        return {"code": code, "tone": "ok", "words": f"available, {where}", "away": where}
    if unit.withheld and unit.status != Status.OUT_OF_SERVICE:
        return {"code": code, "tone": TONES[unit.status], "words": unit.withheld, "away": unit.withheld}
    if unit.post:
        doing = "continuing to" if unit.post.continuing else "moved up for"
        return {
            "code": code,
            "tone": "ok",
            "words": f"available, {doing} incident {unit.post.incident}",
            "away": "away",
        }
    if why_no_crew and unit.status == Status.AVAILABLE:
        return {"code": code, "tone": "muted", "words": why_no_crew}
    return {"code": code, "tone": TONES[unit.status], "words": unit.status.replace("_", " ")}


def _spot(row: Any, area_map: Map) -> Any:
    """Return where a station or an incident is drawn, or None if it has no position."""
    point = _point(row)
    return area_map.spot(point) if point else None


def _point(row: Any) -> Point | None:
    return None if row.latitude is None else Point(row.latitude, row.longitude)


site.add_page("live-board/", boards, name="live_boards", title=TITLE, nav_section="Dispatch", nav_order=5)
site.add_page("live-board/<slug:slug>/", board, name="live_board")
site.add_page("live-board/<slug:slug>/now/", board_now, name="live_board_now")
