"""Changed cards, gathered into as few lines as say it exactly."""

from dataclasses import dataclass
from functools import cache

from runcards.engine.impact.conditions import Condition, Phrase, Situation, counted
from runcards.engine.impact.describing import Describer
from runcards.engine.impact.logic import Way, simplified
from runcards.engine.impact.outcomes import Change, Effect, effects
from runcards.engine.impact.search import Found
from runcards.engine.impact.space import Space
from runcards.engine.names import listed
from runcards.engine.resources import Catalog


@dataclass(frozen=True, kw_only=True, slots=True)
class Line:
    """One difference, and every call that it applies to."""

    call_types: tuple[str, ...]
    # Any one of them is enough.
    conditions: tuple[Condition, ...]
    # One for each alarm level that differs in this way.
    changes: tuple[Change, ...]
    effects: tuple[Effect, ...]
    # Unchanged rules whose additions are left out of both cards.
    set_aside: tuple[int, ...] = ()

    def covers(self, call_type: str, situation: Situation) -> bool:
        return call_type in self.call_types and any(condition.covers(situation) for condition in self.conditions)

    @property
    def reduces(self) -> bool:
        return any(effect.reduces for effect in self.effects)

    @property
    def subject(self) -> Phrase:
        return counted(self.call_types, "call types")

    @property
    def alarms(self) -> str:
        levels = [change.alarm for change in self.changes]
        if len(levels) > 2 and levels == list(range(levels[0], levels[-1] + 1)):
            return f"at alarms {levels[0]} to {levels[-1]}"
        return f"at alarm{'s' if len(levels) > 1 else ''} {listed(map(str, levels))}"

    def __str__(self) -> str:
        where = "; or ".join(map(str, self.conditions))
        return f"{self.subject.text} {where}, {self.alarms}: {'; '.join(effect.text for effect in self.effects)}"


def gather(space: Space, searched: dict[str, Found]) -> tuple[Line, ...]:
    """Reductions first, and otherwise in the policy's order of call types."""
    before, after = (policy.catalog for policy in space.policies)
    both = Catalog([*before, *after])
    effects_of = cache(lambda change: tuple(effects(change, before, after, both)))
    shared: dict[tuple[frozenset[Way], tuple[Change, ...], tuple[int, ...]], list[str]] = {}
    for call_type, found in searched.items():
        alike: dict[tuple[frozenset[Way], tuple[Effect, ...]], list[Change]] = {}
        for change in sorted(found.boxes, key=lambda change: change.alarm):
            alike.setdefault((simplified(found.boxes[change]), effects_of(change)), []).append(change)
        for (ways, _), changes in alike.items():
            shared.setdefault((ways, tuple(changes), found.set_aside), []).append(call_type)
    describer = Describer(space)
    lines = (
        Line(
            call_types=tuple(call_types),
            conditions=describer.conditions(ways),
            changes=changes,
            effects=effects_of(changes[0]),
            set_aside=set_aside,
        )
        for (ways, changes, set_aside), call_types in shared.items()
    )
    return tuple(sorted(lines, key=lambda line: not line.reduces))
