"""Changing a department's records under its lock, and caching what was read from them until they change."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db import connection, transaction

from common.actors import Actor, acting
from common.database.outages import DatabaseAway
from departments.models import ChangeStamp, Department

Loaded = TypeVar("Loaded")

# The stamp of what did not come from the database. It is too large for a bigint, so no real stamp equals it.
UNKNOWN_STAMP = 2**63
MAX_KEPT = 64
# By department id: its latest stamp, and the results loaded under that stamp, by function and arguments.
_kept: dict[int, tuple[int, dict[Hashable, Any]]] = {}


@contextmanager
def changing(department: Department, actor: Actor, reason: str = "") -> Iterator[None]:
    """Open one audited transaction that holds the department's lock. Read what you depend on inside it."""
    with transaction.atomic(), acting(actor, reason):
        ChangeStamp.objects.select_for_update().get(department=department)
        yield


@dataclass(frozen=True)
class DepartmentCache:
    """A department's change stamps as read at one moment, and access to what this process has loaded under them."""

    department: Department
    stamp: int
    states_stamp: int = 0
    # False in an outage, when only what is in memory can be read.
    may_query: bool = True

    @classmethod
    def of(cls, department: Department, database: Any = connection) -> "DepartmentCache":
        """Read the department's stamps, in one query."""
        # Raw, since it is the one query of every call, and the ORM would cost as much as choosing the units.
        with database.cursor() as cursor:
            cursor.execute(
                "SELECT value, states FROM departments_changestamp WHERE department_id = %s", [department.pk]
            )
            if (stamps := cursor.fetchone()) is None:
                raise ChangeStamp.DoesNotExist
        return cls(department, *stamps)

    def read(self, load: Callable[..., Loaded], *args: Hashable) -> Loaded:
        """Return `load(department, *args)`, which runs once in each process for each stamp.

        `load` may read only tables whose triggers replace the stamp. In an outage, a miss raises DatabaseAway.
        """
        stamp, kept = _kept.get(self.department.pk, (None, {}))
        if stamp == self.stamp and (load, args) in kept:
            return kept[load, args]
        if not self.may_query:
            raise DatabaseAway
        loaded = load(self.department, *args)
        # What was read after a later write may yet be rolled back, so it must not be kept under this stamp.
        if DepartmentCache.of(self.department).stamp == self.stamp:
            stamp, kept = _kept.get(self.department.pk, (None, {}))
            earlier = list(kept.items())[-MAX_KEPT:] if stamp == self.stamp else []
            _kept[self.department.pk] = self.stamp, dict([*earlier, ((load, args), loaded)])
        return loaded

    def remember(self, load: Callable[[Department], Loaded], loaded: Loaded) -> None:
        """Have `read(load)` return this under the present stamp."""
        stamp, kept = _kept.get(self.department.pk, (None, {}))
        _kept[self.department.pk] = self.stamp, (kept if stamp == self.stamp else {}) | {(load, ()): loaded}
