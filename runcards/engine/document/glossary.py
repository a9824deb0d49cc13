"""The names that a policy defines, found however they are typed."""

from collections.abc import Iterable, Iterator

from runcards.engine.document import CallType, Document, Term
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

    def nearest(self, spelling: str) -> tuple[str, ...]:
        """Return the names that an unknown spelling may have meant."""
        return nearest_names(spelling, self._names)

    def unknown(self, spelling: str) -> str:
        """Return the message for an unknown spelling, with any suggestions."""
        return f"The policy has no {self.noun} “{spelling}”.{did_you_mean(self.nearest(spelling))}"


def glossaries(document: Document) -> dict[str, Glossary]:
    """Return a glossary for each section that other entries refer to."""
    return {
        "call_types": Glossary("call type", ((entry.name, _labels(entry)) for entry in document.call_types)),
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
