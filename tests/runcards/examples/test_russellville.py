import pytest

from tests.support.examples.calls import example, needs
from tests.support.examples.russellville_rows import ROWS

FIRE_ALARMS = ["Fire Alarm - Residential", "Fire Alarm - Commercial"]
STRUCTURE_FIRES = [
    f"Structure Fire ({kind})" for kind in ["Residential", "Commercial", "Large-Scale Industrial/High-Rise"]
]
HAZMAT = ["Hazardous Materials (Initial)", "Hazardous Materials (Confirmed)"]
COLLISIONS = ["Motor Vehicle Collision", "Motor Vehicle Collision – Extrication"]

INTERSTATE = {"Grass/Brush Fire": "2E BFU BC", "Motor Vehicle Collision": "M 2E BC"}
OUTSIDE_CITY = {
    "Grass/Brush Fire": "E BFU BC",
    **dict.fromkeys(FIRE_ALARMS + STRUCTURE_FIRES + COLLISIONS, "E BC"),
    **dict.fromkeys(HAZMAT, "H BC"),
}
OUTSIDE_COUNTY = OUTSIDE_CITY | dict.fromkeys(HAZMAT, "H")


@pytest.fixture
def russellville():
    return example("russellville")


def cards_in(russellville, *zones):
    # Two call types' own names put them outside the city, which a call outside the county contradicts.
    expected = ["zones_overlap"] if "Outside County" in zones else []
    call_types = russellville.document.call_types
    return {entry.name: russellville.card(entry.name, zones=zones, expected=expected) for entry in call_types}


def as_cards(texts):
    return {name: needs(text) for name, text in texts.items()}


def test_the_example_has_no_call_type_that_the_table_lacks(russellville):
    in_the_table = {russellville.answer(label).card.call_type for label, _, _ in ROWS}
    assert {call_type.name for call_type in russellville.document.call_types} == in_the_table


@pytest.mark.parametrize(("label", "response_type", "card"), ROWS)
def test_each_rows_label_gets_its_card_and_response_type(russellville, label, response_type, card):
    assert russellville.card(label) == needs(card)
    assert russellville.answer(label).card.response_type == response_type


def test_fma_1_changes_exactly_the_call_types_with_a_row_for_it(russellville):
    # In the table, a row for FMA 1 comes straight after the call type's own.
    rows = {ROWS[index - 1][0]: card for index, (label, _, card) in enumerate(ROWS) if "FMA" in label}
    rows["Hazardous Materials (Initial)"] = rows.pop("Hazardous Materials (Initial – In City)")
    assert cards_in(russellville, "FMA 1") == cards_in(russellville) | as_cards(rows)


@pytest.mark.parametrize(
    ("zone", "rows"),
    [("FMA 2", {}), ("Interstate", INTERSTATE), ("Outside City", OUTSIDE_CITY), ("Outside County", OUTSIDE_COUNTY)],
)
def test_a_call_type_with_no_row_for_the_zone_keeps_its_default(russellville, zone, rows):
    assert cards_in(russellville, zone) == cards_in(russellville) | as_cards(rows)


@pytest.mark.parametrize(("zone", "rows"), [("Outside City", OUTSIDE_CITY), ("Outside County", OUTSIDE_COUNTY)])
def test_outside_zones_outrank_the_interstate_which_outranks_fma_1(russellville, zone, rows):
    interstate = cards_in(russellville, "FMA 1", "Interstate")
    assert interstate == cards_in(russellville, "FMA 1") | as_cards(INTERSTATE)
    assert cards_in(russellville, "FMA 1", "Interstate", zone) == interstate | as_cards(rows)


@pytest.mark.parametrize("name", HAZMAT)
def test_hazmat_is_an_emergency_until_it_leaves_the_county(russellville, name):
    assert russellville.answer(name, zones=["Outside City"]).card.response_type == "emergency"
    for zones in [["Outside County"], ["Outside City", "Outside County"]]:
        assert russellville.answer(name, zones=zones).card.response_type == "non-emergency"
        assert russellville.sent(name, zones=zones) == {"H5"}


def test_a_brush_unit_goes_with_its_own_engine(russellville):
    assert russellville.sent("Grass/Brush Fire") == {"E2", "BFU2"}
    assert russellville.sent("Grass/Brush Fire", busy=["E2", "E3"]) == {"E4", "BFU4"}
