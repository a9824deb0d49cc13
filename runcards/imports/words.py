"""What apparatus and stations are usually called."""

import re

from departments.errors import Refused
from departments.tables.values import without_zeros
from runcards.engine.names import name_key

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
NUMBERED = r"(\d{1,6}(?:-\d{1,3})?[A-Z]?)\b"


def singular(name: str) -> str:
    if name.isupper() and len(name) > 4 and re.search("[AEIOU].*[A-Z]{2}", name) and "." not in name:
        name = name.capitalize()
    if re.search(r"(ss|us|is|as|[A-Z]S)\Z", name) or len(name) < 3:
        return name
    return re.sub(r"(?<=[^aeiou])ies\Z", "y", re.sub(r"(?<=[sc]h)es\Z|(?<=ss)es\Z|(?<=x)es\Z|(?<!ie)s\Z", "", name))


def alike(name: str) -> list[str]:
    return [word for words in ALIKE if name.lower() in words for word in words]


def is_apparatus(name: str) -> bool:
    key = name_key(singular(name))
    return key in map(name_key, (*USUAL_CODES, *(word for words in ALIKE for word in words), "tower", "boat", "hazmat"))


def station_number(text: str) -> str:
    """3 from "03", "Sta. 3", "E-3" or "Alder Fire Station 3 - Northside"."""
    text = without_zeros(text.strip()).upper()
    after_word = re.findall(rf"\b(?:STATION|STA|STN|HOUSE)\b\.? ?(?:NO\.? ?|NUMBER |# ?|-)?{NUMBERED}", text)
    if len(numbers := set(after_word or re.findall(NUMBERED, text))) == 1:
        return numbers.pop()
    if not numbers and re.search(r"\b(HQ|HEADQUARTERS)\b", text):
        return "HQ"
    words = [word for word in re.findall(r"\w+", text) if word not in ("FIRE", "STATION")]
    if not numbers and len(words) == 1 and words[0].isascii():
        return words[0]
    raise Refused(f"“{text[:80]}” does not give one station number. Put the number, or a short code, in its place.")
