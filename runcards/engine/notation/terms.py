"""What was read, and the rules that turn it into an assignment."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from runcards.engine.notation.errors import NotationError
from runcards.engine.resources import EVERYTHING, Assignment, Catalog, Kind, Requirement

MAX_COUNT = 99


@dataclass(frozen=True, slots=True)
class Term:
    """One name with its count, if it was given one. ALL is the term without a code."""

    text: str
    code: str | None
    count: int | None = None
    is_class: bool = False


@dataclass(frozen=True, slots=True)
class Item:
    """Terms joined by "or"."""

    terms: tuple[Term, ...]
    optional: bool

    @property
    def text(self) -> str:
        return " or ".join(term.text for term in self.terms)


def assemble(items: Iterable[Item], catalog: Catalog) -> Assignment:
    """Return the items as an assignment, with like ones added up. Raises NotationError for one that cannot be sent."""
    classes = []
    counts: Counter[tuple[tuple[str, ...], bool]] = Counter()
    for item in items:
        _check_stands_alone(item)
        first = item.terms[0]
        if first.code is None:
            counts[(EVERYTHING,), False] = 1
        elif first.is_class:
            classes.append(first.code)
        else:
            options = _options(item, catalog)
            counts[options, item.optional] += _count(item)
            _check_total(item, options, counts[options, item.optional], catalog)
    requirements = (Requirement(options, count, optional) for (options, optional), count in counts.items())
    return Assignment(tuple(classes), tuple(requirements))


def _check_stands_alone(item: Item) -> None:
    for term in item.terms:
        if term.code is not None and not term.is_class:
            continue
        what = f"Class {term.code}" if term.is_class else EVERYTHING
        if len(item.terms) > 1:
            raise NotationError(f"“{item.text}”: {what} cannot be one side of “or”. Give each resource a count.")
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
        raise NotationError(f"“{item.text}” has different counts. Both sides of “or” must have the same one.")
    return count


def _check_total(item: Item, options: tuple[str, ...], total: int, catalog: Catalog) -> None:
    if total > MAX_COUNT:
        raise NotationError(f"“{item.text}” brings the total to {total}. A count must be from 1 to {MAX_COUNT}.")
    if total > len(options) and all(catalog[code].kind is Kind.UNIT for code in options):
        raise NotationError(f"“{item.text}” is asked for {total} times, but a named unit can go only once.")
