"""Closing a street on the map and opening it again. It is always the street map in force that is closed."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

import numpy as np
import shapely
from django import forms
from django.http import HttpRequest
from django.utils import timezone
from django.utils.text import capfirst

from common.actors import Actor
from common.errors import Missing, Refused
from departments.admin.base import local_time
from departments.changes import DepartmentCache
from departments.models import Department
from departments.roles import require_role
from incidents.closures import close_street, closed_edges, end_closure
from incidents.dispatch.steps import DISPATCHERS
from incidents.models import StreetClosure
from runcards.admin.map.replies import PositionForm, cleaned, map_route
from runcards.admin.map.widget import AMBER, RED, Feature, feature
from runcards.engine.fleet import Point
from runcards.engine.names import listed
from runcards.engine.streets.centerlines import NAME_BREAK
from runcards.engine.streets.closures import Closure, ClosureError
from runcards.engine.streets.roads.graph import Roads
from runcards.engine.streets.roads.network import METRES_PER_DEGREE, METRES_PER_MILE, RoadNetwork
from runcards.engine.streets.street_map import StreetMap
from runcards.models import Revision
from runcards.policies import compiled_in_force
from tables.choices import counted

# Past this, only a closure's area is drawn.
MAX_EDGES_DRAWN = 5000
MAX_NAMES_TOLD = 6
# One block is closed as an area of about this radius at its middle.
BLOCK_METRES = 3


class PlaceForm(forms.Form):
    """What to close."""

    street = forms.CharField(max_length=200, required=False)
    from_street = forms.CharField(label="From", max_length=200, required=False)
    to_street = forms.CharField(label="To", max_length=200, required=False)
    area = forms.CharField(required=False)


class ClosureForm(PlaceForm):
    reason = forms.CharField(max_length=500)
    ends_at = forms.DateTimeField(label="Until", required=False)


class EndForm(forms.Form):
    closure = forms.IntegerField(min_value=1, max_value=2**62)


def closures_json(department: Department, street_map: StreetMap | None, now: datetime) -> list[dict[str, Any]]:
    """Return each closure that is in force or still to come, in words and as features."""
    closures = []
    for row in StreetClosure.objects.filter(department=department).exclude(ends_at__lte=now):
        title = capfirst(str(row.closure))
        period = f"until {local_time(row.ends_at, department)}" if row.ends_at else "until further notice"
        if not row.is_in_force(now):
            period = f"from {local_time(row.starts_at, department)} {period}"
        words, features = f"{row.reason}, {period}", []
        try:
            if street_map is None or street_map.roads is None:
                raise ClosureError("The revision in force has no street map.", "")
            edges, colour = street_map.closed_edges(row.closure), RED if row.is_in_force(now) else AMBER
            features = _drawn(row.closure, edges, street_map.roads.network, colour, f"Closed: {title}\n{words}")
        except ClosureError as error:
            words = f"{words}. It closes nothing: {error}"
        closures.append({"id": row.pk, "title": title, "words": words, "features": features})
    return closures


@map_route("closures/street")
def street_at(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return the street nearest a position, its cross streets in order, and an area that closes only that block."""
    point = Point(**cleaned(PositionForm(request.GET)))
    roads = _roads(revision.department)
    spot = roads.grid.snap([point], are_buildings=False).each()[0]
    if spot is None:
        raise Refused("There is no street near there.")
    network = roads.network
    middle = shapely.Point(network.positions(np.array([spot.edge]), np.array([0.5]))[0])
    radius = min(BLOCK_METRES, network.metres[spot.edge] / 4) / METRES_PER_DEGREE
    return {
        "street": _name(network, spot.edge),
        "cross_streets": _cross_streets(network, spot.edge),
        "block": shapely.to_wkt(middle.buffer(radius, quad_segs=1), rounding_precision=8),
    }


@map_route("closures/preview", "POST")
def preview(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return what a closure would close, without saving it."""
    closure = Closure(**cleaned(PlaceForm(request.POST)), reason="Preview")
    edges = closed_edges(revision.department, closure, timezone.now())
    network = _roads(revision.department).network
    numbers = np.array(sorted(edges))
    one_of_each = np.unique(network.centerlines.columns["names"][network.segments[numbers]], return_index=True)[1]
    names = sorted({_name(network, edge) or "an unnamed street" for edge in numbers[one_of_each]})
    if len(names) > MAX_NAMES_TOLD + 1:
        names = [*names[:MAX_NAMES_TOLD], counted(len(names) - MAX_NAMES_TOLD, "other street")]
    miles = network.metres[numbers].sum() / METRES_PER_MILE
    words = f"This closes {counted(len(edges), 'block')} ({miles:,.2f} mi) of {listed(names)}."
    return {"words": words, "features": _drawn(closure, edges, network, AMBER, words)}


@map_route("closures/save", "POST")
def save(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    actor = Actor.of(request.user)
    require_role(actor, revision.department, DISPATCHERS, "close a street")
    values = cleaned(ClosureForm(request.POST))
    ends_at = values.pop("ends_at")
    row, stood = close_street(
        department=revision.department, closure=Closure(**values), ends_at=ends_at, actor=actor, now=timezone.now()
    )
    return {"message": f"{'Already closed' if stood else 'Closed'}: {row.closure}. Units are routed round it."}


@map_route("closures/end", "POST")
def end(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    number = cleaned(EndForm(request.POST))["closure"]
    row = StreetClosure.objects.filter(department=revision.department, pk=number).first()
    if row is None:
        raise Missing("There is no such closure.")
    end_closure(closure=row, actor=Actor.of(request.user), now=timezone.now())
    return {"message": f"Open again: {row.closure}."}


def _roads(department: Department) -> Roads:
    street_map = compiled_in_force(DepartmentCache.of(department), timezone.now()).policy.street_map
    if street_map is None or street_map.roads is None:
        raise Refused("The revision in force has no street map, so a closure would change nothing.")
    return street_map.roads


def _drawn(closure: Closure, edges: Collection[int], network: RoadNetwork, colour: str, label: str) -> list[Feature]:
    features = []
    if closure.area:
        features.append(feature(shapely.from_wkt(closure.area), colour=colour, weight=1, fill=0.15, label=label))
    if len(edges) <= MAX_EDGES_DRAWN or not closure.area:
        lines = shapely.MultiLineString(list(network.shapes(np.array(sorted(edges)))))
        features.append(feature(lines, colour=colour, weight=6, label=label))
    return features


def _name(network: RoadNetwork, edge: int) -> str:
    return next(iter(network.centerlines.names(int(network.segments[edge]))), "")


def _cross_streets(network: RoadNetwork, edge: int) -> list[str]:
    """Return the names of the streets that meet an edge's street, from west to east or from south to north."""
    name, texts = _name(network, edge), network.centerlines.texts
    if not name:
        return []
    spellings = [number for number, text in enumerate(texts) if text.partition(NAME_BREAK)[0] == name]
    is_ours = np.isin(network.centerlines.columns["names"][network.segments], spellings)
    junctions = np.union1d(network.tails[is_ours], network.heads[is_ours])
    meeting = {}
    for ends, rows in ((network.tails, network.firsts), (network.heads, network.lasts)):
        for other in np.flatnonzero(~is_ours & np.isin(ends, junctions)).tolist():
            meeting[_name(network, other)] = network.coordinates[rows[other]]
    meeting.pop("", None)
    axis = np.ptp(list(meeting.values()), axis=0).argmax() if meeting else 0
    return sorted(meeting, key=lambda other: meeting[other][axis])
