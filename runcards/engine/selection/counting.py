"""Whether units that are already chosen are of the kinds that a rule names."""

from collections.abc import Iterable, Sequence

from runcards.engine.fleet import Unit
from runcards.engine.resources import EVERYTHING, Catalog, Requirement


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


def count_of(place: Requirement, sent: Sequence[tuple[Unit, str]], catalog: Catalog) -> int:
    """Return how many units fit the place. `sent` gives each unit with the resource that it was sent as."""
    return sum(is_one_of(unit, place.options, catalog, sent_as=fills) for unit, fills in sent)
