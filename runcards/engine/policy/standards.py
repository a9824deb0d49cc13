"""A policy's staffing standards, ready for lookup."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from runcards.engine.document import CrewStandard, CrewStyle, Document, StationStandard
from runcards.engine.resources import EVERYTHING, Catalog, Kind, Requirement


@dataclass(frozen=True, slots=True)
class HeadCount:
    people: int
    # Resources on the card whose crews the policy does not give. They are not counted.
    unknown: tuple[str, ...] = ()


class Standards:
    def __init__(self, document: Document, catalog: Catalog) -> None:
        self.staffing = document.staffing
        self._catalog = catalog
        self._standards = {entry.resource: entry for entry in document.crews}
        self._stations = {entry.station.upper(): entry for entry in document.stations}
        self._columns = {tier.on_duty: {crew.unit: crew.people for crew in tier.crews} for tier in document.tiers}
        self.tiers = sorted(self._columns)

    def tier_for(self, on_duty: int | None = None) -> int | None:
        """The matrix column for this many on duty, or for the usual number. Beyond either end it is that end."""
        count = self.staffing.usual_on_duty if on_duty is None else on_duty
        return self.tiers[max(bisect_right(self.tiers, count) - 1, 0)] if self.tiers else None

    def column(self, on_duty: int | None = None) -> dict[str, int]:
        """Each listed unit's crew."""
        tier = self.tier_for(on_duty)
        return {} if tier is None else self._columns[tier]

    def standard(self, unit: str, type_code: str) -> CrewStandard | None:
        return self._standards.get(unit) or self._standards.get(type_code)

    def station(self, number: str) -> StationStandard:
        return self._stations.get(number.upper()) or StationStandard(station=number)

    def style(self, number: str) -> CrewStyle:
        """Units with no station have nobody to share with."""
        return (self.station(number).style or self.staffing.style) if number else CrewStyle.DEDICATED

    def head_count(self, requirements: Iterable[Requirement], on_duty: int | None = None) -> HeadCount:
        """The people that a card is sure of: the smallest crew that could fill each required place."""
        column = self.column(on_duty)
        people, unknown = 0, []
        for each in requirements:
            if each.optional:
                continue
            if each.options == (EVERYTHING,):
                return HeadCount(sum(column.values()), () if column else (EVERYTHING,))
            crews = [crew for code in each.options for crew in self._crews(code, column)]
            people += each.count * min(crews, default=0)
            unknown += [] if crews else [each.resource]
        return HeadCount(people, tuple(unknown))

    def _crews(self, code: str, column: dict[str, int]) -> list[int]:
        resource = self._catalog[code]
        if resource.kind is Kind.EQUIPMENT:
            return [0]
        if resource.kind is Kind.GROUP:
            return [crew for member in resource.types for crew in self._crews(member, column)]
        # A crew of 0 closes the unit at that tier, so it fills no place.
        listed = [people for unit, people in column.items() if people and code in (unit, *self._catalog[unit].types)]
        standard = self.standard(code, resource.types[0] if resource.types else code)
        return listed or ([standard.minimum] if standard else [])
