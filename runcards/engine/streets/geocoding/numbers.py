"""A map's house numbers, filed by street."""

import numpy as np
from numpy.typing import NDArray

MAX_NUMBER = 2**31 - 1


def grouped(streets: NDArray[np.int32], count: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return the order that sorts rows by their street's number, and where each of `count` streets starts in it."""
    order = streets.argsort(kind="stable")
    return order, streets[order].searchsorted(np.arange(count + 1))


class NumberIndex:
    """Entries that each have the house numbers from a low to a high on one street. An entry is a point or a side."""

    def __init__(
        self,
        streets: NDArray[np.int32],
        count: int,
        entries: NDArray[np.integer],
        lows: NDArray[np.int32],
        highs: NDArray[np.int32],
    ) -> None:
        order, self._starts = grouped(streets, count)
        self._entries = entries[order].astype(np.int32)
        self._lows = lows[order]
        self._highs = highs[order]

    def touching(self, street: int, low: int, high: int) -> list[int]:
        """Return the street's entries that reach any number from `low` to `high`."""
        if low > MAX_NUMBER:
            return []
        start, end = self._starts[street : street + 2].tolist()
        reaches = (self._lows[start:end] <= min(high, MAX_NUMBER)) & (self._highs[start:end] >= low)
        entries: list[int] = self._entries[start:end][reaches].tolist()
        return entries

    def extremes(self, street: int, number: int) -> list[int]:
        """Return the street's lowest and highest numbers, and the ends of ranges next below and above this one."""
        start, end = self._starts[street : street + 2].tolist()
        if start == end:
            return []
        ends = np.concatenate([self._lows[start:end], self._highs[start:end]])
        number = min(number, MAX_NUMBER)
        lowest, highest = int(ends.min()), int(ends.max())
        return [
            lowest,
            highest,
            int(ends[ends < number].max(initial=lowest)),
            int(ends[ends > number].min(initial=highest)),
        ]
