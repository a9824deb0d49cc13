"""The page that proposes a draft's first-due zones and running orders, from the streets or the stations' positions."""

import hashlib
from itertools import cycle
from threading import BoundedSemaphore
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from common.actors import Actor
from common.errors import Busy, Conflict, Refused
from common.processes import run_in_process
from departments.admin.base import site
from departments.admin.base.forms import reason_given
from departments.roles import EDITORS, require_role
from runcards.admin.map.widget import GREY, PALETTE, RED, MapLayer, feature, map_widget
from runcards.admin.revision.header import revision_context, revision_or_404
from runcards.admin.revision.links import list_url
from runcards.department_file.shape import Fleet
from runcards.engine.document import Document
from runcards.engine.editing.running_orders import DEFAULT_REACH_MILES, MAX_DUE, Proposal, ProposedZone, area_of
from runcards.engine.planning.districts import Districts
from runcards.engine.resources import Catalog
from runcards.fleet import read_fleet
from runcards.models import Revision, Zone
from runcards.proposals import (
    FROM_STREETS,
    MAX_REACH_MILES,
    STALE,
    Options,
    cautions,
    fit_words,
    propose,
    read_basis,
    save_zones,
)
from tables.choices import counted

STATIONS, ZONES = "stations", "zones"
USUAL_REASON = "Running orders made from the stations' positions"
# A form may post only so many fields, and a longer page cannot be checked by eye.
MAX_ZONES = 300
SLOT_WAIT_SECONDS = 10
# A proposal by road has a process of its own, and one of the admin's threads waits for it.
_slot = BoundedSemaphore(1)


class OptionsForm(forms.Form):
    """What to make the orders for."""

    make = forms.ChoiceField(
        choices=[(STATIONS, "A zone for each station"), (ZONES, "An order for each zone that the draft has")],
        widget=forms.RadioSelect,
    )
    reach = forms.IntegerField(label="Miles that a station's new zone reaches", min_value=1, max_value=MAX_REACH_MILES)
    neighbours = forms.BooleanField(label="List neighbours' units too", required=False)
    beyond = forms.BooleanField(label="Go beyond the ground that your zones cover now", required=False)
    take_over = forms.BooleanField(label="Redraw the ground of other first-due zones too", required=False)
    without = forms.MultipleChoiceField(
        label="Stations that get no zone", required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, data: Any, fleet: Fleet) -> None:
        super().__init__(data)
        field = self.fields["without"]
        assert isinstance(field, forms.MultipleChoiceField)
        field.choices = [(station.number, station.number) for station in fleet.stations if station.point]

    def options(self) -> Options:
        chosen = self.cleaned_data
        return Options(
            draws_zones=chosen["make"] == STATIONS,
            reach_miles=chosen["reach"],
            neighbours=chosen["neighbours"],
            without=chosen["without"],
            within_outline=not chosen["beyond"],
            take_over=chosen["take_over"],
        )


@require_http_methods(["GET", "HEAD", "POST"])
def running_orders(request: HttpRequest, revision_id: int) -> HttpResponse:
    """Preview zones and running orders for a revision, and on POST save them."""
    revision = revision_or_404(request, revision_id)
    fleet = read_fleet(revision.department)
    basis = read_basis(revision)
    has_first_due = any(zone.boundary or zone.station_order for zone in basis.zones)
    usual = {"make": ZONES if has_first_due else STATIONS, "reach": DEFAULT_REACH_MILES}
    form = OptionsForm(request.GET if "make" in request.GET else usual, fleet)
    context: dict[str, Any] = {
        "title": "Make zones and running orders" if basis.settings.street_map else "Make running orders",
        "form": form,
        "max_due": MAX_DUE,
        "by_road": bool(basis.settings.street_map),
    }
    if form.is_valid():
        if request.method == "POST":
            require_role(Actor.of(request.user), revision.department, EDITORS, "change a draft")
        try:
            proposal = _proposal(basis, fleet, form.options())
            context |= _preview(proposal, fleet) | {"proposal_map": _map(revision, basis, proposal)}
            if request.method == "POST":
                messages.success(request, _save(request, revision, basis, proposal))
                return redirect(list_url(revision, Zone))
        except Refused as refusal:
            context["fault"] = refusal.message
    context |= revision_context(request, revision, Zone)
    return site.render(request, "admin/runcards/running_orders.html", context)


