"""The house numbers along one side of a street."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise

from runcards.engine.streets.centerlines import NO_NUMBER, Side
from tables.cells.values import GROUPED_DIGITS, whole_number

NO_RANGE = (NO_NUMBER, NO_NUMBER)
ODD, EVEN, BOTH, ZERO = "O", "E", "B", "Z"


@lru_cache(maxsize=10_000)
def house_range(first_text: str, last_text: str, parity: str) -> tuple[int, int] | None:
    """Return the first and last house numbers, or None if one is missing or is not a whole number.

    `parity` starts as NENA's do: odd, even, both or zero. One odd end and one even mean that the side has both.
    """
    numbers = [_number(text) for text in (first_text, last_text) if text and not text.startswith("-")]
    if None in numbers or (len(numbers) == 1 and numbers[0]):
        return None
    parity = parity[:1].upper()
    if not any(numbers) or parity == ZERO:
        return NO_RANGE
    first, last = numbers[0] or 0, numbers[-1] or 0
    low, high = sorted((first, last))
    if parity in (ODD, EVEN):
        remainder = int(parity == ODD)
        low += (low - remainder) % 2
        high -= (high - remainder) % 2
    elif parity == BOTH and low < high and low % 2 == high % 2:
        # 100 and 101 are a pair, so this adds no number from the next block.
        low, high = (low - 1, high) if low % 2 else (low, high + 1)
    elif parity != BOTH and low == 0 and high % 2:
        low = 1
    if low > high:
        return NO_RANGE
    return (low, high) if first <= last else (high, low)


def shared_out(side: Side, lengths: Sequence[float]) -> list[Side]:
    """Return the side for each part of a line, with the house numbers shared by length and none in two parts."""
    if side.first == NO_NUMBER or len(lengths) == 1:
        return [side] * len(lengths)
    step = 2 if side.first % 2 == side.last % 2 else 1
    numbers = range(side.first, side.last + 1, step) or range(side.first, side.last - 1, -step)
    # A side with both odd and even is cut between pairs, so that each part has both too.
    size = 3 - step
    cuts = [size * round(len(numbers) / size * length / sum(lengths)) for length in accumulate(lengths, initial=0)]
    shares = [numbers[start:end] or NO_RANGE for start, end in pairwise(cuts)]
    return [replace(side, first=share[0], last=share[-1]) for share in shares]


def _number(text: str) -> int | None:
    if text.isascii() and text.isdecimal() and len(text) < 10:
        return int(text)
    # 1.01E+02 is 101, but 1.2E+04 has been rounded.
    if (found := re.fullmatch(r"[0-9]\.([0-9]+)[eE]\+?0*([0-8])", text)) and len(found[1]) >= int(found[2]):
        text = str(float(text))
    text = re.sub(r"\.0+\Z", "", text)
    return whole_number(re.sub(r"\D", "", text) if GROUPED_DIGITS.fullmatch(text) else text)
