"""KML, ArcGIS JSON, shapefiles' encodings, and shapes that are too tangled."""

import io
import json
import math

import pytest
import shapefile
import shapely
from pyproj import Transformer

from runcards.imports.stations import StationImporter
from runcards.imports.zones import ZoneImporter
from tests.support.imports import problems, rows
from tests.support.table_writers import clean_rows, geojson, read_back, refusal, zipped

# Clockwise, then anticlockwise within it, then clockwise beside it.
OUTER = [[-94.4, 36.0], [-94.4, 36.4], [-94.0, 36.4], [-94.0, 36.0], [-94.4, 36.0]]
HOLE = [[-94.3, 36.1], [-94.2, 36.1], [-94.2, 36.2], [-94.3, 36.2], [-94.3, 36.1]]
ISLAND = [[-93.9, 36.0], [-93.9, 36.1], [-93.8, 36.1], [-93.9, 36.0]]
AREA = shapely.MultiPolygon([(OUTER, [HOLE]), (ISLAND, [])])
POINT = "<Point><coordinates> -94.1185, 36.3312,0 </coordinates></Point>"


def kml(body):
    return f'<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'


def placemark(name, body=POINT):
    return f"<Placemark><name>{name}</name>{body}</Placemark>"


def ring(side, points):
    text = "\n".join(f"{x},{y}" for x, y in points)
    return f"<{side}BoundaryIs><LinearRing><coordinates>{text}</coordinates></LinearRing></{side}BoundaryIs>"


def arcgis(geometry, **more):
    return json.dumps({"features": [{"attributes": {"NAME": "North"}, "geometry": geometry}], **more})


def area_in(content):
    ((name, boundary),) = clean_rows(content, form=ZoneImporter.form)
    assert name == "North"
    return shapely.from_wkt(boundary)


def test_a_station_is_read_from_kml_and_kmz(department):
    text = kml(placemark("Station 7"))
    for content in (text, text.encode("utf-16"), zipped({"doc.kml": text, "files/icon.png": b"\x89PNG"})):
        (row,) = rows(department, "stations", content)
        assert (row["number"], row["latitude"], row["longitude"]) == ("7", 36.3312, -94.1185)


@pytest.mark.parametrize(
    "fields",
    [
        '<ExtendedData><Data name="Station"><value>7</value></Data></ExtendedData>',
        '<ExtendedData><SchemaData><SimpleData name="Station">7</SimpleData></SchemaData></ExtendedData>',
        '<description><![CDATA[<table><tr bgcolor="#eee">\n<td>Station</td>\n<td>7</td></tr></table>]]></description>',
    ],
)
def test_a_placemarks_fields_are_columns(fields):
    result = read_back(kml(placemark("Peña", fields + POINT)), form=StationImporter.form)
    assert result.headings == ("Name", "Station", "Geometry")
    assert result.rows == [["Peña", "7", "POINT (-94.1185 36.3312)"]]


def test_a_kml_area_keeps_its_holes_and_parts_but_not_its_label():
    polygons = (
        f"<Polygon>{ring('outer', OUTER)}{ring('inner', HOLE)}</Polygon><Polygon>{ring('outer', ISLAND)}</Polygon>"
    )
    assert area_in(kml(placemark("North", f"<MultiGeometry>{POINT}{polygons}</MultiGeometry>"))).equals(AREA)


def test_folders_and_links_are_asked_about():
    folders = "".join(f"<Folder><name>{name}</name>{placemark(n)}</Folder>" for n, name in enumerate(["Old", "New"], 7))
    options = dict(read_back(kml(folders), form=StationImporter.form).asked["table"].options)
    assert options["2"] == "“New”, 1 placemark: 8"
    assert [row[0] for row in clean_rows(kml(folders), {"table": "all"}, form=StationImporter.form)] == ["7", "8"]
    link = "<NetworkLink><name>East</name></NetworkLink>"
    assert "only links to a map elsewhere" in refusal(kml(link))
    assert "East" in read_back(kml(link + placemark(7)), form=StationImporter.form).asked["linked layers"].text


@pytest.mark.parametrize("rings", [[OUTER, HOLE, ISLAND], [ISLAND, HOLE, OUTER]])
def test_arcgis_rings_are_sorted_into_areas_and_holes(rings):
    assert area_in(arcgis({"rings": [[[*point, 0, None] for point in each] for each in rings]})).equals(AREA)


