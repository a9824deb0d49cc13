"""Finding the calls of one type whose cards differ between two revisions.

The calls are split in two, again and again, until each part is unchanged or has one set of cards in each revision.
Suppose that both revisions have "during a storm add 1L", and the draft gains "in West use 3E":

    every call                split on West, since that rule is new
      not in West             both sides have the same clauses: unchanged
      in West                 split on the storm
        in West, no storm     nothing is undecided: look up one call on each side
        in West, in a storm   likewise

`logic.py` explains boxes, and `inputs.py` clauses.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import or_

from runcards.engine.cards.lookup import cards_by_alarm, look_up
from runcards.engine.document.cards import MAX_ALARM
from runcards.engine.impact.inputs import CallTypeInputs, Clauses, narrowed, without_steady_names
from runcards.engine.impact.logic import Box, Literal, allowed
from runcards.engine.impact.outcomes import AlarmChange, NameChanges
from runcards.engine.impact.pairing import Pair
from runcards.engine.impact.space import AFTER, BEFORE, SIDES, ComparisonSpace

# The parts that one call type may be split into: this many, and a few more for each of its rules.
MAX_PARTS = 400
PARTS_FOR_A_RULE = 4

# A call's alarm levels that differ, from the lowest.
Changes = tuple[AlarmChange, ...]


@dataclass
class SearchResult:
    """How one call type's cards differ."""

    # The calls that have each set of changes.
    boxes: dict[Changes, list[Box]] = field(default_factory=dict)
    # False if some changes may be missing.
    complete: bool = True
    # Unchanged rules whose additions are left out of both cards.
    set_aside: tuple[int, ...] = ()


class ChangeSearch:
    """The search of one call type. `names` is what each revision calls it."""

    def __init__(self, space: ComparisonSpace, names: Pair) -> None:
        self._space = space
        self._names = names
        self._old, self._new = (CallTypeInputs(space, side, names[side]) for side in SIDES)

    def run(self) -> SearchResult:
        """Return the changes. If there are too many parts, try again without the additions that both sides share."""
        old, new = without_steady_names(self._old, self._new)
        result = self._explore(old, new)
        if result.complete:
            return result
        steady = _steady_additions(old, new)
        if not steady:
            return result
        # Each independent addition doubles the cards, but adds the same to both sides.
        old, new = (tuple(clause for clause in side if clause.number not in steady) for side in (old, new))
        result = self._explore(old, new, steady)
        result.complete &= self._old.additive and self._new.additive
        return result

    def _explore(self, before: Clauses, after: Clauses, set_aside: tuple[int, ...] = ()) -> SearchResult:
        result = SearchResult(set_aside=set_aside)
        same_base = self._old.base == self._new.base
        parts_left = MAX_PARTS + PARTS_FOR_A_RULE * (len(before) + len(after))
        stack: list[tuple[Box, Clauses, Clauses]] = [({}, before, after)]
        while stack and parts_left:
            box, old, new = stack.pop()
            old, new = narrowed(old, box), narrowed(new, box)
            if same_base and old == new:
                parts_left -= 1
            elif question := _next_question(old, new, box):
                variable, mask = question
                # The lowest values come off the stack first. Value 0 is the plainer call, if the rest go unreached.
                halves = sorted((mask, allowed(box, variable) & ~mask), key=lambda half: half & -half, reverse=True)
                stack += [({**box, variable: half}, old, new) for half in halves]
            else:
                parts_left -= 1
                absorbs = max(sum(clause.absorbs for clause in side) for side in (old, new))
                if changes := tuple(filter(None, self._changes(box, set_aside, absorbs))):
                    result.boxes.setdefault(changes, []).append(box)
        result.complete = not stack
        return result

    def _changes(self, box: Box, set_aside: tuple[int, ...], absorbs: int) -> Iterator[AlarmChange]:
        """Yield the comparison at each alarm. A side that has run out of alarms stays at its last.

        An alarm that repeats is followed to one past every alarm that either side lists, and then once for each
        place that an inclusion or a removal `absorbs`, since the cards may be alike until then.
        """
        policies = [self._space.without_additions(side, set_aside) for side in SIDES]
        calls = [self._space.witness(side, self._names[side], box) for side in SIDES]
        cards_by_side = [cards_by_alarm(policies[side], calls[side]) for side in SIDES]
        listed = max(map(len, cards_by_side))
        for side, inputs in enumerate((self._old, self._new)):
            if inputs.repeats:
                further = range(len(cards_by_side[side]) + 1, min(listed + 1 + absorbs, MAX_ALARM) + 1)
                cards_by_side[side] += [look_up(policies[side], replace(calls[side], alarm=each)) for each in further]
        last = max(map(len, cards_by_side))
        for alarm in range(1, last + 1):
            old, new = (cards[:alarm][-1] for cards in cards_by_side)
            yield AlarmChange(
                alarm=alarm,
                before=self._space.outcome(BEFORE, self._names[BEFORE], old),
                after=self._space.outcome(AFTER, self._names[AFTER], new),
                notify=NameChanges.of((notice.who for notice in old.notify), (notice.who for notice in new.notify)),
                automatic_aid=NameChanges.of(old.automatic_aid, new.automatic_aid),
                is_last=alarm == last,
                name=next((card.alarm_name for card in (new, old) if card.alarm == alarm), ""),
                repeats=alarm == last > listed,
            )


def _next_question(old: Clauses, new: Clauses, box: Box) -> Literal | None:
    """Return the literal to split on, or None if every clause is decided.

    A changed rule goes first: wherever none of those holds, nothing more need be asked. Where many ask about one
    variable, as a county's boxes do of the zone, half of them go each way, so that few are read again in each part.
    """
    undecided = [clause for clause in (*old, *new) if clause.formula]
    if not undecided:
        return None
    shared = set(old) & set(new)
    chosen = [clause for clause in undecided if clause not in shared] or undecided
    literals = [clause.formula[0][0][0] for clause in chosen]
    variable = literals[0][0]
    masks = sorted({mask for other, mask in literals if other is variable})
    if len(masks) > 1:
        half = reduce(or_, masks[len(masks) // 2 :])
        if half != allowed(box, variable):
            return variable, half
    return literals[0]


def _steady_additions(old: Clauses, new: Clauses) -> tuple[int, ...]:
    """Return the numbers of the rules that do nothing but add, and do it alike in both revisions."""
    before, after = ({(clause.number, clause) for clause in side} for side in (old, new))
    others = {number for number, _ in before ^ after}
    others |= {
        number
        for number, clause in before
        if clause.only_response or clause.alarms or replace(clause, add=None).matters
    }
    return tuple(sorted({number for number, clause in before if clause.formula} - others))
