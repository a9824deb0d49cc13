"""The names that a policy defines, found however they are typed."""

from collections.abc import Iterable, Iterator, Sequence

from runcards.engine.document import CallType, Document, Term
from runcards.engine.document.patterns import Claim, Pattern, PatternIndex, read_code
from runcards.engine.names import did_you_mean, name_key, nearest_names


class Glossary:
    """The names of one section. `entries` gives each name with its other spellings."""

    def __init__(self, noun: str, entries: Iterable[tuple[str, Iterable[str]]]) -> None:
        self.noun = noun
        self._names: dict[str, str] = {}
        # (spelling, the name that has it, the name that also wants it)
        self.clashes: list[tuple[str, str, str]] = []
        for name, others in entries:
            for key, spelling in {name_key(text): text for text in (*others, name)}.items():
                if key in self._names:
                    self.clashes.append((spelling, self._names[key], name))
                elif key:
                    self._names[key] = name

    def find(self, spelling: str) -> str | None:
        """Return the name that this spelling or alias means, or None."""
        return self._names.get(name_key(spelling))

    def named(self, spelling: str) -> str | None:
        """Return the name that has this spelling as a label of its own, or None. Unlike `find`, it uses no pattern."""
        return self._names.get(self.label_key(spelling))

    def label_key(self, spelling: str) -> str:
        """Return the `name_key` of the label that this spelling stands for, or else its own."""
        return name_key(spelling)

    def how_matched(self, spelling: str) -> str:
        """Return words such as "10-D-4 matches the pattern *-D-*", or "" if no pattern decides the spelling."""
        return ""

    def nearest(self, spelling: str) -> tuple[str, ...]:
        """Return the names that an unknown spelling may have meant."""
        return nearest_names(spelling, self._names)

    def unknown(self, spelling: str) -> str:
        """Return the message for an unknown spelling, with any suggestions."""
        return f"The policy has no {self.noun} “{spelling}”.{did_you_mean(self.nearest(spelling))}"


class CallTypeGlossary(Glossary):
    """Call types, which are also found by determinant code: a label in any spelling first, and then a pattern."""

    def __init__(
        self, entries: Sequence[tuple[str, Sequence[str]]], patterns: Iterable[tuple[str, Iterable[str]]]
    ) -> None:
        super().__init__("call type", entries)
        self.patterns = PatternIndex(patterns)
        # The key of the label that spells each code. It is blank for a code that two call types spell differently.
        self._codes: dict[Pattern, str] = {}
        holders: dict[Pattern, tuple[str, str]] = {}
        for name, others in entries:
            for label in (*others, name):
                if code := read_code(label):
                    key, holder = holders.setdefault(code, (name_key(label), name))
                    self._codes.setdefault(code, key)
                    if holder != name and key != name_key(label):
                        self.clashes.append((label, holder, name))
                        self._codes[code] = ""
        # Every code and pattern that decides anything.
        self.determinants = (*self._codes, *(claim.pattern for claim in self.patterns.claims))

    @classmethod
    def of(cls, call_types: Sequence[CallType]) -> "CallTypeGlossary":
        return cls(
            [(entry.name, tuple(_labels(entry))) for entry in call_types],
            [(entry.name, entry.patterns) for entry in call_types],
        )

    def find(self, spelling: str) -> str | None:
        """Return the call type that a call with this name, alias or code is, or None."""
        if name := self.named(spelling):
            return name
        claim = self.claim(spelling)
        return claim.call_type if claim else None

    def label_key(self, spelling: str) -> str:
        key = name_key(spelling)
        if key in self._names or not self._codes:
            return key
        code = read_code(spelling)
        return self._codes.get(code, key) if code else key

    def claim(self, spelling: str) -> Claim | None:
        """Return the pattern that decides this spelling, with its call type. None if it is a label, or none matches."""
        if not self.patterns.claims or name_key(spelling) in self._names:
            return None
        code = read_code(spelling)
        return self.patterns.best(code) if code and code not in self._codes else None

    def how_matched(self, spelling: str) -> str:
        claim = self.claim(spelling)
        return f"{read_code(spelling)} matches the pattern {claim.pattern}" if claim else ""

    def unknown(self, spelling: str) -> str:
        code = read_code(spelling)
        if code is None or not self.patterns.claims:
            return super().unknown(spelling)
        return (
            f"The policy has no call type “{spelling}”. No call type has the determinant code {code}, or a pattern "
            f"that matches it, such as *-{code.level}-*. Give the call type by name."
        )


def glossaries(document: Document) -> dict[str, Glossary]:
    """Return a glossary for each section that other entries refer to."""
    return {
        "call_types": CallTypeGlossary.of(document.call_types),
        "classes": Glossary("class", ((entry.code, ()) for entry in document.classes)),
        "zones": _of_terms("zone", document.zones),
        "site_tags": _of_terms("site tag", document.site_tags),
        "occupancies": _of_terms("occupancy", document.occupancies),
        "conditions": _of_terms("condition", document.conditions),
        "modes": _of_terms("mode", document.modes),
        "qualifications": _of_terms("qualification", document.qualifications),
    }


def _of_terms(noun: str, terms: Iterable[Term]) -> Glossary:
    return Glossary(noun, ((term.name, term.aliases) for term in terms))


def _labels(call_type: CallType) -> Iterator[str]:
    yield call_type.code
    yield from (alias.label for alias in call_type.aliases)
