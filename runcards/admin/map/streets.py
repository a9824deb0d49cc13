"""Serving a revision's streets to the map."""

from typing import Any

from django import forms
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from departments.admin.base import site
from runcards.admin.map.street_tiles import MAX_ZOOM, StreetTiles
from runcards.admin.revision.header import revision_or_404
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.geocoding import Geocoder
from runcards.engine.streets.sources import map_of
from runcards.engine.streets.stored import MapError
from runcards.engine.streets.street_map import StreetMap
from runcards.models import PolicySettings, Revision
from runcards.rows.reading import read_sections
from runcards.rows.sections import SECTIONS
from runcards.stored_maps import stored_map

OSM_CREDIT = "© OpenStreetMap contributors"
KEEP_SECONDS = 30 * 24 * 3600


class TileForm(forms.Form):
    z = forms.IntegerField(min_value=0, max_value=MAX_ZOOM)
    x = forms.IntegerField(min_value=0, max_value=2**MAX_ZOOM)
    y = forms.IntegerField(min_value=0, max_value=2**MAX_ZOOM)


def streets_of(revision: Revision) -> tuple[str, Centerlines | None]:
    """Return the hash of a revision's street map, and the map. It is None if there is none, or it cannot be loaded."""
    sha256 = PolicySettings.objects.filter(revision=revision).values_list("street_map", flat=True).first() or ""
    try:
        return sha256, map_of(Centerlines, sha256, stored_map) or None
    except MapError:
        # The revision's checks say what is wrong with it.
        return sha256, None


def geocoder_of(revision: Revision) -> Geocoder | None:
    """Return what places addresses for a revision, even one with faults. None if it has no map that can be loaded."""
    settings = read_sections(revision, [SECTIONS["settings"]]).settings
    if not (settings.street_map or settings.address_points):
        return None
    try:
        return StreetMap(settings, stored_map).geocoder
    except MapError:
        return None


def street_source(revision: Revision) -> dict[str, Any] | None:
    """Return what streets.js needs to draw a revision's streets, or None if it has none."""
    sha256, centerlines = streets_of(revision)
    if centerlines is None:
        return None
    return {
        "url": f"{reverse('admin:map_streets', args=[revision.pk])}?map={sha256}",
        "bounds": centerlines.bounds,
        "credit": OSM_CREDIT if OSM_CREDIT in centerlines.texts else "",
    }


@require_safe
@gzip_page
def street_tile(request: HttpRequest, revision_id: int) -> HttpResponse:
    """Return one tile. Its URL has the map's hash, so the browser may keep it."""
    sha256, centerlines = streets_of(revision_or_404(request, revision_id))
    if centerlines is None or request.GET.get("map") != sha256:
        raise Http404("The revision does not have that street map.")
    form = TileForm(request.GET)
    if not form.is_valid():
        raise BadRequest("A tile needs its z, x and y.")
    tile = centerlines.derived(StreetTiles).tile(*(form.cleaned_data[name] for name in "zxy"))
    response = JsonResponse(tile, json_dumps_params={"separators": (",", ":")})
    patch_cache_control(response, private=True, max_age=KEEP_SECONDS, immutable=True)
    return response


site.add_page("revisions/<int:revision_id>/map/streets/", street_tile, name="map_streets", cacheable=True)
