"""Sets of calls, and the conditions that pick them out, as bitmasks.

Each fact of a call is a variable with numbered values, and a mask has bit `n` set if value `n` is allowed. Take two:

    zone    0 none, 1 West, 2 East
    storm   0 off, 1 on

The box `{zone: 0b110}` is every call in West or East, storm or not. A rule "in West during a storm" has two tests, each
with one way to pass, and each way is one literal:

    zone in 0b010   and   storm in 0b10

`within` says what is left of that formula in a box:

    {zone: 0b100}                None: no call in East matches
    {zone: 0b010}                storm in 0b10: it depends on the storm
    {zone: 0b010, storm: 0b10}   (): every call matches

A test has several ways when a name can come from several places, as a zone can from the call or from its site.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import product
from operator import or_


@dataclass(frozen=True, slots=True, eq=False)
class Variable:
    """One fact of a call, such as its zone in one layer. Its values are numbered from 0."""

    # The field of `CallDetails` that it describes, or the name of its clock.
    kind: str
    # How many values it has.
    size: int
    # Its place in the order in which literals are sorted.
    position: int

    @property
    def everything(self) -> int:
        """The mask that allows every value."""
        return (1 << self.size) - 1


# Every call whose facts lie within these masks. A variable that is left out may take any value.
Box = Mapping[Variable, int]
# The variable has one of the values in the mask.
Literal = tuple[Variable, int]
# One way to pass a test: all of its literals hold.
Way = tuple[Literal, ...]
# Each of its tests is met in at least one way. The empty formula always holds.
Formula = tuple[tuple[Way, ...], ...]


def mask_of(values: Iterable[int]) -> int:
    """Return the mask that allows these values: 0b101 for 0 and 2."""
    return sum(1 << value for value in set(values))


def values_of(mask: int) -> list[int]:
    """Return the values that a mask allows, lowest first."""
    values = []
    while mask:
        values.append((mask & -mask).bit_length() - 1)
        mask &= mask - 1
    return values


def allowed(box: Box, variable: Variable) -> int:
    """Return the mask of the values that the variable may take in the box."""
    return box.get(variable) or variable.everything


def first_value(box: Box, variable: Variable) -> int:
    """Return the lowest value that the variable may take in the box."""
    mask = box.get(variable, 1)
    return (mask & -mask).bit_length() - 1


def within(formula: Formula, box: Box) -> Formula | None:
    """Return what is still undecided of the formula inside this box, or None if it cannot hold there."""
    tests = []
    for test in formula:
        ways = tuple(rest for way in test if (rest := _open_literals(way, box)) is not None)
        if not ways:
            return None
        # A way with nothing left open has passed the test.
        if all(ways):
            tests.append(ways)
    return tuple(tests)


def _open_literals(way: Way, box: Box) -> Way | None:
    """Return the literals that hold for only part of the box, or None if one holds for none of it."""
    literals = []
    for variable, mask in way:
        possible = allowed(box, variable)
        if not possible & mask:
            return None
        if possible & ~mask:
            literals.append((variable, possible & mask))
    return tuple(literals)


def negated(formula: Formula) -> Formula:
    """Return the formula that holds just where this one does not.

    "(A or B) and C" fails where both "A and C" and "B and C" do, so it gives "(not A or not C) and (not B or not C)".
    """
    return tuple(
        tuple(((variable, variable.everything & ~mask),) for way in ways for variable, mask in way)
        for ways in product(*formula)
    )


def simplified(boxes: Iterable[Box]) -> frozenset[Way]:
    """Return the same calls as fewer, wider boxes, which may overlap.

    "West in a storm", "West with no storm" and "East in a storm" become "West" and "West or East in a storm".
    """
    kept = _joined(boxes)
    widened = True
    while widened:
        widened = False
        for box in kept[::-1]:
            for other in kept:
                if other is box:
                    continue
                sticks_out = [variable for variable, mask in other.items() if allowed(box, variable) & ~mask]
                if not sticks_out:
                    kept = [survivor for survivor in kept if survivor is not box]
                    break
                # If it lies inside the other in every variable but one, it can take the other's values for that one.
                variable = sticks_out[0]
                if len(sticks_out) == 1 and other[variable] & ~allowed(box, variable):
                    box[variable] |= other[variable]
                    widened = True
    # Widening one box by another can stop short, though together they fill the smallest box that holds them all.
    if len(kept) > 1:
        hull = _hull(kept)
        if _fill(kept, hull):
            kept = [hull]
    return frozenset(_as_way(box) for box in kept)


def _joined(boxes: Iterable[Box]) -> list[dict[Variable, int]]:
    """Return the boxes with those that differ in one variable alone made one. It compares no pairs, so it is quick."""
    kept = [dict(box) for box in boxes]
    if len(kept) < 2:
        return kept
    for variable in dict.fromkeys(variable for box in kept for variable in box):
        alike: dict[frozenset[Literal], dict[Variable, int]] = {}
        for box in kept:
            first = alike.setdefault(frozenset(item for item in box.items() if item[0] is not variable), box)
            if first is not box:
                first[variable] = allowed(first, variable) | allowed(box, variable)
        kept = list(alike.values())
    return kept


def _hull(boxes: Sequence[Box]) -> dict[Variable, int]:
    """Return a box that holds all of these, and is no wider than it must be."""
    return {variable: reduce(or_, (allowed(box, variable) for box in boxes)) for variable in boxes[0]}


def _fill(boxes: Sequence[Box], whole: Box) -> bool:
    """Return whether every call in `whole` is in one of the boxes."""
    ways = [way for box in boxes if (way := _open_literals(tuple(box.items()), whole)) is not None]
    if not ways:
        return False
    if () in ways:
        return True
    variable, mask = min(ways, key=len)[0]
    halves = (allowed(whole, variable) & ~mask, mask)
    return all(_fill([dict(way) for way in ways], {**whole, variable: half}) for half in halves)


def _as_way(box: Box) -> Way:
    literals = ((variable, mask) for variable, mask in box.items() if mask != variable.everything)
    return tuple(sorted(literals, key=lambda literal: literal[0].position))
