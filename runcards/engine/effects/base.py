"""What an effect declares, and the card that it works on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Protocol

from runcards.engine.requirements import Requirements
from runcards.engine.resources import Catalog, Kind


class Stage(Enum):
    """When the lookup applies an effect."""

    # Only the highest rule's counts. The lookup itself chooses it, and starts the card from it.
    CHOICE = auto()
    # Once, to the first alarm. Greater alarms build on the result.
    FIRST_ALARM = auto()
    # Last of all, to the whole card at each alarm.
    EVERY_ALARM = auto()


class MatchedRule(Protocol):
    """What an effect may read of a rule."""

    @property
    def entry(self) -> Any:
        """The `Rule` as it was signed."""

    @property
    def sentence(self) -> str: ...

    def units(self, field: str) -> Requirements:
        """Return what the notation in this field asks for, which is nothing if it is blank."""


@dataclass(slots=True)
class WorkingCard:
    """A card while effects change it."""

    # In card order.
    requirements: Requirements
    catalog: Catalog
    # Makes optional units required, if the call's zone says so.
    localise: Callable[[Requirements], Requirements]
    # Whom to tell, each with the rule that says so.
    notify: dict[str, MatchedRule] = field(default_factory=dict)
    automatic_aid: set[str] = field(default_factory=set)
    lowest_alarm: int = 1


class Effect:
    """One field of a rule that says what the rule does."""

    # Its name on `Rule`, on the model and in a department file.
    field: str
    # The value that leaves it out of a rule.
    empty: Any = ""
    # Its clause in the rule's sentence.
    phrase: str
    stage = Stage.EVERY_ALARM
    # False if it cannot change which units go, so that the checks need not try it.
    changes_units = True

    # For a field that holds codes from the fleet: the kinds that it takes, and what an error calls one.
    kinds: tuple[Kind, ...] = ()
    kinds_noun = ""

    # For a field that only refines another effect: that effect's field, and the error if it stands alone.
    refines = ""
    error_if_alone = ""

    def apply(self, card: WorkingCard, rules: Sequence[MatchedRule]) -> None:
        """Change the card. `rules` are those that match the call and have this effect, highest priority first."""
        raise NotImplementedError(f"{type(self).__name__} needs an `apply` method.")


class UnitsEffect(Effect):
    """An effect that is written in notation, such as "1E 1L"."""

    # Whether a bare code such as "A" is a class rather than a resource.
    bare_classes = False


class NamesEffect(Effect):
    """An effect that lists names, and adds them to those of other rules."""

    empty = ()
