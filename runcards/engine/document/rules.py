"""A rule, whose fields are the one list of conditions and effects. All else that handles rules works from this list."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from runcards.engine.conditions import names
from runcards.engine.conditions.base import Condition, NameCondition, TimeCondition
from runcards.engine.conditions.dates import Dates
from runcards.engine.conditions.hours import Hours
from runcards.engine.document.cards import ResponseType
from runcards.engine.document.entry import Entry, Names
from runcards.engine.effects import instructions, units
from runcards.engine.effects.base import Effect, UnitsEffect
from runcards.engine.names import did_you_mean, listed, name_key, nearest_names

Part = TypeVar("Part")


def part(declaration: Condition | Effect) -> Any:
    """Return the dataclass field for a condition or an effect. It is empty by default, as in older snapshots."""
    if isinstance(declaration.empty, dict):
        return field(default_factory=dict, hash=False, metadata={"part": declaration})
    return field(default=declaration.empty, metadata={"part": declaration})


@dataclass(frozen=True, kw_only=True)
class Rule(Entry):
    # Kept from revision to revision, so that people can refer to a rule.
    number: int
    priority: int = 10

    # Conditions, in the order in which they are worded. Rules are indexed by the first list of names that they fill in.
    call_types: Names = part(names.CallTypes())
    zones: Names = part(names.Zones())
    site_tags: Names = part(names.SiteTags())
    occupancies: Names = part(names.Occupancies())
    conditions: Names = part(names.CallConditions())
    all_conditions: Names = part(names.AllConditions())
    modes: Names = part(names.Modes())
    hours: str = part(Hours())
    dates: str = part(Dates())
    only_response: ResponseType | None = part(names.OnlyResponse())
    alarms: tuple[int, ...] = part(names.Alarms())
    unless: Mapping[str, Names | str] = part(names.Unless())

    # Effects, in the order in which they are worded and, within a stage, applied.
    use: str = part(units.Use())
    add: str = part(units.Add())
    include: str = part(units.Include())
    in_place_of: str = part(units.InPlaceOf())
    replaced_by: str = part(units.ReplacedBy())
    remove: str = part(units.Remove())
    start_at_alarm: int | None = part(instructions.StartAtAlarm())
    response_type: ResponseType | None = part(instructions.Respond())
    automatic_aid: Names = part(instructions.AutomaticAid())
    notify: Names = part(instructions.Notify())

    @property
    def key(self) -> str:
        return str(self.number)

    def assignments(self) -> list[str]:
        """Return the notation in its effects."""
        texts = (getattr(self, effect.field) for effect in UNITS_EFFECTS)
        return [text for text in texts if text]

    def exceptions(self) -> list[tuple[Condition, Any]]:
        """Return each condition that is filled in under `unless`, with its value."""
        return [(each, self.unless[each.field]) for each in EXCEPTIONS if self.unless.get(each.field)]


def _listed(kind: type[Part]) -> tuple[Part, ...]:
    declarations = (each.metadata.get("part") for each in fields(Rule))
    return tuple(declaration for declaration in declarations if isinstance(declaration, kind))


CONDITIONS = _listed(Condition)
NAME_CONDITIONS = _listed(NameCondition)
TIME_CONDITIONS = _listed(TimeCondition)  # type: ignore[type-abstract]
# Those that `unless` can have.
EXCEPTIONS = tuple(condition for condition in CONDITIONS if condition.unless_phrase)
CLOCKS = tuple(dict.fromkeys(condition.clock for condition in TIME_CONDITIONS))
SWITCHES = tuple(clock.switch for clock in CLOCKS if clock.switch)
EFFECTS = _listed(Effect)
UNITS_EFFECTS = _listed(UnitsEffect)


def exception_fault(name: str, value: Any) -> str:
    """Return why this cannot be a field and value of `unless`, or ""."""
    known = {condition.field: condition for condition in EXCEPTIONS}
    if name == "alarms":
        return "An alarm cannot be an exception. List the alarms that the rule is for in its own “alarms”."
    if name not in known:
        hint = did_you_mean(nearest_names(name, {name_key(other): other for other in known}, limit=1))
        return f"There is no such field.{hint} The fields here are {listed(sorted(known))}."
    if known[name].section:
        is_list = isinstance(value, list | tuple) and all(isinstance(item, str) for item in value)
        return "" if is_list else "This should be a list, such as [a, b]."
    if name == "only_response" and value not in ("", *ResponseType):
        return f"This should be {listed(ResponseType, 'or')}."
    return (
        ""
        if isinstance(value, str)
        else "This should be text. (Text with a colon in it, or in brackets, needs quotes.)"
    )
