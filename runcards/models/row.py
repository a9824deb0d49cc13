"""The base models and shared fields of a revision's rows."""

from typing import Any, ClassVar

from django.core.validators import MaxValueValidator
from django.db import models

from common.database.triggers import ROWS_BY_EVENT, Trigger
from departments.models import Audited, Department
from departments.models.base import assumption_field
from runcards.models.revision import Revision


class PolicyRow(Audited):
    """A row that a revision owns.

    Rows refer to each other by name, so they can be copied to a new revision unchanged.
    """

    department_path = "revision__department"

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")

    class Meta:
        abstract = True

    @property
    def department(self) -> Department:
        return self.revision.department

    @classmethod
    def triggers(cls) -> list[Trigger]:
        # FOR SHARE makes an edit and a submission take turns.
        frozen = "(SELECT status FROM runcards_revision WHERE id = {}.revision_id FOR SHARE) <> 'draft'"
        return [
            Trigger(
                name="frozen",
                event=event,
                when=" OR ".join(frozen.format(row) for row in rows),
                refuse="Only the rows of a draft revision can be changed.",
            )
            for event, rows in ROWS_BY_EVENT.items()
        ]


class EntryRow(PolicyRow):
    """The row of one `engine.document.Entry`, field for field."""

    # The fields that make up the entry's key.
    key_fields: ClassVar[tuple[str, ...]] = ()

    note = models.TextField(blank=True, max_length=2000, help_text="Shown to the dispatcher when this applies.")
    assumption = assumption_field()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.key

    @property
    def key(self) -> str:
        return ", ".join(str(getattr(self, name)) for name in self.key_fields)


def unique_in_revision(*fields: str) -> models.UniqueConstraint:
    return models.UniqueConstraint(
        fields=["revision", *fields],
        name="%(class)s_is_listed_once",
        violation_error_message=f"The revision already has one with this {' and '.join(fields)}.",
    )


def assignment_field(verbose_name: str = "assignment", *, help_text: str, **options: Any) -> models.CharField:
    """Return a field for an assignment in run card notation, such as "2E 1L"."""
    return models.CharField(verbose_name, max_length=2000, help_text=help_text, **options)


def people_field(verbose_name: str | None = None, *, most: int = 10_000, **options: Any) -> Any:
    """Return a field for a count from 0 to `most`."""
    return models.PositiveIntegerField(verbose_name, validators=[MaxValueValidator(most)], **options)
