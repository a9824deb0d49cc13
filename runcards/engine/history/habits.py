"""What a department usually sends, and where its units are quartered, as its history shows."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from runcards.engine.document import Settings
from runcards.engine.document.patterns import read_code
from runcards.engine.fleet import Point
from runcards.engine.history.records import PastCall, cad_key, position_of_call
from runcards.engine.names import name_key
from runcards.engine.streets.travel import Travel

# Apparatus types with their counts, in a fixed order.
Complement = tuple[tuple[str, int], ...]
# A station whose number is in a unit's name must be among its busiest areas.
BUSIEST_AREAS = 3


@dataclass(frozen=True, slots=True)
class Habit:
    """The units most often sent to a call type: on `supporting` of its `calls`."""

    call_type: str
    # Blank for all priorities together.
    priority: str
    complement: Complement
    supporting: int
    calls: int


class Habits:
    """Tallies of a history's calls, from which a first draft of a fleet and a policy is made."""

    def __init__(self, stations: Mapping[str, Point | None], travel: Travel | None = None) -> None:
        self._travel = travel or Travel(Settings())
        self._numbers = {cad_key(number): number for number in stations}
        self._placed = {number: point for number, point in stations.items() if point}
        self._labels: dict[str, str] = {}
        self.spellings: dict[str, str] = {}
        self.kinds: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._areas: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._sent: Counter[tuple[str, str, tuple[str, ...]]] = Counter()

    def note(self, past: PastCall) -> None:
        """Count a call's units, the area that they ran in, and what its first dispatch was made of."""
        area = self._numbers.get(cad_key(past.station)) or self._nearest(past)
        for run in past.runs:
            unit = self.spellings.setdefault(cad_key(run.unit), run.unit)
            self.kinds[unit][run.kind] += 1
            self._areas[unit][area] += 1
        if name_key(past.call_type) and past.runs:
            code = read_code(past.call_type)
            spelling = str(code) if code else past.call_type
            label = self._labels.setdefault(name_key(spelling), spelling)
            sent = sorted({self.spellings[cad_key(run.unit)] for run in past.first_dispatch})
            # A determinant code has its priority in it.
            priority = past.priority.upper() if name_key(past.priority) and not code else ""
            self._sent[label, priority, tuple(sent)] += 1

    def kind_of(self, unit: str) -> str:
        """Return what CAD most often calls the unit's type, or else the letters that begin its name, or "Other"."""
        for kind, _ in self.kinds[unit].most_common():
            if kind:
                return kind
        letters = re.match(r"[^\W\d]+(?: [^\W\d]+)*", unit)
        return letters[0] if letters else "Other"

    def station_of(self, unit: str) -> str:
        """Return the station that the unit's name or its runs point to. Empty for one that roves, as ambulances do."""
        areas = self._areas[unit]
        busiest = [area for area, _ in areas.most_common(BUSIEST_AREAS)]
        named = self._numbers.get(cad_key(re.sub(r"\A\D+", "", unit)), "")
        if named and unit[:1].isalpha() and (named in busiest or busiest == [""]):
            return named
        return busiest[0] if areas[busiest[0]] * 2 > areas.total() >= 5 else ""

    def usual(self, type_of: Callable[[str], str]) -> Iterator[Habit]:
        """Yield, for each call type, the commonest complement and then that of each priority.

        `type_of` gives a unit's type. A unit whose type is blank does not count.
        """
        seen: defaultdict[str, defaultdict[str, Counter[Complement]]] = defaultdict(lambda: defaultdict(Counter))
        for (label, priority, units), calls in self._sent.items():
            if types := Counter(filter(None, map(type_of, units))):
                seen[label][priority][tuple(sorted(types.items()))] += calls
        for label, priorities in sorted(seen.items()):
            # Calls with no priority can be served only by the plain call type, so they decide it where there are any.
            plain = priorities.pop("", None)
            overall = _commonest(plain or sum(priorities.values(), Counter[Complement]()))
            yield Habit(label, "", overall, plain[overall] if plain else 0, plain.total() if plain else 0)
            for priority, complements in sorted(priorities.items()):
                best = _commonest(complements, overall)
                yield Habit(label, priority, best, complements[best], complements.total())

    def _nearest(self, past: PastCall) -> str:
        """Return the station that is the shortest trip from the call, or an empty string if that is not known."""
        position = position_of_call(past, self._travel.street_map) if self._placed else None
        if position is None:
            return ""
        to_scene = self._travel.to(position.point, is_building=position.is_building)
        trips = {number: to_scene.from_station(point) for number, point in self._placed.items()}
        return min(trips, key=lambda number: (trips[number].way is None, trips[number].miles))


def _commonest(complements: Counter[Complement], preferred: Complement = ()) -> Complement:
    """Return the complement that was sent most often. Of equals it is `preferred`, or else the larger response."""

    def merit(complement: Complement) -> tuple[int, bool, int, Complement]:
        return complements[complement], complement == preferred, sum(count for _, count in complement), complement

    return max(complements, key=merit)
