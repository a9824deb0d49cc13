import pytest

from tests.support.examples.calls import example, needs

A = "3E L MED R BC"
HIGH_RISE = "3E 2L MED R BC"
B = "E L MED R BC"
D = "2E 2L R MED BC"
F = "L FC MED BC"
XNA = "E R 2MED BC"
BUILDING_FIRE = "Building Fire (Commercial, Multi-Family or Industrial)"
HIGH_RISE_FIRE = "Building Fire (High Rise, Site Specific)"
HOSPITAL = "2710 S Rife Medical Lane"

CLASSES = {
    "A": A,
    "A (High Rise)": HIGH_RISE,
    "A (Lowell Auto Aid)": f"{A} LFD",
    "B": B,
    "C": "2E L BC",
    "D": D,
    "D (Water Rescue)": f"{D} BOAT",
    "E": "2FC BC",
    "F": F,
    "G": "FC MED",
    "H": "FC",
    "I": "MED",
    "J": "2FC BFU",
    "K": "ARFF E L MED R BC",
    "L": "2FC",
    "M": "FC R MED BC",
    "W": "2BFU R2 MED BC",
    "X": "E L5 BOAT R BC MED?",
    "Y": "L5 R E BC MED?",
    "Z": "L5 R FC BC MED?",
    "XNA": XNA,
    "MCI": "3FC",
}

# Call type: the first alarm, then the total at the second.
EMERGENCIES = {
    "Aircraft Emergency": ("ARFF E L MED R BC", f"{D} ARFF"),
    "Aircraft Emergency (at XNA)": (XNA, f"{XNA} {XNA}"),
    BUILDING_FIRE: (A, f"{A} {A}"),
    HIGH_RISE_FIRE: (HIGH_RISE, f"{HIGH_RISE} {A}"),
    "Business Alarm": ("FC", A),
    "Car Fire": ("FC", A),
    "Carbon Monoxide With Symptoms": (B, f"{B} {B}"),
    "Child/Pet or Medication Locked in a Vehicle": ("FC", "2FC"),
    "Dumpster Fire": ("FC", A),
    "Electrical Line Problem": ("FC", "2FC"),
    "Elevator Rescue": ("FC R", "2FC R"),
    "Fluid Spill": ("FC", D),
    "Grass Fire": ("2FC", A),
    "Hazardous Materials Release / Emergency": (D, f"{D} {D}"),
    "House Fire": (A, f"{A} {A}"),
    "Investigate Odor Unknown": ("FC R", "2FC R"),
    "Investigate Fire Outside": ("FC", "2FC"),
    "Major Emergency": ("ALL", None),
    "Medical Emergency Priority 1": ("FC MED", "2FC 2MED"),
    "Medical Emergency Priority 2": ("MED", "2MED"),
    "Motor Vehicle Accident": ("FC MED", f"{F} R"),
    "Motor Vehicle Accident – Extrication Probable": (f"{F} R", f"{F} R {F}"),
    "Natural Gas Leak or Odor": ("FC R", D),
    "Railroad Emergency": (f"{F} R", D),
    "Rescue, Technical": (D, f"{D} {D}"),
    "Residential Fire Alarm": ("FC", A),
    "Smoke Inside the Building, Investigate": ("2E L BC", A),
    "Smoke Outside, Investigation": ("FC", "2FC"),
    "Water Rescue": (f"{D} BOAT", f"{D} BOAT {D}"),
    "Water Rescue / Limited Threat": ("FC R MED BC", D),
}
NON_EMERGENCIES = {
    "Animal Rescue / Emergency": ("FC", "2FC"),
    "Assist Other Agency (Police, etc)": ("FC", "2FC"),
    "Assist with Lifting": ("FC", "2FC"),
    "Carbon Monoxide No Symptoms": ("FC GASMON", f"{B} GASMON"),
    "Move Up": ("", None),
    "Smoke Detector Sounding": ("FC", "2FC"),
    "Still Alarm, Public Service": ("FC", "2FC"),
}
CALLS = EMERGENCIES | NON_EMERGENCIES


@pytest.fixture
def rogers():
    return example("rogers")


def changed_by(rogers, **facts):
    cards = {name: rogers.card(name, **facts) for name in CALLS}
    return {name: card for name, card in cards.items() if card != needs(CALLS[name][0])}


def test_the_example_has_exactly_the_policys_call_types_and_classes(rogers):
    assert {call_type.name for call_type in rogers.document.call_types} == set(CALLS)
    assert {entry.code: rogers.class_card(entry.code) for entry in rogers.document.classes} == {
        code: needs(text) for code, text in CLASSES.items()
    }


@pytest.mark.parametrize("name", CALLS)
def test_each_call_type_gets_its_card_response_type_and_greater_alarm(rogers, name):
    first, second = CALLS[name]
    assert rogers.card(name) == needs(first)
    assert rogers.answer(name).card.response_type == ("emergency" if name in EMERGENCIES else "non-emergency")
    if second:
        assert rogers.card(name, alarm=2) == needs(second)
    else:
        assert rogers.answer(name, alarm=2).warnings


