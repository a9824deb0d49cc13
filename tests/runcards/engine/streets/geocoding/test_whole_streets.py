import pytest

from runcards.engine.streets.geocoding import StreetNameError
from tests.support.geocoding import block, geocoder, house

STREETS = geocoder(
    block("N Main St"),
    block("S Main St", 100),
    block("Oak St", 200, "Cedar"),
    block("Oak St", 5000, "Lowell"),
    block("Post Rd;US 71", 300, "Cedar"),
    block("Post Rd", 300, "Lowell", north=200, first=200),
    block("Elm St", 400, "Cedar"),
    block("Elm St", 400, "Lowell", north=200),
    block("Harbor Tunnel (Bore 3)", 500),
)


@pytest.mark.parametrize(
    ("name", "segments"),
    [
        ("north main street", [0]),
        ("S Main", [1]),
        ("Oak St, Lowell", [3]),
        ("Oak Street Cedar MN", [2]),
        ("Post Road", [4, 5]),
        ("Post Rd, Lowell", [5]),
        ("US Highway 71", [4]),
        ("Harbor Tunnel (Bore 3)", [8]),
    ],
)
def test_a_name_gives_its_streets_segments(name, segments):
    assert STREETS.segments_named(name).tolist() == segments


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Main St", "could be N Main St or S Main St"),
        ("Oak St", "is in Cedar and Lowell. Add the town"),
        ("Elm St", "is in Cedar and Lowell. Add the town"),
        ("Oak St, Rogers", "Oak St is in Cedar and Lowell"),
        ("Oak Ave", "Did you mean “Oak St”"),
        ("Psot Rd", "Did you mean “Post Rd”"),
        ("", "has no"),
    ],
)
def test_a_name_that_fits_no_street_or_two_is_refused(name, message):
    with pytest.raises(StreetNameError, match=message):
        STREETS.segments_named(name)


def test_address_points_have_no_segments():
    with pytest.raises(StreetNameError, match="has no “Oak St”"):
        geocoder(house("1", "Oak St", 0, 0)).segments_named("Oak St")
