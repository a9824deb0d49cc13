"""One call type's changes: its calls are split in two, again and again, until each part has one answer a side."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from runcards.engine.cards.lookup import Card, cards_by_alarm
from runcards.engine.impact.inputs import CallTypeInputs, Clauses, narrowed, without_steady_names
from runcards.engine.impact.logic import Box, Literal, allowed
from runcards.engine.impact.outcomes import AlarmChange, NameChanges
from runcards.engine.impact.pairing import Pair
from runcards.engine.impact.space import SIDES, ComparisonSpace

# The parts that one call type may be split into: this many, and a few more for each of its rules.
MAX_PARTS = 400
PARTS_FOR_A_RULE = 4

# A call's alarm levels that differ, from the lowest.
Changes = tuple[AlarmChange, ...]


@dataclass
class SearchResult:
    boxes: dict[Changes, list[Box]] = field(default_factory=dict)
    complete: bool = True
    # Unchanged rules whose additions are left out of both cards.
    set_aside: tuple[int, ...] = ()


class ChangeSearch:
    def __init__(self, space: ComparisonSpace, names: Pair) -> None:
        self._space, self._names = space, names
        self._old, self._new = (CallTypeInputs(space, side, names[side]) for side in SIDES)

    def run(self) -> SearchResult:
        old, new = without_steady_names(self._old, self._new)
        found = self._explore(old, new)
        if found.complete or not (steady := _steady_additions(old, new)):
            return found
        # Each independent addition doubles the cards, but adds the same to both sides.
        old, new = (tuple(each for each in side if each.number not in steady) for side in (old, new))
        found = self._explore(old, new, steady)
        found.complete &= self._old.additive and self._new.additive
        return found

    def _explore(self, before: Clauses, after: Clauses, set_aside: tuple[int, ...] = ()) -> SearchResult:
        found = SearchResult(set_aside=set_aside)
        same_base = self._old.base == self._new.base
        parts_left = MAX_PARTS + PARTS_FOR_A_RULE * (len(before) + len(after))
        waiting: list[tuple[Box, Clauses, Clauses]] = [({}, before, after)]
        while waiting and parts_left:
            box, old, new = waiting.pop()
            old, new = narrowed(old, box), narrowed(new, box)
            if same_base and old == new:
                parts_left -= 1
            elif question := _next_question(old, new):
                variable, mask = question
                # The plainer calls come off the stack first, in case the rest are never reached.
                halves = sorted((mask, allowed(box, variable) & ~mask), key=lambda half: half & 1)
                waiting += [({**box, variable: half}, old, new) for half in halves]
            else:
                parts_left -= 1
                if changes := tuple(filter(None, self._changes(box, set_aside))):
                    found.boxes.setdefault(changes, []).append(box)
        found.complete = not waiting
        return found

    def _changes(self, box: Box, set_aside: tuple[int, ...]) -> Iterator[AlarmChange]:
        ladders = [self._cards(side, box, set_aside) for side in SIDES]
        last = max(map(len, ladders))
        for alarm in range(1, last + 1):
            old, new = cards = [ladder[:alarm][-1] for ladder in ladders]
            before, after = (self._space.outcome(side, self._names[side], cards[side]) for side in SIDES)
            notify = NameChanges.of((each.who for each in old.notify), (each.who for each in new.notify))
            yield AlarmChange(
                alarm, before, after, notify, NameChanges.of(old.automatic_aid, new.automatic_aid), alarm == last
            )

    def _cards(self, side: int, box: Box, set_aside: tuple[int, ...]) -> list[Card]:
        policy = self._space.without_additions(side, set_aside)
        return cards_by_alarm(policy, self._space.witness(side, self._names[side], box))


def _next_question(old: Clauses, new: Clauses) -> Literal | None:
    """About a rule that changed, if any is undecided: wherever none of those holds, nothing more need be asked."""
    shared = set(old) & set(new)
    undecided = [clause for clause in (*old, *new) if clause.formula]
    if not undecided:
        return None
    return next((clause for clause in undecided if clause not in shared), undecided[0]).formula[0][0][0]


def _steady_additions(old: Clauses, new: Clauses) -> tuple[int, ...]:
    """The numbers of the rules that do nothing but add, and do it alike in both revisions."""
    before, after = ({(each.number, each) for each in side} for side in (old, new))
    others = {number for number, _ in before ^ after}
    others |= {number for number, each in before if each.only_response or replace(each, add=None).matters}
    return tuple(sorted({number for number, each in before if each.formula} - others))
