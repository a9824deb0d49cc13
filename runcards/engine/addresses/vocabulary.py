"""The words that addresses are made of: the USPS tables, and what they lack."""

from itertools import product

from scourgify import address_constants as usps


def _with_abbreviations(table: dict[str, str]) -> dict[str, str]:
    return {short: short for short in table.values()} | table


# Each of these maps every spelling to the USPS abbreviation.
DIRECTIONALS = _with_abbreviations(usps.DIRECTIONAL_REPLACEMENTS) | {"NO": "N", "SO": "S"}
SUFFIXES = _with_abbreviations(usps.STREET_TYPE_ABBREVIATIONS) | {
    "AL": "ALY",
    "BL": "BLVD",
    "CL": "CL",
    "CLOSE": "CL",
    "PARADE": "PDE",
    "PDE": "PDE",
    "PZ": "PLZ",
    "STRASSE": "ST",
}
# Kent is a town or a county far more often than it is Kentucky.
STATES = {word: short for word, short in _with_abbreviations(usps.STATE_ABBREVIATIONS).items() if word != "KENT"}
UNITS = _with_abbreviations(usps.OCCUPANCY_TYPE_ABBREVIATIONS) | {
    "FLAT": "FLAT",
    "FLR": "FL",
    "HANGAR": "HNGR",
    "LEVEL": "FL",
}

# USPS also lists Grove, Hills and some 200 more, but those are as often part of a street's or a city's name.
_COMMON = {"ALY", "AVE", "BLVD", "CIR", "CT", "DR", "EXPY", "FWY", "HWY", "LN", "LOOP", "PKWY", "PL", "RD", "ST"}
COMMON_SUFFIXES = {word for word, short in SUFFIXES.items() if short in _COMMON | {"TER", "TPKE", "TRL", "WAY"}}
COMMON_SUFFIXES.remove("AL")  # Alabama
# After a street's own suffix, each of these makes it another road: Main St Extension.
BRANCHES = {word for word, short in SUFFIXES.items() if short in {"BYP", "EXT", "RAMP", "SPUR"}} | {"BUSINESS"}
# "1st & Main Sts"
SHARED_SUFFIXES = {
    **dict.fromkeys(("STS", "STREETS"), "ST"),
    **dict.fromkeys(("AVES", "AVS", "AVENUES"), "AVE"),
    **dict.fromkeys(("RDS", "ROADS"), "RD"),
    **dict.fromkeys(("DRS", "DRIVES"), "DR"),
    **dict.fromkeys(("BLVDS", "BOULEVARDS"), "BLVD"),
    **dict.fromkeys(("LNS", "LANES"), "LN"),
}
# The number after one of these names a road.
ROUTES = {word for word, short in SUFFIXES.items() if short in {"HWY", "RTE"}} | {
    *("CR", "FM", "I", "INTERSTATE", "RT", "SH", "SR", "US")
}

# Between two streets. Those after "/" can also be inside a name: Lewis and Clark Blvd, Malcolm X Blvd.
JOINERS = ("/", "&", "AT", "AND", "X", "ECKE", "UND")
BLOCKS = {"BLOCK", "BLK", "BLCK"}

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
    | {"&": "AND", "SANKT": "ST"}
    # Inside a name these are initials, or a name themselves.
    | {word: word for word in ("AL", "BL", "CL", "CLOSE", "PZ")}
)
LONG_DIRECTIONALS: dict[str, str] = usps.LONGHAND_DIRECTIONALS

