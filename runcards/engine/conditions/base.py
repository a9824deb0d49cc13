"""What a condition declares, and the tests that it compiles to.

A test is the whole account of how a rule matches. Dispatch asks `passes`. The checks and the impact search read the
same tests to reason about every call at once.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

from runcards.engine.names import listed

# A time that is in no rule's hours or dates.
NO_TIME = -1

# Runs of a clock's values. Each includes its start and excludes its end.
Spans = tuple[tuple[int, int], ...]


class UnreadableError(ValueError):
    """Text that a condition cannot read. The message is for whoever typed it."""


class Clock(ABC):
    """One way to number a local time from 0, such as by its minute of the week.

    The searches take different clocks to be independent, so conditions on the same aspect of time should share one.
    """

    # No two clocks may share one.
    name: str
    # How many values it has.
    size: int
    # False if a weekday and a time of day are enough to read it.
    needs_date = True
    # How the review page says that a call is within some spans, and outside them.
    phrases: tuple[str, str]
    # What else a condition on this clock can depend on, as hours can on darkness.
    switch: "Switch | None" = None

    @abstractmethod
    def read(self, local: datetime) -> int:
        """Return this clock's value at a time in the department's zone."""

    @abstractmethod
    def value_words(self, value: int) -> str:
        """Return one value as it follows a call type in a finding: "on Monday at 07:00"."""

    @abstractmethod
    def span_words(self, spans: Spans) -> str:
        """Return sorted spans that do not touch, as a chief would write them."""


class Switch(Clock):
    """A clock that reads 1 or 0, and that the almanac sets: whether it is dark, or a public holiday."""

    size = 2
    phrases = ("{}", "not {}")

    def __init__(self, name: str, *, off: str, on: str) -> None:
        self.name = name
        self._words = (off, on)

    def read(self, local: datetime) -> int:
        """Return NO_TIME, since the time alone does not tell."""
        return NO_TIME

    def value_words(self, value: int) -> str:
        return self._words[value]

    def span_words(self, spans: Spans) -> str:
        return " or ".join(self._words[value] for start, end in spans for value in range(start, end))


@dataclass(frozen=True, kw_only=True, slots=True)
class Moment:
    """When a call is made, by each clock. A clock that is left out reads NO_TIME."""

    # Of the department's week, from Monday 00:00.
    minute: int = 0
    # Every other clock's name and value.
    times: tuple[tuple[str, int], ...] = ()

    def time_on(self, clock: Clock) -> int:
        return self.minute if clock.name == "minute" else dict(self.times).get(clock.name, NO_TIME)


def moment_fields(values: Mapping[Clock, int]) -> dict[str, Any]:
    """Return the fields of the `Moment` at which the clocks have these values."""
    by_name = {clock.name: value for clock, value in values.items()}
    minute = by_name.pop("minute", 0)
    return {"minute": minute, "times": tuple(by_name.items())}


class NameTest(NamedTuple):
    """Passes if the call has one of these names in this field of its `Facts`."""

    fact: str
    names: frozenset[str]
    # The same names in the rule's order, so that a finding's example is the same every time.
    in_order: tuple[str, ...] = ()

    @classmethod
    def of(cls, fact: str, names: Iterable[str]) -> "NameTest":
        in_order = tuple(names)
        return cls(fact, frozenset(in_order), in_order)

    def passes(self, facts: object) -> bool:
        return not self.names.isdisjoint(getattr(facts, self.fact))


@dataclass(frozen=True)
class TimeTest:
    """Passes if the call is made at one of these values of the clock. Value `n` is bit `n` of the mask.

    "holidays, Dec 24" has Dec 24 as its mask, and every day as its switched mask.
    """

    clock: Clock
    mask: int
    # Takes the place of the mask while the clock's switch is on. None if the switch makes no difference.
    switched_mask: int | None = None
    # True for an exception, since NO_TIME is in no exception's times either.
    allows_no_time: bool = False

    @classmethod
    def of(cls, clock: Clock, spans: Iterable[tuple[int, int]]) -> "TimeTest":
        """Return the test for these spans, which may overlap and be in any order."""
        return cls(clock, mask_of_spans(spans))

    @cached_property
    def spans(self) -> Spans:
        lowest_bit_first = f"{self.mask:b}"[::-1]
        return tuple(run.span() for run in re.finditer("1+", lowest_bit_first))

    @property
    def masks(self) -> tuple[int, int]:
        """The mask while the switch is off, and while it is on."""
        return self.mask, self.mask if self.switched_mask is None else self.switched_mask

    @property
    def switch(self) -> Switch | None:
        """The switch that it depends on, if any."""
        return None if self.switched_mask is None else self.clock.switch

    def with_masks(self, off: int, on: int) -> "TimeTest":
        return replace(self, mask=off, switched_mask=None if on == off else on)

    def when(self, is_on: bool) -> "TimeTest":
        """Return the test that is left once the switch is known."""
        return self if self.switched_mask is None else self.with_masks(self.masks[is_on], self.masks[is_on])

    def allows(self, value: int, is_on: bool = False) -> bool:
        return self.allows_no_time if value == NO_TIME else bool(self.masks[is_on] >> value & 1)

    def passes(self, moment: Moment) -> bool:
        switch = self.switch
        return self.allows(moment.time_on(self.clock), switch is not None and moment.time_on(switch) == 1)

    def opposite(self) -> "TimeTest":
        off, on = (((1 << self.clock.size) - 1) & ~mask for mask in self.masks)
        return replace(self.with_masks(off, on), allows_no_time=not self.allows_no_time)

    def __and__(self, other: "TimeTest") -> "TimeTest":
        """Return the test that passes when both of these, which are on one clock, do."""
        off, on = (own & theirs for own, theirs in zip(self.masks, other.masks, strict=True))
        return replace(self.with_masks(off, on), allows_no_time=self.allows_no_time and other.allows_no_time)


def mask_of_spans(spans: Iterable[tuple[int, int]]) -> int:
    mask = 0
    for start, end in spans:
        mask |= (1 << end) - (1 << start)
    return mask


class Condition:
    """One field of a rule that says when the rule applies. A rule applies when all its filled-in conditions hold."""

    # Its name on `Rule`, on the model and in a department file.
    field: str
    # The value that leaves it out of a rule.
    empty: Any = ""
    # Its clause in the rule's sentence.
    phrase: str
    # Its badge in the run card grid. Required, unless the grid has rows or columns for it.
    mark = ""
    # The section of the document that defines the names that it lists, if it lists any.
    section = ""
    # Its clause after "unless". Blank if it cannot be an exception.
    unless_phrase = ""

    def words(self, value: Any) -> str:
        """Return the value as it goes into `phrase`."""
        return value if isinstance(value, str) else listed(map(str, value), "or")

    def name_tests(self, value: Any) -> tuple[NameTest, ...]:
        """Return the tests on the call's names that must all pass for it to hold."""
        return ()


