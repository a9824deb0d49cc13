"""A cache for things that are slow to make and large to hold."""

from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from threading import Lock
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Shelf(Generic[Item]):
    """`make` gives an item and its size. Unlike with `lru_cache`, threads that want the same one make it once."""

    def __init__(self, make: Callable[[str], tuple[Item, int]], *, room: int) -> None:
        self._make, self._room = make, room
        self._items: OrderedDict[str, tuple[Item, int]] = OrderedDict()
        self._making: dict[str, Lock] = {}
        self._tidying = Lock()

    def __call__(self, key: str) -> Item:
        with suppress(KeyError):
            self._items.move_to_end(key)
            return self._items[key][0]
        with self._making.setdefault(key, Lock()):
            made = self._items.get(key) or self._make(key)
            with self._tidying:
                self._items[key] = made
                while len(held := list(self._items.values())) > 1 and sum(size for _, size in held) > self._room:
                    self._items.popitem(last=False)
        return made[0]

    def cache_clear(self) -> None:
        self._items.clear()
