"""Finding the names that are spelled most like one that is not on the map."""

from collections.abc import Mapping
from itertools import pairwise
from sys import intern

import numpy as np

from runcards.engine.addresses.address import unspaced
from runcards.engine.addresses.comparing import is_typo
from runcards.engine.addresses.vocabulary import NAME_WORDS

# How many of the most alike names are compared letter by letter.
SHORTLIST = 24
# A name this long may be any part of another, as Chavez is of Cesar Chavez. A shorter one may only begin it.
MIN_PART = 5
MIN_START = 3
# The normal form shortens these, but a slip is made in the whole word.
_SPELT_OUT = {NAME_WORDS[word]: word for word in ("BURG", "CLUB", "COVE", "GREEN")}


class Spellings:
    """Unspaced names, each with a bit set for every letter in it and for every pair. A slip changes few of them."""

    def __init__(self, streets: Mapping[str, str]) -> None:
        """`streets` has each name in normal form, by the key that `nearest` is to return for it."""
        self._keys = list(streets)
        self._names = names = [intern(_as_typed(street)) for street in streets.values()]
        self._letters = np.array([_letters(name) for name in names], dtype=np.uint64)
        self._pairs = np.array([_pairs(name) for name in names], dtype=np.uint64)

    def nearest(self, street: str) -> list[str]:
        """Return the keys of the names that this one may be a slip for or a part of, the closest first."""
        name = _as_typed(street)
        changes = 2 * np.bitwise_count(self._letters ^ np.uint64(_letters(name)))
        changes += np.bitwise_count(self._pairs ^ np.uint64(_pairs(name)))
        shortlist = {self._keys[at]: self._names[at] for at in changes.argsort(kind="stable")[:SHORTLIST].tolist()}
        slips = [key for key, other in shortlist.items() if is_typo(name, other)]
        return slips or [key for key, other in shortlist.items() if _is_part(name, other) or _is_part(other, name)]


def _as_typed(street: str) -> str:
    return unspaced("".join([_SPELT_OUT.get(word, word) for word in street.split()]))


def _letters(name: str) -> int:
    return sum({1 << letter % 64 for letter in name.encode()})


def _pairs(name: str) -> int:
    return sum({1 << (first * 11 + second) % 64 for first, second in pairwise(f" {name} ".encode())})


def _is_part(part: str, whole: str) -> bool:
    return part in whole if len(part) >= MIN_PART else len(part) >= MIN_START and whole.startswith(part)
