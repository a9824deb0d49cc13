"""The units that a resource stands for."""

from collections.abc import Iterable

from runcards.engine.resources import Catalog, Kind, Qualifiers, Resource
from runcards.engine.selection.counting import is_allowed, is_one_of
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.running_order import due_positions, types_of


class Members:
    """Finds the units that a resource stands for, among those that a place's source and equipment allow."""

    def __init__(self, fleet: CandidateIndex, catalog: Catalog, qualifiers: Qualifiers) -> None:
        self.fleet = fleet
        self.catalog = catalog
        self.qualifiers = qualifiers
        self.has_source = bool(qualifiers.agencies or qualifiers.stations)

    def of(self, resource: Resource) -> list[int]:
        fleet = self.fleet
        if resource.kind is Kind.UNIT:
            return self._allowed([fleet.ranks[resource.code]] if resource.code in fleet.ranks else [])
        if resource.kind in (Kind.TYPE, Kind.GROUP):
            return self.of_types(types_of(resource), resource.code)
        outside = self.has_source or resource.outside or resource.kind is Kind.AGENCY
        return self._allowed(fleet.having(resource.kind, resource.code, outside=outside))

    def of_types(self, types: tuple[str, ...], code: str = "") -> list[int]:
        """Return the units of these types, with the outside ones that the running order for them, or `code`, lists."""
        fleet = self.fleet
        listed = due_positions([code] if code else types, fleet, self.catalog) if fleet.context.running_order else {}
        ranks: list[int] = []
        for each in types:
            outside = self.has_source or (each in self.catalog and self.catalog[each].outside)
            if self.has_source and not self.qualifiers.stations:
                ranks += self._serving_as(each, self._of_the_agencies())
            else:
                ranks += {*fleet.having(Kind.TYPE, each, outside=outside), *self._serving_as(each, listed)}
        return self._allowed(ranks)

    def of_its_agency(self, named: Resource) -> list[int]:
        """Return the other units of a named outside unit's type that its agency has."""
        fleet = self.fleet
        own = fleet.ranks.get(named.code)
        agency = "" if own is None else fleet.units[own].agency
        alike = (rank for rank in fleet.having(Kind.AGENCY, agency, outside=True) if rank != own)
        return self._allowed([rank for rank in alike if is_one_of(fleet.units[rank], named.types, self.catalog)])

    def _of_the_agencies(self) -> list[int]:
        agencies = self.qualifiers.agencies
        return [rank for agency in agencies for rank in self.fleet.having(Kind.AGENCY, agency, outside=True)]

    def _serving_as(self, type_code: str, ranks: Iterable[int]) -> list[int]:
        units = self.fleet.units
        return [rank for rank in ranks if units[rank].type == type_code or type_code in units[rank].also_serves_as]

    def _allowed(self, ranks: list[int]) -> list[int]:
        if not (self.has_source or self.qualifiers.carrying):
            return ranks
        fleet = self.fleet
        return [rank for rank in ranks if is_allowed(fleet.units[rank], self.qualifiers, fleet.station(rank))]
