"""Zones inside labels: "Dumpster Fire (FMA 1)" is a call type and a zone."""

import re
from collections.abc import Callable

from runcards.engine.document.patterns import read_pattern

AREA_NAME = re.compile(
    r"(fma|zone|district|box|area|station|battalion|beat|sector|grid) ?#?\d[\w-]{0,8}"
    r"|interstate|highway|freeway|(outside|out of)( the)? (city|county|town|district)( limits)?|in county",
    re.IGNORECASE,
)
# Said of the card that holds wherever no other does.
EVERYWHERE = re.compile(
    r"(in|inside|entire|whole|all of)( the)? (fire )?(city|town|township|village|borough|district|jurisdiction|area)"
    r"|all( zones| areas| boxes)?|any(where)?|default|elsewhere|everywhere|(city|town|village|district).?wide",
    re.IGNORECASE,
)
COMPASS = re.compile(r"(north|south|east|west){1,2}(ern| ?side| end| of .+)?", re.IGNORECASE)
SEPARATOR = re.compile(r"\s*[(\[,:–—-]\s*")


def split_label(label: str, is_zone: Callable[[str], bool]) -> tuple[str, str]:
    """Return a label's call type and the zone or other area that ends it. The area is "" if there is none."""
    for separator in SEPARATOR.finditer(label[:300]):
        head, tail = label[: separator.start()], label[separator.end() :]
        tail = tail[:-1].strip() if tail.endswith((")", "]")) and "(" not in tail else tail
        for area in (tail, re.sub(r"(?i)\A(in|at|on)( the)? ", "", tail)):
            if head and (is_zone(area) or AREA_NAME.fullmatch(area) or EVERYWHERE.fullmatch(area)):
                return head + ")" * (head.count("(") - head.count(")")), area
    return label, ""


def without_area(label: str, area: str) -> str:
    """Return "Barn Fire" from "Barn Fire - East of Mill", if that is the card's area or the start or end of it."""
    words = _words(area)
    for separator in (*SEPARATOR.finditer(label[:300]), *re.finditer(" ", label[:300])):
        head, tail = label[: separator.start()], _words(label[separator.end() :])
        is_part = separator[0] != " " and tail in (words[: len(tail)], words[-len(tail) :])
        if head and tail and (tail == words or is_part):
            return head + ")" * (head.count("(") - head.count(")"))
    return label


def patterns_in(text: str) -> tuple[str, ...]:
    """Return the determinant patterns in text such as "*-D-*, 9-E-*", or nothing if it is any other text."""
    patterns = [read_pattern(part) for part in re.split("[,;]", text)] if "*" in text else [None]
    # A star after a whole code may as well mark a footnote.
    is_pattern = all(patterns) and not re.fullmatch(r"[^*]+ \*+", text)
    return tuple(map(str, patterns)) if is_pattern else ()


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text.casefold())
