"""Which words in a call type's name point to which NERIS incident type."""

import re

NEGATED = re.compile(r"\b(?:no|non|not|without|w o|negative) (\w+)(?: n?or (\w+))?")
# These name no fire.
NOT_BURNING = re.compile(r"\bfire (alarms?\b(?! \d)|department|dept|station|detectors?)")


def plain_words(name: str) -> str:
    """Return the name as lower-case words. "No entrapment" and "fire alarm" each become one, with an underscore."""
    words = " ".join(re.findall(r"[^\W_]+", name.casefold()))
    words = NEGATED.sub(lambda found: " ".join(f"no_{word}" for word in found.groups() if word), words)
    return NOT_BURNING.sub(r"fire_\1", words)


def _has(*wanted: str, without: str = "") -> str:
    """Return a pattern for a name with each of `wanted` and none of `without`, as whole words or their plurals."""
    present = "".join(rf"(?=.*\b(?:{words})s?\b)" for words in wanted)
    return "^" + present + (rf"(?!.*\b(?:{without})s?\b)" if without else "")


def _fire(burning: str, *, without: str = "") -> str:
    """Return a pattern for a fire in `burning`, unless it is out or is only a watch or an inspection."""
    return _has("fire", burning, without="|".join(filter(None, ["out|extinguished|watch|inspection", without])))


def _burning(things: str) -> str:
    """Return the words for "Truck fire" or "Fire, truck", but not "Truck stop fire"."""
    return f"(?:{things}) (?:on )?fire|^fire (?:{things})$"


def _no_fire(*wanted: str, without: str = "") -> str:
    """Return a pattern as `_has` does, for a name that mentions no fire or explosion."""
    return _has(*wanted, without="|".join(filter(None, ["fire|explosion", without])))


NOT_AN_INCIDENT = _has("drill|test|testing|training|exercise|false|install|installation|battery change|cancell?ed")

ALARM = "alarm|detector|alert|activation"
CO = "carbon monoxide|(?<!engine )(?<!truck )c ?o"
NO_SYMPTOMS = "no_(?:symptom|illness|sickness|patient)"
MEDICAL_ALARM = "(?:medical|medic|med|ems|life) (?:alarm|alert)|alarm medical|lifeline"
GAS = "gas|propane|lpg"
BUILDING = "structure|structural|building|house|dwelling|apartment"
VEHICLE = "car|vehicle|auto|automobile|pickup(?: truck)?"
HEAVY_VEHICLE = "(?<!pickup )(?<!food )truck|semi|bus|tractor trailer|commercial vehicle"
TRAIN = "train|rail|railroad|railcar|locomotive"
AIRCRAFT = "aircraft|airplane|plane"
CRASH = "accident|collision|crash"
ROAD_CRASH = f"(?:{VEHICLE}|traffic|property damage) (?:{CRASH})|mv[ac]"
TRAPPED = "extrication|entrapment|entrapped|trapped|pinned|pin in"
UNHURT = "no_injur(?:y|ies)|noninjury|property damage|pdo"
HAZMAT = "hazardous material|haz ?mat"
IN_TRANSPORT = f"transport|transportation|highway|roadway|tanker|truck|{VEHICLE}|{TRAIN}"
SWIFT_WATER = "swift ?water|water rescue swift|(?:moving|fast|flood) ?water rescue|river rescue"
SPILL = "(?:fuel|fluid|hydrocarbon|gasoline|diesel|oil) (?:spill|leak|odor)"
ONLY_MEDICAL = r"medical|emergency|emergencies|incident|response|call|aid|general|priority|als|bls|ems|no_emergency|\d+"

