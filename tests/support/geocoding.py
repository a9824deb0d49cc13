"""Maps for the geocoder, drawn in metres east and north of a spot on the equator."""

import pytest

from runcards.engine.fleet import Point
from runcards.engine.streets.address_points import AddressPoint, AddressPoints
from runcards.engine.streets.centerlines import Centerlines, Segment, Side
from runcards.engine.streets.geocoding import Geocoder

METRES_PER_DEGREE = 111_195
WEST = -100


def street(names, *line, left=(), right=(), **more):
    """Return a segment. A side is its first and last numbers, and then any town and ZIP."""
    degrees = [(WEST + east / METRES_PER_DEGREE, north / METRES_PER_DEGREE) for east, north in line]
    return Segment(line=degrees, names=tuple(names.split(";")), left=Side(*left), right=Side(*right), **more)


def block(names, east=0, city="", zip_code="", north=0, first=100):
    """Return 200 m of street running north, with 101 to 199 on the west and 100 to 198 on the east."""
    left, right = (first + 1, first + 99, city, zip_code), (first, first + 98, city, zip_code)
    return street(names, (east, north), (east, north + 200), left=left, right=right)


def house(number, name, east, north, city="", zip_code=""):
    point = Point(north / METRES_PER_DEGREE, WEST + east / METRES_PER_DEGREE)
    return AddressPoint(number=number, street=name, city=city, zip_code=zip_code, point=point)


def geocoder(*parts, city="Cedar", state="MN"):
    segments = [part for part in parts if isinstance(part, Segment)]
    points = [part for part in parts if isinstance(part, AddressPoint)]
    streets = Centerlines.of(segments) if segments else None
    return Geocoder(streets, AddressPoints.of(points) if points else None, city=city, state=state)


def outcome(found, text):
    """Return the metres east and north of where the text is placed, or None, followed by its warnings' codes."""
    placement = found.locate(text)
    codes = [warning.code.removeprefix("address_") for warning in placement.warnings]
    if placement.position is None:
        return None, *codes
    latitude, longitude = placement.position.point
    return ((longitude - WEST) * METRES_PER_DEGREE, latitude * METRES_PER_DEGREE), *codes


def at(east, north, *codes):
    return pytest.approx((east, north), abs=1), *codes


NOT_FOUND = (None, "not_found")
AMBIGUOUS = (None, "not_found", "ambiguous")
