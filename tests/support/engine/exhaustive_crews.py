"""Who can go together, found by handing out crews and people one at a time. It shares no code with the pools."""

from dataclasses import dataclass
from functools import cache
from itertools import permutations

from tests.support.engine.exhaustive import Search

# M is the EMS type. A seat is named for the qualification that it needs.
MINIMUMS = {"E": 1, "L": 2, "M": 2}
SEATS = {"E": ["driver"], "L": ["driver"], "M": ["driver", "medic"]}
FULL = {"E": 2, "L": 3, "M": 2}


@dataclass(frozen=True)
class Firehouse:
    style: str
    suppression: int = 1
    ems: int = 0
    # What each person is qualified as.
    people: tuple[frozenset[str], ...] = ()
    named: bool = False


class CrewedSearch(Search):
    """A search that also hands out crews. `out` is the number of people that each unit on a call took."""

    def __init__(self, candidates, catalog, houses, out):
        self.houses, self.out = houses, out
        super().__init__(candidates, catalog, frozenset())
        self.without_crews = candidates, catalog, frozenset()
        self.crewed = cache(self._crewed)

    def can_crew(self, codes):
        return self.crewed(frozenset(self.with_companies(codes)))

    def seatings(self, places, taken=frozenset()):
        return (each for each in super().seatings(places, taken) if self.can_crew([code for code, _ in each]))

    def _crewed(self, codes):
        return all(self._house_can(number, house, codes) for number, house in self.houses.items())

    def _house_can(self, number, house, codes):
        own = [unit for unit in self.units.values() if unit.station == number and not unit.companion]
        going, out = [u for u in own if u.code in codes], [u for u in own if u.code in self.out]
        aboard = {unit.code: 1 + sum(self.units[code].companion == unit.code for code in codes) for unit in going}
        if house.style == "people":
            seats = []
            for unit in going:
                seats += [*SEATS[unit.type], *[None] * 9][: max(MINIMUMS[unit.type], aboard[unit.code])]
            left = house.people[sum(self.out[unit.code] for unit in out) :]
            return any(
                all(seat is None or seat in person for seat, person in zip(seats, riders, strict=True))
                for riders in permutations(left, len(seats))
            )
        if any(aboard[unit.code] > FULL[unit.type] for unit in going):
            return False
        crews = ["suppression"] * house.suppression + ["ems"] * house.ems
        for unit in [*out, *going] if house.style == "crews" else []:
            crew = "ems" if unit.type == "M" and "ems" in crews else "suppression"
            if crew in crews:
                crews.remove(crew)
            elif unit in going:
                return False
        return True

    def unfilled(self, seating, places):
        """Return which places a seating leaves short, in card order. Lower fills earlier places."""
        left = [place for _, place in seating]
        short = []
        for place in places:
            short.append(place not in left)
            if place in left:
                left.remove(place)
        return short

    def is_short_of_crews(self, places):
        """Return whether the units that would be best, were crews no limit, cannot all be crewed."""
        best = min(Search(*self.without_crews).seatings(places), key=self.score)
        return not self.can_crew([code for code, _ in best])
