"""A policy's standards applied to who is on duty. It changes a few times a day, so it is built once and kept."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from runcards.engine.crews.declared import CrewsPool
from runcards.engine.crews.dedicated import DedicatedPool
from runcards.engine.crews.duty import Duty, StationDuty
from runcards.engine.crews.people import PeoplePool
from runcards.engine.crews.pool import Company, Pool, StaffedStation, counted
from runcards.engine.crews.seats import Rider, seats_of
from runcards.engine.document import CrewStandard, CrewStyle
from runcards.engine.fleet import IndexedFleet, Status, Unit, UnitState
from runcards.engine.policy import Policy
from runcards.engine.warnings import CodedWarning, WarningCode

POOLS: dict[CrewStyle, type[Pool]] = {
    CrewStyle.DEDICATED: DedicatedPool,
    CrewStyle.CREWS: CrewsPool,
    CrewStyle.PEOPLE: PeoplePool,
}
AS_USUAL = StationDuty()
# A unit that is not ready in quarters: its code, its status, the people that it took, and whether they are away.
Absence = tuple[str, Status, int | None, bool]


class Crewing:
    """The crews that each station can make, from a policy, its fleet and who is on duty.

    With no `duty`, staffing is the policy's usual.
    """

    def __init__(self, policy: Policy, units: Sequence[Unit], duty: Duty | None = None) -> None:
        self.policy = policy
        self.units = IndexedFleet.of(units)
        self.duty = duty or Duty()
        self.standards = standards = policy.standards
        self._own: dict[str, list[Unit]] = {number: [] for number in self.duty.stations}
        for unit in units:
            if not unit.agency and not unit.companion:
                self._own.setdefault(unit.station, []).append(unit)
        # The station of each unit that has a crew of its own.
        self.stations = {unit.code: number for number, own in self._own.items() for unit in own}
        self._companions: dict[str, dict[str, str]] = {number: {} for number in self._own}
        for unit in units:
            if unit.companion in self.stations:
                self._companions[self.stations[unit.companion]][unit.code] = unit.companion

        self.on_duty = self._on_duty()
        self.minimum = max(standards.staffing.minimum_on_duty, self.duty.raised_minimum)
        self.tier = standards.tier_for(self.on_duty)
        self._column = standards.column(self.on_duty)
        self.houses = {number: self._house(number) for number in self._own}
        # By station, why its declared crews need more people than it reports.
        self.overdeclared: dict[str, str] = {}
        for number, house in self.houses.items():
            if not house.declared:
                continue
            if reason := self.too_few_people(number, house.suppression_crews, house.ems_crews):
                self.overdeclared[number] = reason
        self._pool = lru_cache(maxsize=4 * len(self.houses))(self._new_pool)
        self.at_rest = {number: self._pool(number, ()) for number in self.houses}
        # People beyond those that the matrix and today's orders place. Below 0, crews count people who are not there.
        self.surplus = (self.on_duty or 0) - self._placed() if self._column else 0

    def pools(self, states: Mapping[str, UnitState]) -> dict[str, Pool]:
        """Return each station's pool, by station number, with the units that are out or out of service taken away."""
        absent: dict[str, list[Absence]] = {}
        for code, state in states.items():
            if (state.status != Status.AVAILABLE or state.crew_away) and code in self.stations:
                absence = code, state.status, self._people_taken(code, states), state.crew_away
                absent.setdefault(self.stations[code], []).append(absence)
        return self.at_rest | {number: self._pool(number, tuple(sorted(units))) for number, units in absent.items()}

    @property
    def warnings(self) -> tuple[str, ...]:
        """Return a warning if too few are on duty for the matrix column in use. Every answer carries it."""
        if self.surplus >= 0:
            return ()
        text = (
            f"{self.on_duty} on duty cannot fill the staffing matrix's column for {self.tier}, which was used: its "
            f"crews count {counted(-self.surplus, 'person', 'people')} too many. Close or shorten a unit."
        )
        return (CodedWarning(WarningCode.MATRIX_UNFILLED, text),)

    def too_few_people(self, number: str, suppression_crews: int, ems_crews: int) -> str:
        """Return why a station's head count or roster cannot make these crews. Empty if it can, or has neither."""
        duty = self.duty.stations.get(number)
        house = self.houses.get(number)
        if not duty or not house or house.people is None or (duty.people is None and duty.roster is None):
            return ""

        def smallest(*, ems: bool) -> int:
            minimums = (company.minimum for company in house.companies.values() if company.standard.ems == ems)
            return min(minimums, default=1) or 1

        needed = suppression_crews * smallest(ems=False) + ems_crews * smallest(ems=True)
        if needed <= house.people:
            return ""
        crews = counted(suppression_crews, "suppression crew")
        if ems_crews:
            crews += f" and {counted(ems_crews, 'EMS crew')}"
        source = "roster" if duty.people is None else "head count"
        people = counted(needed, "person", "people")
        return f"It takes {people} to make {crews}, and Station {number}'s {source} has {house.people}."

    def _people_taken(self, code: str, states: Mapping[str, UnitState]) -> int | None:
        """Return how many people left with a company, counting those lent to its companions. None if unknown."""
        crew = states[code].crew
        if crew is None:
            return None
        companions = (
            companion for companion, company in self._companions[self.stations[code]].items() if company == code
        )
        return crew + sum(companion in states and states[companion].is_out for companion in companions)

    def _new_pool(self, number: str, absent: tuple[Absence, ...]) -> Pool:
        """Return the station's pool with these units absent.

        `_pool` caches it by its arguments, since most stations are unchanged from one call to the next. The cache goes
        with this `Crewing`, when staffing, the fleet or the policy changes.
        """
        states = {code: UnitState(status, crew=crew, crew_away=away) for code, status, crew, away in absent}
        return POOLS[self.standards.style(number)](self.houses[number], states)

    def _on_duty(self) -> int | None:
        """Return the department's own head count, or else its stations', each as reported or as usual.

        It is None if neither the policy nor any report gives a number.
        """
        if self.duty.on_duty is not None:
            return self.duty.on_duty
        usual = self.standards.column()
        total = self.standards.staffing.usual_on_duty
        as_usual = {number: self._usual_people(number, usual) for number in self._own}
        now = sum(self._people(number, people) or 0 for number, people in as_usual.items())
        is_reported = any(duty.people is not None or duty.roster is not None for duty in self.duty.stations.values())
        on_duty = total + now - sum(as_usual.values()) if total else now
        return on_duty if on_duty or is_reported else None

    def _usual_people(self, number: str, column: Mapping[str, int]) -> int:
        """Return how many people the policy usually has at the station."""
        if self.standards.style(number) != CrewStyle.DEDICATED:
            return self.standards.station(number).people
        if column:
            return sum(column.get(unit.code, 0) for unit in self._own[number])
        standards = map(self._standard, self._own[number])
        return sum(
            standard.full or standard.minimum
            for standard in standards
            if not (standard.peak_only or standard.on_request)
        )

    def _people(self, number: str, usual: int | None) -> int | None:
        """Return the station's head count, else its roster's size, else `usual`, with those moved in or out."""
        duty = self.duty.stations.get(number, AS_USUAL)
        if duty.people is not None:
            people: int | None = duty.people
        elif duty.roster is not None:
            people = len(duty.roster)
        else:
            people = usual
        return None if people is None else max(people + duty.moved, 0)

    def _house(self, number: str) -> StaffedStation:
        duty = self.duty.stations.get(number, AS_USUAL)
        standard = self.standards.station(number)
        companies = sorted(map(self._company, self._own[number]), key=lambda company: company.standard.order)
        counts_people = self.standards.style(number) == CrewStyle.PEOPLE
        return StaffedStation(
            number=number,
            companies={company.code: company for company in companies},
            companions=self._companions[number],
            people=self._people(number, standard.people if counts_people else standard.people or None),
            hands=self._rostered_people(duty),
            suppression_crews=standard.crews if duty.suppression_crews is None else duty.suppression_crews,
            ems_crews=duty.ems_crews,
            declared=duty.suppression_crews is not None,
            firefighter=self.standards.staffing.firefighter,
        )

    def _rostered_people(self, duty: StationDuty) -> tuple[Rider, ...] | None:
        """Return the station's people with their qualifications, or None where they are only counted."""
        if duty.roster is None or duty.people is not None:
            return None
        find = self.policy.glossaries["qualifications"].find
        named = (Rider(frozenset(filter(None, map(find, member.holds))), member.unit) for member in duty.roster)
        return (*named, *[Rider()] * duty.moved)

    def _standard(self, unit: Unit) -> CrewStandard:
        return self.standards.standard(unit.code, unit.type) or CrewStandard(resource=unit.code, minimum=0)

    def _company(self, unit: Unit) -> Company:
        standard = self._standard(unit)
        ordered = self.duty.crews.get(unit.code)
        in_matrix = self._column.get(unit.code, standard.full or standard.minimum or None)
        closed = ""
        if ordered == 0:
            closed = "closed by order"
        elif ordered is None and standard.peak_only:
            closed = "a peak-volume unit, and not in service now"
        elif ordered is None and in_matrix == 0:
            closed = f"closed at {self.tier} on duty"
        return Company(
            code=unit.code,
            standard=standard,
            minimum=min(standard.minimum, self.duty.exceptions.get(unit.code, standard.minimum)),
            planned=in_matrix if ordered is None else ordered,
            ordered=ordered is not None,
            seats=seats_of(standard, self.standards.staffing.firefighter if standard.ems else ""),
            closed=closed,
        )

    def _placed(self) -> int:
        """Return how many people are on the matrix's units. A peak-volume unit brings its own."""
        crews = (pool.crews(pool.companies.keys() & self._column.keys()) for pool in self.at_rest.values())
        return sum(crew.people or 0 for by_unit in crews for crew in by_unit.values())
