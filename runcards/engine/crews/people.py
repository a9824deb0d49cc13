"""A station's people, and their qualifications, decide which units can go together."""

from collections.abc import Collection, Mapping

from runcards.engine.crews.pool import Crew, Limit, Pool, StaffedStation, counted
from runcards.engine.crews.seats import ANYONE, Rider, SeatQualifications, empty_seats, seat
from runcards.engine.fleet import UnitState
from runcards.engine.names import listed


class PeoplePool(Pool):
    """A station whose people are shared among its units."""

    def __init__(self, house: StaffedStation, absent: Mapping[str, UnitState]) -> None:
        super().__init__(house, absent)
        self.free = house.people or 0
        self.hands = house.hands
        self._minimums = {code: max(company.minimum, 1) for code, company in self.companies.items()}
        if self.out:
            self._send_out()
        second_run = {code: company.standard for code, company in self.companies.items() if company.standard.second_to}
        for code, standard in second_run.items():
            if self._is_away(standard.second_to) and standard.minimum_when_first_is_away is not None:
                self._minimums[code] = max(min(standard.minimum_when_first_is_away, self._minimums[code]), 1)
        staffed = self._share({})
        for code in self.ready:
            if not self.allows([code]):
                self.barred[code] = self._why_not_alone(code)
            elif code in second_run and code not in staffed:
                first = second_run[code].second_to
                if not self._is_away(first):
                    self.barred[code] = f"a second-run unit, with {first} in quarters and no spare crew: {self.limit}"

    @property
    def limit(self) -> str:
        out = f" left with {listed(self.out)} out" if self.out else ""
        return f"Station {self.house.number} has {counted(self.free, 'person', 'people')}{out}"

    def allows(self, codes: Collection[str]) -> bool:
        return self._fits(self.least(codes))

    def limits(self) -> list[Limit]:
        return [(self._minimums, self.free)]

    def why_not(self, wanted: Collection[str], sent: Collection[str]) -> str:
        needed = sum(self.least(wanted).values())
        going = listed(self._own(sent))
        if needed > self.free:
            return f"{self.limit}, and needs {needed} to send it as well as {going}"
        return f"{self.limit}, but not the qualified ones to send it as well as {going}"

    def crews(self, codes: Collection[str]) -> dict[str, Crew]:
        shares = self._share(self.least(codes))
        return {code: crew for code, crew in self.seated(shares).items() if code in codes}

    def standing(self) -> dict[str, Crew]:
        return self.seated(self._share({}))

    def least(self, codes: Collection[str]) -> dict[str, int]:
        """Return the fewest people for each company among these units.

        A company and its companions meet its minimum together, with someone aboard each.
        """
        lent = self._lent(codes)
        return {code: max(self._minimums[code], 1 + lent[code]) for code in self._own(codes)}

    def _send_out(self) -> None:
        """Take away those who are on calls. A unit that CAD sent without us took what it would have been given."""
        known = {code: crew for code, crew in self.out.items() if crew is not None}
        shares = self._share(self.least(self.out) | known, fixed=known)
        away = sum(shares[code] for code in self.out)
        self.free = max(self.free - away, 0)
        if self.hands is None:
            return
        # Everyone is seated, as at dispatch, so that those who left are not the ones that the other units need.
        seats = self._seats(shares)[: len(self.hands)]
        # They have gone, whether or not the roster shows them qualified.
        seated = seat(self.hands, seats) or seat(self.hands, [(code, ANYONE) for code, _ in seats]) or []
        self.hands = tuple(hand for index, hand in enumerate(self.hands) if index not in seated[:away])

    def _share(self, going: Mapping[str, int], fixed: Collection[str] = ()) -> dict[str, int]:
        """Return how many people each unit gets. Those `going` come first, with at least the crews given.

        Then, in staffing order, each unit that can be crewed is filled up to its planned crew, unless it is `fixed`.
        """
        shares = dict(going)
        for code, company in self.companies.items():
            if code in fixed:
                continue
            if code not in shares:
                is_ready = code not in self.barred and code not in self.absent and not company.standard.on_request
                if not is_ready or not self._fits(shares | {code: self._minimums[code]}):
                    continue
                shares[code] = self._minimums[code]
            spare = max(self._room(going) - sum(shares.values()), 0)
            shares[code] += min(spare, max((company.planned or 0) - shares[code], 0))
        return shares

    def _room(self, going: Collection[str]) -> int:
        """Return how many people may leave with these units."""
        return self.free

    def _fits(self, crews: Mapping[str, int]) -> bool:
        """Return whether the station has the people, and the qualifications, for all of these crews at once."""
        if sum(crews.values()) > self._room(crews):
            return False
        return self.hands is None or seat(self.hands, self._seats(crews)) is not None

    def _seats(self, crews: Mapping[str, int]) -> list[tuple[str, SeatQualifications]]:
        """Return a seat for each person of these crews: the standard's seats first, then seats for anyone."""
        seats = []
        for code, people in crews.items():
            needs = [*self.companies[code].seats.values(), *[ANYONE] * people]
            seats += [(code, ways) for ways in needs[:people]]
        return seats

    def seated(self, crews: Mapping[str, int]) -> dict[str, Crew]:
        """Return the crew of each unit, given its number of people. With a roster, it shows which are EMS only."""
        seats = self._seats(crews)
        seated = None if self.hands is None else seat(self.hands, seats)
        if self.hands is None or seated is None:
            return {code: Crew(people) for code, people in crews.items()}
        riders: dict[str, list[Rider]] = {code: [] for code in crews}
        for (code, _), index in zip(seats, seated, strict=True):
            riders[code].append(self.hands[index])
        return {code: self._crew_of(code, hands) for code, hands in riders.items()}

    def _is_away(self, code: str) -> bool:
        return code in self.absent or code not in self.companies or bool(self.companies[code].closed)

    def _why_not_alone(self, code: str) -> str:
        if self.hands is None or self.free < self._minimums[code]:
            return f"without a crew: it needs {self._minimums[code]}, and {self.limit}"
        seats = listed(empty_seats(self.hands, self.companies[code].seats))
        return f"without a qualified {seats} at Station {self.house.number}"
