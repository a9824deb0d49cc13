"""What a card can ask for by code, other than units: apparatus types, groups, equipment and outside agencies."""

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Replace, Upper

from common.fields import NamesField, Positioned, validate_code
from departments.models import DepartmentRecord
from departments.models.base import assumption_field

# These have a meaning in card notation, so none can be a code.
KEYWORDS = frozenset({"ALL", "NONE", "OR", "AND", "CLASS"})


def code_key(code: str) -> str:
    """Return the form in which codes are compared, so that E-6 and e6 are one code."""
    return code.upper().replace("-", "")


# `code_key`, as a database expression.
CODE_KEY = Upper(Replace("code", models.Value("-")))


class Coded(DepartmentRecord):
    """Something that a card can ask for by code."""

    permanent_fields = ("code",)

    code = models.CharField(
        max_length=20, validators=[validate_code], help_text="As typed on cards. It cannot be changed later."
    )
    name = models.CharField(max_length=100, help_text="Singular, as it is said: “Engine company”, “Rescue 1”.")
    aliases = NamesField(help_text="Other words for it on cards, one to a line.")
    assumption = assumption_field()

    class Meta:
        abstract = True
        ordering = ["department_id", "code"]
        constraints = [
            models.UniqueConstraint(
                "department",
                CODE_KEY,
                name="%(class)s_code_is_unique",
                violation_error_message="The department already uses this code.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    def clean(self) -> None:
        super().clean()
        if code_key(self.code) in KEYWORDS:
            raise ValidationError(f"“{self.code}” already has a meaning on cards. Choose another code.")
        for model in apps.get_app_config("apparatus").get_models():
            if issubclass(model, Coded) and not isinstance(self, model):
                rows = model._default_manager.alias(key=CODE_KEY)
                if other := rows.filter(department_id=self.department_id, key=code_key(self.code)).first():
                    raise ValidationError(f"The code is taken by the {model._meta.verbose_name} {other}.")


class ApparatusType(Coded):
    """A kind of apparatus that cards count: the E in 3E."""

    outside = models.BooleanField(
        "supplied by outside agencies",
        default=False,
        help_text="Places of this type are filled by other agencies' units, as rural tankers are.",
    )


class ApparatusGroup(Coded):
    """Types that can stand in for each other: a fire company is an engine or a ladder."""

    types = models.ManyToManyField(ApparatusType, through="GroupMember", related_name="groups")


class GroupMember(DepartmentRecord):
    """One apparatus type in one group."""

    group = models.ForeignKey(ApparatusGroup, models.CASCADE)
    type = models.ForeignKey(ApparatusType, models.PROTECT)

    class Meta:
        verbose_name = "member type"
        constraints = [models.UniqueConstraint(fields=["group", "type"], name="type_is_in_group_once")]

    def __str__(self) -> str:
        return f"{self.type.code} in {self.group.code}"


class Equipment(Coded):
    """Gear that a card can ask for, such as a gas monitor."""

    class Meta(Coded.Meta):
        verbose_name_plural = "equipment"


class Agency(Coded, Positioned):
    """A neighbour that can be asked for aid. Travel for its units is estimated from its position."""

    class Meta(Coded.Meta):
        verbose_name = "outside agency"
        verbose_name_plural = "outside agencies"
