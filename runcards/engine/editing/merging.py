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
# Each key of these is merged as a field is. Turnout by hours is not among them, since its keys are what people edit.
BY_KEY = ("running_order", "unless")

# From the Document down: each part's name, with the entry's key in it.
Path = tuple[tuple[str, str], ...]


class Side(StrEnum):
    """One of the two edited documents."""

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
        """Return a short key for the clash, which is the same each time that the merge is run."""
        return hashlib.sha256(repr((self.path, self.fields, self.is_order)).encode()).hexdigest()[:16]


@dataclass(frozen=True, slots=True)
class Merge:
    """The merged document, and the clashes that were met in making it."""

    document: Document
    clashes: tuple[Clash, ...]
    # Our rules that had to give up their numbers: old to new.
    renumbered: Mapping[int, int]


def merge(
    base: Document, ours: Document, theirs: Document, choices: Mapping[str, str] | None = None, free_number: int = 1
) -> Merge:
    """Return the document with both sides' changes to `base`.

    `choices` holds a Side by clash id. Without one, ours stands. The clashes never depend on the choices. If both sides
    gave one number to different new rules, ours takes an unused number, at least `free_number`.
    """
    renumbered = _new_numbers(base, ours, theirs, free_number)
    merger = _Merger(choices or {})
    document = merger.entry((), base, with_numbers(ours, renumbered), theirs)
    return Merge(document, tuple(merger.clashes), renumbered)


def with_numbers(document: Document, renumbered: Mapping[int, int]) -> Document:
    """Return the document with its rules renumbered, from old number to new."""
    rules = (replace(rule, number=renumbered.get(rule.number, rule.number)) for rule in document.rules)
    return replace(document, rules=tuple(rules))


class _Merger:
    def __init__(self, choices: Mapping[str, str]) -> None:
        self.choices = choices
        self.clashes: list[Clash] = []

    def entry(self, path: Path, base: Any, ours: Any, theirs: Any) -> Any:
        """Return one entry merged field by field, or None if it is removed."""
        if ours == base:
            return theirs
        if theirs in (base, ours):
            return ours
        if None in (base, ours, theirs):
            return self._resolve(Clash(path, base, ours, theirs))
        merged: dict[str, Any] = {}
        ours, theirs = _with_keys_of(ours, theirs, base), _with_keys_of(theirs, ours, base)
        for names in dict.fromkeys(TOGETHER.get(name, (name,)) for name in values_of(type(ours))):
            in_base, in_ours, in_theirs = ([getattr(side, name) for name in names] for side in (base, ours, theirs))
            source = theirs if in_ours == in_base else ours
            if in_ours != in_base and in_theirs not in (in_base, in_ours):
                source = self._resolve(Clash(path, base, ours, theirs, names))
            merged |= {name: getattr(source, name) for name in names}
        for part in parts_of(type(ours)):
            held = [getattr(side, part) for side in (base, ours, theirs)]
            entries = self._part(path, part, *map(keyed, held))
            merged[part] = entries if isinstance(held[0], tuple) else entries[0]
        return replace(ours, **merged)

    def _part(self, path: Path, part: str, *sides: dict[str, Any]) -> tuple[Any, ...]:
        """Return a list's merged entries, in an order that keeps what each side moved."""
        base, ours, theirs = sides
        merged = {}
        surviving = {}
        for key in theirs | ours:
            versions = [side.get(key) for side in sides]
            clashes_before = len(self.clashes)
            merged[key] = entry = self.entry((*path, (part, key)), *versions)
            # A disputed entry is placed as if nothing were chosen, so that no choice can raise a clash of order.
            if len(self.clashes) > clashes_before:
                entry = _Merger({}).entry((), *versions) or theirs[key]
            if entry:
                surviving[key] = entry
        in_base, in_ours, in_theirs = _among(surviving, base, ours, theirs)
        order = _interleaved(in_theirs, in_ours) if in_ours == in_base else _interleaved(in_ours, in_theirs)
        if in_base not in (in_ours, in_theirs):
            for layer, keys in rankings(surviving.values()).items():
                members = set(keys)
                ranked = iter(self._zone_order((*path, (part, layer)), *_among(members, in_base, in_ours, in_theirs)))
                order = tuple(next(ranked) if key in members else key for key in order)
        return tuple(merged[key] for key in order if merged[key])

    def _zone_order(
        self, path: Path, in_base: Sequence[str], in_ours: Sequence[str], in_theirs: Sequence[str]
    ) -> Sequence[str]:
        """Return an order for a layer that keeps both sides' moves. If neither side's does, that is a clash."""
        orders = _interleaved(in_ours, in_theirs), _interleaved(in_theirs, in_ours)
        fair = (order for order in orders if _keeps_moves(order, in_base, in_ours, in_theirs))
        return next(fair, None) or self._resolve(Clash(path, in_base, *orders, is_order=True))

    def _resolve(self, clash: Clash) -> Any:
        """Record the clash, and return the side that is chosen for it."""
        self.clashes.append(clash)
        return clash.theirs if self.choices.get(clash.id) == Side.THEIRS else clash.ours


def _with_keys_of(entry: Any, other: Any, base: Any) -> Any:
    """Return the entry with the other side's changes to those keys of its mappings that it left alone.

    The two sides then differ only where they clash, so choosing one drops no other edit.
    """
    for name in BY_KEY:
        if hasattr(entry, name):
            own, others, was = (getattr(side, name) for side in (entry, other, base))
            values = {key: (others if own.get(key) == was.get(key) else own).get(key) for key in {**own, **others}}
            entry = replace(entry, **{name: {key: value for key, value in values.items() if value is not None}})
    return entry


def _new_numbers(base: Document, ours: Document, theirs: Document, free_number: int) -> dict[int, int]:
    """Return a new number for each rule that we added under a number which they gave to another."""
    in_base, in_ours, in_theirs = ({rule.number: rule for rule in side.rules} for side in (base, ours, theirs))
    taken = [
        number for number, rule in in_ours.items() if number not in in_base and in_theirs.get(number, rule) != rule
    ]
    return dict(zip(taken, count(max([free_number - 1, *in_base, *in_ours, *in_theirs]) + 1), strict=False))


def _interleaved(leading: Sequence[str], other: Sequence[str]) -> tuple[str, ...]:
    """Return the leading order, with each key that only the other has placed after all that it follows there.

    For example, A B C with A X C gives A X B C.
    """
    positions = {key: (index, 0) for index, key in enumerate(leading)}
    furthest = -1
    for index, key in enumerate(other, 1):
        furthest = max(furthest, positions.setdefault(key, (furthest, index))[0])
    return tuple(sorted(positions, key=positions.__getitem__))


def _among(members: Container[str], *orders: Iterable[str]) -> list[tuple[str, ...]]:
    """Return each order with only these members."""
    return [tuple(key for key in order if key in members) for order in orders]


def _keeps_moves(order: Sequence[str], *sides: Sequence[str]) -> bool:
    """Return whether each pair stands as in the base, which is the first side, or as a side that moved it wants."""
    positions = [{key: index for index, key in enumerate(side)} for side in sides]
    for first, second in combinations(order, 2):
        # Whether each side has them in this order. None if it lacks one of them.
        in_base, *in_edits = (
            side[first] < side[second] if first in side and second in side else None for side in positions
        )
        moves = set(in_edits) - {in_base, None}
        wanted = moves or {in_base}
        if False in wanted:
            return False
    return True