# For each pattern of `plain_words`, the ending of the likeliest type. A name that fits two types is given neither.
LIKELY = {
    _no_fire(
        "fire_alarm|fire_detector|(?:smoke|heat) (?:alarm|detector)|(?:business|automatic|water ?flow) alarm"
        "|alarm sounding|^alarms?$",
        without=f"{CO}|{GAS}|{MEDICAL_ALARM}|elevator|burglar|security|panic|car|vehicle",
    ): "FIRE_ALARM",
    _no_fire(CO, f"{ALARM}|{NO_SYMPTOMS}", without="smoke|fire_alarm"): "CO_ALARM",
    _no_fire(
        "carbon monoxide|co (?:leak|release|incident|with)", without=f"{ALARM}|{NO_SYMPTOMS}|poisoning|inhalation"
    ): "CARBON_MONOXIDE_RELEASE",
    _no_fire(CO, "poisoning|inhalation"): "CARBON_MONOXIDE_OTHER_INHALATION_INJURY",
    _no_fire(MEDICAL_ALARM): "MEDICAL_ALARM",
    _no_fire(f"(?:{GAS}) (?:alarm|detector)"): "GAS_ALARM",
    _fire("dumpster", without=f"(?:in|inside) (?:a )?(?:{BUILDING})"): "DUMPSTER_OUTDOOR_CONTAINER_FIRE",
    _fire("trash|rubbish", without=f"dumpster|truck|chute|inside|{BUILDING}"): "TRASH_RUBBISH_FIRE",
    _fire("grass|brush|vegetation"): "VEGETATION_GRASS_FIRE",
    _fire("chimney"): "CHIMNEY_FIRE",
    _fire(_burning(HEAVY_VEHICLE), without=f"{TRAIN}|{BUILDING}"): "VEHICLE_FIRE_COMMERCIAL",
    _fire(
        _burning(VEHICLE),
        without=f"{HEAVY_VEHICLE}|{TRAIN}|{BUILDING}|commercial|large|heavy|recreational|rv|garage",
    ): "VEHICLE_FIRE_PASSENGER",
    _fire("food truck"): "VEHICLE_FIRE_FOOD_TRUCK",
    _fire("rv|recreational vehicle|motor ?home"): "VEHICLE_FIRE_RV",
    _fire(_burning(f"{TRAIN}|rail car")): "TRAIN_RAIL_FIRE",
    _fire(_burning(AIRCRAFT)): "AIRCRAFT_FIRE",
    _fire(_burning(BUILDING), without="chimney"): "STRUCTURAL_INVOLVEMENT_FIRE",
    _no_fire(GAS, "leak|odor|smell", without=f"station|{VEHICLE}|chlorine|ammonia|sewer"): "GAS_LEAK_ODOR",
    _no_fire(SPILL, without="body|bodily"): "FUEL_SPILL_ODOR",
    _no_fire(HAZMAT, without=f"{IN_TRANSPORT}|{ROAD_CRASH}|{SPILL}|standby"): "HAZMAT_RELEASE_FACILITY",
    _no_fire(HAZMAT, IN_TRANSPORT): "HAZMAT_RELEASE_TRANSPORT",
    _no_fire("bomb threat|suspicious package"): "BOMB_THREAT_RESPONSE_SUSPICIOUS_PACKAGE",
    _no_fire("(?:power|electric|electrical) ?line|wires? down|downed wire"): "ELEC_POWER_LINE_DOWN_ARCHING_MALFUNC",
    _no_fire("electrical hazard|short circuit", without="line|wire"): "ELEC_HAZARD_SHORT_CIRCUIT",
    _no_fire("smoke", "investigation|investigate|check|odor|smell", without=ALARM): "SMOKE_INVESTIGATION",
    _no_fire("odor", without=f"smoke|burning|fuel|gasoline|diesel|oil|{GAS}|{HAZMAT}"): "INVESTIGATION||ODOR",
    _has(
        TRAPPED, f"{VEHICLE}|{ROAD_CRASH}", without="machinery|elevator|animal|water|locked"
    ): "MOTOR_VEHICLE_EXTRICATION_ENTRAPPED",
    _no_fire(ROAD_CRASH, without=f"{TRAPPED}|{UNHURT}"): "INJURY||MOTOR_VEHICLE_COLLISION",
    _no_fire(ROAD_CRASH, UNHURT, without=f"{TRAPPED}|injury|injuries"): "HAZARD_NONCHEM||MOTOR_VEHICLE_COLLISION",
    _no_fire(
        "elevator|escalator", without="grain|smoke|fire_alarm|inspection|no_occupant"
    ): "ELEVATOR_ESCALATOR_RESCUE",
    _no_fire(SWIFT_WATER, without="still|standing|flat"): "PERSON_IN_WATER_SWIFTWATER",
    _no_fire("water rescue", without=f"{SWIFT_WATER}|swift|river|flood|high|boat|animal"): "PERSON_IN_WATER_STANDING",
    _no_fire("high angle|rope rescue", without="low|steep"): "HIGH_ANGLE_RESCUE",
    _no_fire("low angle", without="high|steep"): "LOW_ANGLE_RESCUE",
    _no_fire("confined space", without="trench|collapse"): "STRUCTURE||CONFINED_SPACE_RESCUE",
    _has(AIRCRAFT, f"{CRASH}|down"): "AVIATION_COLLISION_CRASH",
    _no_fire(AIRCRAFT, "emergency|alert|standby", without=f"{CRASH}|down|medical|3|iii"): "AVIATION_STANDBY",
    _no_fire(f"derailment|(?:{TRAIN}) (?:{CRASH})"): "TRAIN_RAIL_COLLISION_DERAILMENT",
    _no_fire("lift|lifting", "assist|assistance", without="ski|chair|station"): "LIFT_ASSIST",
    _no_fire("cardiac arrest"): "CARDIAC_ARREST",
    rf"^(?=.*\bmedical\b)(?:(?:{ONLY_MEDICAL})(?: |$))+$": "MEDICAL||ILLNESS",
    _has("move ?up"): "MOVE_UP",
    _no_fire("police|law enforcement", "assist|assistance|standby", without="lift|lifting|medical"): "LAWENFORCE",
    _no_fire("public service|citizen assist|service call", without="lift|lifting"): "CITIZEN_ASSIST_SERVICE_CALL",
}
