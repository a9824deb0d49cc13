"""A zone's running order as a chief types it, one line for each type, and as it is read back."""

import re
from collections.abc import Iterator, Mapping, Sequence

from runcards.department_file.shape import Fleet
from runcards.engine.conditions.base import UnreadableError
from runcards.engine.names import did_you_mean, listed, name_key, nearest_names, ordinal
from runcards.engine.notation.english import plural
from runcards.engine.resources import Catalog, Kind, Resource

RunningOrder = Mapping[str, Sequence[str]]
LISTED_KINDS = (Kind.TYPE, Kind.GROUP)


def order_lines(order: RunningOrder) -> str:
    """Return the text that `RunningOrders.parse` reads as this order."""
    return "\n".join(f"{kind}: {', '.join(units)}" for kind, units in sorted(order.items()))


class RunningOrders:
    """Reads and words running orders. `catalog` gives the names, and `fleet` the units as they are today."""

    def __init__(self, catalog: Catalog, fleet: Fleet) -> None:
        self.catalog = catalog
        self.units = {unit.code: unit for unit in fleet.units}
        self.agencies = {agency.code: agency.name for agency in fleet.agencies}

    def parse(self, text: str) -> dict[str, list[str]]:
        """Return lines such as "E: E2, NOR-E1, E1" as unit codes by type code. Raises UnreadableError."""
        order: dict[str, list[str]] = {}
        for line in filter(str.strip, text.splitlines()):
            heading, colon, rest = (part.strip() for part in line.partition(":"))
            if not (heading and colon) or ":" in rest:
                raise UnreadableError(
                    f"“{line.strip()[:60]}” cannot be read. Give each type a line of its own: "
                    "the type, a colon, and its units with commas between them."
                )
            kind = self._one(heading, LISTED_KINDS, "an apparatus type or group")
            if kind.code in order:
                raise UnreadableError(f"There are two lines for {kind.name}. Put its units on one.")
            order[kind.code] = []
            for spelling in self._spellings(rest):
                unit = self._one(spelling, (Kind.UNIT,), "a unit")
                if unit.code in order[kind.code]:
                    raise UnreadableError(f"{unit.name} is listed twice for {kind.name}.")
                order[kind.code].append(unit.code)
            if not order[kind.code]:
                raise UnreadableError(f"The line for {kind.name} lists no unit.")
        return order

    def words(self, order: RunningOrder) -> list[tuple[str, str]]:
        """Return each list after its type's name: ("Engine", "1st Engine 2, 2nd Engine 1 (Norwood)")."""
        return [(self.type_name(kind), self.due(units)) for kind, units in sorted(order.items())]

    def due(self, units: Sequence[str]) -> str:
        return ", ".join(f"{ordinal(position)} {self.unit_name(unit)}" for position, unit in enumerate(units, 1))

    def cautions(self, order: RunningOrder) -> Iterator[str]:
        """Yield a sentence for each listed unit that will never be sent from its list."""
        for heading, spellings in sorted(order.items()):
            kind = self._known(heading, LISTED_KINDS)
            for spelling in spellings:
                unit = self.units.get(self._code(spelling))
                if unit and unit.retired:
                    yield f"{unit.name} is retired, so it is passed over."
                elif unit and kind and {kind.code, *kind.types}.isdisjoint([unit.type, *unit.also_serves_as]):
                    yield f"{unit.name} is of type {self.type_name(unit.type)}, not {kind.name}, so it is passed over."

    def moves(self, before: Sequence[str], after: Sequence[str]) -> str:
        """Return in sentences who joined one list, who left it, and who is now due at another position."""
        was, now = ({self._code(unit): ordinal(due) for due, unit in enumerate(side, 1)} for side in (before, after))
        moves = [f"{self.unit_name(code)} was {due}, and is taken off." for code, due in was.items() if code not in now]
        for code, due in now.items():
            if code not in was:
                moves.append(f"{self.unit_name(code)} is added as {due}.")
            elif was[code] != due:
                moves.append(f"{self.unit_name(code)} goes from {was[code]} to {due}.")
        return " ".join(moves)

    def choices(self) -> dict[str, list[str]]:
        """Return the codes of the units that can be listed, under each type's name and code."""
        by_type: dict[str, list[str]] = {}
        for unit in (unit for unit in self.units.values() if not unit.retired):
            for kind in (unit.type, *unit.also_serves_as):
                by_type.setdefault(f"{self.type_name(kind)} ({kind})", []).append(unit.code)
        return dict(sorted(by_type.items()))

    def type_name(self, spelling: str) -> str:
        kind = self._known(spelling, LISTED_KINDS)
        return kind.name if kind else f"{spelling} (unknown)"

    def unit_name(self, spelling: str) -> str:
        """Return the unit's name, with its agency's if it is a neighbour's and the name does not say so."""
        code = self._code(spelling)
        unit = self.units.get(code)
        if unit is None:
            return f"{spelling} (unknown)"
        # A signed revision has the names of only those units that it lists.
        name = self.catalog[code].name if code in self.catalog else unit.name
        agency = self.agencies.get(unit.agency, "")
        return name if name_key(agency) in name_key(name) else f"{name} ({agency})"

    def _spellings(self, text: str) -> Iterator[str]:
        """Yield the units of a list. Codes may also have only spaces between them."""
        for part in filter(None, map(str.strip, re.split(r"[,;]", text))):
            are_codes = not self.catalog.spelled(part) and all(
                self._matches(word, (Kind.UNIT,)) for word in part.split()
            )
            yield from part.split() if are_codes else [part]

    def _code(self, spelling: str) -> str:
        unit = self._known(spelling, (Kind.UNIT,))
        return unit.code if unit else spelling

    def _known(self, spelling: str, kinds: tuple[Kind, ...]) -> Resource | None:
        found = self._matches(spelling, kinds)
        return found[0] if len(found) == 1 else None

    def _matches(self, spelling: str, kinds: tuple[Kind, ...]) -> list[Resource]:
        """Return the resources of these kinds with this spelling. A code wins over another's name or alias."""
        found = [resource for resource in self.catalog.spelled(spelling) if resource.kind in kinds]
        return [resource for resource in found if resource.code.casefold() == spelling.casefold()] or found

    def _one(self, spelling: str, kinds: tuple[Kind, ...], noun: str) -> Resource:
        """Return the resource that was typed, or raise UnreadableError with its meanings or some suggestions."""
        found = self._matches(spelling, kinds)
        if not found and kinds == LISTED_KINDS:
            listable = (resource for resource in self.catalog if resource.kind in kinds)
            found = [resource for resource in listable if name_key(plural(resource.name)) == name_key(spelling)]
        if len(found) > 1:
            meanings = listed((f"{resource.name} ({resource.code})" for resource in found), "or")
            raise UnreadableError(f"“{spelling}” could mean {meanings}. Write the code.")
        if not found:
            known = {
                name_key(text): each.code for each in self.catalog if each.kind in kinds for text in each.spellings
            }
            hint = did_you_mean(nearest_names(spelling[:60], known))
            raise UnreadableError(f"“{spelling[:60]}” is not {noun} of this department or its neighbours.{hint}")
        return found[0]
