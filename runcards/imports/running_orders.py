"""The running orders in a table of zones: a column for each type and turn, or a row for each type."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from common.errors import Refused
from runcards.engine.resources import Kind, Resource
from runcards.imports.cards.columns import ORDINALS, level_in
from runcards.imports.fleet_plan import FleetPlan
from runcards.imports.unknowns import NEW_TYPE, NEW_UNIT, NameResolver
from runcards.imports.usual_names import is_apparatus, singular
from tables.cells.values import names_in
from tables.choices import try_all
from tables.table import Row

TURN = rf"\d{{1,2}}(?:st|nd|rd|th)?|{'|'.join(ORDINALS)}"
# "2nd due engine", "Engine 2nd due", "Engine 2", "Engine order" and "Engines".
HEADINGS = (
    re.compile(rf"(?P<turn>{TURN})(?:[ -]due|[ -]in)? (?P<kind>\D+)", re.IGNORECASE),
    re.compile(rf"(?P<kind>\D+?)(?: due)? #?(?P<turn>{TURN})(?:[ -]due)?", re.IGNORECASE),
    re.compile(r"(?P<kind>\D+?)(?: (?:run(?:ning)? )?order| due|(?<=s))(?P<turn>)", re.IGNORECASE),
)
Orders = dict[str, tuple[str, ...]]


class OrderColumns:
    """Reads the running orders on a row. A unit or type that the fleet lacks is asked about."""

    def __init__(self, plan: FleetPlan, unknowns: NameResolver) -> None:
        self._plan = plan
        self._unknowns = unknowns

    def kind_and_turn(self, heading: str) -> tuple[str, int] | None:
        """Return ("Engine", 2) from "2nd due engine", or None if the heading names no apparatus. A list's turn is 0."""
        for found in filter(None, (form.fullmatch(heading.replace("_", " ")) for form in HEADINGS)):
            if is_apparatus(found["kind"]) or self._plan.find(found["kind"], Kind.TYPE, Kind.GROUP):
                return found["kind"], level_in(found["turn"]) or 0
        return None

    def lists_units(self, row: Row, heading: str, cell: str) -> bool:
        """Return whether a cell in a column of stations holds units, as "E: E2, E1" does, or E2 under Engines."""
        is_of_a_type = self.kind_and_turn(heading) and (re.search(r"[^\W\d]", cell) or "due" in row.layout)
        return bool(row["type"] or is_of_a_type or re.match(r"[^:\d]+:", cell))

    def read(self, row: Row) -> Orders:
        """Return the row's units by type code, first due first."""
        lists = sorted(self._lists(row), key=lambda each: each[1])
        orders: Orders = {}
        for code, more in try_all(partial(self._units, kind, cell) for kind, _, cell in lists):
            orders[code] = (*orders.get(code, ()), *more)
        for code, units in orders.items():
            if twice := [unit for unit in units if units.count(unit) > 1]:
                raise Refused(f"Its running order for {self._plan.catalog[code].name} lists {twice[0]} twice.")
        return {code: units for code, units in orders.items() if units}

    def _lists(self, row: Row) -> Iterator[tuple[str, int, str]]:
        """Yield the kind of apparatus, the turn and the text of each cell that lists units."""
        others = (each for each in row.each("stations") if self.lists_units(row, *each))
        for heading, cell in (*row.each("due"), *others):
            if row["type"]:
                yield row["type"], level_in(heading) or 0, cell
            elif found := self.kind_and_turn(heading):
                yield *found, cell
            else:
                for line in filter(str.strip, re.split(r"[;\n]", cell)):
                    kind, colon, units = line.partition(":")
                    if not colon:
                        raise Refused(f"“{line[:60]}” under {heading} names no type. Write it as “E: E2, E1”.")
                    yield kind.strip(), 0, units

    def _units(self, name: str, cell: str) -> tuple[str, list[str]]:
        kind = self._unknowns.resource(name, (Kind.TYPE, Kind.GROUP), [NEW_TYPE], NEW_TYPE)
        assert isinstance(kind, Resource)
        reads: list[Callable[[], str]] = [
            partial(self._unit, kind, text) for text in names_in(re.sub("[>→]", ",", cell))
        ]
        return kind.code, try_all(reads)

    def _unit(self, kind: Resource, text: str) -> str:
        """Return the unit that a name, a number or a town means in a list of this kind."""
        plan = self._plan
        agency = plan.agency_named(text)
        if agency and len(plan.units_of(agency.code, kind)) > 1:
            first, second, *_ = plan.units_of(agency.code, kind)
            raise Refused(f"“{text}” could mean {first} or {second}. Write the unit's code.")
        if agency:
            return plan.outside_unit(agency, kind)
        spellings = (f"{kind.code}{text}", f"{singular(kind.name)} {text}", text) if text.isdecimal() else (text,)
        if unit := next(filter(None, (plan.find(spelling, Kind.UNIT) for spelling in spellings)), None):
            return unit.code
        name = f"{kind.name} {text}" if text.isdecimal() else text
        create = partial(plan.new_unit, kind=kind.code if kind.kind is Kind.TYPE else "")
        # A name with no number is more likely a town, which must be added as an agency first.
        likely = NEW_UNIT if re.fullmatch(r"[^\W\d]+ ?\d+", name) else ""
        found = self._unknowns.resource(name, [Kind.UNIT], [NEW_UNIT], likely, new_unit=create)
        assert isinstance(found, Resource)
        return found.code
