"""Determinant codes such as 10-D-2, and the patterns such as *-D-* that give many of them one call type."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

ANY = "*"
LEVELS = ("A", "B", "C", "D", "E", "O")
LEVEL_WORDS = {
    "ALPHA": "A",
    "ALFA": "A",
    "BRAVO": "B",
    "CHARLIE": "C",
    "DELTA": "D",
    "ECHO": "E",
    "OMEGA": "O",
    "Ω": "O",
}
# Word processors turn a hyphen into any of the dashes.
GAP = r"[\s._/\u2010-\u2015\u2212-]*"
PROTOCOL = r"0*([0-9]{1,3}|\*)"
LEVEL = rf"({'|'.join([*LEVEL_WORDS, *LEVELS])}|\*)"
FORM = re.compile(rf"{PROTOCOL}{GAP}{LEVEL}{GAP}0*([0-9]{{1,2}}|\*){GAP}([A-Z]{{1,2}}|\*)?")
WITHOUT_NUMBER = re.compile(rf"{PROTOCOL}{GAP}{LEVEL}{GAP}")
# A star beside a digit stands for more digits in other programs. Only one after the determinant is read, as a suffix.
PART_OF_A_NUMBER = re.compile(r"^[0-9]+\*|\*[0-9]")


class Pattern(NamedTuple):
    """The parts of a determinant code, any of which may be ANY. One with no ANY is a single code.

    A star stands for a whole part. So 17-D-1* is determinant 1 with any suffix or none, and does not match 17-D-10.
    """

    protocol: str
    level: str
    number: str
    suffix: str = ""

    def __str__(self) -> str:
        suffix = "" if self.number == self.suffix == ANY else self.suffix
        return f"{self.protocol}-{self.level}-{self.number}{suffix}"

    @property
    def is_code(self) -> bool:
        return ANY not in self

    @property
    def rank(self) -> tuple[bool, int]:
        """What decides between patterns that match one code: being that very code, then the fixed characters."""
        return self.is_code, sum(len(part) for part in self if part != ANY)

    def overlap(self, other: "Pattern") -> "Pattern | None":
        """Return the pattern of the codes that both match, or None if there are none."""
        parts = []
        for ours, theirs in zip(self, other, strict=True):
            if ours != theirs and ANY not in (ours, theirs):
                return None
            parts.append(theirs if ours == ANY else ours)
        return Pattern(*parts)


class Claim(NamedTuple):
    """A pattern, and the call type that lists it."""

    pattern: Pattern
    call_type: str


def read_pattern(text: str) -> Pattern | None:
    """Return the pattern or code, however it is spelled: 09E01, 9 Echo 1 and 9-e-1 are one. None if it is neither."""
    folded = _folded(text)
    found = FORM.fullmatch(folded)
    if found is None or PART_OF_A_NUMBER.search(folded):
        return None
    protocol, level, number, suffix = found.groups("")
    if number == ANY and not suffix:
        suffix = ANY
    return Pattern(protocol, LEVEL_WORDS.get(level, level), number, suffix)


def read_code(text: str) -> Pattern | None:
    """Return the determinant code that the text spells, or None. Text with a star is no code."""
    pattern = read_pattern(text)
    return pattern if pattern and pattern.is_code else None


def advice(text: str) -> str:
    """Return a sentence on how to mend text that is no pattern."""
    folded = _folded(text)
    if "," in folded or ";" in folded:
        return "Give each pattern a line of its own."
    if PART_OF_A_NUMBER.search(folded):
        return "A star stands for a whole number, never for part of one. Give each number a pattern of its own."
    if start := WITHOUT_NUMBER.fullmatch(folded):
        return f"It needs a third part. Write {read_pattern(f'{start[1]}-{start[2]}-*')} for every determinant."
    return (
        "Write a protocol number, a level (A to E, or O for omega) and a determinant number, with a star for any "
        "of them, as in *-D-*, 9-E-* or 17-D-1*."
    )


def _folded(text: str) -> str:
    # NFKC makes the ohm sign an omega.
    return unicodedata.normalize("NFKC", text).strip().upper()


class PatternIndex:
    """The patterns of a policy's call types. Any that cannot be read is left out."""

    def __init__(self, call_types: Iterable[tuple[str, Iterable[str]]]) -> None:
        read = ((read_pattern(text), name) for name, texts in call_types for text in texts)
        self.claims = sorted({Claim(pattern, name) for pattern, name in read if pattern})
        self._by_pattern: dict[tuple[str, ...], list[Claim]] = {}
        for claim in self.claims:
            self._by_pattern.setdefault(claim.pattern, []).append(claim)

    def best(self, code: Pattern) -> Claim | None:
        """Return the claim that wins this code, or None. A tie goes to the call type that is first by name."""
        # Each part is either given or a star, so only sixteen patterns can match.
        keys = product(*((part, ANY) for part in code))
        matching = [claim for key in keys for claim in self._by_pattern.get(key, ())]
        matching.sort(key=lambda claim: claim.call_type)
        return max(matching, key=lambda claim: claim.pattern.rank, default=None)


def sample_codes(within: Pattern, known: Sequence[Pattern]) -> Iterator[Pattern]:
    """Yield a code for each group of the codes within a pattern that the known patterns cannot tell apart.

    For each star it tries a value that none of them has, which stands for all such, and each value that one has.
    """
    if within.is_code:
        yield within
        return
    position = within.index(ANY)
    known = [pattern for pattern in known if pattern.overlap(within)]
    taken = {pattern[position] for pattern in known} - {ANY}
    unused = [value for value in [_first_unused(position, taken)] if value is not None]
    for value in (*unused, *sorted(taken, key=lambda value: (len(value), value))):
        yield from sample_codes(within._replace(**{within._fields[position]: value}), known)


def _first_unused(position: int, taken: set[str]) -> str | None:
    suffixes = ("".join(letters) for length in range(3) for letters in product(ascii_uppercase, repeat=length))
    values: Iterable[str] = (map(str, count(1)), LEVELS, map(str, count(1)), suffixes)[position]
    return next((value for value in values if value not in taken), None)
