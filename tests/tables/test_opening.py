"""One table saved in every usual way gives one result."""

import pytest
from pyproj import CRS, Transformer

from common.errors import Refused
from tables import limits
from tests.support.imports import preview, problems, rows
from tests.support.table_writers import delimited, geojson, shapefile_zip, workbook, zipped

TABLE = [
    ["Station", "Name", "Latitude", "Longitude"],
    ["7", "Peña, North", "36.5", "-94.25"],
    ["12", "Café Row", "36.25", "-94.125"],
]
TEXT = delimited(TABLE)
EXPECTED = [("7", "Peña, North", 36.5, -94.25), ("12", "Café Row", 36.25, -94.125)]
FORMS = {
    **{
        name: TEXT.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850")
    },
    "tabs": delimited(TABLE, "\t"),
    "pipes": delimited(TABLE, "|"),
    "semicolons and decimal commas": delimited(TABLE, ";").replace(".", ","),
    "a declared separator": "sep=;\n" + delimited(TABLE, ";"),
    "old Mac line ends": delimited(TABLE, lineterminator="\r"),
    "a title and empty rows": "Stations of Elm Park\nPrinted May 3, 2026\n\n" + TEXT.replace("\r\n", "\n,,,\n\n"),
    "repeated headings and a page number": delimited([*TABLE[:2], ["Page 1 of 2"], TABLE[0], TABLE[2], ["Total", 2]]),
    "other headings": TEXT.replace("Station,Name,Latitude,Longitude", "STN_NO, station name ,LAT,Long."),
    "leading zeros": TEXT.replace("7,", "007,").replace("12,", '="012",'),
    "cells padded with zeros": TEXT.replace("Row,", "Row\0\0\0,"),
    "lined up with spaces": "\n".join("   ".join(row) for row in TABLE),
    "a Markdown table": "\n".join(f"| {' | '.join(row)} |" for row in [TABLE[0], ["---"] * 4, *TABLE[1:]]),
    "XLSX": workbook(
        Notes=[["Read me"]], List=[["Stations"], [], TABLE[0], [7, "Peña, North", 36.5, -94.25], TABLE[2]]
    ),
    "zipped": zipped({"stations.csv": TEXT}),
    "GeoJSON": geojson(
        *(({"STATION": int(n), "NAME": name}, {"type": "Point", "coordinates": [x, y]}) for n, name, y, x in EXPECTED)
    ),
}


def stations(department, content, **choices):
    found = rows(department, "stations", content, **choices)
    return [(row["number"], row["name"], row["latitude"], row["longitude"]) for row in found]


def test_every_usual_form_gives_the_clean_files_result(department):
    assert {name: stations(department, content) for name, content in FORMS.items()} == dict.fromkeys(FORMS, EXPECTED)


def test_a_position_is_read_from_one_column_in_any_spelling(department):
    for written in (
        "36.5, -94.25",
        "(36.5,-94.25)",
        "-94.25 36.5",
        "POINT (-94.25 36.5)",
        "36,5; -94,25",
        "36.5 N, 94.25 W",
        "36°30'00\"N 94°15'00\"W",
    ):
        content = delimited([["Station", "Coordinates"], ["7", written]])
        assert stations(department, content) == [("7", "", 36.5, -94.25)], written
    assert stations(department, 'Station,Location\n7,"(36.5,-94.25)"') == [("7", "", 36.5, -94.25)]


def test_swapped_columns_a_lost_sign_and_half_a_position_are_refused(department):
    assert "swapped" in problems(department, "stations", "Station,Lat,Lon\n1,-94.25,36.5")
    assert "west is negative" in problems(department, "stations", "Station,Lat,Lon\n1,36.5,94.25")
    assert "half a position" in problems(department, "stations", "Station,Lat,Lon\n1,36.5,")


