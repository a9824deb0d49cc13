"""The importer of the staffing matrix."""

import re
from dataclasses import replace

from common.errors import Refused
from importing.importer import register
from importing.preview import RowAction
from runcards.engine.document import Tier, TierCrew
from runcards.engine.resources import Kind
from runcards.imports.base import PolicyImporter
from runcards.imports.units import UNIT_HEADINGS
from runcards.imports.unknowns import NEW_UNIT
from runcards.rows import SECTIONS
from runcards.rows.writing import check_entry
from tables.cells.values import whole_number
from tables.layouts import Column, TableSpec
from tables.table import Row, Table

TIER = re.compile(
    r"(?:tier|on[ _]duty)?\W*(\d{1,4})(?:\.0)?(?:[\W_]*(?:on\W?_?duty|people|personnel|staff).*)?", re.IGNORECASE
)


@register
class StaffingImporter(PolicyImporter):
    kind = "staffing"
    title = "Staffing matrix"
    order = 60
    about = "Units down, the number on duty across, and each unit's crew in the cells."
    list_route = "admin:runcards_tier_changelist"
    template = (("Unit", "9 on duty", "8 on duty"), ("E1", "4", "4"), ("L2", "5", "4"))
    form = TableSpec(
        columns=(
            Column("unit", "Unit", f"{UNIT_HEADINGS},unit name,name"),
            Column("station", "Station", "stn,sta"),
            Column("tier", "Crew at the number in its heading", several=True),
            Column("on_duty", "Number on duty", "on duty,tier,total on duty"),
            Column("people", "Crew", "people,crew size,staffing"),
        ),
        needs=[("unit",), ("tier", "on_duty"), ("tier", "people")],
        most_rows=20_000,
        recognise=lambda heading: "tier" if TIER.fullmatch(heading) else "",
    )

    def read_rows(self, table: Table) -> None:
        self.tiers = {tier.on_duty: tier for tier in self.document.tiers}
        self.crews = {
            tier.on_duty: {self.code_of(crew.unit): crew for crew in tier.crews} for tier in self.document.tiers
        }
        # Each number on duty and unit that the file gives a crew for.
        self.cells: set[tuple[int, str]] = set()
        super().read_rows(table)
        self.put(
            tiers=(
                replace(self.tiers.get(on_duty) or Tier(on_duty=on_duty), crews=tuple(crews.values()))
                for on_duty, crews in self.crews.items()
            )
        )

    def read(self, table: Table) -> None:
        super().read(table)
        for tier in self.document.tiers:
            if (placed := sum(crew.people for crew in tier.crews)) != tier.on_duty:
                self.preview.remark(f"The crews for {tier.on_duty} on duty add up to {placed}.")

    def read_row(self, row: Row) -> None:
        name = row["unit"] or row["station"]
        if re.match(r"(?i)(grand )?total", name):
            self.preview.skip(row.number, name, "A total.")
            return
        if not row["unit"]:
            raise Refused("It names no unit.")
        cells = [(_on_duty(heading), text) for heading, text in row.each("tier")]
        if "tier" not in row.layout:
            cells = [(_on_duty(row["on_duty"]), row["people"])]
        people = {on_duty: _count(text) for on_duty, text in cells}
        if len(people) < len(cells):
            raise Refused("Two columns are for the same number on duty.")
        code = self.unknowns.required(name, Kind.UNIT, NEW_UNIT).code
        if self.is_repeat(row, (code, row["on_duty"]), code, people):
            return
        for on_duty, crew in people.items():
            check_entry(SECTIONS["tiers"], Tier(on_duty=on_duty, crews=(TierCrew(unit=code, people=crew),)))
        self.cells.update((on_duty, code) for on_duty in people)
        before = {
            on_duty: self.crews[on_duty][code].people for on_duty in people if code in self.crews.get(on_duty, {})
        }
        phrases = []
        for on_duty, crew in people.items():
            old = before.get(on_duty)
            if old != crew:
                self.crews.setdefault(on_duty, {})[code] = TierCrew(unit=code, people=crew)
            phrases.append(f"{crew} at {on_duty}" if old in (None, crew) else f"{old} → {crew} at {on_duty}")
        if before == people:
            action = RowAction.UNCHANGED
        elif before:
            action = RowAction.CHANGED
        else:
            action = RowAction.ADDED
        self.preview.add(row.number, action, code, ", ".join(phrases), unit=code, crews=people)

    def code_of(self, spelling: str) -> str:
        """Return the code of the unit with this spelling, or the spelling itself if there is no such unit."""
        unit = self.plan.find(spelling, Kind.UNIT)
        return unit.code if unit else spelling


def _on_duty(text: str) -> int:
    """Return the one number in a heading or a cell such as "9 on duty"."""
    if len(numbers := re.findall(r"\d{1,4}", text.removesuffix(".0"))) != 1:
        raise Refused(f"“{text}” does not give one number on duty.")
    return int(numbers[0])


def _count(text: str) -> int:
    if (people := whole_number(text)) is None:
        raise Refused(f"“{text[:60]}” is not a number of people. Write 0 for a unit that is closed.")
    return people
