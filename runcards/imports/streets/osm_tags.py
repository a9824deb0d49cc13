"""How a fire truck may drive an OpenStreetMap way."""

import re
from collections.abc import Mapping

from runcards.imports.streets.roads import MAX_MPH, MPH_PER_KMH, Kind, Road, Way
from tables.formats.maps.osm import PATHS

# The classes that are driven, and the speed of one that gives none.
USUAL_MPH = {
    **{"motorway": 60, "trunk": 45, "primary": 35, "secondary": 35, "tertiary": 30, "unclassified": 30},
    **{"motorway_link": 35, "trunk_link": 30, "primary_link": 25, "secondary_link": 25, "tertiary_link": 25},
    **{"residential": 25, "road": 25, "busway": 25, "living_street": 10, "service": 15, "track": 10},
}
LANE_MPH = 10
LANES = frozenset({"parking_aisle", "driveway", "drive-through"})
WALKS = PATHS | {"pedestrian"}
CLASSES = WALKS | USUAL_MPH.keys()
# From the most particular to the least.
ACCESS_TAGS = ("motorcar", "motor_vehicle", "vehicle", "access")
YES = frozenset({"yes", "true", "1", "designated", "permissive", "t"})
# F and T are how Geofabrik's shapefiles say it.
WAYS = {
    **dict.fromkeys(("yes", "true", "1", "f"), Way.FORWARD),
    **dict.fromkeys(("-1", "reverse", "t"), Way.BACKWARD),
    **dict.fromkeys(("no", "false", "0", "b", "alternating"), Way.BOTH),
    # It changes direction by the hour, so no route can count on it.
    "reversible": Way.CLOSED,
}


def osm_road(tags: Mapping[str, str]) -> Road:
    """Return what a way's tags say. They are in lower case."""
    highway = (tags.get("highway") or re.sub(r"_grade\d", "", tags.get("fclass", ""))).strip()
    if highway not in CLASSES or tags.get("area") in YES:
        return Road(Kind.NOT_A_STREET)
    if not _is_open(highway, tags):
        return Road(Kind.NOT_DRIVEN)
    is_freeway = highway in ("motorway", "motorway_link") or not YES.isdisjoint(map(tags.get, ("motorroad", "tunnel")))
    is_one_way = highway == "motorway" or tags.get("junction") in ("roundabout", "circular")
    usual_mph = LANE_MPH if tags.get("service") in LANES else USUAL_MPH.get(highway, LANE_MPH)
    return Road(
        Kind.FREEWAY if is_freeway else Kind.STREET,
        WAYS.get(tags.get("oneway", ""), Way.FORWARD if is_one_way else Way.BOTH),
        _mph(tags.get("maxspeed", "")) or usual_mph,
    )


def _is_open(highway: str, tags: Mapping[str, str]) -> bool:
    """Return whether a truck can use it. It may use private roads and bus roads, but not what is closed to all."""
    emergency = tags.get("emergency")
    if emergency == "no" or highway in ("steps", "elevator", "corridor", "platform"):
        return False
    if emergency in YES or tags.get("service") == "emergency_access":
        return True
    if highway in WALKS:
        return False
    access = next(filter(None, map(tags.get, ACCESS_TAGS)), "")
    return access != "no" or highway == "busway" or not YES.isdisjoint(map(tags.get, ("bus", "psv")))


def _mph(maxspeed: str) -> int:
    """Return a speed limit, which is in km/h unless it says otherwise. 0 for one such as "signals"."""
    found = re.match(r"([0-9]{1,3})(?:\.[0-9]+)? ?(mph)?(?![0-9])", maxspeed)
    mph = round(int(found[1]) * (1 if found[2] else MPH_PER_KMH)) if found else 0
    return mph if mph <= MAX_MPH else 0
