"""The routes by which the map reads, reshapes and saves zones.

The page keeps what is not yet saved, and posts it as `changed` with each request. Only `save` writes.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from django import forms
from django.http import HttpRequest
from shapely.geometry.base import BaseGeometry

from common.actors import Actor
from common.errors import Refused
from departments.admin.base.forms import reason_given
from runcards.admin.map import borders, ground
from runcards.admin.map.ground import Areas, Claim
from runcards.admin.map.replies import cleaned, map_route
from runcards.admin.map.widget import RED, feature
from runcards.admin.map.zone_drafts import MapZone, require_draft, save_boundaries, with_changes, wkt_of
from runcards.admin.revision.links import row_url
from runcards.engine.checks.ground.boundaries import BoundaryFault, gaps_and_overlaps
from runcards.engine.document import Zone
from runcards.engine.names import listed, name_key
from runcards.engine.policy.zones import BoundaryError, read_boundary
from runcards.models import Revision

USUAL_REASON = "Boundaries changed on the map"
MAX_FAULTS = 200


class ChangesForm(forms.Form):
    """The zones that the page has changed and not yet saved."""

    changed = forms.JSONField(required=False)

    def clean_changed(self) -> list[MapZone]:
        changed = self.cleaned_data["changed"] or []
        if not isinstance(changed, list):
            raise forms.ValidationError("It must be a list.")
        return [MapZone.from_json(zone) for zone in changed]


class EditForm(ChangesForm):
    """One step of editing a zone. `look` changes nothing, and only asks for its outline."""

    zone = forms.CharField(strip=False)
    step = forms.ChoiceField(choices=[(step, step) for step in ("look", "bend", "straighten", "add", "cut", "move")])
    claim = forms.TypedChoiceField(choices=[(claim, claim) for claim in Claim], coerce=Claim)
    follow = forms.BooleanField(required=False)
    # For bend and straighten, the stretch of border. For move, where the zone was grabbed.
    points = forms.JSONField(required=False)
    grabbed = forms.IntegerField(required=False)
    to = forms.JSONField(required=False)
    # For add and cut.
    ground = forms.JSONField(required=False)


@map_route("zones")
def zones(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    found = with_changes(revision, ()).values()
    return {"zones": [zone.as_json() | {"url": row_url(revision, "zones", zone.name)} for zone in found]}


@map_route("zones/faults", "POST")
def faults(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return the gaps and overlaps that there would be with the changes saved."""
    current = with_changes(revision, cleaned(ChangesForm(request.POST))["changed"]).values()
    found = gaps_and_overlaps([Zone(name=zone.name, layer=zone.layer, boundary=zone.boundary) for zone in current])
    return {"faults": [_fault_json(fault) for fault in found[:MAX_FAULTS]], "more": len(found[MAX_FAULTS:])}


@map_route("zones/edit", "POST")
def edit(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return the zones that one step would change, and the outline that the edited zone would then have."""
    require_draft(revision, Actor.of(request.user))
    values = cleaned(EditForm(request.POST))
    current, name = with_changes(revision, values["changed"]), values["zone"]
    if name not in current:
        raise Refused(f"There is no zone named {name}. Reload the page.")
    layer = name_key(current[name].layer)
    in_layer = {zone.name: zone.area for zone in current.values() if name_key(zone.layer) == layer}
    areas = {other: area for other, area in in_layer.items() if area}
    if name not in areas and values["step"] != "add":
        raise Refused(f"{name} has no boundary yet. Draw one first.")
    try:
        changed = _after_step(areas, name, values)
        for area in changed.values():
            read_boundary(area.wkt)
    except BoundaryError as error:
        raise Refused(str(error)) from error
    return {
        "zones": [replace(current[other], boundary=area.wkt).as_json() for other, area in changed.items()],
        "outline": borders.outline(areas | changed, name),
    }


@map_route("zones/save", "POST")
def save(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Save the changes, and return every zone as it now is."""
    actor = Actor.of(request.user)
    require_draft(revision, actor)
    changed = cleaned(ChangesForm(request.POST))["changed"]
    if not changed:
        raise Refused("No zone has changed.")
    save_boundaries(revision, changed, actor, reason_given(request) or USUAL_REASON)
    return zones(request, revision) | {"message": f"Saved {listed([zone.name for zone in changed])} in the draft."}


def _after_step(areas: Areas, name: str, values: Mapping[str, Any]) -> dict[str, BaseGeometry]:
    followers = areas if values["follow"] else {other: area for other, area in areas.items() if other == name}
    match values["step"]:
        case "add":
            return ground.add_ground(areas, name, _drawn(values["ground"]), values["claim"])
        case "cut":
            return ground.cut_ground(areas, name, _drawn(values["ground"]))
        case "move":
            east, north = _points([values["to"]], 1)[0] - _points(values["points"], 1)[0]
            return ground.move(areas, name, east, north, values["claim"])
        case "straighten":
            return borders.straighten(followers, name, _points(values["points"], 3))
        case "bend":
            stretch = _points(values["points"], 3)
            if not 0 < (values["grabbed"] or 0) < len(stretch) - 1:
                raise Refused("The point that is dragged must be between the ends of the stretch.")
            return borders.bend(followers, name, stretch, values["grabbed"], _points([values["to"]], 1)[0])
    return {}


def _drawn(geometry: Any) -> BaseGeometry:
    return read_boundary(wkt_of(geometry))


def _points(value: Any, fewest: int) -> borders.Points:
    try:
        points = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        points = np.empty(0)
    if points.shape[1:] != (2,) or len(points) < fewest or not (np.abs(points) <= (180, 90)).all():
        raise Refused("Each point must be a longitude and a latitude, in degrees.")
    return points


def _fault_json(fault: BoundaryFault) -> dict[str, Any]:
    names = listed(fault.zones)
    words = f"Gap between {names}" if fault.kind == "gap" else f"{names} overlap"
    drawn = feature(fault.area, colour=RED, weight=3, fill=0.55, label=words)
    # Unrounded, since it may be given to a zone.
    drawn["geometry"] = fault.area.__geo_interface__
    return {"kind": fault.kind, "layer": fault.layer, "zones": fault.zones, "feature": drawn}
