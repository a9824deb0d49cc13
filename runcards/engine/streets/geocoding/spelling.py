"""Finding the names that are spelled most like one that is not on the map."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from runcards.engine.addresses.comparing import is_typo

# How many of the most alike names are compared letter by letter.
SHORTLIST = 24
# A name this long may be part of another, as Chavez is of Cesar Chavez.
MIN_PART = 5


class Spellings:
    """Unspaced names, each with a bit set for every pair of letters in it. A slip changes few of those bits."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._bits = np.array([_bits(name) for name in names], dtype=np.uint64)

    def nearest(self, name: str) -> list[str]:
        """Return the names that this one may be a slip for or a part of, the closest first."""
        changes = np.bitwise_count(self._bits ^ np.uint64(_bits(name)))
        shortlist = [self._names[at] for at in changes.argsort(kind="stable")[:SHORTLIST].tolist()]
        slips = [other for other in shortlist if is_typo(name, other)]
        return slips or [other for other in shortlist if _is_part(name, other) or _is_part(other, name)]


def _bits(name: str) -> int:
    bits = 0
    for first, second in pairwise(f" {name} ".encode()):
        bits |= 1 << (first * 11 + second) % 64
    return bits


def _is_part(part: str, whole: str) -> bool:
    return len(part) >= MIN_PART and part in whole
