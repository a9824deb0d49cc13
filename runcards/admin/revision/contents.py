"""What one page needs to know of a revision. Each part is read once, when first asked for, and may hold faults."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from departments.models import Station
from runcards.admin.revision.running_orders import RunningOrders
from runcards.admin.revision.turnouts import parse_turnouts, turnout_words
from runcards.department_file.shape import Fleet
from runcards.engine.cards.scenarios import as_units
from runcards.engine.conditions.base import UnreadableError
from runcards.engine.conditions.holidays import holidays_in_words
from runcards.engine.document import Document, Rule, Settings
from runcards.engine.document.glossary import Glossary, glossaries
from runcards.engine.document.rules import TIME_CONDITIONS
from runcards.engine.editing.renaming import NOTATION_FIELDS
from runcards.engine.findings import PolicyError
from runcards.engine.notation import Notation, NotationError, in_words
from runcards.engine.notation.assignments import AssignmentCache, class_title
from runcards.engine.policy import Policy
from runcards.engine.resources import Catalog, NoUnits
from runcards.engine.rules.sentences import rule_sentence
from runcards.fleet import read_fleet
from runcards.models import Revision
from runcards.policies import compiled_revision, frozen_policy
from runcards.rows import SECTIONS
from runcards.rows.reading import read_section

# The kinds of text that are shown back in words. A bare code is a class in a CELL, and a resource in UNITS.
CELL, UNITS, HOURS, HOLIDAYS = "cell", "units", "hours", "holidays"
# The text of a time condition is a kind of its own, named after its field.
TIME_KINDS = {condition.field: condition for condition in TIME_CONDITIONS}
# Mappings that are typed one key to a line, each named after its field.
RUNNING_ORDER, TURNOUTS = "running_order", "turnout_by_hours"
TEXT_KINDS = (CELL, UNITS, *TIME_KINDS, HOLIDAYS, RUNNING_ORDER, TURNOUTS)
# Starts a line of a read-back that doubts what it has understood. echo.js looks for it too.
CAUTION = "Warning: "
NONE_MEANINGS = {
    NoUnits.NO_RESPONSE: "no response: the department does not go",
    NoUnits.DISPATCHERS_CHOICE: "dispatcher's choice: no unit is recommended, and the dispatcher decides",
    None: "no units. To tell the dispatcher why, write “no response” or “dispatcher's choice”",
}


class Contents:
    """A revision's entries, fleet and policy, for the pages that show it."""

    def __init__(self, revision: Revision) -> None:
        self.revision = revision
        self._entries: dict[str, tuple[Any, ...]] = {}
        self._ids: dict[str, dict[str, int]] = {}
        self._glossaries: dict[str, Glossary] = {}

    @cached_property
    def catalog(self) -> Catalog:
        """The fleet's codes. A frozen revision keeps those that it was signed with."""
        revision = self.revision
        return frozen_policy(revision.sha256).catalog if revision.sha256 else self.fleet.catalog()

    @cached_property
    def fleet(self) -> Fleet:
        """The department's fleet as it is today."""
        return read_fleet(self.revision.department)

    @cached_property
    def running_orders(self) -> RunningOrders:
        return RunningOrders(self.catalog, self.fleet)

    @cached_property
    def policy(self) -> Policy | None:
        """The compiled policy, or None for a draft that cannot be run."""
        try:
            return compiled_revision(self.revision).policy
        except PolicyError:
            return None

    @cached_property
    def stations(self) -> list[str]:
        return list(Station.objects.filter(department=self.revision.department).values_list("number", flat=True))

    def entries(self, section: str) -> tuple[Any, ...]:
        if section not in self._entries:
            self._entries[section] = tuple(read_section(self.revision, SECTIONS[section]).values())
        return self._entries[section]

    def ids(self, section: str) -> dict[str, int]:
        """Return a section's row ids by entry key."""
        if section not in self._ids:
            model = SECTIONS[section].model
            rows = model.objects.filter(revision=self.revision).only("id", *model.key_fields)
            self._ids[section] = {row.key: row.pk for row in rows}
        return self._ids[section]

    def glossary(self, section: str) -> Glossary:
        if section not in self._glossaries:
            part: dict[str, Any] = {section: self.entries(section)}
            self._glossaries[section] = glossaries(Document(**part))[section]
        return self._glossaries[section]

    def read(self, kind: str, text: str) -> tuple[bool, str]:
        """Return whether the text can be read, and then what it means or why not. `kind` is one of TEXT_KINDS."""
        try:
            return True, self._meaning(kind, text, explain_none=True)
        except (UnreadableError, NotationError) as error:
            return False, str(error)

    def words(self, kind: str, text: str) -> str:
        """Return what the text means, to go in a sentence, or the text itself with a note that it cannot be read."""
        try:
            return self._meaning(kind, text, explain_none=False)
        except (UnreadableError, NotationError):
            return f"“{text}” (cannot be read)"

    def mapping(self, kind: str, text: str) -> dict[str, Any]:
        """Return the running order or turnout times that these lines give. Raises UnreadableError."""
        return self.running_orders.parse(text) if kind == RUNNING_ORDER else parse_turnouts(text)

    def mapping_words(self, kind: str, mapping: Mapping[str, Any]) -> list[str]:
        """Return a running order or turnout times in words, a line for each type or span of hours."""
        words = self.running_orders.words(mapping) if kind == RUNNING_ORDER else turnout_words(mapping).items()
        return [f"{heading}: {text}" for heading, text in words]

    def without_classes(self, text: str) -> str:
        """Return an assignment with any classes spelled out as units. Raises NotationError if one is faulty."""
        try:
            assignment = self._assignments.read(text, bare_classes=True)
        except RecursionError as error:
            raise NotationError(f"“{text}” names classes that contain each other.") from error
        return as_units(assignment.places, self.catalog, assignment.no_units) if assignment.classes else text

    def sentence(self, rule: Rule) -> str:
        """Return the rule in words, even if some of it cannot be read."""
        kinds = text_kinds(Rule)
        worded: dict[str, Any] = {name: self.words(kind, getattr(rule, name)) for name, kind in kinds.items()}
        times = {
            each.field: self.words(each.field, text) for each, text in rule.exceptions() if each in TIME_CONDITIONS
        }
        worded["unless"] = {**rule.unless, **times}
        return rule_sentence(replace(rule, **worded))

    def _meaning(self, kind: str, text: str, explain_none: bool) -> str:
        if not text.strip():
            return ""
        if kind in TIME_KINDS:
            return TIME_KINDS[kind].normalise(text)
        if kind == HOLIDAYS:
            return holidays_in_words(text)
        if kind in (RUNNING_ORDER, TURNOUTS):
            mapping = self.mapping(kind, text)
            cautions = self.running_orders.cautions(mapping) if kind == RUNNING_ORDER else ()
            return "\n".join([*self.mapping_words(kind, mapping), *(CAUTION + caution for caution in cautions)])
        return self._assignment_words(text, kind == CELL, explain_none)

    def _assignment_words(self, text: str, bare_classes: bool, explain_none: bool) -> str:
        try:
            parsed = self._assignments.read(text, bare_classes=bare_classes)
            is_none = not (parsed.requirements or parsed.classes)
            return NONE_MEANINGS[parsed.no_units] if is_none and explain_none else parsed.words
        except (NotationError, RecursionError):
            # If the text itself parses, the fault or the loop is inside a class, and is not this row's.
            assignment = self._notation.parse(text, bare_classes=bare_classes)
        units = [in_words(assignment.requirements, self.catalog)] if assignment.requirements else []
        return " + ".join([*map(class_title, assignment.classes), *units]) + " (a class here has a fault of its own)"

    @cached_property
    def _assignments(self) -> AssignmentCache:
        return AssignmentCache(self.catalog, self.entries("classes"))

    @cached_property
    def _notation(self) -> Notation:
        return Notation(self.catalog, [entry.code for entry in self.entries("classes")])


def contents_of(revision: Revision) -> Contents:
    """Return the contents, cached on this object as Django caches related rows. Fetch it again to see changes."""
    return vars(revision).setdefault("_contents", Contents(revision))


def text_kinds(entry: type) -> dict[str, str]:
    """Return the fields of this class of entry that are shown back in words, each with its kind of text."""
    if entry is Settings:
        return {"holidays": HOLIDAYS}
    kinds = {name: CELL if bare_classes else UNITS for name, bare_classes in NOTATION_FIELDS.get(entry, {}).items()}
    return kinds | {field: field for field in TIME_KINDS if hasattr(entry, field)}
