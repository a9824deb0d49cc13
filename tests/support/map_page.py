"""Fordham with zones, and the routes of the Map page."""

import json

import shapely
from django.urls import reverse

from runcards.models import Zone
from tests.support.streets import FORDHAM

# The two eastern zones meet halfway up West's border, where West has no vertex. The tight spacing
# shows whether a boundary's text was written again.
ZONED = f"""{FORDHAM}
  zones:
    - {{name: West, boundary: "POLYGON((-95.03 44.99,-95 44.99,-95 45.05,-95.03 45.05,-95.03 44.99))"}}
    - {{name: Southeast, boundary: "POLYGON((-95 44.99,-94.97 44.99,-94.97 45.02,-95 45.02,-95 44.99))"}}
    - {{name: Northeast, boundary: "POLYGON((-95 45.02,-94.97 45.02,-94.97 45.05,-95 45.05,-95 45.02))"}}
  sites:
    - {{name: Mill, address: 150 Acre Ave, latitude: 45.005, longitude: -95.02}}
"""


def map_url(revision, route=""):
    return reverse(f"admin:map_{route}" if route else "admin:map", args=[revision.pk])


def post(client, revision, route, **fields):
    """Post as the page does, with each list or dict as JSON."""
    sent = {name: json.dumps(value) if isinstance(value, list | dict) else value for name, value in fields.items()}
    return client.post(map_url(revision, route), sent)


def boundaries(revision):
    return dict(Zone.objects.filter(revision=revision).values_list("name", "boundary"))


def areas(revision):
    return {name: shapely.from_wkt(text) for name, text in boundaries(revision).items()}
