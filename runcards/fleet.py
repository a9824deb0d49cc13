"""Reading and writing a department's stations and apparatus as the plain `Fleet` that files and imports use."""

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


def department_entry(department: Department) -> shape.DepartmentEntry:
    """Return the department's own details, as a department file and a bundle hold them."""
    return shape.DepartmentEntry(
        slug=department.slug, name=department.name, time_zone=department.time_zone, notice=department.notice
    )


def read_fleet(department: Department) -> shape.Fleet:
    """Return the department's stations, agencies, types, groups, equipment and units, retired ones included."""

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
    """Return the units that are not retired, in the form that the engine takes."""
    return read_fleet(department).engine_units()


def create_fleet(department: Department, fleet: shape.Fleet) -> None:
    """Save the fleet of a department that has none yet. Call it inside `changing`."""
    write_fleet(department, shape.Fleet(), fleet)


def write_fleet(department: Department, before: shape.Fleet, fleet: shape.Fleet) -> None:
    """Save what differs between `before`, the fleet as it stands, and `fleet`. Call it inside `changing`.

    Stations that `fleet` lacks are deleted, and nothing else is. Raises Refused if the fleet is invalid, if a unit on
    an open incident would be retired, or if a station that has records would be deleted.
    """
    _check_consistency(fleet)
    _check_references(fleet)
    was_retired = {unit.code for unit in before.units if unit.retired}
    retiring = {unit.code for unit in fleet.units if unit.retired} - was_retired
    busy = retiring & units_on_incidents(department) if retiring else set()
    if busy:
        raise Conflict(f"{min(busy)} is on an open incident, so it cannot be retired now.")
    unchanged = {entry for part in fields(before) for entry in getattr(before, part.name)}

    def save(model: Any, entries: Iterable[Any], related: Callable[[Any], Any] = lambda _: {}) -> Any:
        """Save the entries that are new or changed, and return all the model's rows by code or number."""
        rows = {code_or_number(row): row for row in model.objects.filter(department=department)}
        added = []
        for entry in (entry for entry in entries if entry not in unchanged):
            row = _checked_row(model, entry, department=department, **related(entry))
            if existing := rows.get(code_or_number(entry)):
                row.pk = existing.pk
                row._state.adding = False
                row.save()
            else:
                added.append(row)
            rows[code_or_number(entry)] = row
        create_with_history(added)
        return rows

    def links(entry: shape.UnitEntry) -> dict[str, Any]:
        return {
            "type": types[entry.type],
            "station": stations[entry.station] if entry.station else None,
            "agency": agencies[entry.agency] if entry.agency else None,
            "companion": units[entry.companion] if entry.companion else None,
        }

    stations = save(Station, fleet.stations)
    agencies = save(models.Agency, fleet.agencies)
    types = save(models.ApparatusType, fleet.types)
    equipment = save(models.Equipment, fleet.equipment)
    groups = save(models.ApparatusGroup, fleet.groups)
    units: dict[str, models.Unit] = save(models.Unit, (unit for unit in fleet.units if not unit.companion), links)
    units |= save(models.Unit, (unit for unit in fleet.units if unit.companion), links)
    memberships: tuple[tuple[Any, ...], ...] = (
        (models.GroupMember, "group", groups, fleet.groups, "types", "type", types),
        (models.UnitCapability, "unit", units, fleet.units, "also_serves_as", "type", types),
        (models.UnitEquipment, "unit", units, fleet.units, "equipment", "equipment", equipment),
    )
    for through, owner, owners, entries, field, target, targets in memberships:
        linked = set(through.objects.filter(department=department).values_list(f"{owner}__code", f"{target}__code"))
        pairs = (
            {owner: owners[entry.code], target: targets[code]}
            for entry in entries
            for code in dict.fromkeys(getattr(entry, field))
            if (entry.code, code) not in linked
        )
        create_with_history([through(department=department, **pair) for pair in pairs])
    for number in {station.number for station in before.stations} - {station.number for station in fleet.stations}:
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
    _check_consistency(fleet)
    _check_references(fleet)
    for station in fleet.stations:
        check_entry(station)
    for unit in fleet.units:
        check_entry(unit)
    for agency in fleet.agencies:
        _checked_row(models.Agency, agency, department=None)


def check_entry(entry: shape.StationEntry | shape.UnitEntry) -> None:
    """Raise Refused if one of the entry's values does not fit its column."""
    if isinstance(entry, shape.StationEntry):
        _checked_row(Station, entry, department=None)
    else:
        _checked_row(models.Unit, entry, **dict.fromkeys(("department", "type", "station", "agency", "companion")))


def _check_consistency(fleet: shape.Fleet) -> None:
    """Raise Refused for repeated or reserved codes, and for units whose station or companion is impossible.

    The models check the same with several queries for each row. Here the whole fleet is in hand.
    """
    numbers = Counter(station.number.upper() for station in fleet.stations)
    if repeated := [number for number, count in numbers.items() if count > 1]:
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
    """Raise Refused if a group or a unit names something that the fleet does not list."""
    known = {
        "type": {entry.code for entry in fleet.types},
        "station": {entry.number for entry in fleet.stations},
        "agency": {entry.code for entry in fleet.agencies},
        "company": {entry.code for entry in fleet.units},
        "equipment": {entry.code for entry in fleet.equipment},
    }
    named = [(group.code, "type", code) for group in fleet.groups for code in group.types]
    for unit in fleet.units:
        links = {"station": unit.station, "agency": unit.agency, "company": unit.companion}
        named += [(unit.code, "type", code) for code in (unit.type, *unit.also_serves_as)]
        named += [(unit.code, noun, code) for noun, code in links.items() if code]
        named += [(unit.code, "equipment", code) for code in unit.equipment]
    for owner, noun, code in named:
        if code not in known[noun]:
            raise Refused(f"{owner} names the {noun} “{code}”, which the file does not list.")


def _checked_row(model: type[Record], entry: Any, **related: Any) -> Record:
    """Return an unsaved row with the entry's values. Raises Refused if one does not fit its column."""
    columns = {field.name for field in model._meta.fields}
    values = {name: list(value) if isinstance(value, tuple) else value for name, value in vars(entry).items()}
    row = model(**{name: values[name] for name in columns & values.keys()} | related)
    try:
        row.clean_fields(exclude=related)
        if isinstance(row, Positioned):
            Positioned.clean(row)
    except ValidationError as error:
        raise Refused(f"The {model._meta.verbose_name} {code_or_number(entry)[:80]}: {in_one_line(error)}") from error
    return row


def code_or_number(entry: Any) -> str:
    """Return what identifies a fleet entry or its row: a station's number, or anything else's code."""
    return entry.number if isinstance(entry, shape.StationEntry | Station) else entry.code


def _entry(row: Model, entry: Any, **related: Any) -> Any:
    """Return a row as an instance of the dataclass `entry`. `related` gives the fields that are not its own columns."""
    values = {field.name: getattr(row, field.name) for field in fields(entry) if field.name not in related}
    return entry(
        **{name: tuple(value) if isinstance(value, list) else value for name, value in values.items()} | related
    )
