"""Pairing the rows of two maps, with no Python loop over them."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runcards.engine.streets.stored import MapData, TextNumbers

Rows = NDArray[np.int64]
Keys = NDArray[np.uint64]


class Matching(NamedTuple):
    """The rows of two tables that are paired, in step, and those of each that are left over."""

    old: Rows
    new: Rows
    only_old: Rows
    only_new: Rows


def keys_of(columns: Iterable[NDArray[np.integer]]) -> Keys:
    """Return a 64-bit hash of each row of these columns."""
    keys = np.zeros(1, dtype=np.uint64)
    for column in columns:
        keys = (keys + column.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        keys = (keys ^ keys >> np.uint64(31)) * np.uint64(0xBF58476D1CE4E5B9)
        keys ^= keys >> np.uint64(29)
    return keys


def match_rows(old_keys: Keys, new_keys: Keys, after: Matching | None = None) -> Matching:
    """Pair the rows that have equal keys, each at most once. With `after`, only those that it left over."""
    old, new = (after.only_old, after.only_new) if after else (np.arange(len(old_keys)), np.arange(len(new_keys)))
    _, in_old, in_new = np.intersect1d(
        _distinct(old_keys[old]), _distinct(new_keys[new]), assume_unique=True, return_indices=True
    )
    return Matching(old[in_old], new[in_new], np.delete(old, in_old), np.delete(new, in_new))


def shared_numbers(old: MapData, new: MapData, spelling: Callable[[str], str] = str) -> list[Rows]:
    """Return, for each map, a number for each of its texts. Texts that are spelled alike have the same one."""
    numbers = TextNumbers()
    return [np.array([numbers[spelling(text)] for text in data.texts]) for data in (old, new)]


def _distinct(keys: Keys) -> Keys:
    """Return the keys with each repeat made different, by how many came before it."""
    order = np.argsort(keys, kind="stable")
    ordered = keys[order]
    repeats = np.empty(len(keys), dtype=np.int64)
    repeats[order] = np.arange(len(keys)) - ordered.searchsorted(ordered)
    return keys_of([keys, repeats])