@pytest.mark.parametrize("alarm", [2, 3, 4])
@pytest.mark.parametrize("name", [BUILDING_FIRE, HIGH_RISE_FIRE, "House Fire"])
def test_each_alarm_on_a_fire_adds_class_a(rogers, name, alarm):
    assert rogers.card(name, alarm=alarm) == needs(CALLS[name][0], *[A] * (alarm - 1))


@pytest.mark.parametrize("name", [name for name, (_, second) in CALLS.items() if second == A])
def test_an_upgrade_to_class_a_takes_on_a_building_fires_rules_and_later_alarms(rogers, name):
    assert rogers.card(name, alarm=2, address=HOSPITAL, zones=["Lowell Auto Aid"]) == needs(HIGH_RISE, "LFD")
    assert rogers.card(name, alarm=3) == needs(A, A)


def test_an_upgrade_keeps_the_red_flag_brush_unit(rogers):
    assert rogers.card("Grass Fire", modes=["red flag"], alarm=2) == needs(A, "BFU")


def test_red_flag_mode_adds_a_brush_unit_to_three_call_types(rogers):
    assert changed_by(rogers, modes=["red flag"]) == {
        "Grass Fire": needs(CLASSES["J"]),
        "Investigate Fire Outside": needs("FC BFU"),
        "Smoke Outside, Investigation": needs("FC BFU"),
    }


def test_a_high_rise_target_hazard_changes_alarms_and_building_fires_only(rogers):
    assert changed_by(rogers, address=HOSPITAL) == {
        "Business Alarm": needs("2FC BC"),
        "Residential Fire Alarm": needs("2FC BC"),
        BUILDING_FIRE: needs(HIGH_RISE),
    }


@pytest.mark.parametrize("address", ["2407 W Oak St", "2200 W Oak St"])
def test_storm_mode_reduces_business_alarms_and_limited_water_rescues_only(rogers, address):
    assert changed_by(rogers, modes=["storm"], address=address) == {
        "Residential Fire Alarm": needs("2FC BC"),
        "Water Rescue / Limited Threat": needs("FC"),
    }


def test_both_modes_can_be_on_at_once(rogers):
    assert changed_by(rogers, modes=["storm", "red flag"]) == {
        "Water Rescue / Limited Threat": needs("FC"),
        "Grass Fire": needs(CLASSES["J"]),
        "Investigate Fire Outside": needs("FC BFU"),
        "Smoke Outside, Investigation": needs("FC BFU"),
    }


def test_lowell_joins_every_class_a_first_alarm_in_its_zone(rogers):
    assert changed_by(rogers, zones=["Lowell Auto Aid"]) == {
        BUILDING_FIRE: needs(A, "LFD"),
        HIGH_RISE_FIRE: needs(HIGH_RISE, "LFD"),
        "House Fire": needs(A, "LFD"),
    }
    assert rogers.card(BUILDING_FIRE, zones=["Lowell Auto Aid"], address=HOSPITAL) == needs(HIGH_RISE, "LFD")
    assert rogers.card("House Fire", zones=["Lowell Auto Aid"], alarm=2) == needs(A, A, "LFD")
    assert "LFD1" in rogers.sent("House Fire", zones=["Lowell Auto Aid"])


def test_leaving_the_city_notifies_a_chief(rogers):
    chief = ["Fire Chief or Deputy Chief of Operations"]
    for name in CALLS:
        assert rogers.notified(name, zones=["Out of City"]) == chief
    assert [name for name in CALLS if rogers.notified(name)] == ["Aircraft Emergency (at XNA)"]
    assert rogers.notified("Business Alarm", address="2710 N Woods Ln, Little Flock") == chief


def test_a_major_emergency_sends_every_available_unit_of_the_department(rogers):
    own = {unit.code for unit in rogers.units if not unit.agency}
    assert rogers.sent("Major Emergency", busy=["E2"]) == own - {"E2", "MED41"}


def test_a_move_up_is_left_to_the_dispatcher(rogers):
    assert rogers.answer("Move Up").card.no_units == "dispatcher's choice"
    assert rogers.sent("Move Up") == set()


@pytest.mark.parametrize(("busy", "pair"), [("E4", {"E7", "BFU7"}), ("E7", {"E4", "BFU4"})])
def test_a_brush_unit_goes_only_with_its_own_engine(rogers, busy, pair):
    assert rogers.sent("Smoke Outside, Investigation", modes=["red flag"], busy=[busy]) == {"L1"} | pair


def test_no_brush_unit_goes_when_both_their_engines_are_busy(rogers):
    assert rogers.sent("Smoke Outside, Investigation", modes=["red flag"], busy=["E4", "E7"]) == {"L1"}
