"""One station's units, and the people that they draw on."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from runcards.engine.crews.seats import Rider, SeatQualifications
from runcards.engine.document import CrewStandard
from runcards.engine.fleet import Status, UnitState
from runcards.engine.names import listed

# What each unit takes of something that a station shares, and how much of it there is.
Limit = tuple[Mapping[str, int], int]


@dataclass(frozen=True, slots=True)
class Crew:
    """The people aboard one unit."""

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
    seats: Mapping[str, SeatQualifications]
    # Why it is not in service today, worded to follow "E2 is …".
    closed: str


@dataclass(frozen=True, kw_only=True, slots=True)
class StaffedStation:
    """A station as staffed today, before anything goes out."""

    number: str
    # In staffing order.
    companies: Mapping[str, Company]
    # The company of each companion.
    companions: Mapping[str, str]
    people: int | None
    # None where people are only counted.
    hands: tuple[Rider, ...] | None
    suppression_crews: int
    ems_crews: int
    declared: bool
    # The qualification that keeps an EMS unit from being EMS ONLY.
    firefighter: str


class Pool:
    """A station's people or crews, less those who are out. Each crew style has a subclass.

    Its methods take the codes of its own units, and a companion must come with its company.
    """

    # Whether sending one of its units can stop another from going.
    shared = True

    def __init__(self, house: StaffedStation, absent: Mapping[str, UnitState]) -> None:
        self.house = house
        self.companies = house.companies
        self.absent = absent
        self.out = {code: state.crew for code, state in absent.items() if state.is_out}
        # Those of them that can take a call from where they are.
        self.posted = [code for code in self.out if absent[code].status == Status.AVAILABLE]
        # Units that cannot be crewed even alone, and why, worded to follow "E2 is …".
        self.barred = {code: company.closed for code, company in self.companies.items() if company.closed}

    @property
    def codes(self) -> list[str]:
        """Return all its units, companions included."""
        return [*self.companies, *self.house.companions]

    @property
    def ready(self) -> list[str]:
        """Return the companies that are in quarters and could go, each on its own."""
        return [code for code in self.companies if code not in self.barred and code not in self.absent]

    @property
    def limit(self) -> str:
        """Return what it has left, as a clause: "Station 37 has 1 crew"."""
        raise NotImplementedError

    def allows(self, codes: Collection[str]) -> bool:
        """Return whether these ready units can go together. Any part of an allowed set is allowed."""
        return not self._cannot_lend(codes)

    def limits(self) -> list[Limit]:
        """Return sums that every allowed set keeps within. They only steer a search: `allows` decides."""
        return []

    def why_not(self, wanted: Collection[str], sent: Collection[str]) -> str:
        """Return, as a clause, why `wanted` is not allowed when the part of it that is `sent` is."""
        return f"{listed(self._cannot_lend(wanted))} has nobody left to lend"

    def crews(self, codes: Collection[str]) -> dict[str, Crew]:
        """Return each company's crew if these units go together, before it lends anyone to a companion."""
        return {code: Crew(self._planned(self.companies[code])) for code in self._own(codes)}

    def riding(self, codes: Collection[str]) -> dict[str, Crew]:
        """Return who is aboard each unit, once every companion has borrowed one person from its company."""
        crews = self.crews(codes)
        if self.house.companions.keys().isdisjoint(codes):
            return crews
        for code, lent in self._lent(codes).items():
            people = crews[code].people
            if people is not None:
                crews[code] = replace(crews[code], people=people - lent)
        return crews | {code: Crew(1) for code in codes if code in self.house.companions}

    def standing(self) -> dict[str, Crew]:
        """Return the crew of each unit that the station can staff, all at the same time."""
        return self.crews(self._all_that_fit())

    def _own(self, codes: Collection[str]) -> list[str]:
        """Return the companies among these units."""
        return [code for code in codes if code in self.companies]

    def _lent(self, codes: Collection[str]) -> Counter[str]:
        """Return how many people each company lends to the companions among these units."""
        return Counter(self.house.companions[code] for code in codes if code in self.house.companions)

    def _planned(self, company: Company) -> int | None:
        """Return the company's planned crew, at most the station's people unless an order or a declaration sets it."""
        people = self.house.people
        if people is None or company.ordered or self.house.declared:
            return company.planned
        if company.planned is None:
            return None if people else 0
        return min(company.planned, people)

    def _cannot_lend(self, codes: Collection[str]) -> list[str]:
        """Return the companies that their companions would leave empty."""
        if self.house.companions.keys().isdisjoint(codes):
            return []
        return [code for code, crew in self.riding(codes).items() if crew.people is not None and crew.people < 1]

    def _all_that_fit(self) -> list[str]:
        going: list[str] = []
        for code in self.ready:
            if not self.companies[code].standard.on_request and self.allows([*going, code]):
                going.append(code)
        return going

    def _crew_of(self, code: str, riders: Collection[Rider]) -> Crew:
        firefighter = frozenset([self.house.firefighter])
        waived = self.companies[code].standard.ems and bool(self.house.firefighter)
        return Crew(len(riders), waived and not any(hand.has(firefighter) for hand in riders))


def short_of_crew(company: Company, people: int | None) -> str:
    """Return why these people are too few for the company, worded to follow "E2 is …". Empty if they are enough."""
    if people == 0:
        return "not staffed"
    if people is not None and people < company.minimum:
        return f"short of crew, with {people} where the minimum is {company.minimum}"
    return ""


def counted(number: int, one: str, several: str = "") -> str:
    """Return the number with its noun: "1 crew", "2 crews". `several` gives a plural that is not made with an s."""
    if number == 1:
        return f"1 {one}"
    return f"{number} {several or one + 's'}"
