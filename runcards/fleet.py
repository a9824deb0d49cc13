"""Between a department's live stations and apparatus and their plain form in the engine and in files."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import fields
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Model

from apparatus import models
from departments.errors import Refused, in_one_line
from departments.models import Department, Station
from runcards.department_file import shape
from runcards.engine.fleet import Unit

Record = TypeVar("Record", bound=Model)


def read_fleet(department: Department) -> shape.Fleet:
    def codes(through: Any, owner: str, target: str) -> Mapping[int, tuple[str, ...]]:
        found: dict[int, tuple[str, ...]] = defaultdict(tuple)
        rows = through.objects.filter(department=department).order_by("id")
        for pk, code in rows.values_list(f"{owner}_id", f"{target}__code"):
            found[pk] += (code,)
        return found

    def entries(model: Any, entry: Any) -> tuple[Any, ...]:
        return tuple(_entry(row, entry) for row in model.objects.filter(department=department))

    members = codes(models.GroupMember, "group", "type")
    roles = codes(models.UnitCapability, "unit", "type")
    carried = codes(models.UnitEquipment, "unit", "equipment")
    units = models.Unit.objects.filter(department=department).select_related("type", "station", "agency", "companion")
    return shape.Fleet(
        stations=entries(Station, shape.StationEntry),
        agencies=entries(models.Agency, shape.AgencyEntry),
        types=entries(models.ApparatusType, shape.TypeEntry),
        equipment=entries(models.Equipment, shape.CodedEntry),
        groups=tuple(
            _entry(group, shape.GroupEntry, types=members[group.pk])
            for group in models.ApparatusGroup.objects.filter(department=department)
        ),
        units=tuple(
            _entry(
                unit,
                shape.UnitEntry,
                type=unit.type.code,
                also_serves_as=roles[unit.pk],
                equipment=carried[unit.pk],
                station=unit.station.number if unit.station else "",
                agency=unit.agency.code if unit.agency else "",
                companion=unit.companion.code if unit.companion else "",
            )
            for unit in units
        ),
    )


def read_units(department: Department) -> tuple[Unit, ...]:
    return read_fleet(department).engine_units()


def create_fleet(department: Department, fleet: shape.Fleet) -> None:
    """Call it inside `changing`, for a department that has no fleet yet."""

    def create(model: type[Record], entry: Any, **related: Any) -> Record:
        columns = {field.name for field in model._meta.fields}
        values = {name: list(value) if isinstance(value, tuple) else value for name, value in vars(entry).items()}
        row = model(department=department, **{name: values[name] for name in columns & values.keys()} | related)
        try:
            row.full_clean()
        except ValidationError as error:
            label = getattr(entry, "code", None) or getattr(entry, "number", "")
            raise Refused(f"The {model._meta.verbose_name} {label[:80]}: {in_one_line(error)}") from error
        row.save()
        return row

    def find(rows: Mapping[str, Record], code: str, noun: str, owner: shape.CodedEntry) -> Record:
        if code not in rows:
            raise Refused(f"{owner.code} names the {noun} “{code}”, which the file does not list.")
        return rows[code]

    stations = {entry.number: create(Station, entry) for entry in fleet.stations}
    agencies = {entry.code: create(models.Agency, entry) for entry in fleet.agencies}
    types = {entry.code: create(models.ApparatusType, entry) for entry in fleet.types}
    equipment = {entry.code: create(models.Equipment, entry) for entry in fleet.equipment}
    for listed in fleet.groups:
        group = create(models.ApparatusGroup, listed)
        for code in dict.fromkeys(listed.types):
            models.GroupMember.objects.create(
                department=department, group=group, type=find(types, code, "type", listed)
            )
    companies: dict[str, models.Unit] = {}
    for entry in sorted(fleet.units, key=lambda entry: bool(entry.companion)):
        unit = create(
            models.Unit,
            entry,
            type=find(types, entry.type, "type", entry),
            station=find(stations, entry.station, "station", entry) if entry.station else None,
            agency=find(agencies, entry.agency, "agency", entry) if entry.agency else None,
            companion=find(companies, entry.companion, "company", entry) if entry.companion else None,
        )
        companies[entry.code] = unit
        for code in dict.fromkeys(entry.also_serves_as):
            models.UnitCapability.objects.create(
                department=department, unit=unit, type=find(types, code, "type", entry)
            )
        for code in dict.fromkeys(entry.equipment):
            item = find(equipment, code, "equipment", entry)
            models.UnitEquipment.objects.create(department=department, unit=unit, equipment=item)


def _entry(row: Model, entry: Any, **related: Any) -> Any:
    values = {field.name: getattr(row, field.name) for field in fields(entry) if field.name not in related}
    return entry(
        **{name: tuple(value) if isinstance(value, list) else value for name, value in values.items()} | related
    )
