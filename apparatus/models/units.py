"""Units, with their second roles and the equipment that they carry."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q

from apparatus.models.kinds import Agency, ApparatusType, Coded, Equipment
from departments.models import DepartmentRecord, Station


class Unit(Coded):
    """One piece of apparatus that can be sent, whether the department's own or an outside agency's."""

    type = models.ForeignKey(ApparatusType, models.PROTECT, related_name="units")
    station = models.ForeignKey(Station, models.PROTECT, null=True, blank=True, related_name="units")
    agency = models.ForeignKey(
        Agency,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="units",
        verbose_name="outside agency",
        help_text="Only for another agency's unit.",
    )
    companion = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="companions",
        verbose_name="companion company",
        help_text="The company that lends it a firefighter, as for a brush unit. It never goes without that company.",
    )
    retired = models.BooleanField(default=False, help_text="It is never sent, and its records stay.")
    also_serves_as = models.ManyToManyField(ApparatusType, through="UnitCapability", related_name="capable_units")
    equipment = models.ManyToManyField(Equipment, through="UnitEquipment", related_name="units")

    class Meta(Coded.Meta):
        constraints = [
            *Coded.Meta.constraints,
            models.CheckConstraint(
                condition=Q(station=None) | Q(agency=None),
                name="unit_has_one_home",
                violation_error_message="A unit is at one of your stations or belongs to an outside agency, not both.",
            ),
            models.CheckConstraint(
                condition=~Q(companion=F("id")),
                name="unit_is_not_its_own_companion",
                violation_error_message="A unit cannot be its own companion company.",
            ),
        ]

    def clean(self) -> None:
        super().clean()
        if self.companion and (self.companion.companion_id or (self.pk and self.companions.exists())):
            raise ValidationError("A unit that borrows its firefighter cannot also lend one.")


class UnitCapability(DepartmentRecord):
    """Another type that a unit can serve as: a quint is an engine or a ladder."""

    unit = models.ForeignKey(Unit, models.CASCADE)
    type = models.ForeignKey(ApparatusType, models.PROTECT, verbose_name="also serves as")

    class Meta:
        verbose_name = "second role"
        constraints = [models.UniqueConstraint(fields=["unit", "type"], name="unit_serves_as_type_once")]

    def __str__(self) -> str:
        return f"{self.unit.code} serves as {self.type.code}"


class UnitEquipment(DepartmentRecord):
    """One kind of equipment that one unit carries."""

    unit = models.ForeignKey(Unit, models.CASCADE)
    equipment = models.ForeignKey(Equipment, models.PROTECT)

    class Meta:
        verbose_name = "equipment carried"
        verbose_name_plural = "equipment carried"
        constraints = [models.UniqueConstraint(fields=["unit", "equipment"], name="unit_carries_equipment_once")]

    def __str__(self) -> str:
        return f"{self.unit.code} carries {self.equipment.code}"
