"""A cache for things that are slow to make and large to hold."""

from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from threading import Lock
from typing import Generic, TypeVar

Item = TypeVar("Item")


class SizedCache(Generic[Item]):
    """`make` gives an item and its size. Unlike with `lru_cache`, threads that want the same one make it once."""

    def __init__(self, make: Callable[[str], tuple[Item, int]], *, room: int) -> None:
        self._make, self._room = make, room
        self._items: OrderedDict[str, tuple[Item, int]] = OrderedDict()
        self._making: dict[str, Lock] = {}
        self._tidying = Lock()
        # Keys whose items are never dropped.
        self.pinned: set[str] = set()

    def __call__(self, key: str) -> Item:
        with suppress(KeyError):
            self._items.move_to_end(key)
            return self._items[key][0]
        with self._making.setdefault(key, Lock()):
            made = self._items.get(key) or self._make(key)
            self.put(key, *made)
        return made[0]

    def __contains__(self, key: str) -> bool:
        return key in self._items

    def put(self, key: str, item: Item, size: int) -> None:
        """Keep an item, and drop the least recently used until the rest fit."""
        with self._tidying:
            self._items[key] = item, size
            held = list(self._items.items())
            excess = sum(size for _, (_, size) in held) - self._room
            for other, (_, its_size) in held:
                if excess > 0 and other != key and other not in self.pinned:
                    del self._items[other]
                    excess -= its_size

    def cache_clear(self) -> None:
        self._items.clear()
