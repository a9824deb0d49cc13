"""Three-way merge of documents, by entry and by field. No edit is dropped without a `Clash` that says so."""

import hashlib
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import combinations, count
from typing import Any

from runcards.engine.document import Document
from runcards.engine.document.fields import keyed, parts_of, rankings, values_of

# Half of one side's point and half of the other's would be a place that nobody chose.
TOGETHER = {"latitude": ("latitude", "longitude"), "longitude": ("latitude", "longitude")}

# From the Document down: each part's name, with the entry's key in it.
Path = tuple[tuple[str, str], ...]


class Side(StrEnum):
    OURS = "ours"
    THEIRS = "theirs"


@dataclass(frozen=True, slots=True)
class Clash:
    """Both sides changed one thing differently. Each holds the entry, or None; for a layer's order, the keys."""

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
    merger = _Merger(choices or {})
    document = merger.entry((), base, with_numbers(ours, renumbered), theirs)
    return Merge(document, tuple(merger.clashes), renumbered)


def with_numbers(document: Document, renumbered: Mapping[int, int]) -> Document:
    rules = (replace(rule, number=renumbered.get(rule.number, rule.number)) for rule in document.rules)
    return replace(document, rules=tuple(rules))


class _Merger:
    def __init__(self, choices: Mapping[str, str]) -> None:
        self.choices = choices
        self.clashes: list[Clash] = []

    def entry(self, path: Path, base: Any, ours: Any, theirs: Any) -> Any:
        if ours == base or theirs in (base, ours):
            return theirs if ours == base else ours
        if None in (base, ours, theirs):
            return self._chosen(Clash(path, base, ours, theirs))
        merged: dict[str, Any] = {}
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

    def _part(self, path: Path, part: str, *sides: dict[str, Any]) -> tuple[Any, ...]:
        base, ours, theirs = sides
        merged, alive = {}, {}
        for key in theirs | ours:
            versions, clashes = [side.get(key) for side in sides], len(self.clashes)
            merged[key] = entry = self.entry((*path, (part, key)), *versions)
            # A disputed entry is placed as if nothing were chosen, so that no choice can raise a clash of order.
            if len(self.clashes) > clashes:
                entry = _Merger({}).entry((), *versions) or theirs[key]
            if entry:
                alive[key] = entry
        was, mine, other = _among(alive, base, ours, theirs)
        order = _woven(other, mine) if mine == was else _woven(mine, other)
        if was not in (mine, other):
            for layer, keys in rankings(alive.values()).items():
                members = set(keys)
                ranked = iter(self._ranking((*path, (part, layer)), *_among(members, was, mine, other)))
                order = tuple(next(ranked) if key in members else key for key in order)
        return tuple(merged[key] for key in order if merged[key])

    def _ranking(self, path: Path, was: Sequence[str], mine: Sequence[str], other: Sequence[str]) -> Sequence[str]:
        orders = _woven(mine, other), _woven(other, mine)
        fair = (order for order in orders if _honours(order, was, mine, other))
        return next(fair, None) or self._chosen(Clash(path, was, *orders, is_order=True))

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


def _among(members: Container[str], *orders: Iterable[str]) -> list[tuple[str, ...]]:
    return [tuple(key for key in order if key in members) for order in orders]


def _honours(order: Sequence[str], *sides: Sequence[str]) -> bool:
    """Whether each pair stands as it did, or as a side that moved it wants. The first side is the base."""
    places = [{key: index for index, key in enumerate(side)} for side in sides]
    for first, second in combinations(order, 2):
        was, *now = (each[first] < each[second] if first in each and second in each else None for each in places)
        if False in ({*now} - {was, None} or {was}):
            return False
    return True
