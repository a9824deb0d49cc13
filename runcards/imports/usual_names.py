"""What apparatus and stations are usually called."""

import re

from common.errors import Refused
from runcards.engine.names import name_key
from tables.cells.values import without_zeros

USUAL_CODES = {
    "Engine": "E",
    "Truck": "T",
    "Ladder": "L",
    "Medic": "M",
    "Ambulance": "A",
    "Rescue": "R",
    "Squad": "SQ",
    "Quint": "Q",
    "Battalion chief": "BC",
    "Chief": "CH",
    "Brush": "BR",
    "Tanker": "TK",
    "Tender": "TN",
}
# Words that one department uses for what another calls by the next. They are only ever suggested.
ALIKE = (
    ("engine", "pumper"),
    ("truck", "ladder", "aerial"),
    ("medic", "ambulance", "als ambulance", "ems", "private"),
    ("battalion chief", "chief", "battalion"),
    ("tanker", "tender"),
    ("brush", "brush unit", "brush truck"),
)
AROUND_A_TOWN = re.compile(
    r"\A(?:the )?(?:city|village|town|township|borough) of "
    r"| (?:vol(?:unteer|\.)? )?(?:V?F\.?[DC]\.?|F\.?P\.?D\.?|fire(?:(?:[ /-]| & | and )(?:rescue|EMS))?"
    r"(?: department| dept\.?| company| co\.?| (?:protection )?district)?)\Z",
    re.IGNORECASE,
)
NUMBERED = r"(\d{1,6}(?:-\d{1,3})?[A-Z]?)\b"
NUMBER_SIGN = r"\.? ?(?:NO\.? ?|NUMBER |# ?|-)?"
# A number beside one of these is a road's, a house's or a place's.
BEFORE_OTHER_NUMBER = re.compile(
    r"\b(HIGHWAY|HWY|ROUTE|RTE?|ROAD|RD|INTERSTATE|I|IH|US|U\.S|SR|SH|CR|FM|LOOP|EXIT|MILE|MM|PIER|HANGAR|GATE|TERMINAL"
    rf"|BUILDING|BLDG|RUNWAY){NUMBER_SIGN}\Z"
)
AFTER_OTHER_NUMBER = re.compile(
    r"( [\w.]+){0,4} (MILE|CORNERS|POINTS|ST|STREET|AVE|AVENUE|RD|ROAD|DR|DRIVE|BLVD|LN|LANE|WAY|HWY|HIGHWAY|PIKE)\b"
)
# The whole of a name that is plainly a station's number: "3", "E-3", "EFD 05", "Alder Fire Company 3 - Northside".
PLAINLY_NUMBERED = re.compile(
    r"(?:[A-Z]{0,2}|[A-Z]{1,4}F[DRS]|.*\b(?:FIRE|FIREHOUSE|HALL|COMPANY|CO|ENGINE|ENG|LADDER|TRUCK|RESCUE|SQUAD|MEDIC))"
    rf"{NUMBER_SIGN}{NUMBERED}(?:\W.*)?"
)


def spelling_key(name: str) -> str:
    """Return a key that ignores a name's case, punctuation and leading zeros, so that "E-01" matches "E1"."""
    return name_key(without_zeros(name))


def town_key(name: str) -> str:
    """Return a key that is equal for "Oak Hill", "Oak Hill FD" and "Village of Oak Hill Fire Department"."""
    return name_key(AROUND_A_TOWN.sub("", name.strip()))


def singular(name: str) -> str:
    """Return a name in the singular: "Engine" from "Engines" or "ENGINES". Codes such as "ALS" are left alone."""
    if name.upper() in ("EMS", "ALS", "BLS"):
        return name.upper()
    if name.isupper() and len(name) > 4 and re.search("[AEIOU].*[A-Z]{2}", name) and "." not in name:
        name = name.capitalize()
    if re.search(r"(ss|us|is|as|[A-Z]S)\Z", name) or len(name) < 3:
        return name
    return re.sub(r"(?<=[^aeiou])ies\Z", "y", re.sub(r"(?<=[sc]h)es\Z|(?<=ss)es\Z|(?<=x)es\Z|(?<!ie)s\Z", "", name))


def alike(name: str) -> list[str]:
    """Return the words that other departments use for the same apparatus, including this one, or an empty list."""
    return [word for words in ALIKE if name.lower() in words for word in words]


def is_apparatus(name: str) -> bool:
    """Return whether the name is a common word for a kind of apparatus, whatever this department has."""
    key = name_key(singular(name))
    return key in map(name_key, (*USUAL_CODES, *(word for words in ALIKE for word in words), "tower", "boat", "hazmat"))


def station_number(text: str) -> str:
    """Return 3 from "03", "Sta. 3", "E-3" or "Alder Fire Station 3 - Northside", but not from "Highway 3 Station"."""
    if number := stated_number(text) or likely_number(text):
        return number
    raise Refused(f"“{text[:80]}” does not give one station number. Put the number, or a short code, in its place.")


def stated_number(text: str) -> str:
    """Return the number that follows the word Station, or blank if there is not just one."""
    numbers = set(re.findall(rf"\b(?:STATION|STA|STN|HOUSE){NUMBER_SIGN}{NUMBERED}", _tidy(text)))
    return numbers.pop() if len(numbers) == 1 else ""


def likely_number(text: str) -> str:
    """Return a name's one number that is not a road's, or its one word as a code. Blank if it has neither."""
    text = _tidy(text)
    if found := list(re.finditer(NUMBERED, text)):
        numbers = {
            match[1]
            for match in found
            if not (BEFORE_OTHER_NUMBER.search(text[: match.start()]) or AFTER_OTHER_NUMBER.match(text, match.end()))
        }
        return numbers.pop() if len(numbers) == 1 else ""
    if re.search(r"\b(HQ|HEADQUARTERS)\b", text):
        return "HQ"
    words = [word for word in re.findall(r"\w+", text) if word not in ("FIRE", "STATION")]
    return words[0] if len(words) == 1 and words[0].isascii() else ""


def is_plainly_numbered(text: str) -> bool:
    """Return whether `station_number` of a station's name needs no confirming, as that of "District 4 North" does."""
    number = likely_number(text)
    return bool(stated_number(text) or number.isalpha() or (number and PLAINLY_NUMBERED.fullmatch(_tidy(text))))


def _tidy(text: str) -> str:
    return without_zeros(text.strip()[:300]).upper()
