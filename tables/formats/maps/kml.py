"""KML, from Google Earth, My Maps or a GIS."""

import re
from collections.abc import Iterator
from dataclasses import replace
from html import unescape
from typing import Any
from xml.etree.ElementTree import Element

from common.errors import Refused
from tables.choices import Questions, counted, match_key
from tables.formats.maps.features import Feature, feature_sheet
from tables.formats.safe_xml import parse, refusing_damage
from tables.limits import MAX_MAP_BYTES, check_size
from tables.review import confirm_leaving_out
from tables.sheet import WHOLE, Sheet

CONTAINERS = ("Document", "Folder")
# Some exports use this attribute without declaring its prefix.
UNDECLARED_SCHEMA = re.compile(r'xsi:schemaLocation="[^"<>]*"')
# ArcGIS writes a feature's fields as a table in its description.
FIELD_ROW = re.compile(
    r"<tr[^<>]*>\s*<t[dh][^<>]*>([^<>]+)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>\s*</tr>", flags=re.IGNORECASE
)


def read_kml(content: bytes, encoding: str, questions: Questions) -> list[Sheet]:
    """Return one sheet, or if placemarks are in several folders, one for each folder and one for them all."""
    check_size(len(content), MAX_MAP_BYTES, "The map")
    with refusing_damage("The KML is damaged. Open it in Google Earth or your GIS, and save it again."):
        # The encoding that it declares may be one that the parser lacks, or the wrong one.
        text = re.sub(r"\A[\s\ufeff]*(<\?xml[^>]*>)?", "", content.decode(encoding)).rstrip("\0\x1a")
        root = parse(UNDECLARED_SCHEMA.sub("", text).encode())
        folders = list(_folders(root, ""))
    links = [link.findtext("name") or "unnamed" for link in root.iter("NetworkLink")]
    if not folders:
        advice = " It only links to a map elsewhere. Export that map with its data." if links else ""
        raise Refused(f"The KML has no placemarks.{advice}")
    if links:
        problem = f"The KML links to layers that are not in the file: {', '.join(links[:5])}."
        confirm_leaving_out("linked layers", problem, questions)
    everything = [feature for _, features in folders for feature in features]
    whole = feature_sheet("", everything, "", questions)
    if len(folders) == 1:
        return [whole]
    sheets = [
        replace(feature_sheet(str(number), features, "", questions), label=_label(f"“{name}”", features))
        for number, (name, features) in enumerate(folders, 1)
    ]
    return [*sheets, replace(whole, name=WHOLE, label=_label("Every folder", everything))]


def _folders(container: Element, name: str) -> Iterator[tuple[str, list[Feature]]]:
    """Yield the name and features of each folder with placemarks. A folder with no name takes its parent's."""
    name = (container.findtext("name") or name).strip()
    features: list[Feature] = [
        (_fields(placemark), _geometry(placemark)) for placemark in container.findall("Placemark")
    ]
    if features:
        yield name, features
    for child in container:
        if child.tag in CONTAINERS:
            yield from _folders(child, name)


def _label(name: str, features: list[Feature]) -> str:
    first = ", ".join(str(fields.get("Name", ""))[:30] for fields, _ in features[:3])
    return f"{name}, {counted(len(features), 'placemark')}: {first}"


def _fields(placemark: Element) -> dict[str, str]:
    description = placemark.findtext("description") or ""
    fields = {unescape(name).strip(): unescape(value) for name, value in FIELD_ROW.findall(description)}
    if not fields and description.strip():
        fields["Description"] = " ".join(unescape(re.sub("<[^<>]*>", " ", description)).split())
    if address := placemark.findtext("address"):
        fields["Address"] = address
    fields |= {data.get("name", ""): data.findtext("value") or "" for data in placemark.iter("Data")}
    fields |= {data.get("name", ""): data.text or "" for data in placemark.iter("SimpleData")}
    name = (placemark.findtext("name") or "").strip()
    # A GIS often repeats the name among the fields.
    fields = {key: value for key, value in fields.items() if match_key(key) != "name" or value.strip() != name}
    if not name:
        return fields
    return {"Placemark name" if "name" in map(match_key, fields) else "Name": name, **fields}


def _geometry(placemark: Element) -> dict[str, Any] | None:
    """Return a placemark's shape as GeoJSON. Areas come first, since a point beside them only places the label."""
    polygons = [_rings(polygon) for polygon in placemark.iter("Polygon")]
    polygons = polygons or [[_points(ring)] for ring in placemark.iter("LinearRing")]
    lines = [_points(line) for line in placemark.iter("LineString")]
    points = [point for element in placemark.iter("Point") for point in _points(element)]
    for kind, parts in (("Polygon", polygons), ("LineString", lines), ("Point", points)):
        if len(parts) == 1:
            return {"type": kind, "coordinates": parts[0]}
        if parts:
            return {"type": f"Multi{kind}", "coordinates": parts}
    return None


def _rings(polygon: Element) -> list[list[tuple[float, float]]]:
    return [_points(ring) for side in ("outerBoundaryIs", "innerBoundaryIs") for ring in polygon.findall(f"{side}/*")]


def _points(shape: Element) -> list[tuple[float, float]]:
    text = re.sub(" ?, ?", ",", " ".join((shape.findtext("coordinates") or "").split()))
    points = [point.split(",") for point in text.split()]
    if any(len(point) > 3 for point in points):
        raise ValueError(text)
    return [(float(point[0]), float(point[1])) for point in points]
