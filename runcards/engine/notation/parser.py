"""The entry point for reading an assignment, typed or stored."""

from collections.abc import Iterable

from runcards.engine.names import name_key
from runcards.engine.notation.canonical import NO_UNITS, print_assignment, read_canonical
from runcards.engine.notation.errors import NotationError
from runcards.engine.notation.lexicon import Lexicon, agency_spellings, class_spellings, resource_spellings
from runcards.engine.notation.phrases import Phrases
from runcards.engine.notation.reader import NotationReader
from runcards.engine.notation.terms import assemble
from runcards.engine.notation.tokens import tokenize
from runcards.engine.resources import Assignment, Catalog, NoUnits

MAX_LENGTH = 2000
NO_UNITS_SPELLINGS = {
    name_key(before + words): meaning
    for meaning, spellings in {
        NoUnits.NO_RESPONSE: ("no response", "do not respond"),
        NoUnits.DISPATCHERS_CHOICE: (
            "dispatcher's choice",
            "dispatcher choice",
            "dispatcher's discretion",
            "dispatcher discretion",
        ),
    }.items()
    for words in spellings
    for before in ("", "none", "the", "none the")
}


class Notation:
    """Parses assignments in one policy's resource codes and classes."""

    def __init__(self, catalog: Catalog, classes: Iterable[str] = ()) -> None:
        self._catalog = catalog
        self._resources = Lexicon(resource_spellings(catalog))
        self._agencies = Lexicon(agency_spellings(catalog))
        self._classes = Lexicon(class_spellings(classes), of_classes=True)

    def parse(self, text: str, *, bare_classes: bool = False) -> Assignment:
        """Return the assignment that the text gives. Raises NotationError unless it has exactly one meaning.

        With `bare_classes`, as in a call type's assignment, a code with no count is a class if there is one.
        """
        if len(text) > MAX_LENGTH:
            raise NotationError(f"“{text[:30]}…” is too long. An assignment has at most {MAX_LENGTH:,} characters.")
        if not text.strip():
            raise NotationError("The assignment is blank. Write NONE to send nothing.")
        assignment = self._read(text.strip(), bare_classes)
        # What is accepted here is stored in printed form, and must be accepted again.
        if len(print_assignment(assignment, self._catalog)) > MAX_LENGTH:
            raise NotationError(f"“{text[:30]}…” is too long: in full it has over {MAX_LENGTH:,} characters.")
        return assignment

    def _read(self, text: str, bare_classes: bool) -> Assignment:
        if text in NO_UNITS:
            return Assignment(no_units=NO_UNITS[text])
        items = read_canonical(text, self._catalog, self._classes.codes)
        if items is not None:
            return assemble(items, self._catalog)
        tokens = tokenize(text)
        if [token.key for token in tokens] == ["none"]:
            return Assignment()
        meaning = NO_UNITS_SPELLINGS.get(name_key(text))
        if meaning and not self._is_a_name(text):
            return Assignment(no_units=meaning)
        phrases = Phrases(tokens, self._catalog, self._resources, self._agencies)
        return assemble(NotationReader(phrases, self._classes, bare_classes=bare_classes).items(), self._catalog)

    def _is_a_name(self, text: str) -> bool:
        return bool(self._catalog.spelled(text)) or name_key(text) in map(name_key, self._classes.codes)
