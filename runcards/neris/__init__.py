"""NERIS incident types. The list is kept here, since importing the package that publishes it takes two seconds."""

import re
from functools import cache
from pathlib import Path

from runcards.neris.likely import LIKELY, NOT_AN_INCIDENT, plain_words


@cache
def incident_types() -> tuple[str, ...]:
    """Return every NERIS incident type's code, with "||" between its levels."""
    lines = Path(__file__).with_name("incident_types.txt").read_text().splitlines()
    return tuple(line for line in lines if not line.startswith("#"))


def incident_type_choices() -> list[tuple[str, str]]:
    return [(code, in_words(code)) for code in incident_types()]


def in_words(code: str) -> str:
    """Return a code as it is shown, such as "Fire › Structure fire › Chimney fire"."""
    return " › ".join(part.replace("_", " ").capitalize() for part in code.split("||"))


def suggest(call_type: str) -> str:
    """Return the type that a call type's name suggests, or "" if it suggests none or several. A person confirms it."""
    words = plain_words(call_type)
    endings = {ending for pattern, ending in LIKELY.items() if re.search(pattern, words)}
    if len(endings) != 1 or re.search(NOT_AN_INCIDENT, words):
        return ""
    ending = endings.pop()
    return next(code for code in incident_types() if f"||{code}".endswith(f"||{ending}"))
