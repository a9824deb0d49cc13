"""The entry point for reading an assignment, typed or stored."""

from collections.abc import Iterable

from runcards.engine.notation.canonical import print_assignment, read_canonical
from runcards.engine.notation.errors import NotationError
from runcards.engine.notation.lexicon import Lexicon, class_spellings, resource_spellings
from runcards.engine.notation.phrases import Phrases
from runcards.engine.notation.reader import NotationReader
from runcards.engine.notation.terms import Item, assemble
from runcards.engine.notation.tokens import tokenize
from runcards.engine.resources import Assignment, Catalog

MAX_LENGTH = 2000


class Notation:
    """Parses assignments in one policy's resource codes and classes."""

    def __init__(self, catalog: Catalog, classes: Iterable[str] = ()) -> None:
        self._catalog = catalog
        self._resources = Lexicon(resource_spellings(catalog))
        self._classes = Lexicon(class_spellings(classes), of_classes=True)

    def parse(self, text: str, *, bare_classes: bool = False) -> Assignment:
        """Return the assignment that the text gives. Raises NotationError unless it has exactly one meaning.

        With `bare_classes`, as in a call type's assignment, a code with no count is a class if there is one.
        """
        if len(text) > MAX_LENGTH:
            raise NotationError(f"“{text[:30]}…” is too long. An assignment has at most {MAX_LENGTH:,} characters.")
        if not text.strip():
            raise NotationError("The assignment is blank. Write NONE to send nothing.")
        assignment = assemble(self._items(text.strip(), bare_classes), self._catalog)
        # What is accepted here is stored in printed form, and must be accepted again.
        if len(print_assignment(assignment, self._catalog)) > MAX_LENGTH:
            raise NotationError(f"“{text[:30]}…” is too long: in full it has over {MAX_LENGTH:,} characters.")
        return assignment

    def _items(self, text: str, bare_classes: bool) -> list[Item]:
        items = read_canonical(text, self._catalog, self._classes.codes)
        if items is not None:
            return items
        tokens = tokenize(text)
        if [token.key for token in tokens] == ["none"]:
            return []
        phrases = Phrases(tokens, self._catalog, self._resources)
        return NotationReader(phrases, self._classes, bare_classes=bare_classes).items()
