"""A house is kept 25 m from a segment's ends, so 100 is 25 m along a 200 m block, and 198 is 175 m along."""

import random

import pytest

from runcards.engine.fleet import Source
from tests.support.geocoding import AMBIGUOUS, NOT_FOUND, at, block, geocoder, house, outcome, street


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("100 Oak St", at(10, 25)),
        ("199 Oak St", at(-10, 175)),
        ("100 OAK STREET APT 4, Cedar, MN 55001", at(10, 25)),
        ("100B Oak St", at(10, 25)),
        ("100 1/2 Oak St", at(10, 25)),
        ("Walmart, 100 Oak St", at(10, 25)),
        ("100 Oak St / 1st Ave", at(10, 25)),
        ("100 Oak St, Cedar High School", at(10, 25)),
        ("100 Oak", at(10, 25, "assumed")),
        ("100 N Oak St", at(10, 25, "assumed")),
        ("100 Oak St B", at(10, 25, "assumed")),
        ("100 Oak St, Cedar, Pine County", at(10, 25, "assumed")),
        ("100 Oak St, Lowell High School", at(10, 25, "assumed")),
        ("100-104 Oak St", at(10, 25, "assumed")),
        ("1 mile north of 100 Oak St", at(10, 25, "assumed")),
        ("100 Oak Ave", NOT_FOUND),
        ("100 Oak Ct", NOT_FOUND),
        ("100 Oak St Ext", NOT_FOUND),
        ("100 Oak Tree Ln", NOT_FOUND),
        ("100 Oak St NE", NOT_FOUND),
        ("100 Oak St, Lowell", NOT_FOUND),
        ("100 Oak St, Cedar, WI", NOT_FOUND),
        ("100 Oak St 55002", NOT_FOUND),
        ("200 Oak St", NOT_FOUND),
        ("Store 100, Oak St", NOT_FOUND),
        ("Oak St", NOT_FOUND),
    ],
)
def test_a_part_left_out_is_assumed_and_a_part_that_differs_never_matches(text, expected):
    assert outcome(geocoder(block("Oak St", zip_code="55001")), text) == expected


@pytest.mark.parametrize(
    ("on_map", "typed"),
    [
        ("03RD ST", "Third Street"),
        ("Third St", "3rd St"),
        ("Old Post Rd;US Highway 71", "US 71"),
        ("Old Post Rd;US Highway 71", "Old Post Road"),
        ("State Highway 12", "MN-12"),
        ("Saint Charles Avenue", "St Charles Av"),
        ("Mill Street Connector", "Mill St Connector"),
        ("W 400 S", "West 400 South"),
        ("Lewis and Clark Blvd", "Lewis & Clark Blvd"),
        ("Broadway", "Broadway Cedar"),
    ],
)
def test_two_spellings_of_a_name_match_exactly(on_map, typed):
    assert outcome(geocoder(block(on_map)), f"100 {typed}") == at(10, 25)


def test_a_state_code_that_is_a_suffix_is_read_as_the_suffix():
    assert outcome(geocoder(block("Oak St"), state="CT"), "100 Oak Ct") == NOT_FOUND


def test_a_range_may_descend_and_have_its_odd_numbers_on_the_right():
    found = geocoder(street("Oak St", (0, 0), (200, 0), left=(198, 100), right=(199, 101)))
    assert outcome(found, "100 Oak St") == at(175, 10)
    assert outcome(found, "199 Oak St") == at(25, -10)


def test_a_house_follows_a_bend():
    found = geocoder(street("Oak St", (0, 0), (0, 100), (350, 100), left=(1, 101)))
    assert outcome(found, "51 Oak St") == at(125, 110)


def test_a_house_on_a_short_segment_stays_nearer_to_it_than_to_its_ends():
    assert outcome(geocoder(street("Oak St", (0, 0), (0, 10), left=(1, 9))), "1 Oak St") == at(-2, 5)


def test_a_side_of_mixed_parity_holds_both_but_gives_way_to_a_plain_one():
    found = geocoder(street("Oak St", (0, 0), (0, 200), left=(1, 99), right=(0, 99)))
    assert outcome(found, "99 Oak St") == at(-10, 175)
    assert outcome(found, "66 Oak St") == at(10, 125)


