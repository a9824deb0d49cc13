"""Staffing standards: how many people ride what. Who is on duty today is not policy."""

from dataclasses import dataclass

from runcards.engine.document.entry import Entry


@dataclass(frozen=True, kw_only=True)
class Staffing(Entry):
    minimum_on_duty: int = 0
    # Taken as the day's count until one is reported.
    usual_on_duty: int = 0


@dataclass(frozen=True, kw_only=True)
class CrewStandard(Entry):
    # An apparatus type, or one unit, whose standard then replaces its type's.
    resource: str
    minimum: int

    @property
    def key(self) -> str:
        return self.resource


@dataclass(frozen=True, kw_only=True)
class TierCrew:
    __pydantic_config__ = {"extra": "forbid"}

    unit: str
    people: int


@dataclass(frozen=True, kw_only=True)
class Tier(Entry):
    """One column of the staffing matrix."""

    on_duty: int
    crews: tuple[TierCrew, ...] = ()

    @property
    def key(self) -> str:
        return str(self.on_duty)
