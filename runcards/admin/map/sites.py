"""The hazard sites in view. Where there are too many to draw, those near each other become one count."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.db.models import Avg, Count, F, QuerySet
from django.db.models.functions import Floor
from django.http import HttpRequest
from django.urls import reverse

from runcards.admin.map.places import position_mark
from runcards.admin.map.replies import cleaned, map_route
from runcards.admin.map.streets import geocoder_of
from runcards.admin.map.widget import AMBER, Feature, feature
from runcards.engine.fleet import Point
from runcards.models import Revision, Site
from tables.choices import counted

MAX_SITES = 500
# The view is counted in about this many squares each way.
GRID = 9


class ViewForm(forms.Form):
    west = forms.FloatField(min_value=-180, max_value=180)
    south = forms.FloatField(min_value=-90, max_value=90)
    east = forms.FloatField(min_value=-180, max_value=180)
    north = forms.FloatField(min_value=-90, max_value=90)


@map_route("sites")
def sites(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return the sites in view that have a position of their own."""
    west, south, east, north = cleaned(ViewForm(request.GET)).values()
    rows = Site.objects.filter(revision=revision, latitude__range=(south, north), longitude__range=(west, east))
    some = list(rows.order_by()[: MAX_SITES + 1])
    if len(some) > MAX_SITES:
        return {"features": list(_counts(rows, east - west, north - south))}
    return {"features": [_site(row, Point(row.latitude or 0, row.longitude or 0)) for row in some]}


@map_route("sites/by_address")
def sites_by_address(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return the first sites with no position, where their addresses put them, and say how many are left off."""
    rows = Site.objects.filter(revision=revision, latitude=None)
    features = []
    if geocoder := geocoder_of(revision):
        placed = ((row, geocoder.locate(row.address).position) for row in rows[:MAX_SITES])
        features = [_site(row, position.point, "\nPlaced by its address") for row, position in placed if position]
    left_off = rows.count() - len(features)
    note = f"Not drawn, for want of a position: {counted(left_off, 'hazard site')}." if left_off else ""
    return {"features": features, "note": note}


def _site(row: Site, point: Point, remark: str = "") -> Feature:
    drawn = feature(point, colour=AMBER, fill=0.8, label=f"{row.name}\n{row.address}{remark}")
    url = reverse("admin:runcards_site_change", args=[row.pk])
    names = {"name": row.name, "address": row.address}
    drawn["properties"]["site"] = names | {"row": row.pk, "seen": position_mark(row), "url": url}
    return drawn


def _counts(rows: QuerySet[Site], width: float, height: float) -> Iterator[Feature]:
    squares = rows.order_by().values(
        across=Floor(F("longitude") * (GRID / max(width, 1e-6))), up=Floor(F("latitude") * (GRID / max(height, 1e-6)))
    )
    for square in squares.annotate(count=Count("*"), north=Avg("latitude"), east=Avg("longitude")):
        label = f"{counted(square['count'], 'hazard site')}. Zoom in to see them."
        count = feature(Point(square["north"], square["east"]), badge=f"{square['count']:,}", label=label)
        count["properties"] |= {"colour": "", "look": "count"}
        yield count
