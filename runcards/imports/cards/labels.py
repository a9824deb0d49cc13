"""Zones inside labels: "Dumpster Fire (FMA 1)" is a call type and a zone."""

import re
from collections.abc import Callable

AREA_NAME = re.compile(
    r"(fma|zone|district|box|area|station|battalion|beat|sector|grid) ?#?\d[\w-]{0,8}"
    r"|interstate|highway|freeway|(outside|out of)( the)? (city|county|town|district)( limits)?|in county",
    re.IGNORECASE,
)
# Said of the card that holds wherever no other does.
EVERYWHERE = re.compile(
    r"(in|inside|entire)( the)? (city|town|village|district)|all( zones| areas)?|any|default|elsewhere|city.?wide",
    re.IGNORECASE,
)


def split_label(label: str, is_zone: Callable[[str], bool]) -> tuple[str, str]:
    """Return a label's call type and the zone or other area that ends it. The area is "" if there is none."""
    for separator in re.finditer(r"\s*[(\[,:–—-]\s*", label[:300]):
        head, tail = label[: separator.start()], label[separator.end() :]
        tail = tail[:-1].strip() if tail.endswith((")", "]")) and "(" not in tail else tail
        for area in (tail, re.sub(r"(?i)\A(in|at|on)( the)? ", "", tail)):
            if head and (is_zone(area) or AREA_NAME.fullmatch(area) or EVERYWHERE.fullmatch(area)):
                return head + ")" * (head.count("(") - head.count(")")), area
    return label, ""
