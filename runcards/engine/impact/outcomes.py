"""One call's card in each revision, and the difference in words."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from runcards.engine import requirements as places
from runcards.engine.cards.lookup import Card
from runcards.engine.document import ResponseType
from runcards.engine.names import listed
from runcards.engine.notation import in_words, print_assignment, resource_words
from runcards.engine.policy import Policy
from runcards.engine.policy.standards import HeadCount
from runcards.engine.requirements import Requirements
from runcards.engine.resources import EVERYTHING, Assignment, Catalog, Requirement

# What each code on a card stands for in its revision's catalog.
Meanings = frozenset[tuple[str, str, frozenset[str], bool]]


@dataclass(frozen=True, kw_only=True, slots=True)
class CardSummary:
    """Equal for two cards that send the same."""

    # The alarm that is sent, which is lower than the one asked for if the call type has no more.
    alarm: int
    becomes: str
    response_type: ResponseType
    places: frozenset[tuple[Requirement, int]]
    meanings: Meanings
    requirements: Requirements = field(compare=False)
    notation: str = field(compare=False)
    words: str = field(compare=False)
    head_count: HeadCount = field(compare=False)

    @classmethod
    def of(cls, policy: Policy, becomes: str, card: Card) -> "CardSummary":
        counts: Counter[Requirement] = Counter()
        for each in card.requirements:
            options, stands_for, backups = (
                tuple(sorted(codes)) for codes in (each.options, each.stands_for, each.backups)
            )
            counts[Requirement(options, 1, each.optional, stands_for, backups)] += each.count
        return cls(
            alarm=card.alarm,
            becomes=becomes,
            response_type=card.response_type,
            places=frozenset(counts.items()),
            meanings=meanings(card.requirements, policy.catalog),
            requirements=card.requirements,
            notation=print_assignment(Assignment((), card.requirements), policy.catalog),
            words=in_words(card.requirements, policy.catalog),
            head_count=policy.standards.head_count(card.requirements),
        )


@dataclass(frozen=True, slots=True)
class NameChanges:
    """Names that leave the answer, and names that join it."""

    lost: frozenset[str]
    gained: frozenset[str]

    @classmethod
    def of(cls, old: Iterable[str], new: Iterable[str]) -> "NameChanges":
        old, new = frozenset(old), frozenset(new)
        return cls(old - new, new - old)


@dataclass(frozen=True, slots=True)
class AlarmChange:
    """The answer at one alarm level, before and after."""

    alarm: int
    before: CardSummary
    after: CardSummary
    notify: NameChanges
    automatic_aid: NameChanges
    # Neither revision has a greater alarm for this call.
    is_last: bool

    def __bool__(self) -> bool:
        shifted = (self.notify.lost, self.notify.gained, self.automatic_aid.lost, self.automatic_aid.gained)
        return self.before != self.after or any(shifted)


@dataclass(frozen=True, slots=True)
class Effect:
    text: str
    reduces: bool = False


def meanings(requirements: Iterable[Requirement], catalog: Catalog) -> Meanings:
    codes = {code for each in requirements for code in each.codes if code != EVERYTHING}
    return frozenset(
        (each.code, each.kind, frozenset(each.types), each.outside) for each in map(catalog.__getitem__, codes)
    )


def effects(change: AlarmChange, before: Catalog, after: Catalog, both: Catalog) -> Iterator[Effect]:
    old, new = change.before, change.after
    if new.alarm < old.alarm:
        yield Effect(f"can no longer go past alarm {new.alarm}", reduces=True)
    elif new.alarm > old.alarm:
        yield Effect(f"can now go past alarm {old.alarm}")
    lost, gained = _surplus(old, new), _surplus(new, old)
    weaker = bool(lost) and _weakens(lost, gained, new, both)
    if lost and gained:
        yield Effect(f"gets {in_words(gained, after)} instead of {in_words(lost, before)}", weaker)
    elif lost:
        yield Effect(f"loses {in_words(lost, before)}", weaker)
    elif gained:
        yield Effect(f"gains {in_words(gained, after)}")
    elif old.places != new.places:
        yield Effect("changes which units stand in when an included one cannot go")
    for code in sorted({each[0] for each in old.meanings - new.meanings} & {each[0] for each in new.meanings}):
        yield Effect(f"“{code}” now means {meaning_words(code, after)}, not {meaning_words(code, before)}")
    if not weaker and not new.head_count.unknown and new.head_count.people < old.head_count.people:
        yield Effect("has fewer people", reduces=True)
    if old.response_type != new.response_type:
        yield Effect(f"responds {new.response_type}", new.response_type != ResponseType.EMERGENCY)
    if old.becomes != new.becomes:
        yield Effect(f"becomes {new.becomes}" if new.becomes else f"no longer becomes {old.becomes}")
    for shift, verb in ((change.notify, "notifies"), (change.automatic_aid, "takes automatic aid from")):
        if shift.lost:
            yield Effect(f"no longer {verb} {listed(sorted(shift.lost))}", reduces=True)
        if shift.gained:
            yield Effect(f"{verb} {listed(sorted(shift.gained))}")


def meaning_words(code: str, catalog: Catalog) -> str:
    resource = catalog[code]
    kind = f"{'outside ' if resource.outside else ''}{resource.kind}"
    return f"the {kind} ({resource_words(resource.types, catalog)})" if resource.types else f"the {kind}"


def _surplus(outcome: CardSummary, other: CardSummary) -> Requirements:
    extra = places.tally(outcome.requirements) - places.tally(other.requirements)
    first = {(frozenset(each.options), each.optional): each for each in outcome.requirements}
    return tuple(replace(first[key], count=count, stands_for=(), backups=()) for key, count in extra.items())


def _weakens(lost: Requirements, gained: Requirements, new: CardSummary, catalog: Catalog) -> bool:
    """Engine 1 in the place of any engine loses nothing. Any fire company in the place of an engine does."""
    if any(each.options == (EVERYTHING,) for each in new.requirements):
        return False
    required = tuple(each for each in lost if not each.optional)
    return places.tally(places.upgrade(required, gained, catalog)) != places.tally(gained)
