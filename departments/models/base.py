"""The abstract bases of a department's records, and the triggers that keep its change stamp up to date."""

from typing import TYPE_CHECKING, Any, ClassVar

from django.db import connection, models

from common.database.triggers import ROWS_BY_EVENT, Trigger, changed
from common.history import History


def new_stamp() -> str:
    """Return the SQL for a new change stamp.

    It is random, not counted, since a rolled-back transaction must not leave a value that is used again.
    """
    return "(random() * 9e18)::bigint" if connection.vendor == "postgresql" else "random()"


def stamp_triggers(column: str = "department_id", when: str = "1 = 1") -> list[Trigger]:
    """Return triggers that give a department a new `ChangeStamp` on every write to a table.

    `column` holds the department's id. `when` is an SQL condition, in which {row} stands for the old or new row.
    """
    value = new_stamp()
    return [
        Trigger(
            name="stamp",
            event=event,
            when=" OR ".join(when.format(row=row) for row in rows),
            run=f"INSERT INTO departments_changestamp (department_id, value) VALUES ({rows[-1]}.{column}, {value}) "
            "ON CONFLICT (department_id) DO UPDATE SET value = excluded.value",
        )
        for event, rows in ROWS_BY_EVENT.items()
    ]


class Audited(models.Model):
    """A record with history that belongs to one department."""

    # The lookup from this model to its department.
    department_path: ClassVar[str] = "department"

    if TYPE_CHECKING:
        history: ClassVar[Any]
    else:
        history = History(inherit=True)

    class Meta:
        abstract = True


class DepartmentRecord(Audited):
    """A live record that dispatch reads. Workers keep these in memory until the department's stamp changes."""

    # Fields that signed cards or CAD know the record by. They are set once.
    permanent_fields: ClassVar[tuple[str, ...]] = ()

    department = models.ForeignKey("departments.Department", models.PROTECT)

    class Meta:
        abstract = True

    @classmethod
    def triggers(cls) -> list[Trigger]:
        names = " or ".join(("department", *cls.permanent_fields))
        permanent = Trigger(
            name="permanent",
            event="UPDATE",
            when=changed("department_id", *cls.permanent_fields),
            refuse=f"The {names} of a saved {cls._meta.verbose_name} cannot change.",
        )
        return [permanent, *stamp_triggers()]


def assumption_field() -> models.TextField:
    """Return the field in which a record notes what was assumed and not taken from the source document."""
    return models.TextField(
        blank=True, max_length=2000, help_text="Anything here that is assumed, and not taken from the source."
    )
