"""Several units in one cell, as station lists and CAD exports write them."""

import re
from collections.abc import Callable, Iterator

from runcards.imports.usual_names import is_apparatus

# "Air/Light 1" and "Search and Rescue 1" are one unit each, so those separate units only after a number.
BETWEEN_UNITS = re.compile(r"[,;|+\n•]|(?<=\d)[A-Z]? ?(?P<after_number>/|&|\band\b|- )", re.IGNORECASE)
CODE = re.compile(r"[^\W\d].*\d.*")
NUMBER = re.compile(r"#?\d.*")
MAX_WORDS_IN_NAME = 6


def units_in(cell: str, is_unit: Callable[[str], bool] = lambda name: False) -> list[str]:
    """Return the names in "E1, L2", "Engine 1 Ladder 2" or "E1 L1 BOAT". `is_unit` knows the department's own."""
    text = re.sub(r"[\[\]{}\"']", "", cell)
    if is_unit(text):
        return [" ".join(text.split())]
    return list(dict.fromkeys(name for part in _parts(text) for name in _names(part, is_unit)))


def _parts(text: str) -> Iterator[str]:
    """Yield the text between the separators of a list."""
    start = 0
    for found in BETWEEN_UNITS.finditer(text):
        yield text[start : found.start("after_number") if found["after_number"] else found.start()]
        start = found.end()
    yield text[start:]


def _names(part: str, is_unit: Callable[[str], bool]) -> Iterator[str]:
    """Yield the units in text that has no commas. A name ends at its number, and a code such as L1 stands alone."""
    words = re.findall(r"(?:\S+ ?\([^()]*\))|\S+", part)
    if len(words) > 1 and not any(CODE.fullmatch(word) or NUMBER.fullmatch(word) for word in words):
        pieces = part.split("/") if "/" in part else words
        yield from map(str.strip, pieces) if all(map(is_unit, pieces)) else [" ".join(words)]
        return
    # "Lowell E41" is that town's unit.
    if len(words) == 2 and words[0].isalpha() and words[0].istitle() and not is_unit(words[0]):
        yield " ".join(words)
        return
    pending: list[str] = []
    for word in words:
        if NUMBER.fullmatch(word):
            yield from _numbered([*pending, word], is_unit)
            pending = []
        elif CODE.fullmatch(word):
            yield from _unnumbered(pending, is_unit)
            yield from _split_at_slash(word, is_unit)
            pending = []
        else:
            pending.append(word)
    yield from _unnumbered(pending, is_unit)


def _numbered(words: list[str], is_unit: Callable[[str], bool]) -> list[str]:
    """Return "Brush Truck 1" whole, but "BOAT Engine 1" as two."""
    name = " ".join(words)
    if not 2 < len(words) <= MAX_WORDS_IN_NAME or is_unit(name):
        return [name]
    if is_unit(words[0]) or (words[0].isupper() and words[1].istitle() and is_apparatus(words[0])):
        return [words[0], *_numbered(words[1:], is_unit)]
    return [name]


def _unnumbered(words: list[str], is_unit: Callable[[str], bool]) -> list[str]:
    """Return words in capitals as a code each, and others, such as "Fire Marshal", as one name."""
    name = " ".join(words)
    if not words or (not is_unit(name) and (name.isupper() or all(map(is_unit, words)))):
        return [piece for word in words for piece in _split_at_slash(word, is_unit)]
    return [name]


def _split_at_slash(word: str, is_unit: Callable[[str], bool]) -> list[str]:
    return [word] if "/" not in word or is_unit(word) else list(filter(None, word.split("/")))
