"""What a cell of a run card asks for, once it is read."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from common.errors import Refused
from runcards.engine.requirements import Requirements, in_order, total
from runcards.engine.resources import Assignment, Kind, NoUnits, Requirement, Resource
from tables.choices import try_all


@dataclass(frozen=True)
class Conditional:
    """Places that go only when the call has a condition, as in "Tanker 3 (if fire is indicated)"."""

    # What follows the "if".
    condition: str
    places: Requirements
    written: str


@dataclass(frozen=True)
class CellReading:
    """What a cell asks for: classes, units, and what the dispatcher is told."""

    classes: tuple[str, ...] = ()
    requirements: Requirements = ()
    # Instructions, for the dispatcher.
    notes: tuple[str, ...] = ()
    # The requirements as they were written, only if that differs.
    order: Requirements = ()
    no_units: NoUnits | None = None
    notify: tuple[str, ...] = ()
    conditional: tuple[Conditional, ...] = ()
    # A column of counts for each resource says nothing of which goes first.
    is_ordered: bool = field(default=True, compare=False)
    # How each doubtful line was read, for the preview.
    doubts: tuple[str, ...] = field(default=(), compare=False)

    @classmethod
    def of(cls, assignment: Assignment) -> "CellReading":
        return cls(assignment.classes, no_units=assignment.no_units).with_places(assignment.places)

    @property
    def assignment(self) -> Assignment:
        return Assignment(self.classes, self.requirements, self.order, self.no_units)

    @property
    def places(self) -> Requirements:
        """Return its requirements in card order."""
        return self.order or self.requirements

    @property
    def has_units(self) -> bool:
        return bool(self.classes or self.requirements)

    def with_places(self, places: Iterable[Requirement]) -> "CellReading":
        """Return the reading with these places, in this order, instead of its own."""
        ordered = in_order(places)
        requirements = total(ordered)
        return replace(self, requirements=requirements, order=() if ordered == requirements else ordered)

    def with_note(self, note: str) -> "CellReading":
        return replace(self, notes=(*self.notes, note))

    def with_doubt(self, doubt: str) -> "CellReading":
        return replace(self, doubts=(*self.doubts, doubt))

    def made_optional(self) -> "CellReading":
        """Return the reading with every unit optional. Raises Refused if it names a class."""
        if self.classes:
            raise Refused(f"Class {self.classes[0]} cannot be optional. Add a rule for when it is sent.")
        return self.with_places(replace(place, optional=True) for place in self.places)


def qualified(place: Requirement, **qualifiers: Any) -> Requirement:
    """Return the place with these qualifiers, on each of its choices if it has any."""
    if place.choices:
        choices = tuple(tuple(qualified(part, **qualifiers) for part in choice) for choice in place.choices)
        return replace(place, choices=choices)
    return replace(place, qualifiers=replace(place.qualifiers, **qualifiers))


def read_all(reads: Iterable[Callable[[], CellReading]]) -> CellReading:
    """Run each read and return their sum. The questions of all of them are gathered before any is raised."""
    parts = try_all(reads)
    whole = CellReading(
        classes=tuple(code for part in parts for code in part.classes),
        notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
        notify=tuple(dict.fromkeys(who for part in parts for who in part.notify)),
        conditional=tuple(each for part in parts for each in part.conditional),
        doubts=tuple(dict.fromkeys(doubt for part in parts for doubt in part.doubts)),
    ).with_places(place for part in parts for place in part.places)
    if whole.has_units:
        return whole
    return replace(whole, no_units=next((part.no_units for part in parts if part.no_units), None))


def reading_of(found: Resource | str, count: int, written: str) -> CellReading:
    """Return a reading of `count` of the resource, or of the text as a note if `found` is not a resource."""
    if not isinstance(found, Resource):
        return CellReading(notes=(written,))
    if not count:
        return CellReading()
    if count > 1 and found.kind is Kind.UNIT:
        raise Refused(f"“{written}” asks for {found.name} {count} times, but a named unit can go only once.")
    return CellReading(requirements=(Requirement((found.code,), count),))
