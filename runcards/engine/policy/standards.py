"""A policy's staffing standards, ready for lookup."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from runcards.engine.document import CrewStandard, CrewStyle, Document, StationStandard
from runcards.engine.resources import EVERYTHING, Catalog, Kind, Requirement


@dataclass(frozen=True, slots=True)
class HeadCount:
    """The fewest people that a card brings."""

    people: int
    # Resources on the card whose crews the policy does not give. They are not counted.
    unknown: tuple[str, ...] = ()


class Standards:
    """A policy's crew standards, station standards and staffing matrix."""

    def __init__(self, document: Document, catalog: Catalog) -> None:
        self.staffing = document.staffing
        self._catalog = catalog
        self._standards = {entry.resource: entry for entry in document.crews}
        self._stations = {entry.station.upper(): entry for entry in document.stations}
        self._columns = {tier.on_duty: {crew.unit: crew.people for crew in tier.crews} for tier in document.tiers}
        self.tiers = sorted(self._columns)

    def tier_for(self, on_duty: int | None = None) -> int | None:
        """Return the matrix column for this many on duty, or for the usual number. None if there is no matrix.

        It is the highest column that does not exceed the count, or else the lowest.
        """
        count = self.staffing.usual_on_duty if on_duty is None else on_duty
        return self.tiers[max(bisect_right(self.tiers, count) - 1, 0)] if self.tiers else None

    def column(self, on_duty: int | None = None) -> dict[str, int]:
        """Return the crew that the matrix gives each of its units, with this many on duty."""
        tier = self.tier_for(on_duty)
        return {} if tier is None else self._columns[tier]

    def standard(self, unit: str, type_code: str) -> CrewStandard | None:
        """Return the unit's own crew standard, or else its type's."""
        return self._standards.get(unit) or self._standards.get(type_code)

    def station(self, number: str) -> StationStandard:
        """Return the station's standard, or an empty one if the policy does not list it."""
        return self._stations.get(number.upper()) or StationStandard(station=number)

    def style(self, number: str) -> CrewStyle:
        """Return how the station crews its units. Units with no station have nobody to share with."""
        return (self.station(number).style or self.staffing.style) if number else CrewStyle.DEDICATED

    def head_count(self, requirements: Iterable[Requirement], on_duty: int | None = None) -> HeadCount:
        """Return the people that a card is sure of: the smallest crew that could fill each required place.

        A cover brings nobody to the scene, a place with a time limit may go unfilled, and a choice counts its smallest.
        """
        column = self.column(on_duty)
        people = 0
        unknown: list[str] = []
        for requirement in requirements:
            if requirement.optional or requirement.is_cover or requirement.qualifiers.within_seconds:
                continue
            if requirement.choices:
                counts = [self.head_count(choice, on_duty) for choice in requirement.choices]
                smallest = min(counts, key=lambda count: count.people)
                people += requirement.count * smallest.people
                unknown += smallest.unknown
                continue
            if requirement.is_everything:
                return HeadCount(sum(column.values()), () if column else (EVERYTHING,))
            crews = [crew for code in requirement.options for crew in self._crews(code, column)]
            people += requirement.count * min(crews, default=0)
            if not crews:
                unknown.append(requirement.resource)
        return HeadCount(people, tuple(unknown))

    def _crews(self, code: str, column: dict[str, int]) -> list[int]:
        """Return the sizes of the crews that could fill a place for this code."""
        resource = self._catalog[code]
        if resource.kind is Kind.EQUIPMENT:
            return [0]
        if resource.kind is Kind.GROUP:
            return [crew for member in resource.types for crew in self._crews(member, column)]
        # A crew of 0 closes the unit at that tier, so it fills no place.
        crews = [people for unit, people in column.items() if people and code in (unit, *self._catalog[unit].types)]
        standard = self.standard(code, resource.types[0] if resource.types else code)
        return crews or ([standard.minimum] if standard else [])
