"""One call's card in each revision, and the difference in words."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from runcards.engine.cards.lookup import Card
from runcards.engine.document import ResponseType
from runcards.engine.names import listed
from runcards.engine.notation import in_words, print_assignment, resource_words
from runcards.engine.policy import Policy
from runcards.engine.policy.standards import HeadCount
from runcards.engine.requirements import Requirements, tally, upgrade
from runcards.engine.resources import EVERYTHING, Assignment, Catalog, Requirement

# Each code on a card, with its kind, its types and whether it is outside aid in its revision's catalog.
Meanings = frozenset[tuple[str, str, frozenset[str], bool]]


@dataclass(frozen=True, kw_only=True, slots=True)
class CardSummary:
    """A card as the review page shows it. Two are equal if they send the same."""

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
        for requirement in card.requirements:
            options, stands_for, backups = (
                tuple(sorted(codes)) for codes in (requirement.options, requirement.stands_for, requirement.backups)
            )
            counts[Requirement(options, 1, requirement.optional, stands_for, backups)] += requirement.count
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
    """The answer at one alarm level, before and after. It is false if they are the same."""

    alarm: int
    before: CardSummary
    after: CardSummary
    notify: NameChanges
    automatic_aid: NameChanges
    # Neither revision has a greater alarm for this call.
    is_last: bool

    def __bool__(self) -> bool:
        names = (self.notify.lost, self.notify.gained, self.automatic_aid.lost, self.automatic_aid.gained)
        return self.before != self.after or any(names)


@dataclass(frozen=True, slots=True)
class CardDifference:
    """One difference between two cards in words, such as "gains 1 engine company"."""

    text: str
    reduces: bool = False


def meanings(requirements: Iterable[Requirement], catalog: Catalog) -> Meanings:
    """Return what each code in the requirements stands for."""
    codes = {code for requirement in requirements for code in requirement.codes if code != EVERYTHING}
    resources = (catalog[code] for code in codes)
    return frozenset((item.code, item.kind, frozenset(item.types), item.outside) for item in resources)


def card_differences(change: AlarmChange, before: Catalog, after: Catalog, both: Catalog) -> Iterator[CardDifference]:
    """Yield each difference between the two cards. `both` has the codes of both revisions."""
    old, new = change.before, change.after
    if new.alarm < old.alarm:
        yield CardDifference(f"can no longer go past alarm {new.alarm}", reduces=True)
    elif new.alarm > old.alarm:
        yield CardDifference(f"can now go past alarm {old.alarm}")
    lost, gained = _surplus(old, new), _surplus(new, old)
    weaker = bool(lost) and _weakens(lost, gained, new, both)
    if lost and gained:
        yield CardDifference(f"gets {in_words(gained, after)} instead of {in_words(lost, before)}", weaker)
    elif lost:
        yield CardDifference(f"loses {in_words(lost, before)}", weaker)
    elif gained:
        yield CardDifference(f"gains {in_words(gained, after)}")
    elif old.places != new.places:
        yield CardDifference("changes which units stand in when an included one cannot go")
    redefined = {code for code, *_ in old.meanings - new.meanings} & {code for code, *_ in new.meanings}
    for code in sorted(redefined):
        yield CardDifference(f"“{code}” now means {meaning_words(code, after)}, not {meaning_words(code, before)}")
    if not weaker and not new.head_count.unknown and new.head_count.people < old.head_count.people:
        yield CardDifference("has fewer people", reduces=True)
    if old.response_type != new.response_type:
        yield CardDifference(f"responds {new.response_type}", new.response_type != ResponseType.EMERGENCY)
    if old.becomes != new.becomes:
        yield CardDifference(f"becomes {new.becomes}" if new.becomes else f"no longer becomes {old.becomes}")
    for names, verb in ((change.notify, "notifies"), (change.automatic_aid, "takes automatic aid from")):
        if names.lost:
            yield CardDifference(f"no longer {verb} {listed(sorted(names.lost))}", reduces=True)
        if names.gained:
            yield CardDifference(f"{verb} {listed(sorted(names.gained))}")


def meaning_words(code: str, catalog: Catalog) -> str:
    """Return what a code stands for: its kind, and any types that it has."""
    resource = catalog[code]
    kind = f"{'outside ' if resource.outside else ''}{resource.kind}"
    return f"the {kind} ({resource_words(resource.types, catalog)})" if resource.types else f"the {kind}"


def _surplus(card: CardSummary, other: CardSummary) -> Requirements:
    """Return the places that the card has and the other lacks."""
    extra = tally(card.requirements) - tally(other.requirements)
    first = {(frozenset(requirement.options), requirement.optional): requirement for requirement in card.requirements}
    return tuple(replace(first[key], count=count, stands_for=(), backups=()) for key, count in extra.items())


def _weakens(lost: Requirements, gained: Requirements, new: CardSummary, catalog: Catalog) -> bool:
    """Return whether what is gained fails to make up for the required places that are lost.

    Engine 1 in the place of any engine loses nothing. Any fire company in the place of an engine does.
    """
    if any(requirement.is_everything for requirement in new.requirements):
        return False
    required = tuple(requirement for requirement in lost if not requirement.optional)
    return tally(upgrade(required, gained, catalog)) != tally(gained)
