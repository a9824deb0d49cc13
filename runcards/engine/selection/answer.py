"""What a selection tells the dispatcher."""

from dataclasses import dataclass

from runcards.engine.ranking import Basis


@dataclass(frozen=True, slots=True)
class Pick:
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


@dataclass(frozen=True, slots=True)
class Shortfall:
    resource: str
    count: int
    reason: str


@dataclass(frozen=True, slots=True)
class Skipped:
    unit: str
    reason: str


@dataclass(frozen=True, slots=True)
class Selection:
    picks: tuple[Pick, ...]
    shortfalls: tuple[Shortfall, ...]
    skipped: tuple[Skipped, ...]
