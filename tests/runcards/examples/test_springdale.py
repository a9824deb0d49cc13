import pytest

from runcards.engine.fleet import Point
from tests.support.examples.calls import example, needs

LEVEL_1 = "E|T"
RESCUE_ASSIST = "E SQ"
GARAGE = "2E T R1 SQ STAT1"
LEVEL_2 = "2E T R1 SQ B1"
LEVEL_3 = "3E T R1 2SQ B1"
LEVEL_4 = "4E 2T R1 3SQ"

CLASSES = {
    "Level 1": LEVEL_1,
    "Level 1 Rescue Assist": RESCUE_ASSIST,
    "Level 1 Grass Fire": "E STAT1",
    "Level 1 Interstate Grass Fire": "2E STAT1",
    "Level 1+1": "2E SQ",
    "Parking Garage": GARAGE,
    "Level 2": LEVEL_2,
    "Level 3": LEVEL_3,
    "Level 4": LEVEL_4,
    "RIT": "E|T SQ",
    "Mayday": "E E|T SQ",
    "Tanker": "3TANKER",
    "Technical Rescue Support": "1R2 1USAR1",
}
LABELS = {
    LEVEL_1: [
        "Controlled or Illegal Burning Complaint",
        "Carbon Monoxide (CO) Detector",
        "Dumpster Fire",
        "Explosion Heard",
        "Gas Meter Broken",
        "Odor Investigation",
        "Smoke Detector w/ Occupants Present",
        "Smoke Investigation",
        "Small Spill",
        "Tree Fire",
        "Utility Lines",
        "Utility Pole Fire",
        "Vehicle Fire w/ No Exposures",
        "Vehicle Fire",
        "Mutual Aid",
        "Automatic Alarms",
    ],
    RESCUE_ASSIST: [
        "Medical and Trauma Emergencies",
        "Bomb Threats",
        "Police Department Standby",
        "Motor Vehicle Accident",
        "Motor Vehicle Accidents",
    ],
    "E STAT1": ["Grass or Brush Fire"],
    "2E SQ": ["Utility or Semi Truck Fire"],
    GARAGE: ["Parking Structure Fire"],
    LEVEL_2: [
        "Structure Fire",
        "Automatic Fire Alarms",
        "Explosion",
        "Fuel Spill",
        "Hazardous Materials Incident",
        "Smoke Detector Sounding",
        "Train or Rail Car Fire",
        "Tanker Truck Fire",
        "Smell of Smoke Inside Structure",
        "Motor Vehicle Accidents – Confirmed or possible entrapment",
        "Rollover Accidents and/or Unstable Vehicle",
        "Technical Rescues",
        "Industrial Accidents",
        "Elevator",
    ],
    LEVEL_3: ["Aircraft Emergency", "All Aircraft Emergencies"],
}
CALLS = {label: card for card, labels in LABELS.items() for label in labels}
NO_EXPOSURES = [
    "Dumpster Fire",
    "Tree Fire",
    "Utility Pole Fire",
    "Vehicle Fire",
    "Grass or Brush Fire",
    "Utility or Semi Truck Fire",
]
LEVEL_3_OCCUPANCIES = [
    "Apartment Building",
    "Commercial Building",
    "Nursing Home",
    "Hospital",
    "Hotel or Motel",
    "Industrial Building",
    "Strip Mall",
    "School",
    "Other High Occupancy Structures",
    "Assembly occupancy during event",
]


@pytest.fixture
def springdale():
    return example("springdale")


def test_the_example_has_the_policys_assignments(springdale):
    classes = springdale.document.classes
    assert {entry.code: springdale.class_card(entry.code) for entry in classes} == {
        code: needs(text) for code, text in CLASSES.items()
    }
    on_request = {entry.code for entry in classes if entry.special}
    assert on_request == {"RIT", "Mayday", "Tanker", "Technical Rescue Support"}


@pytest.mark.parametrize("label", CALLS)
def test_each_listed_call_gets_its_card_as_an_emergency(springdale, label):
    assert springdale.card(label) == needs(CALLS[label])
    assert springdale.answer(label).card.response_type == "emergency"


@pytest.mark.parametrize("label", NO_EXPOSURES)
def test_exposures_make_a_small_fire_level_2(springdale, label):
    assert springdale.card(label, conditions=["exposures"]) == needs(LEVEL_2)
    assert springdale.card(label, conditions=["no exposures"]) == needs(CALLS[label])


