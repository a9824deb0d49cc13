"""Retiring units and removing stations that a file no longer lists.

A retired unit keeps its records. A station has no such state, so it is deleted only if nothing refers to it.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from departments.models import Department
from runcards.engine.document import Document
from runcards.engine.names import listed
from runcards.engine.resources import Catalog
from runcards.fleet import records_of_station, units_on_incidents
from runcards.imports.retiring.unlisted import Unlisted, first_few, named_in
from runcards.imports.retiring.uses import RESOURCES, STATIONS, Name, uses_in
from runcards.imports.unit_lists import units_in
from runcards.imports.usual_names import likely_number, spelling_key, stated_number
from runcards.lifecycle.standing import latest_approved
from runcards.models import Revision
from runcards.rows.reading import read_sections
from runcards.rows.sections import SECTIONS
from tables.table import Row

if TYPE_CHECKING:
    from runcards.imports.base import FleetImporter


def retire_units(importer: "FleetImporter", unlisted: Unlisted) -> None:
    """Retire the department's own units, and an outside agency's only if the file lists some of that agency's."""
    plan = importer.plan

    def keys_in(row: Row) -> Iterator[str]:
        for _, cell in (*row.each("code"), *row.each("name")):
            yield from map(spelling_key, [cell, *units_in(cell, plan.has_unit)])

    unlisted.spare(keys_in)
    units = plan.parts["units"]
    agencies = {units[code].agency for code in importer.listed} or {""}
    retiring = {
        unit.code: unit
        for unit in plan.before.units
        if not (unit.retired or unit.code in importer.listed or unit.agency not in agencies)
        and not unlisted.is_spared(unit.code, map(spelling_key, (unit.code, unit.name, *unit.aliases)))
    }
    busy = units_on_incidents(importer.department)
    retiring = {
        code: unit
        for code, unit in retiring.items()
        if not unlisted.is_in_use(code, "it is on an open incident" if code in busy else "")
    }
    uses = _uses_of_units(importer) if retiring else {}
    for code, unit in retiring.items():
        borrowers = [
            other.code
            for other in units.values()
            if other.companion == code and not (other.retired or other.code in retiring)
        ]
        if not unlisted.is_in_use(code, f"it lends its firefighter to {first_few(borrowers)}" if borrowers else ""):
            plan.put("units", replace(unit, retired=True))
            advice = f" Change the policy, since {named_in(uses[code])}." if uses.get(code) else ""
            unlisted.remove(code, f"Not in the file, so it is retired and keeps its records.{advice}")


def remove_stations(importer: "FleetImporter", unlisted: Unlisted) -> None:
    """Remove the stations that the file does not list, unless they have units or records, or the policy names them."""
    plan = importer.plan

    def keys_in(row: Row) -> Iterator[str]:
        for text in filter(None, (row["number"], row["name"])):
            yield from map(spelling_key, (text, stated_number(text) or likely_number(text)))

    unlisted.spare(keys_in)
    missing = [station for station in plan.before.stations if f"Station {station.number}" not in importer.listed]
    uses = _uses_of_stations(importer.department, plan.catalog) if missing else {}
    for station in missing:
        subject = f"Station {station.number}"
        if unlisted.is_spared(subject, map(spelling_key, (station.number, station.name, subject))):
            continue
        housed = [unit for unit in plan.before.units if unit.station == station.number]
        if housed:
            reason = f"it has {first_few(f'{unit.code} (retired)' if unit.retired else unit.code for unit in housed)}"
        elif records := records_of_station(importer.department, station.number):
            reason = f"it has {listed(records)}"
        else:
            reason = named_in(uses.get(station.number.upper(), ()))
        if not unlisted.is_in_use(subject, reason):
            plan.remove_station(station.number)
            unlisted.remove(subject)


def _uses_of_units(importer: "FleetImporter") -> dict[str, list[str]]:
    """Return what names each unit in the latest approved revision, by unit code."""
    if not (revision := latest_approved(importer.department)):
        return {}
    document = _without_sites(revision)
    plan = importer.plan
    named = uses_in(document, plan.catalog)
    uses = {code: [use.label for use in named[Name(RESOURCES, code)]] for code in plan.parts["units"]}
    for spelling in {crew.unit for tier in document.tiers for crew in tier.crews if crew.people}:
        for unit in plan.catalog.spelled(spelling):
            uses.get(unit.code, []).append("the staffing matrix")
    return uses


def _uses_of_stations(department: Department, catalog: Catalog) -> dict[str, list[str]]:
    """Return what names each station, in the newest approved revision and in those that may follow it."""
    uses = defaultdict(list)
    approved = latest_approved(department)
    open_ones = department.revisions.filter(status__in=[Revision.Status.DRAFT, Revision.Status.IN_REVIEW])
    for revision in filter(None, [approved, *open_ones]):
        document = _without_sites(revision)
        named = [
            ("the station order", document.settings.station_order),
            *((f"the zone “{zone.name}”", zone.station_order) for zone in document.zones),
            *(("the staffing standards", [entry.station]) for entry in document.stations),
        ]
        for name, users in uses_in(document, catalog).items():
            if name.section == STATIONS:
                named += [(user.label, [name.key]) for user in users]
        for label, numbers in named:
            for number in numbers:
                uses[number.upper()].append(f"{label} of revision {revision.number}")
    return uses


def _without_sites(revision: Revision) -> Document:
    """Return the revision's document without its sites, which are many and name no units or stations."""
    return read_sections(revision, [section for section in SECTIONS.values() if section.name != "sites"])
