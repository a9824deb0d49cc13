"""A revision's streets and address points as GeoJSON, which imports again as exactly the same map."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from runcards.drawn_streets import OSM_CREDIT
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import NO_NUMBER, Centerlines, Direction, Segment, Side
from runcards.engine.streets.stored import MapData

ONE_WAY = {Direction.BOTH: "B", Direction.FORWARD: "FT", Direction.BACKWARD: "TF", Direction.NEITHER: "closed"}

# Its fields, the type of its shape, and its coordinates.
Feature = tuple[dict[str, Any], str, Any]


def streets_geojson(streets: Centerlines) -> bytes:
    """Return the streets under NENA's field names, where NENA has one."""
    segments = (streets[number] for number in range(len(streets)))
    return _collection(streets, ((_fields(segment), "LineString", segment.line) for segment in segments))


def addresses_geojson(points: AddressPoints) -> bytes:
    def features() -> Iterator[Feature]:
        for address in (points[row] for row in range(len(points))):
            fields = {
                "Add_Number": address.number,
                "FullName": address.street,
                "City": address.city,
                "Post_Code": address.zip_code,
            }
            yield fields, "Point", (address.point.longitude, address.point.latitude)

    return _collection(points, features())


def _fields(segment: Segment) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "FullName": "".join(segment.names[:1]),
        "Alias": "; ".join(segment.names[1:]),
        **_side_fields(segment.left, "L"),
        **_side_fields(segment.right, "R"),
        "OneWay": ONE_WAY[segment.direction],
        "Speed_MPH": segment.speed_mph or "",
        "Class": "Freeway" if segment.is_limited_access else "Street",
    }
    if any(segment.levels):
        fields["FromLevel"], fields["ToLevel"] = segment.levels
    return fields


def _side_fields(side: Side, letter: str) -> dict[str, Any]:
    fields: dict[str, Any] = {"City": side.city, "PostCode": side.zip_code}
    if side.first != NO_NUMBER:
        parity = "B" if side.first % 2 != side.last % 2 else ""
        fields = {"FromAddr": side.first, "ToAddr": side.last, "Parity": parity} | fields
    return {f"{name}_{letter}": value for name, value in fields.items()}


def _collection(data: MapData, features: Iterable[Feature]) -> bytes:
    """Return a feature collection with a feature to each line. Blank fields are left out."""
    credit = {"Credit": OSM_CREDIT} if OSM_CREDIT in data.texts else {}
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
    lines = []
    for fields, kind, coordinates in features:
        filled = {name: value for name, value in fields.items() if value != ""} | credit
        feature = {"type": "Feature", "properties": filled, "geometry": {"type": kind, "coordinates": coordinates}}
        lines.append(encode(feature).encode())
    return b"".join([b'{"type":"FeatureCollection","features":[\n', b",\n".join(lines), b"\n]}\n"])
