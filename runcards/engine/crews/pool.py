"""One station's units, and the people that they draw on."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from runcards.engine.crews.seats import Hand, Ways
from runcards.engine.document import CrewStandard
from runcards.engine.fleet import UnitState


@dataclass(frozen=True, slots=True)
class Crew:
    # None where neither the policy nor a report gives a number.
    people: int | None
    # An EMS unit with no firefighter aboard.
    ems_only: bool = False


@dataclass(frozen=True, kw_only=True, slots=True)
class Company:
    """A unit with what the policy and today's orders ask of its crew. Companions have none of their own."""

    code: str
    standard: CrewStandard
    # After any approved exception. 0 where the policy sets none.
    minimum: int
    # What the matrix, an order or the standard gives it.
    planned: int | None
    ordered: bool
    seats: Mapping[str, Ways]
    # Why it is not in service today, worded to follow "E2 is …".
    closed: str


@dataclass(frozen=True, kw_only=True, slots=True)
class House:
    """A station as staffed today, before anything goes out."""

    number: str
    # In staffing order.
    companies: Mapping[str, Company]
    people: int | None
    # None where people are only counted.
    hands: tuple[Hand, ...] | None
    suppression_crews: int
    ems_crews: int
    # The qualification that keeps an EMS unit from being EMS ONLY.
    firefighter: str


class Pool:
    """A house, less those who are out. Codes given to its methods are its own companies."""

    # Whether sending one of its units can stop another from going.
    shared = True

    def __init__(self, house: House, absent: Mapping[str, UnitState]) -> None:
        self.house, self.companies = house, house.companies
        self.absent = absent
        self.out = {code: state.crew for code, state in absent.items() if state.is_out}
        # Units that cannot be crewed even alone, and why, worded to follow "E2 is …".
        self.barred = {code: each.closed for code, each in self.companies.items() if each.closed}

    @property
    def ready(self) -> list[str]:
        return [code for code in self.companies if code not in self.barred and code not in self.absent]

    @property
    def limit(self) -> str:
        """What it has left, as a clause: "Station 37 has 1 crew"."""
        raise NotImplementedError

    def allows(self, codes: Collection[str]) -> bool:
        """Whether these ready units can go together. Any part of an allowed set is allowed."""
        return True

    def crews(self, codes: Collection[str]) -> dict[str, Crew]:
        """Who goes on each, if these go together."""
        return {code: Crew(self.companies[code].planned) for code in codes}

    def standing(self) -> dict[str, Crew]:
        """The crew of each unit that is staffed as the station stands, all at once."""
        return self.crews(self._all_that_fit())

    def _all_that_fit(self) -> list[str]:
        going: list[str] = []
        for code in self.ready:
            if self.allows([*going, code]):
                going.append(code)
        return going

    def _crew_of(self, code: str, riders: Collection[Hand]) -> Crew:
        firefighter = frozenset([self.house.firefighter])
        waived = self.companies[code].standard.ems and bool(self.house.firefighter)
        return Crew(len(riders), waived and not any(hand.has(firefighter) for hand in riders))


def counted(number: int, one: str, several: str = "") -> str:
    return f"{number} {one if number == 1 else several or f'{one}s'}"
