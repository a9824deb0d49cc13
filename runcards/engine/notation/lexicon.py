"""Every spelling of every resource and class, ready to be found in a run of tokens."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import reduce

from runcards.engine.notation.english import plural
from runcards.engine.notation.tokens import Shape, Token, extend_key, plain_tokens, unquote
from runcards.engine.resources import Catalog, Kind

AGENCY_ENDING = r"(?:volunteer )?(?:V?FD|FPD|fire(?: department| dept\.?| (?:protection )?district)?)"


class Rank(IntEnum):
    """When resources share a spelling, the lowest rank has it."""

    CODE = 0
    NAME = 1
    SHORT_NAME = 2
    PLURAL = 3


@dataclass(frozen=True, slots=True)
class Spelling:
    """One way to write a resource's or a class's code."""

    code: str
    text: str
    rank: Rank


@dataclass(frozen=True, slots=True)
class Match:
    """The spellings found at some token, and the index of the token after them."""

    end: int
    spellings: tuple[Spelling, ...]
    is_class: bool
    # For "Norwood engine": the agency's name, after which the spellings are a type's.
    agency: "Match | None" = None

    @property
    def rank(self) -> Rank:
        return self.spellings[0].rank

    @property
    def codes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(spelling.code for spelling in self.spellings))


class Lexicon:
    """Spellings, indexed by their tokens."""

    def __init__(self, spellings: Iterable[Spelling], *, of_classes: bool = False) -> None:
        self.spellings = tuple(spellings)
        self.codes = frozenset(spelling.code for spelling in self.spellings)
        self._of_classes = of_classes
        self._by_key: dict[str, list[Spelling]] = {}
        for spelling in self.spellings:
            tokens = plain_tokens(spelling.text)
            unbracketed = [token for token in tokens if token.key not in ("(", ")", ",")]
            for key in {reduce(extend_key, form, "") for form in (tokens, unbracketed)}:
                self._by_key.setdefault(key, []).append(spelling)
        self._prefixes = {key[: size + 1] for key in self._by_key for size in range(len(key))}

    def matches(self, tokens: Sequence[Token], start: int) -> list[Match]:
        """Return every name that starts at this token, shortest first."""
        if start >= len(tokens) or not tokens[start].key:
            return []
        if tokens[start].shape is Shape.QUOTED:
            code = unquote(tokens[start].text)
            return [self._match(start + 1, [Spelling(code, code, Rank.CODE)])] if code in self.codes else []
        found = []
        key = ""
        for index in range(start, len(tokens)):
            key = extend_key(key, tokens[index])
            if key not in self._prefixes:
                break
            if tokens[index].key and key in self._by_key:
                found.append(self._match(index + 1, self._by_key[key]))
        return found

    def _match(self, end: int, spellings: list[Spelling]) -> Match:
        best = min(spelling.rank for spelling in spellings)
        return Match(end, tuple(spelling for spelling in spellings if spelling.rank == best), self._of_classes)


def resource_spellings(catalog: Catalog) -> Iterator[Spelling]:
    """Yield each resource's code, name and aliases, and unless it is a unit or an agency, short forms and plurals."""
    for resource in catalog:
        code = resource.code
        names = [resource.name, *resource.aliases]
        yield Spelling(code, code, Rank.CODE)
        yield from (Spelling(code, name, Rank.NAME) for name in names)
        if resource.kind in (Kind.UNIT, Kind.AGENCY):
            continue
        # An engine company is called an engine.
        short = [match[1] for name in names if (match := re.fullmatch(r"(.+) (?:company|unit)", name, re.IGNORECASE))]
        yield from (Spelling(code, name, Rank.SHORT_NAME) for name in short)
        for name in [code, *names, *short]:
            # "MS" is more likely a slip than two of M.
            if len(name) > 1:
                yield Spelling(code, plural(name.lower()), Rank.PLURAL)


def agency_spellings(catalog: Catalog) -> Iterator[Spelling]:
    """Yield the ways to name each agency as a source, where Lowell FD is also just Lowell."""
    for agency in (resource for resource in catalog if resource.kind is Kind.AGENCY):
        yield Spelling(agency.code, agency.code, Rank.CODE)
        for name in (agency.name, *agency.aliases):
            yield Spelling(agency.code, name, Rank.NAME)
            if match := re.fullmatch(rf"(.+?) {AGENCY_ENDING}", name, re.IGNORECASE):
                yield Spelling(agency.code, match[1], Rank.SHORT_NAME)


def class_spellings(classes: Iterable[str]) -> Iterator[Spelling]:
    """Yield each class's code, and "A" as well for a code that is "Class A"."""
    for code in classes:
        yield Spelling(code, code, Rank.CODE)
        if match := re.fullmatch(r"class (.+)", code, re.IGNORECASE):
            yield Spelling(code, match[1], Rank.SHORT_NAME)
