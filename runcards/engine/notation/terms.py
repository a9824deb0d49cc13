"""What was read, and the rules that turn it into an assignment."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from itertools import groupby

from runcards.engine.notation.errors import NotationError, ambiguous
from runcards.engine.notation.qualifying import qualifiers_of
from runcards.engine.resources import EVERYTHING, UNQUALIFIED, Assignment, Catalog, Kind, Qualifiers, Requirement

# A station's number, as the station's own form accepts it, in upper case.
STATION = r"(?![A-Z0-9-]{21})[A-Z0-9]+(?:-[A-Z0-9]+)*"
MAX_COUNT = 99


@dataclass(frozen=True, slots=True)
class Term:
    """One name with its count, if it was given one. ALL is the term without a code."""

    text: str
    code: str | None
    count: int | None = None
    is_class: bool = False
    qualifiers: Qualifiers = UNQUALIFIED


@dataclass(frozen=True, slots=True)
class Item:
    """Terms joined by "or"."""

    terms: tuple[Term, ...]
    optional: bool

    @property
    def text(self) -> str:
        return " or ".join(term.text for term in self.terms)

    @property
    def is_plain(self) -> bool:
        return all(term.qualifiers is UNQUALIFIED for term in self.terms)


@dataclass(frozen=True, slots=True)
class Choices:
    """Items joined by "with" into choices, which "else" joins."""

    choices: tuple[tuple[Item, ...], ...]
    optional: bool

    @property
    def text(self) -> str:
        return " else ".join(" with ".join(item.text for item in choice) for choice in self.choices)


def assemble(items: Iterable[Item | Choices], catalog: Catalog) -> Assignment:
    """Return the items as an assignment, with like ones added up. Raises NotationError for one that cannot be sent."""
    classes = []
    places: list[Requirement] = []
    counts: Counter[Hashable] = Counter()
    for item in items:
        if isinstance(item, Choices):
            places.append(_first_of(item, catalog))
            counts[_key(places[-1])] += 1
            _check_total(item, (), counts[_key(places[-1])], catalog)
            continue
        _check_stands_alone(item)
        first = item.terms[0]
        if first.code is None:
            if not any(place.is_everything for place in places):
                places.append(Requirement((EVERYTHING,)))
        elif first.is_class:
            classes.append(first.code)
        else:
            places.append(_place(item, counts, catalog))
    requirements, order = _added_up(places), _added_up_side_by_side(places)
    return Assignment(tuple(classes), requirements, () if order == requirements else order)


def _key(place: Requirement) -> Hashable:
    return place.options, place.optional, place.qualifiers, place.choices


def _added_up(places: Iterable[Requirement]) -> tuple[Requirement, ...]:
    """Return the places with equal ones added up. Unlike `total`, it keeps "E or L" and "L or E" as written."""
    merged: dict[Hashable, Requirement] = {}
    for place in places:
        earlier = merged.get(_key(place))
        merged[_key(place)] = replace(place, count=earlier.count + place.count) if earlier else place
    return tuple(merged.values())


def _added_up_side_by_side(places: Iterable[Requirement]) -> tuple[Requirement, ...]:
    return tuple(_added_up(run)[0] for _, run in groupby(places, key=_key))


def _place(item: Item, counts: Counter[Hashable], catalog: Catalog) -> Requirement:
    """Return what an item of resources asks for, and add it to the counts so far."""
    options, count = _options(item, catalog), _count(item)
    counts[options, item.optional] += count
    _check_total(item, options, counts[options, item.optional], catalog)
    if item.is_plain:
        return Requirement(options, count, item.optional)
    sides = [Requirement((term.code,), count, qualifiers=term.qualifiers) for term in item.terms if term.code]
    return Requirement(options, count, item.optional, qualifiers=qualifiers_of(item.text, sides, catalog))


def _first_of(item: Choices, catalog: Catalog) -> Requirement:
    for term in (term for choice in item.choices for part in choice for term in part.terms):
        if term.code is None or term.is_class or catalog[term.code].kind is Kind.EQUIPMENT:
            raise NotationError(
                f"“{item.text}”: “else” chooses among units, so “{term.text}” cannot be part of it. "
                "Write out a class's units, and give equipment to a unit with “carrying”."
            )
    choices = []
    for choice in item.choices:
        counts: Counter[Hashable] = Counter()
        choices.append(_added_up_side_by_side([_place(part, counts, catalog) for part in choice]))
    requirement = Requirement.first_of(choices, optional=item.optional)
    if len({part.is_cover for part in requirement.parts}) > 1:
        raise NotationError(
            f"“{item.text}” mixes covering a station with going to the scene. Put “to cover” on every part or on none."
        )
    return requirement


def _check_stands_alone(item: Item) -> None:
    for term in item.terms:
        if term.code is not None and not term.is_class:
            continue
        what = f"Class {term.code}" if term.is_class else EVERYTHING
        if len(item.terms) > 1:
            raise NotationError(f"“{item.text}”: {what} cannot be one side of “or”. Give each resource a count.")
        if not item.is_plain:
            raise NotationError(f"“{item.text}”: {what} takes no words after it. Put them after each resource.")
        if item.optional:
            raise NotationError(f"“({item.text})”: {what} cannot be optional. Put only resources in brackets.")


def _options(item: Item, catalog: Catalog) -> tuple[str, ...]:
    options = tuple(dict.fromkeys(term.code for term in item.terms if term.code is not None))
    if EVERYTHING in options:
        raise NotationError(f"“{item.text}”: the code ALL means every available unit. Give this resource another.")
    if len({catalog[code].kind is Kind.EQUIPMENT for code in options}) > 1:
        raise NotationError(f"“{item.text}” mixes equipment with units. “Or” chooses among one or the other.")
    return options


def _count(item: Item) -> int:
    counts = {term.count for term in item.terms if term.count is not None}
    if not all(0 < count <= MAX_COUNT for count in counts):
        raise NotationError(
            f"“{item.text}” cannot be sent. A count must be from 1 to {MAX_COUNT}.", is_about_count=True
        )
    count = item.terms[0].count or 1
    if counts - {count}:
        first, *others = (term.text for term in item.terms)
        meanings = [f"{first} if they can go, and otherwise {' or '.join(others)}", "whichever is closer"]
        advice = "The sides of “or” cannot have different counts. Make them the same, or write “else” for the first."
        raise ambiguous(item.text, meanings, advice)
    return count


def _check_total(item: Item | Choices, options: tuple[str, ...], total: int, catalog: Catalog) -> None:
    if total > MAX_COUNT:
        raise NotationError(f"“{item.text}” brings the total to {total}. A count must be from 1 to {MAX_COUNT}.")
    if total > len(options) > 0 and all(catalog[code].kind is Kind.UNIT for code in options):
        raise NotationError(f"“{item.text}” is asked for {total} times, but a named unit can go only once.")
