"""One call's card in each revision, and the difference in words."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field

from runcards.engine.cards.differences import in_filling_order, order_words, place_key, reordered, surplus
from runcards.engine.cards.lookup import Card
from runcards.engine.document import ResponseType
from runcards.engine.impact.reductions import gets_less
from runcards.engine.names import listed
from runcards.engine.notation import in_words, print_assignment, resource_words
from runcards.engine.notation.canonical import PaperPrinter
from runcards.engine.policy import Policy
from runcards.engine.policy.standards import HeadCount
from runcards.engine.requirements import Requirements, at_scene, first_choices, total
from runcards.engine.resources import EVERYTHING, Assignment, Catalog, NoUnits, Requirement

# Each code on a card, with its kind, its types and whether it is outside aid in its revision's catalog.
Meanings = frozenset[tuple[str, str, frozenset[str], bool]]


@dataclass(frozen=True, kw_only=True, slots=True)
class CardSummary:
    """A card as the review page shows it. Two are equal if they send the same."""

    # The alarm that is sent, which is lower than the one asked for if the call type has no more, and higher if a rule
    # starts the call there.
    alarm: int
    becomes: str
    response_type: ResponseType
    # Each kind of place, with its stand-ins, and how many there are of it.
    places: frozenset[tuple[Hashable, int]]
    # The single places, as they are filled.
    order: tuple[Hashable, ...] = ()
    no_units: NoUnits | None = None
    meanings: Meanings
    # In the order in which they are filled.
    requirements: Requirements = field(compare=False)
    # As totals: 2E 2L for 1E 1L 1E 1L.
    notation: str = field(compare=False)
    words: str = field(compare=False)
    head_count: HeadCount = field(compare=False)
    # The head count if every `else` gets its first choice.
    usual_count: HeadCount = field(default=HeadCount(0), compare=False)

    @classmethod
    def of(cls, policy: Policy, becomes: str, card: Card) -> "CardSummary":
        places = in_filling_order(card.places)
        counts: Counter[Hashable] = Counter()
        order: list[Hashable] = []
        for place in places:
            key = place_key(place)
            counts[key, frozenset(place.stands_for), frozenset(place.backups)] += place.count
            order += [key] * place.count
        head_count = policy.standards.head_count(places)
        has_choices = any(place.choices for place in places)
        return cls(
            alarm=card.alarm,
            becomes=becomes,
            response_type=card.response_type,
            places=frozenset(counts.items()),
            order=tuple(order),
            no_units=card.no_units,
            meanings=meanings(places, policy.catalog),
            requirements=places,
            notation=PaperPrinter(policy.catalog).places(total(places))
            or print_assignment(Assignment(no_units=card.no_units), policy.catalog),
            words=str(card.no_units or in_words(places, policy.catalog)),
            head_count=head_count,
            usual_count=policy.standards.head_count(first_choices(places)) if has_choices else head_count,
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
    # What the level is called, such as Box. A change of name alone is a remark.
    name: str = ""
    # It is the last that is listed, but in one revision or both it repeats.
    repeats: bool = False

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
    yield from _levels(change)
    places = [*_at_the_scene(old, new, before, after, both), *_covers(old, new, before, after, both)]
    yield from places
    if not places and old.places != new.places:
        yield CardDifference("changes which units stand in when an included one cannot go")
    if stretches := reordered(old.requirements, new.requirements):
        was, now = order_words(stretches[0], before), order_words(stretches[1], after)
        yield CardDifference(f"changes the order to {now} (it was {was})")
    if old.no_units != new.no_units and not new.requirements:
        yield _no_units(old, new)
    redefined = {code for code, *_ in old.meanings - new.meanings} & {code for code, *_ in new.meanings}
    for code in sorted(redefined):
        yield CardDifference(f"“{code}” now means {meaning_words(code, after)}, not {meaning_words(code, before)}")
    has_fewer = not new.usual_count.unknown and new.usual_count.people < old.usual_count.people
    if has_fewer and not any(difference.reduces for difference in places):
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


def _levels(change: AlarmChange) -> Iterator[CardDifference]:
    """Yield the differences in which alarm is sent when this one is asked for."""
    asked, old, new = change.alarm, change.before.alarm, change.after.alarm
    if old == new:
        return
    if new > asked:
        yield CardDifference(f"starts at alarm {new}" + (f", not {old}" if old > asked else ""), reduces=new < old)
    elif old > asked:
        yield CardDifference(f"no longer starts at alarm {old}", reduces=True)
    if new < min(old, asked):
        yield CardDifference(f"can no longer go past alarm {new}", reduces=True)
    elif old < min(new, asked):
        yield CardDifference(f"can now go past alarm {old}")


def _at_the_scene(
    old: CardSummary, new: CardSummary, before: Catalog, after: Catalog, both: Catalog
) -> Iterator[CardDifference]:
    was, now = at_scene(old.requirements), at_scene(new.requirements)
    lost, gained = surplus(was, now), surplus(now, was)
    sends_everything = any(place.is_everything for place in now)
    reduces = not sends_everything and gets_less(lost, gained, new.response_type, both)
    if lost and gained:
        yield CardDifference(f"gets {_instead(in_words(gained, after), in_words(lost, before))}", reduces)
    elif lost:
        yield CardDifference(f"loses {in_words(lost, before)}", reduces)
    elif gained:
        yield CardDifference(f"gains {in_words(gained, after)}")


def _covers(
    old: CardSummary, new: CardSummary, before: Catalog, after: Catalog, both: Catalog
) -> Iterator[CardDifference]:
    was, now = (tuple(place for place in card.requirements if place.is_cover) for card in (old, new))
    lost, gained = surplus(was, now), surplus(now, was)
    reduces = gets_less(lost, gained, ResponseType.NON_EMERGENCY, both)
    if lost and gained:
        yield CardDifference(f"moves up {_instead(in_words(gained, after), in_words(lost, before))}", reduces)
    elif lost:
        yield CardDifference(f"no longer moves up {in_words(lost, before)}", reduces)
    elif gained:
        yield CardDifference(f"moves up {in_words(gained, after)}")


def _instead(gained: str, lost: str) -> str:
    """Return "A instead of B", with a comma if "instead" could be read as part of A's last item."""
    return f"{gained}{',' if ',' in gained else ''} instead of {lost}"


def _no_units(old: CardSummary, new: CardSummary) -> CardDifference:
    """Return the difference in what a card with no units means."""
    if new.no_units is None:
        return CardDifference(f"is no longer marked “{old.no_units}”")
    was = f", not “{old.no_units}”" if old.no_units else ""
    return CardDifference(f"is marked “{new.no_units}”{was}", new.no_units is NoUnits.NO_RESPONSE)
