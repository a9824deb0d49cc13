"""Which calls a line is about, for a program to check and for a chief to read."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from runcards.engine.conditions.base import Moment, TimeTest
from runcards.engine.conditions.hours import MINUTE_OF_WEEK, WeeklyHours
from runcards.engine.document.rules import NAME_CONDITIONS
from runcards.engine.names import listed

MAX_NAMED = 3
# A count of zones tells a reader little, and their names are short.
MAX_ZONES_NAMED = 6
# How each kind of limit reads when it must hold, and when it must not. Addresses stand in for site tags.
PHRASES = {
    "zones": ("in {}", "not in {}"),
    "addresses": ("at {}", "at any address but {}"),
} | {named.field: (named.phrase, named.opposite_phrase) for named in NAME_CONDITIONS if named.field != "site_tags"}
# The kinds of which "A" and "B" can be told as "A or B".
JOINABLE = (*(condition.field for condition in NAME_CONDITIONS if condition.is_independent), "zones")


@dataclass(frozen=True, kw_only=True, slots=True)
class CallDetails(Moment):
    """A call, less its type and alarm. A site's own zone or occupancy is given here if both revisions agree on it."""

    zones: tuple[str, ...] = ()
    addresses: tuple[str, ...] = ()
    occupancies: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    modes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Phrase:
    """Some words of a line, such as "12 sites"."""

    text: str
    # What the text only counts.
    names: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Limit:
    """A test that a call has one of these names, or if `excluded` none of them."""

    kind: str
    names: frozenset[str]
    excluded: bool
    # Sites are matched by address but known by name.
    wording: Phrase | None = field(default=None, compare=False)

    def holds(self, details: CallDetails) -> bool:
        has_one = not self.names.isdisjoint(getattr(details, self.kind))
        return not has_one if self.excluded else has_one

    @property
    def phrase(self) -> Phrase:
        wording = self.wording or Phrase(listed(sorted(self.names), "or"))
        if self.kind == "zones":
            wording = list_or_count(sorted(self.names), "zones", "or", MAX_ZONES_NAMED)
        return Phrase(PHRASES[self.kind][self.excluded].format(wording.text), wording.names)


@dataclass(frozen=True, slots=True)
class Scope:
    """The calls for which every limit and time test holds. Whatever it does not mention may be anything."""

    limits: tuple[Limit, ...] = ()
    times: tuple[TimeTest, ...] = ()

    @property
    def hours(self) -> WeeklyHours | None:
        return next((WeeklyHours(test.spans) for test in self.times if test.clock is MINUTE_OF_WEEK), None)

    def covers(self, details: CallDetails) -> bool:
        is_in_time = all(test.passes(details) for test in self.times)
        return is_in_time and all(limit.holds(details) for limit in self.limits)

    @property
    def phrases(self) -> list[Phrase]:
        times = [Phrase(_time_words(test)) for test in self.times]
        required = [limit.phrase for limit in self.limits if not limit.excluded]
        excluded = [limit.phrase for limit in self.limits if limit.excluded]
        return [*required, *times, *excluded] or [Phrase("anywhere, at any hour, in any mode")]

    def __str__(self) -> str:
        return ", ".join(phrase.text for phrase in self.phrases)


def list_or_count(names: Iterable[str], noun: str, conjunction: str = "and", most: int = MAX_NAMED) -> Phrase:
    """Return the names as a list, or as a count such as "12 sites" if there are more than `most`."""
    names = tuple(names)
    return Phrase(listed(names, conjunction)) if len(names) <= most else Phrase(f"{len(names):,} {noun}", names)


def merge_scopes(conditions: Iterable[Scope]) -> tuple[Scope, ...]:
    """Return the same calls in fewer words.

    "With A" and "with B" become "with A or B", and "without A, without B" becomes "without A or B".
    """
    scopes = [_with_exclusions_joined(scope) for scope in conditions]
    for kind in JOINABLE:
        # Keyed by the rest of a scope, and whether a limit of this kind was taken out of it.
        names: dict[tuple[Scope, bool], frozenset[str]] = {}
        for scope in scopes:
            own = [limit for limit in scope.limits if limit.kind == kind and not limit.excluded]
            if len(own) == 1:
                rest = Scope(tuple(limit for limit in scope.limits if limit is not own[0]), scope.times)
                names[rest, True] = names.get((rest, True), frozenset()) | own[0].names
            else:
                names[scope, False] = frozenset()
        scopes = [
            Scope(_ordered([*rest.limits, Limit(kind, either, False)]), rest.times) if either else rest
            for (rest, _), either in names.items()
        ]
    return tuple(sorted(scopes, key=str))


def _with_exclusions_joined(scope: Scope) -> Scope:
    limits = [limit for limit in scope.limits if not limit.excluded]
    for kind in PHRASES:
        own = [limit for limit in scope.limits if limit.excluded and limit.kind == kind]
        if len(own) > 1:
            own = [Limit(kind, frozenset(name for limit in own for name in limit.names), excluded=True)]
        limits += own
    return Scope(_ordered(limits), scope.times)


def _ordered(limits: Iterable[Limit]) -> tuple[Limit, ...]:
    return tuple(sorted(limits, key=lambda limit: (list(PHRASES).index(limit.kind), limit.excluded)))


def _time_words(test: TimeTest) -> str:
    """Return the times in words, or all other times if that is quicker to say."""
    within, outside = test.clock.phrases
    words = test.clock.span_words
    return min(within.format(words(test.spans)), outside.format(words(test.opposite().spans)), key=len)
