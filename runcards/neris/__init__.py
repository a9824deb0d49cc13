"""NERIS incident types. The list is kept here, since importing the package that publishes it takes two seconds."""

import re
from functools import cache
from pathlib import Path

# For a call type whose name matches, the ending of the likeliest type. The first match wins.
LIKELY = {
    r"smoke detector|(fire|business|automatic) alarm|alarm sounding|^alarms?$": "FIRE_ALARM",
    r"carbon monoxide|\bco\b": "CARBON_MONOXIDE_RELEASE",
    r"dumpster": "DUMPSTER_OUTDOOR_CONTAINER_FIRE",
    r"trash|rubbish": "TRASH_RUBBISH_FIRE",
    r"grass|brush": "VEGETATION_GRASS_FIRE",
    r"chimney": "CHIMNEY_FIRE",
    r"truck fire": "VEHICLE_FIRE_COMMERCIAL",
    r"(car|vehicle) fire": "VEHICLE_FIRE_PASSENGER",
    r"train fire": "TRAIN_RAIL_FIRE",
    r"(structure|building|house) fire": "STRUCTURAL_INVOLVEMENT_FIRE",
    r"gas leak": "GAS_LEAK_ODOR",
    r"(fuel|fluid|hydrocarbon) spill": "FUEL_SPILL_ODOR",
    r"hazardous material|haz-?mat": "HAZMAT_RELEASE_FACILITY",
    r"bomb": "BOMB_THREAT_RESPONSE_SUSPICIOUS_PACKAGE",
    r"(power|electrical) line|wires? down": "ELEC_POWER_LINE_DOWN_ARCHING_MALFUNC",
    r"smoke.*(investigat|check)|investigat.*smoke": "SMOKE_INVESTIGATION",
    r"odor": "INVESTIGATION||ODOR",
    r"extrication|entrapment": "MOTOR_VEHICLE_EXTRICATION_ENTRAPPED",
    r"vehicle (accident|collision|crash)|traffic collision|\bmv[ac]\b": "INJURY||MOTOR_VEHICLE_COLLISION",
    r"elevator": "ELEVATOR_ESCALATOR_RESCUE",
    r"water rescue": "PERSON_IN_WATER_STANDING",
    r"high.angle|rope": "HIGH_ANGLE_RESCUE",
    r"confined space": "STRUCTURE||CONFINED_SPACE_RESCUE",
    r"aircraft (accident|crash)": "AVIATION_COLLISION_CRASH",
    r"aircraft": "AVIATION_STANDBY",
    r"derailment|railroad": "TRAIN_RAIL_COLLISION_DERAILMENT",
    r"\blift": "LIFT_ASSIST",
    r"cardiac arrest": "CARDIAC_ARREST",
    r"medical": "MEDICAL||ILLNESS",
    r"move.up": "MOVE_UP",
    r"police": "LAWENFORCE",
    r"public service|citizen assist|service call": "CITIZEN_ASSIST_SERVICE_CALL",
}


@cache
def incident_types() -> tuple[str, ...]:
    lines = Path(__file__).with_name("incident_types.txt").read_text().splitlines()
    return tuple(line for line in lines if not line.startswith("#"))


def incident_type_choices() -> list[tuple[str, str]]:
    return [(code, in_words(code)) for code in incident_types()]


def in_words(code: str) -> str:
    return " › ".join(part.replace("_", " ").capitalize() for part in code.split("||"))


def suggest(call_type: str) -> str:
    """From the name alone, so only ever offered. Blank if nothing in it is telling."""
    ending = next((ending for words, ending in LIKELY.items() if re.search(words, call_type, re.IGNORECASE)), None)
    return next(code for code in incident_types() if code.endswith(ending)) if ending else ""
