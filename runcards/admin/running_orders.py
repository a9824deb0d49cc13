"""The page that makes a draft's first running orders from the stations' positions."""

import hashlib
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.admin.base import site
from departments.admin.base.forms import reason_given
from departments.roles import EDITORS, require_role
from runcards.admin.revision.header import revision_context, revision_or_404
from runcards.admin.revision.links import list_url
from runcards.department_file.shape import Fleet
from runcards.engine.document import Document
from runcards.engine.editing.running_orders import (
    DEFAULT_REACH_MILES,
    MAX_DUE,
    OrderMaker,
    Proposal,
    ProposedZone,
    with_zones,
)
from runcards.engine.resources import Catalog
from runcards.fleet import read_fleet
from runcards.lifecycle.drafts import change_draft
from runcards.models import Revision, Zone
from runcards.rows.reading import read_sections
from runcards.rows.sections import SECTIONS
from tables.choices import counted

STATIONS, ZONES = "stations", "zones"
USUAL_REASON = "Running orders made from the stations' positions"
STALE = "Nothing was saved, because the draft or the fleet changed after the preview. Look it over again."
# A form may post only so many fields, and a longer page cannot be checked by eye.
MAX_ZONES = 300


class OptionsForm(forms.Form):
    """What to make the orders for."""

    make = forms.ChoiceField(
        choices=[(STATIONS, "A zone for each station"), (ZONES, "An order for each zone that the draft has")],
        widget=forms.RadioSelect,
    )
    reach = forms.IntegerField(label="Miles that a station's new zone reaches", min_value=1, max_value=50)
    neighbours = forms.BooleanField(label="List neighbours' units too", required=False)

    def proposal(self, document: Document, fleet: Fleet) -> Proposal:
        options = self.cleaned_data
        stations = {station.number: station.point for station in fleet.stations}
        maker = OrderMaker(document, fleet.catalog(), fleet.engine_units(), stations, neighbours=options["neighbours"])
        return maker.for_each_zone() if options["make"] == ZONES else maker.for_each_station(options["reach"])


@require_http_methods(["GET", "HEAD", "POST"])
def running_orders(request: HttpRequest, revision_id: int) -> HttpResponse:
    """Preview running orders for a revision, and on POST save those that were ticked."""
    revision = revision_or_404(request, revision_id)
    fleet = read_fleet(revision.department)
    document = read_sections(revision, [SECTIONS[name] for name in ("settings", "zones", "stations", "agencies")])
    has_first_due = any(zone.boundary or zone.station_order for zone in document.zones)
    usual = {"make": ZONES if has_first_due else STATIONS, "reach": DEFAULT_REACH_MILES}
    form = OptionsForm(request.GET if "make" in request.GET else usual)
    fault = ""
    if request.method == "POST" and form.is_valid():
        require_role(Actor.of(request.user), revision.department, EDITORS, "change a draft")
        try:
            count = _save(request, revision, form, fleet)
        except Refused as refusal:
            fault = refusal.message
        else:
            messages.success(request, f"Saved the running orders of {counted(count, 'zone')}.")
            return redirect(list_url(revision, Zone))
    context = {"title": "Make running orders", "form": form, "fault": fault, "max_due": MAX_DUE}
    if form.is_valid():
        context |= _preview(form.proposal(document, fleet), fleet)
    context |= revision_context(request, revision, Zone)
    return site.render(request, "admin/runcards/running_orders.html", context)


def _save(request: HttpRequest, revision: Revision, form: OptionsForm, fleet: Fleet) -> int:
    """Save the ticked zones and return how many. Raises Conflict unless they are as the page showed them."""
    ticked = set(request.POST.getlist("zone"))
    saved: list[ProposedZone] = []

    def change(document: Document) -> Document:
        proposal = form.proposal(document, fleet)
        if request.POST.get("seen") != _mark(proposal):
            raise Conflict(STALE)
        saved.extend(zone for zone in proposal.zones if zone.after.name in ticked)
        if not saved:
            raise Refused("Nothing was saved, because no zone is ticked.")
        return with_zones(document, [zone.after for zone in saved])

    change_draft(
        department=revision.department,
        draft=revision,
        change=change,
        with_it=lambda: None,
        actor=Actor.of(request.user),
        reason=reason_given(request) or USUAL_REASON,
        now=timezone.now(),
    )
    return len(saved)


def _mark(proposal: Proposal) -> str:
    return hashlib.sha256(repr([(zone.before, zone.after) for zone in proposal.zones]).encode()).hexdigest()


def _preview(proposal: Proposal, fleet: Fleet) -> dict[str, Any]:
    """Return the zones that would change, and what needs a position before it can be listed."""
    catalog = fleet.catalog()
    changing = [zone for zone in proposal.zones if zone.before != zone.after]
    changing.sort(key=lambda zone: zone.replaces_an_order)
    units = proposal.unplaced_units
    return {
        "seen": _mark(proposal),
        "zones": [{"proposed": zone, "lines": _lines(zone, catalog)} for zone in changing[:MAX_ZONES]],
        "later": len(changing[MAX_ZONES:]),
        "unchanged": len(proposal.zones) - len(changing),
        "has_units": any(not (unit.retired or unit.agency) for unit in fleet.units),
        "unplaced_zones": proposal.unplaced_zones,
        "unplaced_stations": list(dict.fromkeys(unit.station for unit in units if unit.station and not unit.agency)),
        "unplaced_agencies": list(dict.fromkeys(catalog[unit.agency].name for unit in units if unit.agency)),
        "unhoused_units": [unit.code for unit in units if not (unit.station or unit.agency)],
    }


def _lines(zone: ProposedZone, catalog: Catalog) -> list[dict[str, Any]]:
    """Return, for each type, its units with their minutes to arrive, and the order that the zone has now."""
    now = zone.before.running_order if zone.before else {}
    return [
        {
            "type": catalog[code].name if code in catalog else code,
            "due": [(due.unit, due.seconds / 60) for due in zone.due.get(code, ())],
            "now": now.get(code, ()),
        }
        for code in dict.fromkeys([*zone.due, *now])
    ]


site.add_page("revisions/<int:revision_id>/running-orders/", running_orders, name="runcards_running_orders")
