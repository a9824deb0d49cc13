"""The page on which a station's officer reports its people, declares its crews, and details members out."""

from datetime import datetime
from typing import Any

from django.contrib import admin, messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from common.actors import Actor
from common.errors import Refused
from departments.models import Station
from departments.site.scope import departments_of, within
from runcards.engine.document import CrewStyle
from staffing.access import require_station, stations_of
from staffing.admin.board.display import Board, StationCard
from staffing.admin.board.forms import EntryForm, PeopleForm, allow_already_ended, time_in_words
from staffing.admin.station_form.forms import DeclarationForm, DetailForm
from staffing.clock import next_after
from staffing.declarations import withdraw_declaration
from staffing.models import Declaration, Detail
from staffing.roster.details import recall

TITLE = "Station form"
site: Any = admin.site


@require_safe
def choose(request: HttpRequest) -> HttpResponse:
    """List the user's stations, or go straight to the form if there is only one."""
    stations = list(stations_of(request.user).select_related("department"))
    if len(stations) == 1:
        return redirect("admin:station_form", stations[0].pk)
    return site.render(request, "admin/staffing/choose_station.html", {"title": TITLE, "stations": stations})


def station_form(request: HttpRequest, station_id: int) -> HttpResponse:
    """Show a station's card and forms, and save whichever form or button was posted."""
    station = _station(request, station_id)
    context = _card_context(station)
    forms = _forms(request, station, context["board"], context["card"])
    if request.method == "POST":
        sent = next((form for form in forms.values() if form.is_bound), None)
        if sent is None:
            _end(request, station)
            return redirect(request.path)
        if record := sent.save():
            messages.success(request, f"{record}, until {time_in_words(record.ends_at)}. {_outlook(station)}")
            for warning in sent.warnings:
                messages.warning(request, warning)
            return redirect(request.path)
        context["failed"] = sent
    context |= {"title": str(station), "forms": forms, **_open_records(station, context["board"].now)}
    return site.render(request, "admin/staffing/station_form.html", context)


@require_safe
def station_now(request: HttpRequest, station_id: int) -> HttpResponse:
    """Return the station's card alone, for the page to refresh."""
    station = _station(request, station_id)
    try:
        context = _card_context(station)
    except Refused as refusal:
        # A redirect would look like a sign-in that has run out.
        raise Http404(refusal.message) from refusal
    return TemplateResponse(request, "admin/staffing/includes/station_card.html", context)


def _station(request: HttpRequest, station_id: int) -> Station:
    """Return the station if the user may report for it, and activate its department's time zone."""
    stations = within(Station.objects.select_related("department"), departments_of(request))
    station: Station = get_object_or_404(stations, pk=station_id)
    require_station(Actor.of(request.user), station, "use this station's form")
    timezone.activate(station.department.tzinfo)
    return station


def _card_context(station: Station) -> dict[str, Any]:
    board = Board(station.department, timezone.now())
    return {"station": station, "board": board, "card": board.card(station), "on_form": True}


def _forms(request: HttpRequest, station: Station, board: Board, card: StationCard) -> dict[str, EntryForm]:
    """Return, by name, the forms that can change what dispatch does at a station of this crew style."""
    forms: list[EntryForm] = []
    department = station.department
    style = card.readiness.style
    if style == CrewStyle.PEOPLE:
        forms.append(PeopleForm(request, department, station))
    if style == CrewStyle.CREWS:
        declaration = DeclarationForm(request, department, station)
        declaration.start_from(card, time_in_words(next_after(board.now, board.staffing.reset_time, department.tzinfo)))
        forms.append(declaration)
    if (style != CrewStyle.CREWS and board.has_standards) or card.roster is not None:
        detail = DetailForm(request, department, station)
        detail.start_from(card)
        forms.append(detail)
    return {form.name: form for form in forms}


def _open_records(station: Station, now: datetime) -> dict[str, Any]:
    """Return the declarations and details that can still be withdrawn or recalled, however far ahead they start."""
    declarations = Declaration.objects.filter(station=station).overlapping(now, None).order_by("starts_at", "id")
    details = Detail.objects.filter(station=station).overlapping(now, None).order_by("starts_at", "id")
    return {"declarations": declarations, "details": details.select_related("station", "to_station", "person")}


def _end(request: HttpRequest, station: Station) -> None:
    """Withdraw the declaration, or recall the detail, that the pressed button names."""
    actor = Actor.of(request.user)
    now = timezone.now()
    action, _, pk = request.POST.get("do", "").partition(" ")
    if action not in ("withdraw", "recall") or not pk.isdecimal() or len(pk) > 18:
        raise Refused(f"Nothing was changed: the form for {station} no longer has that. Look it over, and try again.")
    with allow_already_ended(request):
        if action == "withdraw":
            declaration = get_object_or_404(Declaration, station=station, pk=pk)
            withdraw_declaration(declaration=declaration, actor=actor, now=now)
        else:
            recall(detail=get_object_or_404(Detail, station=station, pk=pk), actor=actor, now=now)
        messages.success(request, f"{'Withdrawn' if action == 'withdraw' else 'Recalled'}. {_outlook(station)}")


def _outlook(station: Station) -> str:
    return Board(station.department, timezone.now()).card(station).outlook
