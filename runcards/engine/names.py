"""Names as people type them: case, spacing and punctuation carry no meaning."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

# "< 5 gallons" and "> 5 gallons" are different calls.
COMPARISONS = frozenset("<>≤≥")
THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}\b)")
# Box 1-12 is not Box 11-2, and 1.5 gallons is not 15.
BETWEEN_DIGITS = re.compile(r"(?<=\d)[^\w<>≤≥]+(?=\d)")


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """Return the form in which names are compared: "Smoke & Odor" and "smoke and odor" have one key.

    Cached by name, since every call folds the same unit codes and call types. The least recently used go first.
    """
    folded = unicodedata.normalize("NFKD", name).casefold().replace("&", "and")
    parts = BETWEEN_DIGITS.split(THOUSANDS.sub("", folded).replace("<=", "≤").replace(">=", "≥"))
    return ".".join("".join(char for char in part if char.isalnum() or char in COMPARISONS) for part in parts)


def nearest_names(name: str, known: Mapping[str, str], limit: int = 3) -> tuple[str, ...]:
    """Return suggestions for a name that matched nothing. `known` maps each key to the name to suggest."""
    key = name_key(name)
    containing = sorted((other for other in known if len(key) > 2 and key in other), key=len)
    alike = difflib.get_close_matches(key, known, n=limit * 2, cutoff=0.5)
    return tuple(dict.fromkeys(known[other] for other in [*containing, *alike]))[:limit]


def listed(names: Iterable[str], conjunction: str = "and") -> str:
    """Return the names joined as in a sentence: "A, B and C". No names give an empty string."""
    *leading, last = list(names) or [""]
    return f"{', '.join(leading)} {conjunction} {last}" if leading else last


def did_you_mean(suggestions: Iterable[str]) -> str:
    """Return " Did you mean “A” or “B”?" to follow an error, or an empty string if there is no suggestion."""
    quoted = [f"“{name}”" for name in suggestions]
    return f" Did you mean {listed(quoted, 'or')}?" if quoted else ""


def ordinal(number: int) -> str:
    """Return "1st", "2nd" and so on."""
    suffix = "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{suffix}"
