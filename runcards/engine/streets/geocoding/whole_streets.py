"""Finding every segment of the street that a name means, as a closure needs."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from runcards.engine.addresses.parsing import likeliest_reading
from runcards.engine.addresses.parts.highways import join_routes
from runcards.engine.addresses.tokens import AddressLine, without_ending, words_of
from runcards.engine.names import did_you_mean, listed
from runcards.engine.streets.centerlines import runs
from runcards.engine.streets.geocoding.fits import doubt_of
from runcards.engine.streets.geocoding.names import MAX_SUGGESTIONS, StreetMatch, read_street
from runcards.engine.streets.geocoding.ranges import RangeIndex
from runcards.engine.streets.geocoding.towns import Doubt, Towns
from runcards.engine.streets.geocoding.wording import first_few, quoted


class StreetNameError(LookupError):
    """A name fits no street on the map, or more than one. The message says which, with the nearest spellings."""


def segments_named(index: RangeIndex, name: str, towns: Towns) -> NDArray[np.int64]:
    """Return the numbers of a street's segments, in order. Raises StreetNameError."""
    matches = _matches(index, name, towns)
    sides = [
        (doubt_of(match, towns.compare(match.reading, index.area_of(side))), match, side)
        for match in matches
        for segment in index.segments_of(match.street.number).tolist()
        for side in _named_sides(index, segment)
    ]
    least = min(doubt for doubt, _, _ in sides)
    if least is Doubt.DIFFERS:
        areas = sorted({str(index.area_of(side)) or towns.home_name or towns.state for _, _, side in sides})
        where = f"{matches[0].street.name} is in {listed(first_few(areas))}"
        raise StreetNameError(f"The street map has no {quoted(name)}. {where}.")
    sides = [(doubt, match, side) for doubt, match, side in sides if doubt is least]
    segments = {side // 2 for _, _, side in sides}
    streets: dict[tuple[str, ...], set[int]] = {}
    for _, match, side in sides:
        streets.setdefault(match.key, set()).add(side // 2)
    # Two names that fit are one street if one of them covers it all.
    if segments not in streets.values():
        names = sorted({match.key: match.street.name for _, match, _ in sides}.values())
        raise StreetNameError(f"{quoted(name)} could be {listed(first_few(names), 'or')}. Give the whole name.")
    _, match, _ = sides[0]
    if not (match.reading.city or match.reading.zip_code):
        _check_towns(index, name, [side for _, _, side in sides])
    return np.array(sorted(segments), dtype=np.int64)


def street_line(name: str) -> AddressLine:
    """Return a street's name, and any town after it, as a line with no number."""
    words, zip_code = without_ending(join_routes(words_of(name)))
    return AddressLine("", words, zip_code)


def _matches(index: RangeIndex, name: str, towns: Towns) -> list[StreetMatch]:
    """Return the streets that the name may mean. Raises StreetNameError if there are none."""
    whole = read_street(name)
    # The map's own spelling may have what looks like a town: Harbor Tunnel (Bore 3).
    if whole and (exact := [match for match in index.names.matching(whole, towns.state) if match.is_exact]):
        return exact
    line = street_line(name)
    likeliest = likeliest_reading(line)
    if likeliest and (matches := index.names.meant_by(line, likeliest, towns)):
        return matches
    spellings = dict.fromkeys(index.names.nearest_spellings(likeliest) if likeliest else ())
    raise StreetNameError(f"The street map has no {quoted(name)}.{did_you_mean(list(spellings)[:MAX_SUGGESTIONS])}")


def _named_sides(index: RangeIndex, segment: int) -> list[int]:
    """Return a segment's sides, less one that names no town or ZIP where the other does."""
    sides = [2 * segment, 2 * segment + 1]
    return [side for side in sides if any(index.area_of(side))] or sides


def _check_towns(index: RangeIndex, name: str, sides: Sequence[int]) -> None:
    """Raise StreetNameError if the sides are in several towns, unless they are one road that runs through them."""
    by_town: dict[str, list[int]] = {}
    for side in sides:
        if town := index.area_of(side).town:
            by_town.setdefault(town, []).append(side)
    if len(by_town) > 1 and not _is_one_road(index, list(by_town.values())):
        names = sorted(index.area_of(town[0]).city for town in by_town.values())
        example = quoted(f"{name.strip()}, {names[0]}")
        raise StreetNameError(f"{quoted(name)} is in {listed(first_few(names))}. Add the town, as in {example}.")


def _is_one_road(index: RangeIndex, towns: Sequence[Sequence[int]]) -> bool:
    """Return whether each town's sides join another's, and no house number comes twice."""
    apart = [_points(index, sides) for sides in towns]
    reached = apart.pop()
    while joined := [points for points in apart if not points.isdisjoint(reached)]:
        reached = reached.union(*joined)
        apart = [points for points in apart if points not in joined]
    if apart:
        return False
    for parity in (0, 1):
        spans = sorted(filter(None, (_span(index, sides, parity) for sides in towns)))
        if any(later[0] < earlier[1] for earlier, later in pairwise(spans)):
            return False
    return True


def _points(index: RangeIndex, sides: Sequence[int]) -> set[tuple[int, ...]]:
    starts, segments = index.streets.columns["starts"], np.array(sides) // 2
    rows = runs(starts[segments], starts[segments + 1] - starts[segments])
    return set(map(tuple, index.streets.columns["coordinates"][rows].tolist()))


def _span(index: RangeIndex, sides: Sequence[int], parity: int) -> tuple[int, int] | None:
    """Return the lowest and highest of the sides' even numbers, or with a parity of 1 their odd ones."""
    ranges = [found for found in map(index.range_of, sides) if found.has_parity_of(parity)]
    numbers = [number for found in ranges for number in (found.first, found.last) if number > 0]
    return (min(numbers), max(numbers)) if numbers else None