class NameCondition(Condition):
    """Holds if the call has any of the names that the rule lists.

    `field` is also the section of the document that defines the names, and the field of `Facts` that has the call's.
    """

    empty = ()
    # What one name is called in the admin's filters.
    noun: str
    # How the review page says that a call has none of the names.
    opposite_phrase: str
    # False if sites and zone layers limit which names a call can have together.
    is_independent = True

    def __init__(self) -> None:
        self.section = self.field
        self.unless_phrase = self.phrase

    def name_tests(self, value: Any) -> tuple[NameTest, ...]:
        return (NameTest.of(self.field, value),)


class TimeCondition(Condition, ABC):
    """Holds if the call is made within the times that the rule's text describes."""

    clock: Clock
    # Normalised text that holds for only part of a year. The test that walks every condition uses it.
    example: str

    def __init__(self) -> None:
        self.unless_phrase = self.phrase

    @abstractmethod
    def parse(self, text: str) -> Spans:
        """Return the values of the clock at which the condition holds. Raises UnreadableError."""

    def normalise(self, text: str) -> str:
        """Return the text as it is shown back and signed. `parse` must give it the same meaning."""
        return self.clock.span_words(self.test(text).spans)

    def test(self, text: str) -> TimeTest:
        """Return the text's test. A condition that can depend on its clock's switch overrides this."""
        return TimeTest.of(self.clock, self.parse(text))
