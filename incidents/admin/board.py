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
from incidents.admin.ledger import hazard_sites, open_warnings
from incidents.dispatch.places import open_places
from incidents.dispatch.silence import silent
from incidents.dispatch.steps import units_on
from incidents.fill_ins import depleted_since, open_fill_in
from incidents.models import Commitment, Incident, IncidentEvent
from incidents.move_ups import cover_now
from incidents.resolving.phrases import arrival, how_long
from incidents.resolving.resolve import read_dispatch_state
from runcards.engine.fleet import Point, Status, UnitState
from runcards.maps import Map

TITLE = "Live board"
MAX_INCIDENTS = 200
DESCRIBING = (IncidentEvent.Kind.OPENED, IncidentEvent.Kind.CHANGED)


@require_safe
def boards(request: HttpRequest) -> HttpResponse:
    if len(departments := departments_of(request)) == 1:
        return redirect("admin:live_board", departments[0].slug)
    return site.render(request, "admin/incidents/board.html", {"title": TITLE, "departments": departments})


@require_safe
def board(request: HttpRequest, slug: str) -> HttpResponse:
    context = {"title": TITLE, "departments": departments_of(request)}
    context |= as_it_stands(department_or_404(request, slug), timezone.now())
    return site.render(request, "admin/incidents/board.html", context)


@require_safe
def board_now(request: HttpRequest, slug: str) -> HttpResponse:
    context = as_it_stands(department_or_404(request, slug), timezone.now())
    return TemplateResponse(request, "admin/incidents/includes/board_now.html", context)


def as_it_stands(department: Department, now: datetime) -> dict[str, Any]:
    try:
        situation = read_dispatch_state(department, now)
    except Conflict as conflict:
        return {"department": department, "problem": conflict.message}
    document, cover = situation.edition.policy.document, cover_now(department, situation, now)
    too_long = timedelta(minutes=document.command.long_commitment_minutes)
    stations = list(Station.objects.filter(department=department))
    there = Prefetch("commitments", Commitment.objects.filter(released_at=None), "there")
    describing = IncidentEvent.objects.filter(incident=OuterRef("pk"), kind__in=DESCRIBING).order_by("-id")
    rows = Incident.objects.filter(department=department, closed_at=None).prefetch_related(there)
    incidents: list[Any] = list(
        rows.annotate(answer=Subquery(describing.values("decision__answer")[:1]))[:MAX_INCIDENTS]
    )

    def chip(code: str, crewless: str = "") -> dict[str, Any]:
        state = situation.states.get(code, UnitState())
        status = state.status
        if state.post:
            doing = "continuing to" if state.post.continuing else "moved up for"
            return {
                "code": code,
                "tone": "ok",
                "words": f"available, {doing} incident {state.post.incident}",
                "away": True,
            }
        if crewless and status == Status.AVAILABLE:
            return {"code": code, "tone": "muted", "words": crewless}
        return {"code": code, "tone": TONES[status], "words": status.replace("_", " ")}

    # Overlays such as a highway would hide the first-due areas.
    zones = [zone for zone in document.zones if zone.layer == document.coverage.first_due_layer]
    drawn = Map(zones, filter(None, map(_point, stations if any(map(_point, stations)) else incidents)))
    pools = situation.crewing.pools(situation.states)
    return {
        "department": department,
        "map": drawn,
        "cover": cover,
        "fill_in": open_fill_in(department),
        "depleted_since": depleted_since(department, situation),
        "silent": [
            (each, arrival(round((now - each.committed_at).total_seconds())))
            for incident in incidents
            for each in silent(incident.there, document.command.no_response_seconds, now)
        ],
        "stranded": [
            code
            for code, state in situation.states.items()
            if state.status == Status.OUT_OF_SERVICE and state.crew_away
        ],
        "overdue": [
            (each, how_long(now - each.committed_at))
            for incident in incidents
            for each in incident.there
            if now - each.committed_at > too_long
        ],
        "incidents": [
            {
                "row": incident,
                "age": how_long(now - incident.opened_at),
                "units": [chip(each.code) for each in incident.there],
                "short": open_places(incident),
                "drilling": [] if incident.is_live else units_on(incident),
                "extras": [chip(code) for code in (incident.ledger or {}).get("extras", ())],
                "continuing": (incident.ledger or {}).get("continuing"),
                "sites": hazard_sites(incident, situation.edition.policy),
                "doubts": open_warnings(incident.answer),
                "spot": (point := _point(incident)) and drawn.spot(point),
            }
            for incident in incidents
        ],
        "stations": [
            {
                "number": station.number,
                "is_empty": station.number in cover.empty,
                "units": [chip(code, pool.barred.get(code, "")) for code in pool.codes] if pool else [],
                "spot": (point := _point(station)) and drawn.spot(point),
            }
            for station in stations
            for pool in [pools.get(station.number)]
        ],
    }


def _point(row: Any) -> Point | None:
    return None if row.latitude is None else Point(row.latitude, row.longitude)


site.add_page("live-board/", boards, name="live_boards", title=TITLE, nav_section="Dispatch", nav_order=5)
site.add_page("live-board/<slug:slug>/", board, name="live_board")
site.add_page("live-board/<slug:slug>/now/", board_now, name="live_board_now")
