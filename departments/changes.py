"""Writing a department's records in turn, and keeping what was read from them until they change."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db import connection, transaction

from common.actors import Actor, acting
from common.outages import DatabaseAway
from departments.models import ChangeStamp, Department

Loaded = TypeVar("Loaded")

# For what did not come from the database. No real stamp is ever taken to equal it.
UNKNOWN_STAMP = 2**63
MAX_KEPT = 64
# By department, and only under its latest stamp: what was read under an earlier one is of no more use.
_kept: dict[int, tuple[int, dict[Hashable, Any]]] = {}


@contextmanager
def changing(department: Department, actor: Actor, reason: str = "") -> Iterator[None]:
    """One audited transaction, holding the department's lock. Read what you depend on inside it."""
    with transaction.atomic(), acting(actor, reason):
        ChangeStamp.objects.select_for_update().get(department=department)
        yield


@dataclass(frozen=True)
class DepartmentCache:
    """A department as of its latest change stamp."""

    department: Department
    stamp: int
    states_stamp: int = 0
    # False in an outage, when only what is in memory can be read.
    may_query: bool = True

    @classmethod
    def of(cls, department: Department, database: Any = connection) -> "DepartmentCache":
        # Raw, since it is the one query of every call, and the ORM would cost as much as choosing the units.
        with database.cursor() as cursor:
            cursor.execute(
                "SELECT value, states FROM departments_changestamp WHERE department_id = %s", [department.pk]
            )
            if (stamps := cursor.fetchone()) is None:
                raise ChangeStamp.DoesNotExist
        return cls(department, *stamps)

    def read(self, load: Callable[..., Loaded], *args: Hashable) -> Loaded:
        """`load(department, *args)`, run once in each process for each stamp. It may read only stamped tables."""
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
