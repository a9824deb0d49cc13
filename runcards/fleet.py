"""Between a department's live stations and apparatus and their plain form in the engine and in files."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Model, ProtectedError
from django.db.models.deletion import Collector

from apparatus import models
from apparatus.models.kinds import KEYWORDS, code_key
from common.errors import Conflict, Refused, in_one_line
from common.fields import Positioned
from common.history import create_with_history
from departments.models import Department, Station
from runcards.department_file import shape
from runcards.engine.fleet import Unit
from runcards.engine.names import listed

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
    write_fleet(department, shape.Fleet(), fleet)


def write_fleet(department: Department, before: shape.Fleet, fleet: shape.Fleet) -> None:
    """Call it inside `changing`. `before` is the fleet as it stands. Of what it lacks, only stations are removed."""
    _check_together(fleet)
    _check_references(fleet)
    retiring = {unit.code for unit in fleet.units if unit.retired} - {
        unit.code for unit in before.units if unit.retired
    }
    if retiring and (busy := retiring & units_on_incidents(department)):
        raise Conflict(f"{min(busy)} is on an open incident, so it cannot be retired now.")
    unchanged = {entry for part in fields(before) for entry in getattr(before, part.name)}

    def create(model: Any, entries: Iterable[Any], related: Callable[[Any], Any] = lambda _: {}) -> Any:
        rows = {_label(row): row for row in model.objects.filter(department=department)}
        added = []
        for entry in (entry for entry in entries if entry not in unchanged):
            row = _row(model, entry, department=department, **related(entry))
            if held := rows.get(_label(entry)):
                row.pk, row._state.adding = held.pk, False
                row.save()
            else:
                added.append(row)
            rows[_label(entry)] = row
        create_with_history(added)
        return rows

    def links(entry: shape.UnitEntry) -> dict[str, Any]:
        return {
            "type": types[entry.type],
            "station": stations[entry.station] if entry.station else None,
            "agency": agencies[entry.agency] if entry.agency else None,
            "companion": units[entry.companion] if entry.companion else None,
        }

    stations = create(Station, fleet.stations)
    agencies = create(models.Agency, fleet.agencies)
    types = create(models.ApparatusType, fleet.types)
    equipment = create(models.Equipment, fleet.equipment)
    groups = create(models.ApparatusGroup, fleet.groups)
    units: dict[str, models.Unit] = create(models.Unit, (unit for unit in fleet.units if not unit.companion), links)
    units |= create(models.Unit, (unit for unit in fleet.units if unit.companion), links)
    memberships: tuple[tuple[Any, ...], ...] = (
        (models.GroupMember, "group", groups, fleet.groups, "types", "type", types),
        (models.UnitCapability, "unit", units, fleet.units, "also_serves_as", "type", types),
        (models.UnitEquipment, "unit", units, fleet.units, "equipment", "equipment", equipment),
    )
    for through, owner, owners, entries, field, target, targets in memberships:
        held = set(through.objects.filter(department=department).values_list(f"{owner}__code", f"{target}__code"))
        pairs = (
            {owner: owners[entry.code], target: targets[code]}
            for entry in entries
            for code in dict.fromkeys(getattr(entry, field))
            if (entry.code, code) not in held
        )
        create_with_history([through(department=department, **pair) for pair in pairs])
    for number in {each.number for each in before.stations} - {each.number for each in fleet.stations}:
        if records := records_of_station(department, number):
            raise Conflict(f"Station {number} cannot be removed, since it has {listed(records)}.")
        stations[number].delete()


def units_on_incidents(department: Department) -> set[str]:
    """Return the codes of the units that are committed now, to the department's own incidents or a neighbour's."""
    committed = {"commitments__isnull": False, "commitments__released_at": None}
    return set(models.Unit.objects.filter(department=department, **committed).values_list("code", flat=True))


def records_of_station(department: Department, number: str) -> list[str]:
    """Return the kinds of record that keep a station from being deleted, such as "units" or "head counts"."""
    stations = Station.objects.filter(department=department, number=number)
    try:
        Collector(stations.db).collect(list(stations))
    except ProtectedError as error:
        return sorted({str(row._meta.verbose_name_plural) for row in error.protected_objects})
    return []


def check_fleet(fleet: shape.Fleet) -> None:
    """Raise Refused if the fleet could not be saved. It needs no database."""
    _check_together(fleet)
    _check_references(fleet)
    for station in fleet.stations:
        check_entry(station)
    for unit in fleet.units:
        check_entry(unit)
    for agency in fleet.agencies:
        _row(models.Agency, agency, department=None)


def check_entry(entry: shape.StationEntry | shape.UnitEntry) -> None:
    """Raises Refused if a value does not fit its column."""
    if isinstance(entry, shape.StationEntry):
        _row(Station, entry, department=None)
    else:
        _row(models.Unit, entry, **dict.fromkeys(("department", "type", "station", "agency", "companion")))


def _check_together(fleet: shape.Fleet) -> None:
    """What the models check with several queries for each row. Here the whole fleet is in hand."""
    if repeated := [n for n, count in Counter(each.number.upper() for each in fleet.stations).items() if count > 1]:
        raise Refused(f"The station {repeated[0][:80]} is listed twice.")
    holders: dict[str, shape.CodedEntry] = {}
    for entry in (*fleet.agencies, *fleet.types, *fleet.equipment, *fleet.groups, *fleet.units):
        if (key := code_key(entry.code)) in KEYWORDS:
            raise Refused(f"“{entry.code}” already has a meaning on cards. Choose another code for {entry.name}.")
        if (holder := holders.setdefault(key, entry)) is not entry:
            raise Refused(f"{holder.name} and {entry.name} both have the code {entry.code[:80]}.")
    borrowers = {unit.code for unit in fleet.units if unit.companion}
    for unit in fleet.units:
        if unit.station and unit.agency:
            raise Refused(f"{unit.code} is at one of your stations or belongs to an outside agency, not both.")
        if unit.companion in borrowers:
            raise Refused(f"{unit.companion} borrows its firefighter, so it cannot lend one to {unit.code}.")


def _check_references(fleet: shape.Fleet) -> None:
    held = {
        "type": {each.code for each in fleet.types},
        "station": {each.number for each in fleet.stations},
        "agency": {each.code for each in fleet.agencies},
        "company": {each.code for each in fleet.units},
        "equipment": {each.code for each in fleet.equipment},
    }
    named = [(group.code, "type", code) for group in fleet.groups for code in group.types]
    for unit in fleet.units:
        links = {"station": unit.station, "agency": unit.agency, "company": unit.companion}
        named += [(unit.code, "type", code) for code in (unit.type, *unit.also_serves_as)]
        named += [(unit.code, noun, code) for noun, code in links.items() if code]
        named += [(unit.code, "equipment", code) for code in unit.equipment]
    for owner, noun, code in named:
        if code not in held[noun]:
            raise Refused(f"{owner} names the {noun} “{code}”, which the file does not list.")


def _row(model: type[Record], entry: Any, **related: Any) -> Record:
    columns = {field.name for field in model._meta.fields}
    values = {name: list(value) if isinstance(value, tuple) else value for name, value in vars(entry).items()}
    row = model(**{name: values[name] for name in columns & values.keys()} | related)
    try:
        row.clean_fields(exclude=related)
        if isinstance(row, Positioned):
            Positioned.clean(row)
    except ValidationError as error:
        raise Refused(f"The {model._meta.verbose_name} {_label(entry)[:80]}: {in_one_line(error)}") from error
    return row


def _label(entry: Any) -> str:
    return entry.number if isinstance(entry, shape.StationEntry | Station) else entry.code


def _entry(row: Model, entry: Any, **related: Any) -> Any:
    values = {field.name: getattr(row, field.name) for field in fields(entry) if field.name not in related}
    return entry(
        **{name: tuple(value) if isinstance(value, list) else value for name, value in values.items()} | related
    )
