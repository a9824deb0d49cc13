"""A cache for things that are slow to make and large to hold."""

from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from threading import Lock
from typing import Generic, TypeVar

Item = TypeVar("Item")


class SizedCache(Generic[Item]):
    """A least-recently-used cache, limited by the total size of its items. Call it with a key to get the item.

    `make` returns a key's item and its size, and `room` is the limit. Unlike with `lru_cache`, threads that want the
    same item make it once.
    """

    def __init__(self, make: Callable[[str], tuple[Item, int]], *, room: int) -> None:
        self._make = make
        self._room = room
        self._items: OrderedDict[str, tuple[Item, int]] = OrderedDict()
        self._key_locks: dict[str, Lock] = {}
        self._eviction_lock = Lock()
        # Keys whose items are never dropped.
        self.pinned: set[str] = set()

    def __call__(self, key: str) -> Item:
        with suppress(KeyError):
            self._items.move_to_end(key)
            return self._items[key][0]
        with self._key_locks.setdefault(key, Lock()):
            made = self._items.get(key) or self._make(key)
            self.put(key, *made)
        return made[0]

    def __contains__(self, key: str) -> bool:
        return key in self._items

    def put(self, key: str, item: Item, size: int) -> None:
        """Store an item, and drop the least recently used until the rest fit. This item and pinned ones always stay."""
        with self._eviction_lock:
            self._items[key] = item, size
            entries = list(self._items.items())
            excess = sum(size for _, (_, size) in entries) - self._room
            for other, (_, other_size) in entries:
                if excess > 0 and other != key and other not in self.pinned:
                    del self._items[other]
                    excess -= other_size

    def cache_clear(self) -> None:
        self._items.clear()
