"""Whether units that are already chosen are of the kinds that a rule names."""

from collections.abc import Iterable, Sequence

from runcards.engine.fleet import Unit
from runcards.engine.resources import EVERYTHING, Catalog, Qualifiers, Requirement


def is_one_of(unit: Unit, codes: Iterable[str], catalog: Catalog, *, sent_as: str | None = None) -> bool:
    """Return whether any of the codes covers the unit: by name, type, group, agency or equipment.

    A quint counts as either of its types, until it is `sent_as` one of them.
    """
    if sent_as is None:
        types = {unit.type, *unit.also_serves_as}
    else:
        types = {sent_as if sent_as in unit.also_serves_as else unit.type}
    own = {EVERYTHING, unit.code, unit.agency, *types, *unit.equipment}
    return any(code in own or (code in catalog and not types.isdisjoint(catalog[code].types)) for code in codes)


def is_allowed(unit: Unit, qualifiers: Qualifiers, station: str | None = None) -> bool:
    """Return whether the unit comes from where a place says, and carries what it says.

    `station` is the one that it answers from, if that is not its own.
    """
    station = (unit.station if station is None else station).upper()
    is_from_there = unit.agency in qualifiers.agencies or station in map(str.upper, qualifiers.stations)
    has_source = bool(qualifiers.agencies or qualifiers.stations)
    return (is_from_there or not has_source) and unit.equipment.issuperset(qualifiers.carrying)


def count_of(place: Requirement, sent: Sequence[tuple[Unit, str]], catalog: Catalog) -> int:
    """Return how many units fit the place. `sent` gives each unit with the resource that it was sent as."""
    return sum(is_one_of(unit, place.options, catalog, sent_as=fills) for unit, fills in sent)
