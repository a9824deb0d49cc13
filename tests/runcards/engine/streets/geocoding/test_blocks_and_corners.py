import pytest

from runcards.engine.fleet import Source
from tests.support.geocoding import AMBIGUOUS, NOT_FOUND, at, block, geocoder, house, outcome, street


@pytest.mark.parametrize("text", ["100 BLK OAK ST", "100 Block of Oak St", "1XX Oak St", "100-199 Oak St"])
def test_a_block_is_its_middle(text):
    assert outcome(geocoder(block("Oak St"), block("Oak St", north=200, first=200)), text) == at(0, 100)


def test_a_block_over_several_segments_is_half_way_along_them():
    found = geocoder(
        street("Oak St", (0, 0), (0, 300), left=(1, 9), right=(2, 10)),
        street("Oak St", (100, 300), (0, 300), left=(98, 12), right=(99, 11)),
    )
    assert outcome(found, "0 Block of Oak St") == at(0, 200)


def test_a_block_within_a_long_segment_is_the_middle_of_its_share():
    found = geocoder(street("Oak St", (0, 0), (0, 1000), left=(1, 1001)))
    assert outcome(found, "200 block Oak St") == at(0, 248.5)


def test_a_block_on_a_divided_road_or_a_town_line_is_one_place():
    divided = geocoder(
        street("Oak St", (0, 0), (0, 200), right=(100, 198)), street("Oak St", (-30, 0), (-30, 200), left=(101, 199))
    )
    assert outcome(divided, "100 block Oak St") == at(0, 100)
    border = geocoder(street("Oak St", (0, 0), (0, 200), left=(101, 199, "Cedar"), right=(100, 198, "Lowell")))
    assert outcome(border, "100 block Oak St") == at(0, 100)


def test_a_side_that_only_touches_the_block_is_no_part_of_it():
    found = geocoder(block("Oak St"), street("Oak St", (0, -2000), (0, -1800), right=(2, 100)))
    assert outcome(found, "100 block Oak St") == at(0, 100)


@pytest.mark.parametrize(
    "parts",
    [
        [block("N Oak St"), block("S Oak St", north=-200)],
        [block("Oak St", city="Cedar"), block("Oak St", city="Lowell", north=200)],
        [block("Oak St"), block("Oak St", 5000)],
        [house("100", "Oak St", 0, 0), house("102", "Oak St", 5000, 0)],
    ],
)
def test_a_block_in_two_places_is_not_guessed(parts):
    assert outcome(geocoder(*parts), "100 block Oak St") == AMBIGUOUS


def test_a_block_is_placed_among_its_points_only_where_there_is_no_range():
    houses = [house("101", "Oak St", -10, 0), house("120", "Oak St", 10, 60), house("200", "Oak St", 10, 300)]
    assert outcome(geocoder(*houses), "100 block Oak St") == at(0, 30)
    assert outcome(geocoder(*houses, block("Oak St")), "100 block Oak St") == at(0, 100)
    assert outcome(geocoder(*houses), "300 block Oak St") == NOT_FOUND


OAK = street("Oak St", (0, 0), (0, 100), (0, 130), (0, 900))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("OAK ST/03RD AV", at(0, 100)),
        ("Third Avenue and Oak Street, Cedar MN", at(0, 100)),
        ("Oak & 3rd", at(0, 100, "assumed")),
        ("950 Oak St / 3rd Ave", at(0, 100, "assumed")),
        ("Oak St & 3rd St", NOT_FOUND),
        ("Oak St & 3rd Ave, Lowell", NOT_FOUND),
        ("Oak St & Oak St", NOT_FOUND),
        ("Oak St & 3rd Ave & Elm St", at(0, 100)),
        ("Oak St & 3rd Ave & Far Rd", NOT_FOUND),
    ],
)
def test_an_intersection_is_where_its_streets_share_a_point(text, expected):
    found = geocoder(
        OAK,
        street("3rd Ave", (-50, 100), (0, 100), (50, 100)),
        street("Elm St", (0, 100), (50, 150)),
        street("Far Rd", (0, 900), (50, 900)),
    )
    assert outcome(found, text) == expected


def test_an_overpass_is_no_intersection():
    assert outcome(geocoder(OAK, street("I-90", (-50, 50), (50, 50))), "Oak St & I-90") == NOT_FOUND
    cut = [street("I-90", (-50, 100), (0, 100), levels=(0, 1)), street("I-90", (0, 100), (50, 100), levels=(1, 0))]
    assert outcome(geocoder(OAK, *cut), "Oak St & I-90") == NOT_FOUND


def test_the_junctions_of_a_divided_road_are_one_place():
    found = geocoder(OAK, street("Elm Blvd", (0, 100), (50, 100)), street("Elm Blvd", (0, 130), (50, 130)))
    assert outcome(found, "Oak St & Elm Blvd") == at(0, 115)
    assert found.locate("Oak St & Elm Blvd").position.source is Source.INTERSECTION


def test_streets_that_meet_twice_are_not_guessed():
    assert outcome(geocoder(OAK, street("Elm Cir", (0, 100), (90, 500), (0, 900))), "Oak St & Elm Cir") == AMBIGUOUS


def test_the_two_halves_of_a_street_meet_another_in_one_place():
    found = geocoder(OAK, street("E Elm St", (0, 100), (50, 100)), street("W Elm St", (0, 100), (-50, 100)))
    assert outcome(found, "Oak St & Elm St") == at(0, 100, "assumed")


def test_two_names_for_one_road_do_not_meet():
    found = geocoder(block("Oak St;US 71"), block("Oak St;US 71", north=200), street("Elm St", (0, 200), (50, 200)))
    assert outcome(found, "Oak St & US 71") == NOT_FOUND
    assert outcome(found, "Elm St & US 71") == at(0, 200)


def test_a_town_tells_two_intersections_apart():
    found = geocoder(
        block("Oak St", city="Cedar"),
        street("Elm St", (0, 0), (50, 0)),
        block("Oak St", 5000, "Lowell"),
        street("Elm St", (5000, 0), (5050, 0)),
    )
    assert outcome(found, "Oak St & Elm St") == AMBIGUOUS
    assert outcome(found, "Oak St & Elm St, Lowell") == at(5000, 0)
