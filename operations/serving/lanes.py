"""Each kind of request has a share of a worker's threads and connections, so that no kind can crowd out another."""

import threading
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

Slot = TypeVar("Slot")


@dataclass(eq=False)
class Waiter:
    """A request in a lane's queue."""

    owner: str
    is_sent_away: bool = False


class Lane(Generic[Slot]):
    """A few slots, and a queue for them. One owner, such as a department, may hold no more than `share` at once."""

    def __init__(
        self, make_slot: Callable[[], Slot], *, slots: int, queue: int, seconds: float, share: int | None = None
    ) -> None:
        self._free = [make_slot() for _ in range(slots)]
        self._max_waiting = queue
        self._seconds = seconds
        self._share = share or slots
        self._held: Counter[str] = Counter()
        self._waiting: list[Waiter] = []
        self._changed = threading.Condition()

    def enter(self, owner: str = "") -> Slot | None:
        """Return a slot, first come first served, or None if the queue is full or the wait ends without one."""
        with self._changed:
            if (self._waiting or not self._has_room(owner)) and not self._wait(Waiter(owner)):
                return None
            self._held[owner] += 1
            return self._free.pop()

    def leave(self, slot: Slot, owner: str = "", *, was_stuck: bool = False) -> None:
        """Give the slot back. If its request was stuck, so would the owner's others be, and they are sent away."""
        with self._changed:
            self._free.append(slot)
            self._held[owner] -= 1
            if not self._held[owner]:
                del self._held[owner]
            for waiter in self._waiting:
                if was_stuck and waiter.owner == owner:
                    waiter.is_sent_away = True
            self._changed.notify_all()

    def _has_room(self, owner: str) -> bool:
        return bool(self._free) and self._held[owner] < self._share

    def _wait(self, waiter: Waiter) -> bool:
        """Queue until this is the first waiter whose owner has room. Return False if full, timed out or sent away."""
        if len(self._waiting) >= self._max_waiting and not self._has_room(waiter.owner):
            return False
        deadline = time.monotonic() + self._seconds
        self._waiting.append(waiter)
        try:
            while not waiter.is_sent_away:
                if waiter is next((other for other in self._waiting if self._has_room(other.owner)), None):
                    return True
                if not self._changed.wait(deadline - time.monotonic()):
                    break
            return False
        finally:
            self._waiting.remove(waiter)
            self._changed.notify_all()
