"""How two cards differ: the places that only one has, and the order of those that both have."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import product

from runcards.engine.notation import in_words
from runcards.engine.requirements import Requirements, in_order, one_by_one, total
from runcards.engine.resources import Catalog, Requirement


def place_key(place: Requirement) -> Hashable:
    """Return a key that is equal for two places that ask for the same, whatever their counts and stand-ins."""
    if place.is_plain:
        return frozenset(place.options), place.optional
    if place.choices:
        return tuple(tuple(map(place_key, one_by_one(choice))) for choice in place.choices), place.optional
    said = place.qualifiers
    sets = (frozenset(codes) for codes in (place.options, said.agencies, said.stations, said.carrying))
    return *sets, replace(said, agencies=(), stations=(), carrying=()), place.optional


def in_filling_order(places: Iterable[Requirement]) -> Requirements:
    """Return the places as they are filled: those at the scene in card order, and then the changes of quarters."""
    return in_order(sorted(places, key=lambda place: place.is_cover))


def surplus(places: Requirements, others: Requirements) -> Requirements:
    """Return the places that the first card has and the other lacks."""
    unmatched: Counter[Hashable] = Counter()
    for other in others:
        unmatched[place_key(other)] += other.count
    extra = []
    for place in places:
        key = place_key(place)
        matched = min(place.count, unmatched[key])
        unmatched[key] -= matched
        if matched < place.count:
            extra.append(replace(place, count=place.count - matched, stands_for=(), backups=()))
    return total(extra)


def reordered(old: Requirements, new: Requirements) -> tuple[Requirements, Requirements] | None:
    """Return the stretch of each card in which the places that both have are in another order, or None.

    1E 1L 1R 1M and 1E 1R 1L 2M give 1L 1R and 1R 1L.
    """
    cards = [one_by_one(in_filling_order(card)) for card in (old, new)]
    was, now = ([place_key(place) for place in card] for card in cards)
    steady = in_same_order(was, now)
    moved = (Counter(was) & Counter(now)) - Counter(was[index] for index, _ in steady)
    if not moved:
        return None
    was_kept = _shared(was, {index for index, _ in steady}, moved)
    now_kept = _shared(now, {index for _, index in steady}, moved)
    differing = [turn for turn, pair in enumerate(zip(was_kept, now_kept, strict=True)) if was[pair[0]] != now[pair[1]]]
    stretch = slice(differing[0], differing[-1] + 1)
    return (
        in_order(cards[0][index] for index in was_kept[stretch]),
        in_order(cards[1][index] for index in now_kept[stretch]),
    )


def order_words(places: Requirements, catalog: Catalog) -> str:
    """Return the places one after another: "Rescue 3, then Engine 3"."""
    return ", then ".join(in_words([place], catalog) for place in places)


def in_same_order(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[tuple[int, int]]:
    """Return the index in each list of as many items as possible that both have in the same order."""
    start = 0
    while start < min(len(old), len(new)) and old[start] == new[start]:
        start += 1
    rows, columns = len(old), len(new)
    while start < min(rows, columns) and old[rows - 1] == new[columns - 1]:
        rows -= 1
        columns -= 1
    # Between the ends that are alike: how many such items there are from each pair of indexes on.
    most: Counter[tuple[int, int]] = Counter()
    for row, column in product(reversed(range(start, rows)), reversed(range(start, columns))):
        if old[row] == new[column]:
            most[row, column] = most[row + 1, column + 1] + 1
        else:
            most[row, column] = max(most[row + 1, column], most[row, column + 1])
    pairs = [(index, index) for index in range(start)]
    row = column = start
    while most[row, column]:
        if old[row] == new[column]:
            pairs.append((row, column))
            row += 1
            column += 1
        elif most[row, column + 1] > most[row + 1, column]:
            column += 1
        else:
            row += 1
    return [*pairs, *zip(range(rows, len(old)), range(columns, len(new)), strict=True)]


def _shared(keys: Sequence[Hashable], steady: set[int], moved: Counter[Hashable]) -> list[int]:
    """Return the indexes of the places that the other card has too: those that stay, and those that moved."""
    left = moved.copy()
    indexes = []
    for index, key in enumerate(keys):
        if index in steady:
            indexes.append(index)
        elif left[key]:
            left[key] -= 1
            indexes.append(index)
    return indexes
