"""The words that addresses are made of: the USPS tables, and what they lack."""

from scourgify import address_constants as usps


def _with_abbreviations(table: dict[str, str]) -> dict[str, str]:
    return {short: short for short in table.values()} | table


# Each of these maps every spelling to the USPS abbreviation.
DIRECTIONALS = _with_abbreviations(usps.DIRECTIONAL_REPLACEMENTS) | {"NO": "N", "SO": "S"}
SUFFIXES = _with_abbreviations(usps.STREET_TYPE_ABBREVIATIONS)
STATES = _with_abbreviations(usps.STATE_ABBREVIATIONS)
UNITS = _with_abbreviations(usps.OCCUPANCY_TYPE_ABBREVIATIONS) | {"FLR": "FL", "LEVEL": "FL", "HANGAR": "HNGR"}

# USPS also lists Grove, Hills and some 200 more, but those are as often part of a street's or a city's name.
_COMMON = {"ALY", "AVE", "BLVD", "CIR", "CT", "DR", "EXPY", "FWY", "HWY", "LN", "LOOP", "PKWY", "PL", "RD", "ST"}
COMMON_SUFFIXES = {word for word, short in SUFFIXES.items() if short in _COMMON | {"TER", "TPKE", "TRL", "WAY"}}
# The number after one of these names a road.
ROUTES = {word for word, short in SUFFIXES.items() if short in {"HWY", "RTE"}} | {
    *("CR", "FM", "I", "INTERSTATE", "RT", "SH", "SR", "US")
}

# Parts of a building that take no number.
BARE_UNITS = {word for word, short in UNITS.items() if short in {"BSMT", "LBBY", "PH", "REAR"}}
# These can also begin a name (Front St, Upper Darby), so they are parts of a building only when alone.
SIDES = {word for word, short in UNITS.items() if short in {"FRNT", "LOWR", "OFC", "SIDE", "UPPER"}}
NUMBERED_UNITS = (UNITS.keys() - BARE_UNITS - SIDES - {"KEY"}) | {"OFFICE", "OFC"}

# One spelling for each word inside a name.
NAME_WORDS = (
    {word: usps.LONGHAND_STREET_TYPES.get(short, short) for word, short in SUFFIXES.items()}
    | {"FOREST": "FOREST", "FRST": "FOREST"}
    | {word: "ST" for word, short in SUFFIXES.items() if short == "ST"}
    | {"SAINT": "ST", "DOCTOR": "DRIVE", "JUNIOR": "JR", "RT": "ROUTE", "INTERSTATE": "I", "CR": "COUNTY ROAD"}
)
LONG_DIRECTIONALS: dict[str, str] = usps.LONGHAND_DIRECTIONALS

_ORDINALS = (
    "FIRST SECOND THIRD FOURTH FIFTH SIXTH SEVENTH EIGHTH NINTH TENTH ELEVENTH TWELFTH THIRTEENTH FOURTEENTH "
    "FIFTEENTH SIXTEENTH SEVENTEENTH EIGHTEENTH NINETEENTH"
)
_TENS = "TWENTY THIRTY FORTY FIFTY SIXTY SEVENTY EIGHTY NINETY"
TENS = {word: 10 * place for place, word in enumerate(_TENS.split(), 2)}
ORDINALS = {word: value for value, word in enumerate(_ORDINALS.split(), 1)} | {
    f"{word[:-1]}IETH": value for word, value in TENS.items()
}