def test_projected_positions_are_turned_into_degrees_and_an_unknown_projection_is_asked_about(department):
    def at(code):
        return Transformer.from_crs(4326, code, always_xy=True).transform(-94.25, 36.5)

    here, point = [("7", "", 36.5, -94.25)], [({"STATION": "7"}, {"type": "Point", "coordinates": at(3433)})]
    assert stations(department, shapefile_zip(point, CRS(3433).to_wkt("WKT1_ESRI"))) == here
    assert stations(department, geojson(*point, crs={"properties": {"name": "urn:ogc:def:crs:EPSG::3433"}})) == here
    assert stations(department, delimited([["Station", "X", "Y"], ["7", *at(3857)]])) == here
    for unnamed in (shapefile_zip(point), delimited([["Station", "X", "Y"], ["7", *at(3433)]])):
        assert "does not name their projection" in problems(department, "stations", unnamed)
        assert stations(department, unnamed, answers={"projection": "EPSG:3433"}) == here


def test_a_code_page_that_the_bytes_do_not_give_away_is_asked_about(department):
    content = "Station,Name\n1,Северная".encode("cp1251")
    assert "several encodings" in problems(department, "stations", content)
    assert stations(department, content, answers={"encoding": "cp1251"})[0][1] == "Северная"


def test_a_workbook_with_two_fitting_sheets_asks_which(department):
    content = workbook(Old=TABLE[:2], New=TABLE)
    assert "several sheets" in problems(department, "stations", content)
    assert stations(department, content, answers={"sheet": "New"}) == EXPECTED


def test_a_column_with_an_unusual_name_can_be_mapped(department):
    content = "Hall,Called\n7,North"
    assert "No column was recognised as the station number" in problems(department, "stations", content)
    assert stations(department, content, columns={"Hall": "number", "Called": "name"}) == [("7", "North", None, None)]


def test_what_cannot_be_read_is_refused_with_its_cause(department):
    causes = {
        b"": "empty",
        b"Station,Name\n": "no rows",
        b"%PDF-1.7": "PDF",
        b"ELF\x02\x01\0\0Station": "not a text file",
        b"\xd0\xcf\x11\xe0....": "old Excel",
        b'Station,Name\n1,"North\n2,South': "Row 2 cannot be read: its quotation marks",
        b"Station,Name\n1,North,East": "more cells than there are headings",
        b"Station,Lat,Lat,Lon\n1,36,37,-94": "could be the latitude",
        b'{"type": "FeatureCollection", "features": [': "not valid JSON",
        workbook(List=TABLE)[:-200]: "damaged",
        zipped({"layer.shp": b"x"}): "no layer.dbf",
        zipped({"layer.shp": b"x" * 200, "layer.dbf": b"y" * 200}): "damaged",
    }
    for content, cause in causes.items():
        assert cause in problems(department, "stations", content)


@pytest.mark.parametrize("error", ["#DIV/0!", "#REF!", "#NAME?", "########", "Err:502"])
def test_a_formula_error_is_refused_only_in_a_column_that_is_read(department, error):
    table = [["Station", "Name", "Budget"], [error, "North", "5"], ["8", error, "5"]]
    for content in (delimited(table), workbook(List=table)):
        found = problems(department, "stations", content)
        assert f"“Station” is {error}" in found
        assert f"“Name” is {error}" in found
    assert stations(department, delimited([table[0], ["7", "North", error]])) == [("7", "North", None, None)]


def test_limits_on_size_rows_and_packing(department):
    assert "200 times its size" in problems(department, "stations", zipped({"a.csv": b"0" * 20_000_000}))
    assert "more than 5,000 rows" in problems(department, "stations", "Station,Name\n" + "1,North\n" * 5001)
    assert "more than 500 columns" in problems(department, "stations", "Station," + "x," * 600)
    with pytest.raises(Refused, match="over the limit of 200 MB"):
        limits.check_size(limits.MAX_BYTES + 1)


@pytest.mark.parametrize("separator", "\t;")
def test_a_comma_in_a_card_is_not_the_separator_when_a_heading_is_unknown(department, separator):
    text = f"What{separator}Assignment\nShed Fire{separator}2 Engines, 1 Truck\n"
    assert preview(department, "cards", text)["columns"] == [["What", ""], ["Assignment", "assignment"]]
