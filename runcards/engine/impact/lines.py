"""Changed cards, gathered into as few lines as say it exactly."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache

from runcards.engine.document.alarm_names import alarm_title
from runcards.engine.impact.describing import Describer
from runcards.engine.impact.logic import Box, Way, simplified
from runcards.engine.impact.outcomes import AlarmChange, CardDifference, card_differences
from runcards.engine.impact.scopes import CallDetails, Phrase, Scope, list_or_count
from runcards.engine.impact.search import Changes, SearchResult
from runcards.engine.impact.space import ComparisonSpace
from runcards.engine.names import listed
from runcards.engine.resources import Catalog

# In characters of notation.
LONG_CARD = 100


@dataclass(frozen=True, kw_only=True, slots=True)
class Calls:
    """Some call types, within some scopes."""

    call_types: tuple[str, ...]
    # Any one of them is enough.
    conditions: tuple[Scope, ...]

    def covers(self, call_type: str, details: CallDetails) -> bool:
        return call_type in self.call_types and any(scope.covers(details) for scope in self.conditions)

    @property
    def subject(self) -> Phrase:
        return list_or_count(self.call_types, "call types")

    def __str__(self) -> str:
        return f"{self.subject.text} {'; or '.join(map(str, self.conditions))}"


@dataclass(frozen=True, kw_only=True, slots=True)
class Case:
    """Calls that have the very same cards, before and after."""

    calls: Calls
    # One for each alarm level that differs.
    changes: Changes
    # Unchanged rules whose additions are left out of both cards.
    set_aside: tuple[int, ...] = ()

    @property
    def is_long(self) -> bool:
        """Whether its cards are too long to take in at a glance, as a box card's greater alarms are."""
        return any(len(card.notation) > LONG_CARD for each in self.changes for card in (each.before, each.after))


@dataclass(frozen=True, slots=True)
class AlarmDifferences:
    """What is different at some alarm levels."""

    # Empty for all of them, so that call types with different numbers of alarms can share a line.
    alarms: tuple[int, ...]
    effects: tuple[CardDifference, ...]
    # What each is called, or blank if the line's call types do not agree on a name.
    names: tuple[str, ...] = ()
    # The same holds at every later alarm, since the last repeats.
    goes_on: bool = False

    @property
    def when(self) -> str:
        if not self.alarms:
            return "At every alarm"
        names = dict(zip(self.alarms, self.names, strict=False))
        titles = [alarm_title(alarm, [names.get(alarm, "")]).removeprefix("alarm ") for alarm in self.alarms]
        is_unbroken = len(self.alarms) == self.alarms[-1] - self.alarms[0] + 1
        if self.goes_on and is_unbroken:
            return f"From alarm {titles[0]} on"
        if self.goes_on:
            return f"At alarms {listed([*titles, 'later'])}"
        if is_unbroken and len(titles) > 2:
            return f"At alarms {titles[0]} to {titles[-1]}"
        return f"At alarm{'s' if len(titles) > 1 else ''} {listed(titles)}"

    def __str__(self) -> str:
        return f"{self.when}: {'; '.join(effect.text for effect in self.effects)}."


Difference = tuple[AlarmDifferences, ...]


@dataclass(frozen=True, kw_only=True, slots=True)
class ImpactLine:
    """One difference, and every call that it applies to. No call is on two lines."""

    calls: Calls
    difference: Difference
    # The same calls, divided by their cards. The plainest come first.
    cases: tuple[Case, ...]

    @property
    def reduces(self) -> bool:
        return any(effect.reduces for part in self.difference for effect in part.effects)

    def __str__(self) -> str:
        return f"{self.calls}. {' '.join(map(str, self.difference))}"


def gather_lines(space: ComparisonSpace, searched: dict[str, SearchResult]) -> tuple[ImpactLine, ...]:
    """Return the searches' results as lines: reductions first, and otherwise in the policy's order of call types."""
    before, after = (policy.catalog for policy in space.policies)
    both = Catalog([*before, *after])
    effects_of = cache(lambda change: tuple(card_differences(change, before, after, both)))
    shared: dict[tuple[frozenset[Way], Difference], dict[str, dict[Changes, list[Box]]]] = {}
    for call_type, result in searched.items():
        alike: dict[Difference, dict[Changes, list[Box]]] = {}
        for changes, boxes in result.boxes.items():
            alike.setdefault(_difference(changes, effects_of), {})[changes] = boxes
        for difference, cards in alike.items():
            ways = simplified(box for boxes in cards.values() for box in boxes)
            shared.setdefault((ways, difference), {})[call_type] = cards
    describer = Describer(space)
    lines = (
        ImpactLine(
            calls=Calls(call_types=tuple(cards), conditions=describer.conditions(ways)),
            difference=_with_names(difference, [change for its in cards.values() for each in its for change in each]),
            cases=_cases(describer, cards, searched),
        )
        for (ways, difference), cards in shared.items()
    )
    return tuple(sorted(lines, key=lambda line: not line.reduces))


def _difference(changes: Changes, effects_of: Callable[[AlarmChange], tuple[CardDifference, ...]]) -> Difference:
    """Return the changes in words, with the alarms that read alike together."""
    effects = {change.alarm: effects_of(change) for change in changes}
    last = changes[-1]
    goes_on = last.repeats and effects[last.alarm] == effects.get(last.alarm - 1)
    if last.repeats and not goes_on:
        effects[last.alarm] += (CardDifference("and so on at each further alarm"),)
    alarms: dict[tuple[CardDifference, ...], list[int]] = {}
    for alarm, alike in effects.items():
        alarms.setdefault(alike, []).append(alarm)
    if len(alarms) == 1 and last.is_last and last.alarm == len(changes):
        return (AlarmDifferences((), effects[last.alarm]),)
    return tuple(
        AlarmDifferences(tuple(levels), alike, goes_on=goes_on and last.alarm in levels)
        for alike, levels in alarms.items()
    )


def _with_names(difference: Difference, changes: Iterable[AlarmChange]) -> Difference:
    """Return the difference with each alarm's name, where all these changes agree on it."""
    agreed: dict[int, str] = {}
    for change in changes:
        if agreed.setdefault(change.alarm, change.name) != change.name:
            agreed[change.alarm] = ""
    return tuple(replace(part, names=tuple(agreed[alarm] for alarm in part.alarms)) for part in difference)


def _cases(
    describer: Describer, cards: dict[str, dict[Changes, list[Box]]], searched: dict[str, SearchResult]
) -> tuple[Case, ...]:
    """Return one line's calls, divided by their exact cards."""
    shared: dict[tuple[frozenset[Way], Changes, tuple[int, ...]], list[str]] = {}
    for call_type, its_cards in cards.items():
        for changes, boxes in its_cards.items():
            shared.setdefault((simplified(boxes), changes, searched[call_type].set_aside), []).append(call_type)
    return tuple(
        Case(
            calls=Calls(call_types=tuple(call_types), conditions=describer.conditions(ways)),
            changes=changes,
            set_aside=set_aside,
        )
        for (ways, changes, set_aside), call_types in shared.items()
    )