def test_one_range_for_both_sides_gives_the_centerline():
    found = geocoder(street("Oak St", (0, 0), (0, 200), left=(1, 100), right=(1, 100)))
    assert outcome(found, "1 Oak St") == at(0, 25)


def test_zero_is_no_house_number():
    found = geocoder(street("Oak St", (0, 0), (0, 200), left=(0, 0), right=(0, 98)), house("0", "Oak St", 5, 5))
    assert outcome(found, "0 Oak St") == NOT_FOUND


def test_the_other_parity_is_assumed_only_on_a_side_with_no_range():
    line = (0, 0), (0, 200)
    assert outcome(geocoder(street("Oak St", *line, right=(100, 198))), "149 Oak St") == at(-10, 100, "assumed")
    assert outcome(geocoder(street("Oak St", *line, left=(501, 599), right=(100, 198))), "149 Oak St") == NOT_FOUND


def test_each_side_of_a_divided_road_keeps_its_own_numbers():
    found = geocoder(
        street("Oak St", (0, 0), (0, 200), left=(101, 199)), street("Oak St", (30, 0), (30, 200), right=(100, 198))
    )
    assert outcome(found, "101 Oak St") == at(-10, 25)


@pytest.mark.parametrize(
    "parts",
    [
        [block("N Oak St"), block("S Oak St", 30)],
        [block("Oak St", city="Cedar"), block("Oak St", 5000, "Lowell")],
        [block("Oak St"), block("Oak St", 5000)],
        [house("100", "Oak St", 0, 0), house("100", "Oak St", 5000, 0), block("Oak St")],
        [house("100", "N Oak St", 0, 0), house("100", "S Oak St", 5000, 0), block("Oak St")],
        [house("100", "N Oak St", 0, 0), block("N Oak St"), block("S Oak St", 5000)],
    ],
)
def test_an_address_that_fits_two_places_is_not_guessed(parts):
    assert outcome(geocoder(*parts), "100 Oak St") == AMBIGUOUS


def test_an_exact_name_comes_before_one_with_a_part_left_out():
    assert outcome(geocoder(block("N Oak St", 900), block("Oak St")), "100 Oak St") == at(10, 25)
    assert outcome(geocoder(house("100", "N Oak St", 900, 0), block("Oak St")), "100 Oak St") == at(10, 25)


def test_a_street_with_no_direction_does_not_stand_in_for_one_that_the_map_has():
    assert outcome(geocoder(block("N Oak St", 900, first=500), block("Oak St")), "100 N Oak St") == NOT_FOUND


def test_each_side_has_its_own_town_and_zip():
    sides = {"left": (101, 199, "Cedar", "55001"), "right": (100, 198, "City of Lowell", "55002-1234")}
    found = geocoder(street("Oak St", (0, 0), (0, 200), **sides))
    assert outcome(found, "101 Oak St") == at(-10, 25)
    assert outcome(found, "100 Oak St") == at(10, 25, "assumed")
    assert outcome(found, "100 Oak St Lowell") == at(10, 25)
    assert outcome(found, "100 Oak St 55002") == at(10, 25)
    assert outcome(found, "100 Oak St, Cedar") == NOT_FOUND
    assert outcome(found, "Lowell, 101 Oak St") == NOT_FOUND


@pytest.mark.parametrize("city", ["", "Pine County"])
def test_a_county_takes_any_town_that_its_map_does_not_contradict(city):
    assert outcome(geocoder(block("Oak St"), city=city), "100 Oak St, Lowell") == at(10, 25, "assumed")
    with_towns = geocoder(block("Oak St", city="Lowell"), city=city)
    assert outcome(with_towns, "100 Oak St") == at(10, 25)
    assert outcome(with_towns, "100 Oak St, Cedar") == NOT_FOUND


def test_the_maps_zip_outweighs_a_town_that_is_only_the_departments():
    assert outcome(geocoder(block("Oak St", zip_code="55002")), "100 Oak St, Lowell 55002") == at(10, 25, "assumed")