@pytest.mark.parametrize(
    ("reference", "code"),
    [
        ({"wkid": 4326}, "EPSG:4326"),
        ({"wkid": 102100}, "EPSG:3857"),
        ({"wkid": 102651, "latestWkid": 3433}, "EPSG:3433"),
        ({"wkid": 102651}, "EPSG:3433"),
    ],
)
def test_an_arcgis_point_is_turned_into_degrees(reference, code):
    x, y = Transformer.from_crs(4326, code, always_xy=True).transform(-94.25, 36.5)
    point = {"x": x, "y": y}
    for content in (arcgis(point, spatialReference=reference), arcgis(point | {"spatialReference": reference})):
        assert area_in(content).equals_exact(shapely.Point(-94.25, 36.5), 1e-5)


def test_a_map_servers_partial_answer_is_refused():
    square = {"type": "Polygon", "coordinates": [OUTER]}
    assert "only some" in refusal(arcgis({"rings": [OUTER]}, exceededTransferLimit=True))
    assert "only some" in refusal(geojson(({"name": "North"}, square), properties={"exceededTransferLimit": True}))
    assert "Token Required" in refusal('{"error": {"code": 499, "message": "Token Required"}}')
    assert "true curves" in refusal(arcgis({"curveRings": [OUTER]}))
    assert "feature 1 is damaged" in refusal(arcgis({"rings": [[1, 2]]}))


def shapefile_named(name, encoding, cpg=None, language=0):
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        writer.field("NAME", "C")
        writer.record(name)
        writer.poly([OUTER])
    parts["dbf"].getbuffer()[29] = language
    return zipped({f"a.{ending}": part.getvalue() for ending, part in parts.items()} | ({"a.cpg": cpg} if cpg else {}))


@pytest.mark.parametrize(
    ("encoding", "cpg", "language"),
    [
        *(("iso8859_2", cpg, 0) for cpg in ("88592", "8859-2", "ISO 88592", "ISO-8859-2\r\n", "28592")),
        *(("cp1250", cpg, 0x57) for cpg in ("1250", "ANSI 1250", "windows-1250")),
        *(("utf-8", cpg, 0x57) for cpg in ("65001", "UTF8", "\ufeffUTF-8", "zip", None)),
        ("cp852", "OEM 852", 0),
        ("cp852", None, 0x64),
        ("cp1250", "System", 0xC8),
    ],
)
def test_a_shapefiles_encoding_in_any_spelling(encoding, cpg, language):
    content = shapefile_named("Łódź Śródmieście", encoding, cpg, language)
    assert clean_rows(content, form=ZoneImporter.form)[0][0] == "Łódź Śródmieście"


def test_a_shapefile_that_names_no_encoding_is_asked_about():
    content = shapefile_named("Łódź Śródmieście", "iso8859_2")
    assert list(read_back(content, form=ZoneImporter.form).asked) == ["encoding"]
    assert clean_rows(content, {"encoding": "iso8859_2"}, form=ZoneImporter.form)[0][0] == "Łódź Śródmieście"


def test_a_features_id_can_be_its_name_but_a_serial_number_is_not_taken_for_one(elm):
    def feature(identifier, **properties):
        shape = {"type": "Polygon", "coordinates": [OUTER]}
        return json.dumps({"type": "Feature", "id": identifier, "properties": properties, "geometry": shape})

    assert rows(elm, "zones", feature("Box 12", area=1.5))[0]["subject"] == "Box 12"
    assert rows(elm, "zones", feature(5, station=2))[0]["subject"] == "Station 2"
    assert rows(elm, "zones", feature(5, station=2), columns={"id": "name"})[0]["subject"] == "5"


def test_a_slip_is_repaired_and_a_scribble_is_refused(elm):
    def star(points, step):
        turns = (2 * math.pi * step * number / points for number in range(points + 1))
        corners = [[round(-94.1 + math.cos(turn) / 20, 6), round(36.3 + math.sin(turn) / 20, 6)] for turn in turns]
        return geojson(({"name": "North"}, {"type": "Polygon", "coordinates": [corners]}))

    assert rows(elm, "zones", star(5, 2))[0]["subject"] == "North"
    assert rows(elm, "zones", star(5000, 1))[0]["subject"] == "North"
    for points in (101, 1001, 20_001):
        assert "crosses itself too often" in problems(elm, "zones", star(points, points // 2))
