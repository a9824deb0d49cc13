"""Sets of calls. A fact of a call is a variable, and the values that it may still take are the bits of a mask."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_


@dataclass(frozen=True, slots=True, eq=False)
class Variable:
    # The field of `Situation` that it describes.
    kind: str
    size: int
    position: int

    @property
    def everything(self) -> int:
        return (1 << self.size) - 1


# Every call whose facts lie within these masks. A variable that is left out may take any value.
Box = Mapping[Variable, int]
Literal = tuple[Variable, int]
# All of its literals hold.
Way = tuple[Literal, ...]
# Each of its tests is met in at least one way. The empty formula always holds.
Formula = tuple[tuple[Way, ...], ...]


def mask_of(values: Iterable[int]) -> int:
    return sum(1 << value for value in set(values))


def values_of(mask: int) -> list[int]:
    return [value for value, bit in enumerate(reversed(f"{mask:b}")) if bit == "1"]


def allowed(box: Box, variable: Variable) -> int:
    return box.get(variable) or variable.everything


def first_value(box: Box, variable: Variable) -> int:
    mask = box.get(variable, 1)
    return (mask & -mask).bit_length() - 1


def within(formula: Formula, box: Box) -> Formula | None:
    """What is still open of the formula inside this box, or None if it cannot hold there."""
    tests = []
    for test in formula:
        ways = tuple(rest for way in test if (rest := _open_literals(way, box)) is not None)
        if not ways:
            return None
        if all(ways):
            tests.append(ways)
    return tuple(tests)


def _open_literals(way: Way, box: Box) -> Way | None:
    literals = []
    for variable, mask in way:
        possible = allowed(box, variable)
        if not possible & mask:
            return None
        if possible & ~mask:
            literals.append((variable, possible & mask))
    return tuple(literals)


def simplified(boxes: Iterable[Box]) -> frozenset[Way]:
    """The same calls in fewer, wider boxes, which may overlap."""
    kept = [dict(box) for box in boxes]
    widened = True
    while widened:
        widened = False
        for box in kept[::-1]:
            for other in kept:
                if other is box:
                    continue
                outside = [variable for variable, mask in other.items() if allowed(box, variable) & ~mask]
                if not outside:
                    kept = [each for each in kept if each is not box]
                    break
                if len(outside) == 1 and other[variable := outside[0]] & ~allowed(box, variable):
                    box[variable] |= other[variable]
                    widened = True
    # Widening one box by another can stop short, though together they fill the smallest box that holds them all.
    if len(kept) > 1 and _fill(kept, hull := _hull(kept)):
        kept = [hull]
    return frozenset(_as_way(box) for box in kept)


def _hull(boxes: Sequence[Box]) -> dict[Variable, int]:
    return {variable: reduce(or_, (allowed(box, variable) for box in boxes)) for variable in boxes[0]}


def _fill(boxes: Sequence[Box], whole: Box) -> bool:
    """Whether every call in `whole` is in one of the boxes."""
    ways = [way for box in boxes if (way := _open_literals(tuple(box.items()), whole)) is not None]
    if not ways or not all(ways):
        return bool(ways)
    variable, mask = min(ways, key=len)[0]
    halves = (allowed(whole, variable) & ~mask, mask)
    return all(_fill([dict(way) for way in ways], {**whole, variable: half}) for half in halves)


def _as_way(box: Box) -> Way:
    literals = ((variable, mask) for variable, mask in box.items() if mask != variable.everything)
    return tuple(sorted(literals, key=lambda literal: literal[0].position))
