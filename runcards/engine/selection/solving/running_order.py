"""Where each unit stands in a zone's running order."""

from collections.abc import Iterable

from runcards.engine.resources import Catalog, Kind, Resource
from runcards.engine.selection.solving.candidates import CandidateIndex


def due_positions(codes: Iterable[str], fleet: CandidateIndex, catalog: Catalog) -> dict[int, int]:
    """Return the position of each unit that the running order lists for these types or groups, by rank.

    A unit in two of the lists has the earlier position. One on a change of quarters is due where the first unit of the
    station that it covers is, if that is listed.
    """
    positions: dict[int, int] = {}
    covering = [fleet.ranks[code] for code, post in fleet.context.posts.items() if post.cover and code in fleet.ranks]
    for key in dict.fromkeys(key for code in codes for key in _lists_for(code, fleet, catalog)):
        order = enumerate(fleet.context.running_order[key])
        listed = {fleet.ranks[code]: position for position, code in order if code in fleet.ranks}
        homes = [(fleet.units[rank].station.upper(), position) for rank, position in listed.items()] if covering else []
        for rank in covering:
            at_station = [position for station, position in homes if station == fleet.station(rank)]
            if at_station:
                listed[rank] = min(at_station)
        for rank, position in listed.items():
            positions[rank] = min(position, positions.get(rank, position))
    return positions


def types_of(resource: Resource) -> tuple[str, ...]:
    """Return a type itself, a group's types, or a named unit's own."""
    return (resource.code,) if resource.kind is Kind.TYPE else resource.types


def _lists_for(code: str, fleet: CandidateIndex, catalog: Catalog) -> list[str]:
    """Return the keys of the lists that order a type or group: its own, or else those that share a type with it."""
    order = fleet.context.running_order
    if code in order or code not in catalog:
        return [code] if code in order else []
    types = set(types_of(catalog[code]))
    return [key for key in order if key in catalog and not types.isdisjoint(types_of(catalog[key]))]
