"""What a selection tells the dispatcher."""

from dataclasses import dataclass

from runcards.engine.resources import UNQUALIFIED, Qualifiers, Requirement
from runcards.engine.selection.ranking import Basis
from runcards.engine.streets.travel import Trip


@dataclass(frozen=True, slots=True)
class Pick:
    """A unit to send, with the place that it fills and why."""

    unit: str
    # The requirement's resource. A company that goes only with its companion fills its own type.
    fills: str
    # 1 for the first-due engine, 2 for the second.
    due: int
    eta_seconds: int | None
    basis: Basis
    reason: str
    # The named unit or included resource that it replaces.
    substitute_for: str = ""
    # The outside agency to request it from.
    agency: str = ""
    # The card's equipment that it is counted on to bring.
    carries: tuple[str, ...] = ()
    # People aboard. None where neither the policy nor a report gives a number.
    crew: int | None = None
    # An EMS unit with no firefighter, on a fire-related call.
    ems_only: bool = False
    # What it takes to fill its place again, should it drop out.
    stands_for: tuple[str, ...] = ()
    due_among: str = ""
    # It holds no place, and goes only because its companion does.
    escort: bool = False
    # Its place's job, such as RIT.
    role: str = ""
    # How it drives, if its place says. Otherwise it drives as the call's response type says.
    response_type: str = ""
    # For a change of quarters, the station that it goes to.
    covers: str = ""
    # The drive that was estimated, if one was.
    trip: Trip | None = None


@dataclass(frozen=True, slots=True)
class Shortfall:
    """Places of one kind that no unit can fill."""

    resource: str
    count: int
    reason: str
    stands_for: tuple[str, ...] = ()
    qualifiers: Qualifiers = UNQUALIFIED

    @property
    def place(self) -> Requirement:
        """Return the requirement that would make it good."""
        return Requirement(
            tuple(self.resource.split("|")), self.count, stands_for=self.stands_for, qualifiers=self.qualifiers
        )


@dataclass(frozen=True, slots=True)
class Skipped:
    """A unit that a dispatcher might have expected, with why it stays home."""

    unit: str
    reason: str


@dataclass(frozen=True, slots=True)
class Selection:
    """The units to send, the places that stay short, and the units passed over."""

    picks: tuple[Pick, ...]
    shortfalls: tuple[Shortfall, ...]
    skipped: tuple[Skipped, ...]
    # Units on the incident already that no place calls for.
    surplus: tuple[str, ...] = ()
    # Each kind of place that was asked for, with the units that meet it, picked or there already.
    filled: tuple[tuple[Requirement, tuple[str, ...]], ...] = ()
    # Each single place that has choices or a time limit, in card order, with the places that stand for it.
    decided: tuple[tuple[Requirement, tuple[Requirement, ...]], ...] = ()
    # Why a first choice or a place with a time limit was not filled, in sentences.
    remarks: tuple[str, ...] = ()

    @property
    def head_count(self) -> int:
        """Return the number of people on the picks whose crews are known."""
        return sum(pick.crew or 0 for pick in self.picks)

    @property
    def unknown_crews(self) -> tuple[str, ...]:
        return tuple(pick.unit for pick in self.picks if pick.crew is None)
