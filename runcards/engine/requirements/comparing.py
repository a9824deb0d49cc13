"""Whether one place can stand for two."""

from dataclasses import fields, replace

from runcards.engine.requirements.counting import choice_of, one_by_one
from runcards.engine.resources import EVERYTHING, UNQUALIFIED, Catalog, Kind, Qualifiers, Requirement


def shared_place(old: Requirement, new: Requirement, catalog: Catalog) -> Requirement | None:
    """Return one place that satisfies both, or None. An optional place never narrows a required one."""
    if old.is_plain and new.is_plain:
        return _shared_options(old, new, catalog)
    if old.choices or new.choices:
        return _shared_choice(old, new, catalog)
    both = _shared_options(old, new, catalog)
    qualifiers = _shared_qualifiers(old.qualifiers, new.qualifiers)
    if both is None or qualifiers is None:
        return None
    for place, other in ((old, new), (new, old)):
        is_limited = other.qualifiers.limit_the_units and other.qualifiers != place.qualifiers
        # The catalog does not say where a named unit is kept, or what it carries.
        is_named = both.options != other.options and not accepted_types(both.options, catalog)
        if is_limited and (is_named or other.optional > place.optional):
            return None
    return replace(both, qualifiers=qualifiers)


def _shared_qualifiers(old: Qualifiers, new: Qualifiers) -> Qualifiers | None:
    """Return the qualifiers of one place that satisfies both, or None. It drives as the new one says."""
    if old.covers != new.covers or (old.role and new.role and old.role != new.role):
        return None
    sources = [(each.agencies, each.stations) for each in (new, old) if each.agencies or each.stations]
    if len(set(sources)) > 1:
        return None
    # A place that may go unfilled cannot narrow one that must be filled.
    for limited, firm in ((old, new), (new, old)):
        is_narrower = (limited.agencies, limited.stations, limited.carrying) != (
            firm.agencies,
            firm.stations,
            firm.carrying,
        )
        if limited.within_seconds and not firm.within_seconds and is_narrower:
            return None
    agencies, stations = sources[0] if sources else ((), ())
    shared = replace(
        new,
        agencies=agencies,
        stations=stations,
        apart=old.apart or new.apart,
        carrying=tuple(dict.fromkeys((*new.carrying, *old.carrying))),
        within_seconds=max(old.within_seconds, new.within_seconds)
        if old.within_seconds and new.within_seconds
        else None,
        role=new.role or old.role,
    )
    return UNQUALIFIED if shared == UNQUALIFIED else shared


def _shared_choice(old: Requirement, new: Requirement, catalog: Catalog) -> Requirement | None:
    """Return one place for two of which at least one has choices, or None.

    A first choice of one unit shares with a place for the same. The narrower of the two stands, or else the new.
    """
    if old.optional != new.optional or (old.choices and new.choices):
        return new if old == new else None
    choice, plain = (old, new) if old.choices else (new, old)
    first, *others = one_by_one(choice_of(choice, 0))
    both = None if others else shared_place(first, plain, catalog)
    if both == first == plain:
        return new
    if both == first:
        return choice
    return plain if both == plain else None


def _shared_options(old: Requirement, new: Requirement, catalog: Catalog) -> Requirement | None:
    for narrow, wide in ((new, old), (old, new)):
        if narrow.optional <= wide.optional and is_within(narrow.options, wide.options, catalog):
            return narrow
    common = accepted_types(old.options, catalog) & accepted_types(new.options, catalog)
    if common and old.optional == new.optional:
        return replace(new, options=tuple(sorted(common)))
    return None


def says_all_of(place: Qualifiers, other: Qualifiers) -> bool:
    """Return whether a place has every qualifier of the other, and is a change of quarters only if that is."""
    values = ((getattr(place, field.name), getattr(other, field.name)) for field in fields(Qualifiers))
    return place.covers == other.covers and all(own == wanted for own, wanted in values if wanted)


def is_within(narrow: tuple[str, ...], wide: tuple[str, ...], catalog: Catalog) -> bool:
    """Return whether whatever fills `narrow` also fills `wide`."""
    accepted = accepted_types(wide, catalog)
    for code in narrow:
        if code in wide:
            continue
        types = accepted_types((code,), catalog, of_units=True)
        if not types or not types <= accepted:
            return False
    return True


def accepted_types(options: tuple[str, ...], catalog: Catalog, *, of_units: bool = False) -> set[str]:
    """Return the apparatus types that these options stand for. A named unit's own counts only with `of_units`."""
    types: set[str] = set()
    for resource in (catalog[code] for code in options if code != EVERYTHING):
        if resource.kind == Kind.TYPE:
            types.add(resource.code)
        elif resource.kind == Kind.GROUP or of_units:
            types.update(resource.types)
    return types
