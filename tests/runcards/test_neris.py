import pytest
from neris_api_client.models import TypeIncidentValue

from runcards import neris
from tests.support.commands import run

FIRE_ALARM, CO_ALARM = "PUBSERV||ALARMS_NONMED||FIRE_ALARM", "PUBSERV||ALARMS_NONMED||CO_ALARM"
NAMES = {
    CO_ALARM: ["CO Alarm", "C.O. detector", "Automatic Alarm - CO", "Carbon Monoxide (CO) Detector"],
    FIRE_ALARM: ["Alarms", "Building Fire Alarm", "FIRE_ALARM", "Medical Facility Fire Alarm"],
    "HAZSIT||HAZARDOUS_MATERIALS||CARBON_MONOXIDE_RELEASE": ["Carbon Monoxide With Symptoms", "CO leak"],
    "MEDICAL||OTHER||MEDICAL_ALARM": ["Medical Alarm", "Automatic Medical Alarms", "Alarm - Medical"],
    "MEDICAL||ILLNESS": ["Medical", "Medical Emergency Priority 2"],
    "RESCUE||STRUCTURE||ELEVATOR_ESCALATOR_RESCUE": ["Elevator", "Elevator Entrapment", "Extrication, Escalator"],
    "RESCUE||WATER||PERSON_IN_WATER_SWIFTWATER": ["Swift Water Rescue", "Swiftwater", "Water Rescue - Swift"],
    "RESCUE||WATER||PERSON_IN_WATER_STANDING": ["Water Rescue"],
    "RESCUE||OUTSIDE||HIGH_ANGLE_RESCUE": ["Rope Rescue", "High-Angle/Rope Rescue"],
    "RESCUE||OUTSIDE||LOW_ANGLE_RESCUE": ["Low Angle Rope Rescue"],
    "RESCUE||TRANSPORTATION||MOTOR_VEHICLE_EXTRICATION_ENTRAPPED": ["MVA with Entrapment", "Vehicle Extrication"],
    "MEDICAL||INJURY||MOTOR_VEHICLE_COLLISION": ["Traffic Collision", "MVA w/o Entrapment"],
    "HAZSIT||HAZARD_NONCHEM||MOTOR_VEHICLE_COLLISION": ["Property Damage Accident", "MVC, no injuries or entrapment"],
    "FIRE||STRUCTURE_FIRE||STRUCTURAL_INVOLVEMENT_FIRE": ["Structure Fire - Alarm 2", "House Fire with Entrapment"],
    "FIRE||TRANSPORTATION_FIRE||TRAIN_RAIL_FIRE": ["Train or Rail Car Fire"],
    "FIRE||TRANSPORTATION_FIRE||AIRCRAFT_FIRE": ["Aircraft Fire"],
    "FIRE||TRANSPORTATION_FIRE||VEHICLE_FIRE_PASSENGER": ["Car Fires", "Pickup Truck Fire"],
    "FIRE||TRANSPORTATION_FIRE||VEHICLE_FIRE_COMMERCIAL": ["Vehicle Fire (Large Truck Fire)"],
    "HAZSIT||HAZARDOUS_MATERIALS||GAS_LEAK_ODOR": ["Odor of Gas", "Gas Leak – Main"],
    "PUBSERV||CITIZEN_ASSIST||LIFT_ASSIST": ["Citizen Assist - Lift Assist"],
    "": [
        *("Property Damage", "Bombardier", "Forklift Accident", "Engine Co. Assist", "CO2 Alarm", "Non-Medical"),
        *("Brush Truck Request", "Truck Stop Fire", "Grain Elevator Fire", "Gas Leak – Fire", "Fire Alarm Test"),
        *("Smoke/CO Alarm", "Grass or Trash Fire", "Machinery Entrapment", "Railroad Emergency", "Medical - Fall", ""),
    ],
}


@pytest.mark.parametrize(("name", "code"), [(name, code) for code, names in NAMES.items() for name in names])
def test_a_name_gets_its_own_code_or_none(name, code):
    assert neris.suggest(name) == code


def test_each_likely_ending_names_exactly_one_published_code():
    for ending in neris.LIKELY.values():
        assert sum(f"||{code}".endswith(f"||{ending}") for code in neris.incident_types()) == 1, ending


def test_the_neris_codes_are_the_published_ones_and_a_suggestion_is_kept_apart(elm, tmp_path):
    assert set(neris.incident_types()) == {each.value for each in TypeIncidentValue}
    run("export", "elm", "neris.csv", "--output", tmp_path / "n.csv")
    assert "House Fire,,,FIRE||STRUCTURE_FIRE||STRUCTURAL_INVOLVEMENT_FIRE" in (tmp_path / "n.csv").read_text()
