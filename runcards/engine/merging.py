"""Three-way merge of documents, by entry and by field. No edit is dropped without a `Clash` that says so."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import combinations, count
from typing import Any

from runcards.engine.document import Document
from runcards.engine.keys import keyed, parts_of, rankings, values_of

# Half of one side's point and half of the other's would be a place that nobody chose.
TOGETHER = {"latitude": ("latitude", "longitude"), "longitude": ("latitude", "longitude")}

# From the Document down: each part's name, with the entry's key in it.
Path = tuple[tuple[str, str], ...]


class Side(StrEnum):
    OURS = "ours"
    THEIRS = "theirs"


@dataclass(frozen=True, slots=True)
class Clash:
    """Both sides changed one thing differently. Each holds the entry, or None; for an order, the keys."""

    path: Path
    base: Any
    ours: Any
    theirs: Any
    # Empty if it is about the whole entry.
    fields: tuple[str, ...] = ()
    is_order: bool = False

    @property
    def id(self) -> str:
        return hashlib.sha256(repr((self.path, self.fields, self.is_order)).encode()).hexdigest()[:16]


@dataclass(frozen=True, slots=True)
class Merge:
    document: Document
    clashes: tuple[Clash, ...]
    # Our rules that had to give up their numbers: old to new.
    renumbered: Mapping[int, int]


def merge(
    base: Document, ours: Document, theirs: Document, choices: Mapping[str, str] | None = None, free_number: int = 1
) -> Merge:
    """`choices` holds a Side by clash id; without one, ours stands. The clashes never depend on the choices."""
    renumbered = _new_numbers(base, ours, theirs, free_number)
    rules = tuple(replace(rule, number=renumbered.get(rule.number, rule.number)) for rule in ours.rules)
    merger = _Merger(choices or {})
    document = merger.entry((), base, replace(ours, rules=rules), theirs)
    return Merge(document, tuple(merger.clashes), renumbered)


class _Merger:
    def __init__(self, choices: Mapping[str, str]) -> None:
        self.choices = choices
        self.clashes: list[Clash] = []

    def entry(self, path: Path, base: Any, ours: Any, theirs: Any) -> Any:
        if ours == base or theirs in (base, ours):
            return theirs if ours == base else ours
        if None in (base, ours, theirs):
            return self._chosen(Clash(path, base, ours, theirs))
        merged = {}
        for names in dict.fromkeys(TOGETHER.get(name, (name,)) for name in values_of(type(ours))):
            was, mine, other = ([getattr(each, name) for name in names] for each in (base, ours, theirs))
            source = theirs if mine == was else ours
            if was != mine != other != was:
                source = self._chosen(Clash(path, base, ours, theirs, names))
            merged |= {name: getattr(source, name) for name in names}
        for part in parts_of(type(ours)):
            held = [getattr(each, part) for each in (base, ours, theirs)]
            entries = self._part(path, part, *map(keyed, held))
            merged[part] = entries if isinstance(held[0], tuple) else entries[0]
        return replace(ours, **merged)

    def _part(
        self, path: Path, part: str, base: dict[str, Any], ours: dict[str, Any], theirs: dict[str, Any]
    ) -> tuple[Any, ...]:
        either = theirs | ours
        merged = {
            key: self.entry((*path, (part, key)), base.get(key), ours.get(key), theirs.get(key)) for key in either
        }
        # An entry that a choice may yet drop keeps its place, so that no choice can raise a clash of order.
        disputed = {
            clash.path[-1][1] for clash in self.clashes if clash.path[:-1] == path and clash.path[-1][0] == part
        }
        alive = {key: entry for key, entry in either.items() if merged[key] or key in disputed}
        was, mine, other = (tuple(key for key in side if key in alive) for side in (base, ours, theirs))
        orders = {Side.OURS: _woven(mine, other), Side.THEIRS: _woven(other, mine)}
        if was in (mine, other) or mine == other:
            order = orders[Side.THEIRS if mine == was else Side.OURS]
        else:
            layers = [*rankings(ours.values()).values(), *rankings(theirs.values()).values()]
            fair = (each for each in orders.values() if _honours(each, layers, was, mine, other))
            order = next(fair, None) or self._chosen(
                Clash((*path, (part, "")), was, orders[Side.OURS], orders[Side.THEIRS], is_order=True)
            )
        return tuple(merged[key] for key in order if merged[key])

    def _chosen(self, clash: Clash) -> Any:
        self.clashes.append(clash)
        return clash.theirs if self.choices.get(clash.id) == Side.THEIRS else clash.ours


def _new_numbers(base: Document, ours: Document, theirs: Document, free_number: int) -> dict[int, int]:
    was, mine, other = ({rule.number: rule for rule in each.rules} for each in (base, ours, theirs))
    taken = [number for number, rule in mine.items() if number not in was and other.get(number, rule) != rule]
    return dict(zip(taken, count(max([free_number - 1, *was, *mine, *other]) + 1), strict=False))


def _woven(leading: Sequence[str], other: Sequence[str]) -> tuple[str, ...]:
    """The leading order. A key that only the other has goes after everything that it follows there."""
    places = {key: (index, 0) for index, key in enumerate(leading)}
    furthest = -1
    for index, key in enumerate(other, 1):
        furthest = max(furthest, places.setdefault(key, (furthest, index))[0])
    return tuple(sorted(places, key=places.__getitem__))


def _honours(order: Sequence[str], layers: Iterable[Sequence[str]], *sides: Sequence[str]) -> bool:
    """Whether each pair of one layer stands as it did, or as a side that moved it wants."""
    merged, *places = ({key: index for index, key in enumerate(each)} for each in (order, *sides))
    for layer in layers:
        for first, second in combinations((key for key in layer if key in merged), 2):
            was, *now = (each[first] < each[second] if first in each and second in each else None for each in places)
            if ({*now} - {was, None} or {was}) != {merged[first] < merged[second]}:
                return False
    return True
