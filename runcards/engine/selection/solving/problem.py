"""A card as a problem to solve: its places, and which units fit each."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from runcards.engine.resources import Catalog, Kind, Requirement, Resource
from runcards.engine.selection.solving.candidates import CandidateIndex


class Fit(IntEnum):
    """How well a unit suits a place, best first."""

    NAMED = 0
    MEMBER = 1
    # Of the named unit's own type, or what the rule says replaces it.
    SUBSTITUTE = 2
    # A last resort: it fits only the place that an included resource took over.
    STAND_IN = 3


@dataclass(slots=True, eq=False)
class Need:
    """All the places of a card that ask for the same thing."""

    requirement: Requirement
    count: int
    resources: list[Resource]
    # Every unit that fits, by rank, whether or not it can go.
    fits: dict[int, Fit]

    @property
    def named(self) -> list[Resource]:
        """Return the units that it asks for by name."""
        return [resource for resource in self.resources if resource.kind is Kind.UNIT]

    @property
    def equipment(self) -> list[str]:
        """Return the equipment that may ride on a unit in another place. Any that took over a place needs a unit."""
        if self.requirement.stands_for:
            return []
        return [resource.code for resource in self.resources if resource.kind is Kind.EQUIPMENT]


@dataclass(frozen=True, slots=True)
class Problem:
    """A card's needs, and the ranked fleet to meet them from."""

    catalog: Catalog
    fleet: CandidateIndex
    # In card order.
    needs: list[Need]

    def breadth(self, need: Need) -> int:
        """Return how many types can fill the need. The narrower of two places is the one to fill first."""
        resources = [*need.resources, *(self.catalog[code] for code in need.requirement.stands_for)]
        return len({code for resource in resources for code in _types(resource)})


def build_problem(requirements: Sequence[Requirement], fleet: CandidateIndex, catalog: Catalog) -> Problem:
    """Return the problem of filling these requirements, with like ones merged and optional ones left out."""
    needs: dict[object, Need] = {}
    for requirement in requirements:
        if requirement.optional or requirement.count < 1:
            continue
        key = requirement.options, requirement.stands_for, requirement.backups
        if key in needs:
            needs[key].count += requirement.count
        else:
            needs[key] = _need(requirement, fleet, catalog)
    return Problem(catalog, fleet, list(needs.values()))


def _need(requirement: Requirement, fleet: CandidateIndex, catalog: Catalog) -> Need:
    """Return the requirement as a need, with how well each unit fits it."""
    if requirement.is_everything:
        own = (
            rank for rank in range(len(fleet.units)) if rank not in fleet.outsiders and not fleet.is_on_request(rank)
        )
        return Need(requirement, 1, [], dict.fromkeys(own, Fit.MEMBER))

    resources = [catalog[code] for code in requirement.options]
    named = [resource for resource in resources if resource.kind is Kind.UNIT]
    # In "L5 or E" an engine is as good as L5, and another ladder is worse than either.
    asked, substitute = (Fit.NAMED, Fit.SUBSTITUTE) if len(named) == len(resources) else (Fit.MEMBER, Fit.STAND_IN)

    # Worst first, so that each unit is left with its best fit.
    fits: dict[int, Fit] = {}
    for code in requirement.stands_for:
        fits |= dict.fromkeys(_members(catalog[code], fleet, catalog), Fit.STAND_IN)
    for resource in named:
        fits |= dict.fromkeys(
            _of_types(resource.types, fleet, catalog), Fit.STAND_IN if requirement.backups else substitute
        )
    for code in requirement.backups:
        fits |= dict.fromkeys(_members(catalog[code], fleet, catalog), substitute)
    for resource in resources:
        fits |= dict.fromkeys(_members(resource, fleet, catalog), asked)
    # A substitute that was sent keeps its place, even if the unit that it stood in for is free by now.
    fits |= {rank: asked for rank, fills in fleet.assigned.items() if fills == requirement.resource}
    return Need(requirement, requirement.count, resources, fits)


def _members(resource: Resource, fleet: CandidateIndex, catalog: Catalog) -> list[int]:
    """Return the ranks of the units that the resource stands for."""
    if resource.kind is Kind.UNIT:
        return [fleet.ranks[resource.code]] if resource.code in fleet.ranks else []
    if resource.kind is Kind.GROUP:
        return _of_types(resource.types, fleet, catalog)
    return fleet.having(resource.kind, resource.code, outside=resource.outside or resource.kind is Kind.AGENCY)


def _of_types(types: tuple[str, ...], fleet: CandidateIndex, catalog: Catalog) -> list[int]:
    return [
        rank
        for code in types
        for rank in fleet.having(Kind.TYPE, code, outside=code in catalog and catalog[code].outside)
    ]


def _types(resource: Resource) -> tuple[str, ...]:
    return (resource.code,) if resource.kind is Kind.TYPE else resource.types
