"""Finding the names that are spelled most like one that is not on the map."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from runcards.engine.addresses.comparing import is_typo

# How many of the most alike names are compared letter by letter.
SHORTLIST = 24
# A name this long may be any part of another, as Chavez is of Cesar Chavez. A shorter one may only begin it.
MIN_PART = 5
MIN_START = 3


class Spellings:
    """Unspaced names, each with a bit set for every letter in it and for every pair. A slip changes few of them."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._letters = np.array([_letters(name) for name in names], dtype=np.uint64)
        self._pairs = np.array([_pairs(name) for name in names], dtype=np.uint64)

    def nearest(self, name: str) -> list[str]:
        """Return the names that this one may be a slip for or a part of, the closest first."""
        changes = 2 * np.bitwise_count(self._letters ^ np.uint64(_letters(name)))
        changes += np.bitwise_count(self._pairs ^ np.uint64(_pairs(name)))
        shortlist = [self._names[at] for at in changes.argsort(kind="stable")[:SHORTLIST].tolist()]
        slips = [other for other in shortlist if is_typo(name, other)]
        return slips or [other for other in shortlist if _is_part(name, other) or _is_part(other, name)]


def _letters(name: str) -> int:
    return sum({1 << letter % 64 for letter in name.encode()})


def _pairs(name: str) -> int:
    return sum({1 << (first * 11 + second) % 64 for first, second in pairwise(f" {name} ".encode())})


def _is_part(part: str, whole: str) -> bool:
    return part in whole if len(part) >= MIN_PART else len(part) >= MIN_START and whole.startswith(part)
