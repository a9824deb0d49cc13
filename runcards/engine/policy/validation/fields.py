"""Validating one field: a name, a resource or an assignment."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from runcards.engine.document import Document, Entry
from runcards.engine.document.glossary import glossaries
from runcards.engine.findings import Finding, Severity
from runcards.engine.notation import Notation, NotationError, in_words, print_assignment
from runcards.engine.resources import Catalog, Kind, Requirement


class FieldValidator:
    """The reader of one entry's fields after another's. A faulty value is noted, and returned as it was typed."""

    def __init__(self, document: Document, catalog: Catalog) -> None:
        self.catalog = catalog
        self.glossaries = glossaries(document)
        self.notation = Notation(catalog, [entry.code for entry in document.classes])
        self.findings: list[Finding] = []
        # The classes that each canonical text names.
        self.classes_in: dict[str, tuple[str, ...]] = {}
        self._class_texts = {entry.code: entry.assignment for entry in document.classes}
        self._canonical: dict[tuple[str, bool], str] = {}
        self._section = self._key = self._label = ""

    def turn_to(self, section: str, entry: Entry, label: str) -> None:
        """Start on an entry. Later faults point to it, and their messages begin with `label`."""
        self._section, self._key, self._label = section, entry.key, label

    def fault(self, code: str, message: str) -> None:
        """Note an error in the current entry."""
        self.findings.append(Finding(Severity.ERROR, code, f"{self._label}: {message}", self._section, self._key))

    def name(self, section: str, spelling: str) -> str:
        """Return the section's own name for a spelling or an alias. Blank stays blank."""
        return self._find(section, spelling) if spelling else ""

    def _find(self, section: str, spelling: str) -> str:
        glossary = self.glossaries[section]
        if (name := glossary.find(spelling)) is None:
            self.fault("unknown_name", glossary.unknown(spelling))
        return name or spelling

    def names(self, section: str, spellings: Iterable[str]) -> tuple[str, ...]:
        """Return the section's own names for these spellings, without repeats."""
        return tuple(dict.fromkeys(self._find(section, spelling) for spelling in spellings))

    def resource(self, spelling: str, kinds: tuple[Kind, ...], noun: str) -> str:
        """Return the code of the resource, which must be of one of these kinds. An error calls it `noun`."""
        found = [self.catalog[spelling]] if spelling in self.catalog else self.catalog.spelled(spelling)
        if len(found) == 1 and found[0].kind in kinds:
            return found[0].code
        self.fault("unknown_resource", f"“{spelling}” is not {noun} of this department.")
        return spelling

    def assignment(self, text: str, *, bare_classes: bool) -> str:
        """Return the text in canonical notation. Blank stays blank."""
        if not text.strip():
            return ""
        if (text, bare_classes) not in self._canonical:
            try:
                assignment = self.notation.parse(text, bare_classes=bare_classes)
            except NotationError as error:
                self.fault(
                    "unknown_resource" if error.unknown and not error.is_about_form else "unreadable_assignment",
                    str(error),
                )
                return text
            canonical = print_assignment(assignment, self.catalog)
            self._canonical[text, bare_classes] = canonical
            self.classes_in[canonical] = assignment.classes
        return self._canonical[text, bare_classes]

    def plain_assignment(self, text: str, field: str) -> str:
        """Return `assignment` for a field that only counts units, so that words after a resource would do nothing."""
        if place := next((place for place in self.places(text) if not place.is_plain), None):
            words = in_words([place], self.catalog)
            self.fault(
                "unreadable_assignment", f"“{field}” takes only counts and resources, so it cannot say “{words}”."
            )
        return self.assignment(text, bare_classes=False)

    def places(self, text: str) -> Iterator[Requirement]:
        """Yield what the text and its classes ask for. Unreadable text and loops of classes are faults elsewhere."""
        unread, class_texts = [text], dict(self._class_texts)
        while unread:
            with suppress(NotationError):
                assignment = self.notation.parse(unread.pop())
                yield from assignment.requirements
                unread += [class_texts.pop(code) for code in assignment.classes if code in class_texts]
