"""Finding an address on the map, and placing a station or a hazard site there."""

from typing import Any

from django import forms
from django.http import HttpRequest

from common.actors import Actor
from common.database.turns import one_turn
from common.errors import Conflict, Refused
from departments.admin.base.forms import RowForm, reason_given
from departments.changes import changing
from departments.models import Station
from departments.roles import ADMINISTRATORS, require_role
from runcards.admin.base.integrity import DraftEdit
from runcards.admin.map.replies import PositionForm, cleaned, map_route
from runcards.admin.map.streets import geocoder_of
from runcards.admin.map.widget import station_layer
from runcards.admin.map.zone_drafts import require_draft
from runcards.models import Revision, Site
from runcards.rows.saving import editing

USUAL_REASON = "Placed on the map"


class AddressForm(forms.Form):
    address = forms.CharField(max_length=300)


class PlacingForm(PositionForm):
    """A position for a new row, or for the `row` that the page showed at `seen`."""

    row = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    seen = forms.CharField(required=False)


class NewStationForm(RowForm):
    class Meta:
        model = Station
        fields = ["number", "name", "address", "latitude", "longitude"]


class NewSiteForm(RowForm):
    class Meta:
        model = Site
        fields = ["name", "address", "latitude", "longitude"]


def position_mark(row: Station | Site) -> str:
    """Return what a page sends back to show that it knew where the row was."""
    return f"{row.latitude},{row.longitude}"


def station_choices(revision: Revision) -> list[dict[str, Any]]:
    stations = Station.objects.filter(department=revision.department)
    return [{"row": station.pk, "name": str(station), "seen": position_mark(station)} for station in stations]


@map_route("find")
def find(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return where the revision's street map puts an address."""
    address = cleaned(AddressForm(request.GET))["address"]
    geocoder = geocoder_of(revision)
    if geocoder is None:
        raise Refused("This revision has no street map, so an address cannot be found. Click the place instead.")
    placement = geocoder.locate(address)
    if placement.position is None:
        raise Refused(" ".join(placement.warnings) or f"“{address}” is not on the street map.", field="address")
    return placement.position.point._asdict() | {"warnings": placement.warnings}


@map_route("station", "POST")
def place_station(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Add or move a station. Stations are in no revision, so dispatch uses it at once."""
    actor, department = Actor.of(request.user), revision.department
    require_role(actor, department, ADMINISTRATORS, "place a station")
    with changing(department, actor, reason_given(request) or USUAL_REASON):
        new = NewStationForm(request.POST, owners={"department": department})
        station = _placed(request, Station.objects.filter(department=department), new)
        station.save()
    return {
        "message": f"{station} is placed. Dispatch estimates travel from there now.",
        "features": station_layer(department).features,
        "stations": station_choices(revision),
    }


@map_route("site", "POST")
def place_site(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Add or move a hazard site of a draft."""
    actor = Actor.of(request.user)
    require_draft(revision, actor)
    with editing(revision, actor, reason_given(request) or USUAL_REASON):
        require_draft(revision, actor)
        new = NewSiteForm(request.POST, owners={"revision": revision})
        site = _placed(request, Site.objects.filter(revision=revision), new)
        edit = DraftEdit(revision)
        with one_turn():
            site.save()
        edit.refuse_new_faults()
    return {"message": f"{site.name} is placed in the draft."}


def _placed(request: HttpRequest, rows: Any, new: RowForm) -> Any:
    """Return the one of `rows` that the request moves, or else the new row, at its position and not yet saved."""
    values = cleaned(PlacingForm(request.POST))
    if values["latitude"] == values["longitude"] == 0:
        raise Refused("0, 0 is in the Atlantic.", field="latitude")
    if values["row"] is None:
        cleaned(new)
        return new.instance
    row = rows.filter(pk=values["row"]).first()
    if row is None or position_mark(row) != values["seen"]:
        raise Conflict("Nothing was saved, because it was moved or deleted after you opened the map. Reload the page.")
    row.latitude, row.longitude = values["latitude"], values["longitude"]
    return row
