"""The names that calls and rules share, each with its aliases."""

from django.db import models

from common.fields import NamesField
from departments.roles import RolesField
from runcards.models.row import EntryRow, unique_in_revision


class Term(EntryRow):
    """A name with the other spellings that CAD may send for it."""

    key_fields = ("name",)

    name = models.CharField(max_length=100)
    aliases = NamesField(help_text="Other names that CAD may send for it, one to a line.")

    class Meta:
        abstract = True
        ordering = ["id"]
        constraints = [unique_in_revision("name")]


class Condition(Term):
    """Something the caller reports, such as exposures or entrapment."""

    class Meta(Term.Meta):
        verbose_name = "call condition"


class Occupancy(Term):
    """A kind of building, such as a school, that CAD or a hazard site may name."""

    class Meta(Term.Meta):
        verbose_name_plural = "occupancies"


class SiteTag(Term):
    """A list that hazard sites can be on, such as target hazards or high-rises."""


class Qualification(Term):
    """What a seat can ask of a person. A rank counts too, if it is among the aliases."""


class Mode(Term):
    """A state of the whole department that changes cards while it lasts, such as storm or red flag."""

    approved_by = RolesField(help_text="With none, a request takes effect by itself.")
    group = models.CharField(
        max_length=100, blank=True, help_text="Modes of one group exclude each other, as fire danger levels do."
    )
