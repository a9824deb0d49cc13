"""Assignment text with its classes spelled out."""

from collections.abc import Sequence
from dataclasses import dataclass

from runcards.engine.document import AssignmentClass
from runcards.engine.notation import Notation, in_words
from runcards.engine.requirements import Requirements, in_order, total
from runcards.engine.resources import Assignment, Catalog, NoUnits


@dataclass(frozen=True, slots=True)
class ParsedAssignment:
    """An assignment such as "Class F + 1R". Its requirements include those of its classes."""

    requirements: Requirements
    classes: tuple[AssignmentClass, ...]
    # "Class F + 1 rescue company"
    label: str
    # The label, with what its classes hold.
    words: str
    # The requirements in card order, with like ones added together only where they are side by side.
    places: Requirements = ()
    no_units: NoUnits | None = None


class AssignmentCache:
    """The assignments of one policy, each parsed once. Its classes must not contain each other."""

    def __init__(self, catalog: Catalog, classes: Sequence[AssignmentClass]) -> None:
        self._catalog = catalog
        self._classes = {entry.code: entry for entry in classes}
        self._notation = Notation(catalog, self._classes)
        self._read: dict[tuple[str, bool], ParsedAssignment] = {}

    def read(self, text: str, *, bare_classes: bool = False) -> ParsedAssignment:
        """Return what the text asks for. Raises NotationError. With `bare_classes`, "A" means Class A."""
        if (text, bare_classes) not in self._read:
            assignment = self._notation.parse(text, bare_classes=bare_classes)
            classes = tuple(self._classes[code] for code in assignment.classes)
            self._read[text, bare_classes] = self._expanded(classes, assignment)
        return self._read[text, bare_classes]

    def of_class(self, code: str) -> ParsedAssignment:
        """Return the assignment that is just this class."""
        return self._expanded((self._classes[code],), Assignment())

    def _expanded(self, classes: tuple[AssignmentClass, ...], written: Assignment) -> ParsedAssignment:
        from_classes = [item for entry in classes for item in self.read(entry.assignment).places]
        places = in_order([*from_classes, *written.places])
        requirements = total(places)
        meanings = [written.no_units, *(self.read(entry.assignment).no_units for entry in classes)]
        no_units = None if places else next(filter(None, meanings), None)
        in_all = str(no_units or in_words(requirements, self._catalog))
        parts = [class_title(entry.code) for entry in classes]
        if written.places:
            parts.append(in_words(written.places, self._catalog))
        label = " + ".join(parts) or in_all
        words = f"{label} ({in_all})" if classes else label
        return ParsedAssignment(requirements, classes, label, words, places, no_units)


def class_title(code: str) -> str:
    """Return a class's name as people say it: "Class A" and "Class A (High Rise)", but "Level 2" and "Mayday"."""
    first_word = code.split()[0]
    return f"Class {code}" if first_word.isupper() or len(first_word) < 3 else code
