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

Part = TypeVar("Part")


def part(declaration: Condition | Effect) -> Any:
    """Return the dataclass field for a condition or an effect. It is empty by default, as in older snapshots."""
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
    all_conditions: Names = ()
    modes: Names = part(names.Modes())
    hours: str = part(Hours())
    dates: str = part(Dates())
    only_response: ResponseType | None = part(names.OnlyResponse())
    alarms: tuple[int, ...] = part(names.Alarms())
    # The same tests again, by field. If any of them holds, the rule does not.
    unless: Mapping[str, Names | str] = field(default_factory=dict, hash=False)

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


def _listed(kind: type[Part]) -> tuple[Part, ...]:
    declarations = (each.metadata.get("part") for each in fields(Rule))
    return tuple(declaration for declaration in declarations if isinstance(declaration, kind))


CONDITIONS = _listed(Condition)
NAME_CONDITIONS = _listed(NameCondition)
TIME_CONDITIONS = _listed(TimeCondition)  # type: ignore[type-abstract]
CLOCKS = tuple(dict.fromkeys(condition.clock for condition in TIME_CONDITIONS))
EFFECTS = _listed(Effect)
UNITS_EFFECTS = _listed(UnitsEffect)