def _proposal(basis: Document, fleet: Fleet, options: Options) -> Proposal:
    """Return the proposal, made under a job's limits if it needs the streets. Raises Busy if another is under way."""
    if not basis.settings.street_map:
        return propose(basis, fleet, options)
    if not _slot.acquire(timeout=SLOT_WAIT_SECONDS):
        raise Busy("Another proposal is being worked out. Try again when it is done.")
    try:
        return run_in_process(propose, basis, fleet, options)
    finally:
        _slot.release()


def _save(request: HttpRequest, revision: Revision, basis: Document, proposal: Proposal) -> str:
    """Save the ticked zones, or all that were drawn together, and return the message to show.

    Raises Conflict unless they are as the page showed them.
    """
    if request.POST.get("seen") != _mark(proposal):
        raise Conflict(STALE)
    ticked = set(request.POST.getlist("zone"))
    if isinstance(proposal, Districts):
        zones, saved = proposal.changed, "the boundaries and orders"
    else:
        zones, saved = [zone.after for zone in proposal.zones if zone.after.name in ticked], "the running orders"
    if not zones:
        raise Refused("Nothing was saved, because no zone is ticked.")
    save_zones(
        zones,
        basis=basis,
        department=revision.department,
        draft=revision,
        actor=Actor.of(request.user),
        reason=reason_given(request) or (FROM_STREETS if basis.settings.street_map else USUAL_REASON),
        now=timezone.now(),
    )
    return f"Saved {saved} of {counted(len(zones), 'zone')}."


def _mark(proposal: Proposal) -> str:
    shown: list[object] = [(zone.before, zone.after) for zone in proposal.zones]
    if isinstance(proposal, Districts):
        shown += [proposal.emptied, cautions(proposal)]
    return hashlib.sha256(repr(shown).encode()).hexdigest()


def _map(revision: Revision, basis: Document, proposal: Proposal) -> dict[str, Any] | None:
    """Return the map of the proposed boundaries beside the present ones, or None if no boundary would change."""
    if all(zone.after.boundary == (zone.before.boundary if zone.before else "") for zone in proposal.zones):
        return None
    proposed = [
        feature(area, colour=colour, label=zone.after.name)
        for zone, colour in zip(proposal.zones, cycle(PALETTE))
        if (area := area_of(zone.after))
    ]
    layer_names = {zone.after.layer for zone in proposal.zones}
    present = [
        feature(area, colour=GREY, fill=0, dashed=True, label=f"Now: {zone.name}")
        for zone in basis.zones
        if zone.layer in layer_names and (area := area_of(zone))
    ]
    layers = [MapLayer("Borders now", present), MapLayer("Proposed zones", proposed, fit=True)]
    if isinstance(proposal, Districts) and proposal.fit.misplaced_miles:
        meaning = "Another station is quicker"
        lines = feature(proposal.fit.misplaced, colour=RED, weight=3, label=meaning)
        layers.append(MapLayer("Exceptions", [lines], legend=[(RED, meaning)]))
    return map_widget(revision, layers, title="Proposed zones")


def _preview(proposal: Proposal, fleet: Fleet) -> dict[str, Any]:
    """Return the zones that would change, and what needs a position before it can be listed."""
    catalog = fleet.catalog()
    changing = [zone for zone in proposal.zones if zone.before != zone.after]
    changing.sort(key=lambda zone: zone.replaces_an_order)
    units = proposal.unplaced_units
    drawn = {}
    if isinstance(proposal, Districts):
        drawn = {"fit": fit_words(proposal), "cautions": cautions(proposal), "changed": len(proposal.changed)}
    return {
        "drawn": drawn,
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