@pytest.mark.parametrize(
    ("label", "conditions", "card"),
    [
        ("Carbon Monoxide (CO) Detector", ["symptoms"], RESCUE_ASSIST),
        ("Carbon Monoxide (CO) Detector", ["no symptoms"], LEVEL_1),
        ("Smoke Detector", [], LEVEL_1),
        ("Smoke Detector", ["no occupants"], LEVEL_2),
        ("Smoke Detector w/ Occupants Present", ["no occupants"], LEVEL_2),
        ("Smoke Detector w/ Occupants Present", ["visible smoke"], LEVEL_2),
        ("Smoke Detector Sounding", ["occupants present"], LEVEL_1),
        ("Smoke Detector Sounding", ["occupants present", "visible smoke"], LEVEL_2),
        ("Small Spill", ["large spill"], LEVEL_2),
        ("Explosion Heard", ["visible smoke"], LEVEL_2),
        ("Explosion Heard", ["confirmed fire"], LEVEL_2),
        ("Gas Meter Broken", ["confirmed fire"], LEVEL_2),
        ("Smoke Investigation", ["visible smoke"], LEVEL_1),
        ("Automatic Fire Alarms", ["cancelled"], LEVEL_1),
        ("Automatic Fire Alarms", ["cancelled", "visible smoke"], LEVEL_2),
        ("Motor Vehicle Accident", ["entrapment"], LEVEL_2),
        ("Motor Vehicle Accident", ["rollover"], LEVEL_2),
        ("Motor Vehicle Accident", ["rollover", "all occupants out"], RESCUE_ASSIST),
        ("Motor Vehicle Accident", ["rollover", "all occupants out", "entrapment"], LEVEL_2),
    ],
)
def test_a_condition_has_its_outcome(springdale, label, conditions, card):
    assert springdale.card(label, conditions=conditions) == needs(card)


@pytest.mark.parametrize("conditions", [[], ["exposures"]])
def test_a_vehicle_fire_in_a_garage_gets_the_garage_card(springdale, conditions):
    assert springdale.card("Vehicle Fire", occupancy="parking garage", conditions=conditions) == needs(GARAGE)


@pytest.mark.parametrize("occupancy", [*LEVEL_3_OCCUPANCIES, "duplex", "house"])
def test_level_3_takes_both_a_listed_occupancy_and_smoke_or_fire(springdale, occupancy):
    card = needs(LEVEL_3 if occupancy in LEVEL_3_OCCUPANCIES else LEVEL_2)
    for label in ["Structure Fire", "Automatic Fire Alarms", "Smell of Smoke Inside Structure"]:
        assert springdale.card(label, occupancy=occupancy) == needs(LEVEL_2)
        assert springdale.card(label, occupancy=occupancy, conditions=["confirmed fire"]) == card
        assert springdale.card(label, occupancy=occupancy, conditions=["visible smoke"]) == card


def test_the_fire_district_changes_structure_fires_only(springdale):
    cards = {label: springdale.card(label, zones=["Fire District"]) for label in CALLS}
    assert {label: card for label, card in cards.items() if card != needs(CALLS[label])} == {
        "Structure Fire": needs(LEVEL_3),
        "Parking Structure Fire": needs(LEVEL_3, "STAT1"),
    }
    assert springdale.card("Structure Fire", point=Point(36.185, -94.13)) == needs(LEVEL_3)


@pytest.mark.parametrize(
    ("label", "facts", "greater_alarms"),
    [
        ("Dumpster Fire", {}, [LEVEL_2, LEVEL_3, f"{LEVEL_4} B1"]),
        ("Dumpster Fire", {"conditions": ["exposures"]}, [LEVEL_3, f"{LEVEL_4} B1"]),
        ("Bomb Threats", {}, [LEVEL_2, LEVEL_3, f"{LEVEL_4} B1"]),
        ("Utility or Semi Truck Fire", {}, [LEVEL_2, LEVEL_3, f"{LEVEL_4} B1"]),
        ("Grass or Brush Fire", {}, [f"{LEVEL_2} STAT1", f"{LEVEL_3} STAT1", f"{LEVEL_4} B1 STAT1"]),
        ("Parking Structure Fire", {}, [f"{LEVEL_3} STAT1", f"{LEVEL_4} B1 STAT1"]),
        ("Structure Fire", {}, [LEVEL_3, f"{LEVEL_4} B1"]),
        ("Structure Fire", {"zones": ["Fire District"]}, [f"{LEVEL_4} B1"]),
        ("Aircraft Emergency", {}, [f"{LEVEL_4} B1"]),
    ],
)
def test_each_greater_alarm_goes_up_one_level_and_releases_nothing(springdale, label, facts, greater_alarms):
    for alarm, card in enumerate(greater_alarms, start=2):
        assert springdale.card(label, alarm=alarm, **facts) == needs(card)
    assert springdale.answer(label, alarm=len(greater_alarms) + 2, **facts).warnings


def test_a_tagged_site_gets_three_tankers_from_the_nearest_agency(springdale):
    address = "100 Example Farm Rd"
    assert springdale.card("Structure Fire", address=address) == needs(LEVEL_2, "3TANKER")
    assert springdale.sent("Structure Fire", address=address) >= {"EAST1", "EAST2", "EAST3"}
    assert springdale.card("Medical and Trauma Emergencies", address=address) == needs(RESCUE_ASSIST)


def test_both_units_of_a_requested_rit_have_that_job(dispatch):
    cad = dispatch("springdale")
    cad.open("1", "Structure Fire")
    assert [unit["role"] for unit in cad.step("1", "requests", request="RIT")["units"]] == ["RIT", "RIT"]
