"""A card as a problem to solve: its places, and which units fit each."""

import math
import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

from runcards.engine.resources import UNQUALIFIED, Catalog, Kind, Requirement, Resource
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.members import Members
from runcards.engine.selection.solving.running_order import due_positions, types_of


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
    # Where each of its places stands on the card, from 0.
    positions: list[int] = field(default_factory=list)
    # The units that go ahead of any closer one, each with its turn: a running order, or a named unit's own agency.
    turns: dict[int, int] = field(default_factory=dict)
    # Those of them that the running order lists.
    listed: Collection[int] = ()
    # Units that would fit, but cannot arrive in time.
    late: dict[int, Fit] = field(default_factory=dict)
    # Units that would fit, but for where they are. Each reason is worded to follow "E2 is …".
    ruled_out: dict[int, str] = field(default_factory=dict)

    def preference(self, rank: int) -> tuple[int, int]:
        """Return a key that sorts units in the order in which they are due for this need."""
        return self.turns.get(rank, sys.maxsize), rank

    @property
    def is_apart(self) -> bool:
        return self.requirement.qualifiers.apart

    @property
    def named(self) -> list[Resource]:
        """Return the units that it asks for by name."""
        return [resource for resource in self.resources if resource.kind is Kind.UNIT]

    @property
    def equipment(self) -> list[str]:
        """Return the equipment that may ride on a unit in another place. Any that took over a place needs a unit."""
        if self.requirement.stands_for or not self.requirement.is_plain:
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
        return len({code for resource in resources for code in types_of(resource)})


def build_problem(requirements: Sequence[Requirement], fleet: CandidateIndex, catalog: Catalog) -> Problem:
    """Return the problem of filling these requirements, which are in card order and have no choices.

    Like ones are merged, and optional ones left out.
    """
    needs: dict[object, Need] = {}
    position = 0
    for requirement in requirements:
        if requirement.optional or requirement.count < 1:
            continue
        key = requirement.kind
        if key in needs:
            needs[key].count += requirement.count
        else:
            needs[key] = _need(requirement, fleet, catalog)
        needs[key].positions += range(position, position + requirement.count)
        position += requirement.count
    if fleet.context.holding:
        _keep_jobs(list(needs.values()), fleet)
    return Problem(catalog, fleet, list(needs.values()))


def _keep_jobs(needs: list[Need], fleet: CandidateIndex) -> None:
    """Keep each unit on the incident from a place with another job or way of driving, while its own is on the card."""
    room = {need.requirement.kind: need.count for need in needs}
    for rank in sorted(fleet.assigned):
        held = fleet.context.holding.get(fleet.units[rank].code)
        if held is None or not room.get(held.kind):
            continue
        room[held.kind] -= 1
        for need in needs:
            if _job(need.requirement) != _job(held) and not need.equipment:
                need.fits.pop(rank, None)
                need.turns.pop(rank, None)


def _job(place: Requirement) -> tuple[str, str]:
    return place.qualifiers.role, place.qualifiers.response_type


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

    members = Members(fleet, catalog, requirement.qualifiers)
    # Worst first, so that each unit is left with its best fit.
    fits: dict[int, Fit] = {}
    for code in requirement.stands_for:
        fits |= dict.fromkeys(Members(fleet, catalog, UNQUALIFIED).of(catalog[code]), Fit.STAND_IN)
    same_agency = [rank for resource in named for rank in members.of_its_agency(resource)]
    for resource in named:
        alike = [*members.of_types(resource.types), *same_agency]
        fits |= dict.fromkeys(alike, Fit.STAND_IN if requirement.backups else substitute)
    for code in requirement.backups:
        fits |= dict.fromkeys(members.of(catalog[code]), substitute)
    for resource in resources:
        fits |= dict.fromkeys(members.of(resource), asked)
    need = Need(requirement, requirement.count, resources, fits)
    if requirement.qualifiers.limit_the_units:
        _limit(need, fleet)
    # A substitute that was sent keeps its place, even if the unit that it stood in for is free by now.
    need.fits |= {rank: asked for rank in fleet.assigned if _was_sent_for(requirement, fleet, rank)}
    if same_agency or fleet.context.running_order:
        _give_turns(need, fleet, catalog, same_agency)
    return need


def _was_sent_for(requirement: Requirement, fleet: CandidateIndex, rank: int) -> bool:
    if not requirement.qualifiers.limit_the_units:
        return fleet.assigned[rank] == requirement.resource
    held = fleet.context.holding.get(fleet.units[rank].code)
    return held is not None and held.kind == requirement.kind


def _limit(need: Need, fleet: CandidateIndex) -> None:
    """Take out of the need's fits the units that are late, at the station to cover, or from a house that is used."""
    qualifiers = need.requirement.qualifiers
    holders = (code for code, held in fleet.context.holding.items() if held.kind == need.requirement.kind)
    others = (fleet.ranks[code] for code in holders if code in fleet.ranks) if qualifiers.apart else ()
    used = {fleet.house(rank): fleet.units[rank].code for rank in others if rank not in fleet.assigned}
    for rank in list(need.fits):
        seconds = fleet.seconds(rank)
        is_there = bool(qualifiers.covers) and fleet.station(rank) == qualifiers.covers.upper()
        if is_there or fleet.house(rank) in used:
            del need.fits[rank]
            if rank not in fleet.barred:
                mate = used.get(fleet.house(rank))
                where = f"from the same house as {mate}" if mate else f"at Station {qualifiers.covers} already"
                need.ruled_out[rank] = where
        elif qualifiers.within_seconds and fleet.units[rank].code in fleet.context.cut_off:
            del need.fits[rank]
            if rank not in fleet.barred:
                need.ruled_out[rank] = "without a way through"
        elif qualifiers.within_seconds and seconds is not None and seconds > qualifiers.within_seconds:
            need.late[rank] = need.fits.pop(rank)


def _give_turns(need: Need, fleet: CandidateIndex, catalog: Catalog, same_agency: list[int]) -> None:
    """Give a turn to each unit that goes ahead of closer ones.

    Units on the incident come first, then named units, the rest of their agency, and then the running order.
    """
    codes = [
        code
        for resource in need.resources
        for code in (resource.types if resource.kind is Kind.UNIT else [resource.code])
    ]
    listed = due_positions(codes, fleet, catalog) if fleet.context.ranks_by_running_order else {}
    if need.equipment or not (listed or same_agency):
        return
    named = [rank for rank, fit in need.fits.items() if fit is Fit.NAMED]
    ahead = {*listed, *same_agency, *named, *fleet.assigned}
    fitting = (rank for rank in ahead if need.fits.get(rank, Fit.STAND_IN) < Fit.STAND_IN)

    def turn(rank: int) -> tuple[object, ...]:
        is_new = rank not in fleet.assigned
        return need.fits[rank], is_new, rank not in same_agency, listed.get(rank, math.inf) if is_new else 0, rank

    need.turns = {rank: index for index, rank in enumerate(sorted(fitting, key=turn))}
    need.listed = listed.keys() & need.turns.keys()
