import pytest

from runcards.engine.fleet import Point
from runcards.engine.streets.address_points import AddressPoint
from tests.support.map_files import Reading, point, read_all
from tests.support.table_writers import geojson


@pytest.mark.parametrize(
    ("fields", "address"),
    [
        (
            {"Add_Number": 12, "AddNum_Suf": "1/2", "St_PreDir": "North", "St_Name": "Main", "St_PosTyp": "Street"}
            | {"St_PosDir": "", "LSt_PreDir": "N", "Unit": "4", "Inc_Muni": "Elm Park", "Post_Code": "72756"},
            "12 1/2|North Main Street|Elm Park|72756",
        ),
        (
            {"HOUSE_NUMBER": 8, "HOUSE_NUMBERSUFFIX": "B", "PRIMARYNAME": "8 MILE RD", "ZIP": 5404},
            "8B|8 MILE RD||05404",
        ),
        ({"NUMBER": "12", "STREET": "Main St", "UNIT": "2", "CITY": "Elm Park"}, "12|Main St|Elm Park|"),
        ({"HOUSE_NUM": "12", "SN": "MAIN", "ST": "ST", "PD": "W"}, "12|W MAIN ST||"),
        ({"Address": 12, "Street": "Main St"}, "12|Main St||"),
        ({"Address": "12 Main St Apt 4, Elm Park, AR 72756-1234"}, "12|Main St|Elm Park|72756"),
        ({"Address": "12 MAIN ST #4 ELM PARK AR 72756"}, "12|MAIN ST|ELM PARK|72756"),
        ({"Address": "12 MAIN ST ELM PARK", "City": "Elm Park"}, "12|MAIN ST|Elm Park|"),
        ({"Address": "12 Avenida Cortez", "City": "Cortez"}, "12|Avenida Cortez|Cortez|"),
        ({"Address": "12 Main St\nElm Park, AR 72756"}, "12|Main St|Elm Park|72756"),
        ({"Address": "12 Main St, AR 72756"}, "12|Main St||72756"),
        ({"Address": "12 OAK CT"}, "12|OAK CT||"),
        ({"Address": "12 MAIN ST NW"}, "12|MAIN ST NW||"),
        ({"Name": "Oak School", "Number": 7, "Address": "12 Main St"}, "12|Main St||"),
        ({"Name": "12 Main St"}, "12|Main St||"),
        ({"Full Address": "12 N Main St", "House Number": 12, "Street Name": "Main"}, "12|N Main St||"),
    ],
)
def test_an_address_is_read_from_its_parts_or_whole(fields, address):
    (found,) = read_all(geojson((fields, point())), "addresses")
    assert "|".join([found.number, found.street, found.city, found.zip_code]) == address


def test_suites_at_one_point_are_one_address_and_rows_with_none_are_counted():
    table = (
        "Address,Lat,Lon\n12 Main St Apt 1,36.3,-94.1\n12 Main St Apt 2,36.3,-94.1\n0 Main St,36.3,-94.1\n9 Oak St,,"
    )
    reading = Reading(table, "addresses")
    assert list(reading.data) == [AddressPoint(number="12", street="Main St", point=Point(36.3, -94.1))]
    assert reading.remarks == (
        "Left out, having no house number or no street: row 4. Left out, having no position: row 5."
    )


def test_a_file_of_lines_is_not_address_points():
    assert Reading('Address,WKT\n12 Main St,"LINESTRING (-94.1 36.3, -94.1 36.4)"', "addresses").problems
