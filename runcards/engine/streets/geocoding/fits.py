"""The places that fit a call, and choosing among them."""

from collections.abc import Sequence
from typing import NamedTuple

from runcards.engine.fleet import Point, Source
from runcards.engine.streets.geocoding.lines import corners_of, metres_between, middle_of
from runcards.engine.streets.geocoding.names import StreetMatch
from runcards.engine.streets.geocoding.towns import Area, Doubt, TownFit

# The parts of one address may be this far apart: a point for each apartment, or a range on each side of a divided road.
ADDRESS_METRES = 250
# So may the junctions of two divided roads.
INTERSECTION_METRES = 150
# A place may be this many such steps across, as an apartment complex is.
MAX_STEPS = 3
# A farmhouse may be this far from where its road's range would put it.
RANGE_ERROR_METRES = 1600


class Fit(NamedTuple):
    """A place with the call's street and number, or with its streets. Its town may yet differ."""

    point: Point
    source: Source
    # As the map has it, with no town: "150 Cedar Ave".
    name: str
    # The `key` of the street's match.
    street: tuple[str, ...]
    area: Area
    doubt: Doubt
    is_assumed: bool
    note: str = ""

    def __str__(self) -> str:
        return f"{self.name} in {self.area}" if any(self.area) else self.name


def fit_of(point: Point, source: Source, number: str, match: StreetMatch, area: Area, town: TownFit) -> Fit:
    """Return the fit of a place on a matched street."""
    doubt = doubt_of(match, town)
    is_assumed = doubt is Doubt.ASSUMED or town.is_left_out
    return Fit(point, source, f"{number} {match.street.name}", match.key, area, doubt, is_assumed, town.note)


def doubt_of(match: StreetMatch, town: TownFit) -> Doubt:
    return town.doubt if match.is_exact else max(town.doubt, Doubt.ASSUMED)


def assumed(fit: Fit, note: str = "") -> Fit:
    """Return the fit, as one that needs a warning."""
    return fit._replace(doubt=max(fit.doubt, Doubt.ASSUMED), is_assumed=True, note=f"{fit.note} {note}".strip())


def best_of(fits: Sequence[Fit]) -> list[Fit]:
    """Return the fits with the least doubt, unless they all differ."""
    least = min([fit.doubt for fit in fits], default=Doubt.DIFFERS)
    return [] if least is Doubt.DIFFERS else [fit for fit in fits if fit.doubt is least]


def places_among(fits: Sequence[Fit]) -> list[Fit]:
    """Return one fit for each place among the best of these."""
    best = best_of(fits)
    if len(best) < 2:
        return best
    groups: list[list[Fit]] = []
    for fit in best:
        joined: list[Fit] = []
        apart = []
        for group in groups:
            if any(_is_one_place(other, fit) for other in reversed(group)):
                joined += group
            else:
                apart.append(group)
        groups = [*apart, [*joined, fit]]
    return [place for group in groups for place in _merged(group)]


def places_in_both(first: Sequence[Fit], second: Sequence[Fit]) -> list[Fit]:
    """Return the places that fit best in two maps. Where both have a place, the first says where it is."""
    if not (first and second):
        return places_among(first or second)
    ours, theirs = places_among(first), places_among(second)
    # A map that names no town does not overrule one that names another.
    differing = [fit for fit in first if fit.doubt is Doubt.DIFFERS]
    theirs = [fit for fit in theirs if fit.doubt is Doubt.NONE or not _twins(fit, differing) or _twins(fit, ours)]
    if ours and theirs and theirs[0].doubt < ours[0].doubt:
        twins = [_twins(fit, ours) for fit in theirs]
        # The second map settles which of several is meant only by the town or ZIP that it has there.
        if len(ours) > 1 and (ours[0].doubt is Doubt.ASSUMED or not all(twins)):
            return ours
        return list(dict.fromkeys(twin for fit, found in zip(theirs, twins, strict=True) for twin in found or [fit]))
    if ours and theirs and ours[0].doubt < theirs[0].doubt:
        return ours
    return ours + [fit for fit in theirs if not _twins(fit, ours)]


def _is_one_place(one: Fit, other: Fit) -> bool:
    metres = metres_between(one.point, other.point)
    if one.source is not Source.INTERSECTION and (one.street != other.street or one.area.is_other_town(other.area)):
        # 2 N Main St is not 2 S Main St, however near. Two names for one segment give the very same point.
        return metres == 0
    return metres <= _reach(one)


def _merged(group: Sequence[Fit]) -> Sequence[Fit]:
    """Return one fit for those that lie together: the address point nearest to their middle, or else the middle.

    Fits that are strung out too far stay apart.
    """
    points = [fit.point for fit in group]
    if len(group) == 1 or metres_between(*corners_of(points)) > MAX_STEPS * _reach(group[0]):
        return group
    middle = middle_of(points)
    nearest = min(group, key=lambda fit: (fit.is_assumed, metres_between(fit.point, middle)))
    return [nearest if nearest.source is Source.ADDRESS_POINT else nearest._replace(point=middle)]


def _reach(fit: Fit) -> float:
    return INTERSECTION_METRES if fit.source is Source.INTERSECTION else ADDRESS_METRES


def _twins(fit: Fit, others: Sequence[Fit]) -> list[Fit]:
    """Return the fits from another map that stand for the same place as this one."""
    return [other for other in others if _is_twin(fit, other)]


def _is_twin(one: Fit, other: Fit) -> bool:
    metres = metres_between(one.point, other.point)
    if one.street != other.street:
        # One map may lack a directional or a suffix, but N is not S.
        is_clash = any(
            ours and theirs and ours != theirs for ours, theirs in zip(one.street, other.street, strict=True)
        )
        return metres <= ADDRESS_METRES and not is_clash
    if one.area.is_other_town(other.area):
        # One may have the postal town, and the other the municipality.
        return metres <= ADDRESS_METRES
    return metres <= RANGE_ERROR_METRES or (one.area.town, one.area.zip_code) == (other.area.town, other.area.zip_code)
