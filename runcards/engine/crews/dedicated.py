"""Each unit has its own crew."""

from collections.abc import Collection, Mapping

from runcards.engine.crews.pool import Company, Crew, Pool, StaffedStation, short_of_crew
from runcards.engine.crews.seats import Rider, empty_seats, seat
from runcards.engine.fleet import UnitState
from runcards.engine.names import listed


class DedicatedPool(Pool):
    """A station where each unit has its own crew, so that sending one never keeps another home."""

    shared = False

    def __init__(self, house: StaffedStation, absent: Mapping[str, UnitState]) -> None:
        super().__init__(house, absent)
        self._crews: dict[str, Crew] = {}
        for code, company in self.companies.items():
            riders = self._riders(company)
            self._crews[code] = Crew(self._planned(company)) if riders is None else self._crew_of(code, riders)
            if code in self.barred:
                continue
            if reason := _why_unstaffed(company, self._crews[code].people, riders):
                self.barred[code] = reason

    @property
    def limit(self) -> str:
        return "each unit has its own crew"

    def crews(self, codes: Collection[str]) -> dict[str, Crew]:
        return {code: self._crews[code] for code in self._own(codes)}

    def _riders(self, company: Company) -> list[Rider] | None:
        """Return the people assigned to ride the unit. None if there are no assignments, or an order overrides them."""
        people = self.house.hands
        if people is None or company.ordered or (people and not any(person.unit for person in people)):
            return None
        riders = [person for person in people if person.unit == company.code]
        # A unit that the policy gives no crew, such as a boat, needs nobody assigned to it.
        return None if not riders and company.planned is None else riders


def _why_unstaffed(company: Company, people: int | None, riders: list[Rider] | None) -> str:
    """Return why this crew cannot take the unit, worded to follow "E2 is …". Empty if it can."""
    if short := short_of_crew(company, people):
        return short
    seats = dict(list(company.seats.items())[: len(riders or ())])
    if riders and seats and seat(riders, [(company.code, ways) for ways in seats.values()]) is None:
        return f"without a qualified {listed(empty_seats(riders, seats))}"
    return ""