_ORDINALS = (
    "FIRST SECOND THIRD FOURTH FIFTH SIXTH SEVENTH EIGHTH NINTH TENTH ELEVENTH TWELFTH THIRTEENTH FOURTEENTH "
    "FIFTEENTH SIXTEENTH SEVENTEENTH EIGHTEENTH NINETEENTH"
)
_TENS = "TWENTY THIRTY FORTY FIFTY SIXTY SEVENTY EIGHTY NINETY"
TENS = {word: 10 * tens for tens, word in enumerate(_TENS.split(), 2)}
ORDINALS = {word: value for value, word in enumerate(_ORDINALS.split(), 1)} | {
    f"{word[:-1]}IETH": value for word, value in TENS.items()
}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Each marks a name as a building's or a business's. Few towns are named with one.
PLACE_WORDS = _words(
    """ACADEMY AIRPORT APARTMENTS APTS ARENA AUDITORIUM BAKERY BAPTIST BAR BARRACKS BISTRO BLDG BREWERY BUILDING CAFE
    CAFETERIA CAMPUS CASINO CATHEDRAL CATHOLIC CINEMA CLINIC COMPANY COMPLEX CONDOMINIUMS CONDOS CORP CORPORATION
    COSTCO CVS DAIRY DAYCARE DEALERSHIP DENTAL DEPOT DINER DOCK DORM DORMITORY ELEM ELEMENTARY ENTRANCE EPISCOPAL
    EXIT FACILITY FACTORY FIREHOUSE FOODS FOUNDRY GARAGE GRILL GROCERY GYM GYMNASIUM HEADQUARTERS HEALTHCARE HOSP
    HOSPICE HOSPITAL HOTEL HS INC INDUSTRIES INFIRMARY INN INSTITUTE INTERSECTION JAIL KINDERGARTEN KITCHEN KROGER
    LAB LABORATORY LAUNDRY LIBRARY LLC LOWES LTD LUTHERAN MALL MANUFACTURING MART MCDONALDS MEDICAL METHODIST MFG
    MILEPOST MM MOSQUE MOTEL MP MUSEUM NURSERY NURSING OFFICES PARKING PHARMACY PIZZA PLANT PLAYGROUND PLC
    PRESBYTERIAN PRESCHOOL PRISON PUB REFINERY REHAB REHABILITATION RESIDENCE RESTAURANT RETIREMENT SCH SCHOOL SHOP
    SHOPPING STADIUM STORAGE STORE SUITES SUPERCENTER SUPERMARKET SURGERY SYNAGOGUE TERMINAL THEATER THEATRE TOWERS
    WALGREENS WALMART WAREHOUSE YMCA"""
)
PLACE_PAIRS = {
    *product(("CITY", "TOWN", "VILLAGE"), ("HALL",)),
    *product(("BUS", "FIRE", "GAS", "POLICE", "POWER", "SERVICE", "TRAIN"), ("STATION", "STA", "DEPT", "DEPARTMENT")),
    *product(("CARE", "CIVIC", "COMMUNITY", "HEALTH", "LEISURE", "REC", "SENIOR"), ("CENTER", "CENTRE", "CTR", "HOME")),
    *product(("BACK", "FRONT", "MAIN", "SIDE"), ("DOOR", "GATE", "OFFICE")),
    *product(("BANK", "CHURCH", "COLLEGE", "UNIVERSITY"), ("OF",)),
    *product(("NE", "NW", "SE", "SW"), ("CORNER",)),
    ("ASSISTED", "LIVING"),
    ("DAY", "CARE"),
    ("DOLLAR", "GENERAL"),
    ("JR", "HIGH"),
    ("JUNIOR", "HIGH"),
    ("POST", "OFFICE"),
    ("REST", "AREA"),
    ("TRUCK", "STOP"),
}
# German writes these as the end of a longer word: Grundschule.
PLACE_ENDINGS = tuple(
    _words(
        """APOTHEKE BAHNHOF GMBH GYMNASIUM HOCHHAUS KINDERGARTEN KITA KLINIK KLINIKUM KRANKENHAUS PFLEGEHEIM
        ALTENHEIM SENIORENHEIM RATHAUS SCHULE SPORTHALLE STADTHALLE SUPERMARKT TURNHALLE ZENTRUM"""
    )
)
# Towns of two words end in these too (Falls Church, White Hall), so they mark only a longer name.
WEAK_PLACE_WORDS = _words(
    """BANK BARN CENTER CENTRE CHAPEL CHURCH CLUB COLLEGE CTR FARM FARMS HALL HOME HOUSE LIVING LODGE MANOR
    MARKET MILL OFFICE PLAZA TEMPLE TOWER UNIVERSITY WORKS"""
)
# After a place's name, these are part of it and no town: Mercy Hospital ER.
PLACE_PARTS = _words("ANNEX ED EMERGENCY ER EXPRESS FIELD ICU LOT POOL ROOF WING")
# In a place's name, these say nothing of which town it is in.
PLAIN_WORDS = (
    _words("AND AT EAST FOR GENERAL HIGH LOADING MAIN MIDDLE NORTH OF PRIMARY PUBLIC SECONDARY SOUTH THE WEST")
    | PLACE_PARTS
    | PLACE_WORDS
    | WEAK_PLACE_WORDS
    | {word for pair in PLACE_PAIRS for word in pair}
)
COUNTRIES = {"CANADA", "DEUTSCHLAND", "GB", "GERMANY", "GREATBRITAIN", "UK", "UNITEDKINGDOM", "US", "USA"}
# These are towns too, where no other town or postcode is given.
NATIONS = {"ENGLAND", "NORTHERNIRELAND", "SCOTLAND", "WALES"}
