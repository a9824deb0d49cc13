"""A run card, and the strikes that take it to a greater alarm."""

from dataclasses import dataclass

from runcards.engine.document import AlarmAction, AlarmLevel, ResponseType
from runcards.engine.document.alarm_names import names_of
from runcards.engine.notation.assignments import ParsedAssignment
from runcards.engine.requirements import Requirements, arranged
from runcards.engine.resources import NoUnits


@dataclass(frozen=True, slots=True)
class TraceStep:
    """One line of the reasoning behind a card."""

    text: str
    rule: int | None = None
    # False for what matched but was outranked in all that it does.
    applied: bool = True


@dataclass(frozen=True, slots=True)
class Notification:
    """Someone whom the dispatcher must tell, and the rule that says so."""

    who: str
    # None for a riding rule or an alarm level.
    rule: int | None
    about: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Card:
    """What a call gets at one alarm level, before any unit is chosen."""

    # After any upgrade to another call type.
    call_type: str
    alarm: int
    response_type: ResponseType
    # Like ones are added together. Changes of quarters are among them.
    requirements: Requirements
    automatic_aid: frozenset[str]
    notify: tuple[Notification, ...]
    notes: tuple[str, ...]
    trace: tuple[TraceStep, ...]
    warnings: tuple[str, ...]
    alarm_name: str = ""
    # The requirements as they stand on the card, only if that differs: 1E 1L 1E for 2E 1L.
    order: Requirements = ()
    # Why it asks for nothing, if the policy says.
    no_units: NoUnits | None = None

    @property
    def places(self) -> Requirements:
        """Return the requirements in card order."""
        return arranged(self.requirements, self.order) if self.order else self.requirements


@dataclass(frozen=True, kw_only=True, slots=True)
class Strike:
    """What a greater alarm, or a class asked for by name, does to a card. It can be done again to a corrected one."""

    # 0 for a class asked for by name.
    alarm: int
    action: AlarmAction
    requirements: Requirements = ()
    words: str = ""
    classes: tuple[str, ...] = ()
    becomes: str = ""
    response_type: ResponseType | None = None
    notes: tuple[str, ...] = ()
    # The alarm's name, and then its aliases.
    names: tuple[str, ...] = ()
    notify: tuple[str, ...] = ()
    # Set if rules for this alarm changed what it brings: the call type that they were for, and what it then brought.
    call_type: str = ""
    as_struck: Requirements = ()
    # For a class asked for by name: the next alarm is struck with it.
    raises_alarm: bool = False

    @classmethod
    def of(cls, alarm: int, level: AlarmLevel, assignment: ParsedAssignment | None) -> "Strike":
        """Return the strike for an alarm level. `assignment` is None if the level makes the call another type."""
        classes = assignment.classes if assignment else ()
        return cls(
            alarm=alarm,
            action=level.action,
            requirements=assignment.places if assignment else (),
            words=assignment.words if assignment else level.becomes,
            classes=tuple(entry.code for entry in classes),
            becomes=level.becomes,
            response_type=level.response_type,
            notes=tuple(filter(None, [level.note, *(entry.note for entry in classes)])),
            names=names_of(level),
            notify=level.notify,
            raises_alarm=not alarm and any(entry.raises_alarm for entry in classes),
        )