def test_an_address_point_comes_before_a_range():
    found = geocoder(block("Oak St"), house("100", "OAK STREET", 60, 40))
    assert outcome(found, "100 Oak St") == at(60, 40)
    assert outcome(found, "100 Oak") == at(60, 40, "assumed")
    assert found.locate("100 Oak St").position.source is Source.ADDRESS_POINT
    assert found.locate("102 Oak St").position.source is Source.STREET_RANGE


def test_the_two_maps_fill_in_each_others_towns():
    streets = block("Oak St", city="Cedar"), block("Oak St", 5000, "Lowell")
    assert outcome(geocoder(*streets, house("100", "Oak St", 5020, 30)), "100 Oak St, Cedar") == at(10, 25)
    found = geocoder(block("Oak St"), house("100", "Oak St", 20, 30, zip_code="55001"))
    assert outcome(found, "100 Oak St 55002") == NOT_FOUND


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        ("12B", at(0, 20)),
        ("12-b", at(0, 20)),
        ("12C", NOT_FOUND),
        ("14½", at(0, 60)),
        ("14", at(0, 40)),
        ("14A", at(0, 40, "assumed")),
        ("16", at(0, 80, "assumed")),
        ("22", at(0, 100)),
        ("21", NOT_FOUND),
    ],
)
def test_a_points_letter_fraction_or_range_is_part_of_its_number(number, expected):
    numbers = ["12A", "12 b", "14", "14 1/2", "16A", "20-24"]
    found = geocoder(*(house(label, "Oak St", 0, 20 * row) for row, label in enumerate(numbers)))
    assert outcome(found, f"{number} Oak St") == expected


def test_a_hyphenated_number_in_queens_is_one_house():
    found = geocoder(house("21-45", "31st St", 0, 0), street("31st St", (0, 0), (0, 200), left=(1, 99)), city="Queens")
    assert outcome(found, "21-45 31st St") == at(0, 0)
    assert outcome(found, "21-47 31st St") == NOT_FOUND


def test_the_points_of_an_apartment_complex_are_one_place():
    found = geocoder(*(house("100", "Oak St", 0, north) for north in (0, 400, 200)))
    assert outcome(found, "100 Oak St Apt 9") == at(0, 200)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("100 Dogwood St", "Did you mean “Dogwood Ave”?"),
        ("100 Dogwod Ave", "Did you mean “Dogwood Ave”?"),
        ("900 Dogwood Ave", "The numbers on Dogwood Ave run from 100 to 399."),
        ("250 Dogwood Ave", "The numbers on Dogwood Ave run from 100 to 399, and the nearest listed are 199 and 300."),
        ("100 Dogwood Ave, Lowell", "The map has 100 Dogwood Ave in Cedar MN."),
        ("Dogwood Ave & Elm St", "Dogwood Ave and Elm St do not meet."),
    ],
)
def test_the_warning_says_what_the_map_has(text, reason):
    found = geocoder(block("Dogwood Ave"), block("Dogwood Ave", north=400, first=300), block("Elm St", 900))
    assert found.locate(text).warnings == (f"“{text}” was not found on the map. {reason}",)


def test_a_slip_is_found_in_a_word_that_the_normal_form_shortens():
    assert geocoder(block("Green St")).locate("100 Greene St").warnings[0].endswith("Did you mean “Green St”?")


def test_any_text_is_placed_or_said_to_be_not_found():
    words = (
        "100 0 12B 1/2 100-199 1-9999 1XX ٣ block of & / , at Oak St 1st N US 71 MM # Cedar MN 55001 ( 9876543210987"
    )
    words = words.split()
    found = geocoder(block("Oak St"), block(""), *(house(word, "Oak St", 0, 0) for word in words))
    found.prepare()
    choose = random.Random(1)
    for text in ["", "9" * 400, "Oak " * 9000, *(" ".join(choose.choices(words, k=5)) for _ in range(1500))]:
        point, *codes = outcome(found, text)
        assert (point is None) == ("not_found" in codes), text
