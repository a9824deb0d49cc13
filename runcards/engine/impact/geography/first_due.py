"""Where along the streets another unit is due first."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np
import shapely
from numpy.typing import NDArray

from runcards.engine.conditions.hours import WeeklyHours
from runcards.engine.crews import Crewing
from runcards.engine.document import Ranking
from runcards.engine.fleet import IndexedFleet, Point, Unit
from runcards.engine.impact.geography.words import length_words, street_lengths, street_names
from runcards.engine.impact.remarks import Remark
from runcards.engine.planning.periods import Period, turnout_periods
from runcards.engine.planning.sampling import StreetSamples, street_samples
from runcards.engine.policy import Policy
from runcards.engine.resources import Requirement
from runcards.engine.selection.line_up import LineUp
from runcards.engine.selection.ranking import UNTIMED
from runcards.engine.selection.solving.problem import build_problem
from runcards.engine.selection.solving.running_order import due_positions
from runcards.engine.selection.turnout import turnouts_at
from runcards.engine.streets.travel import Travel

# A map gets a sample for each of its blocks, within these limits and that of the houses' table of distances.
MIN_SAMPLES, MAX_SAMPLES = 20_000, 60_000
MAX_DISTANCES = 3_000_000
# Where turnout changes by the hour, this many of the longest parts of the week are compared.
MAX_PERIODS = 8
NOBODY = -1
# With no times to compare, the order of units is the same at any hour.
ANY_TIME = datetime(2024, 1, 15, tzinfo=UTC)

Rows = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Handover:
    """Streets on which one unit was due first, and another is now. A blank code means that none can go."""

    type_name: str
    old_unit: str
    new_unit: str
    streets: StreetSamples
    # Blank if it holds all week.
    hours: str = ""

    @property
    def title(self) -> str:
        return f"{self.old_unit or 'No unit'} → {self.new_unit or 'no unit'}"

    @property
    def remark(self) -> Remark:
        when = f", during {self.hours}" if self.hours else ""
        return _on_streets(f"{self.title} on {_extent(self.streets)}{when}", self.streets)


@dataclass(frozen=True, eq=False)
class FirstDueChanges:
    """The comparison of who is due first along `streets`."""

    streets: StreetSamples
    # By type, the commonest first, and then the longest first.
    handovers: tuple[Handover, ...]
    # Streets that some unit could be timed to, and that now none has a way through to.
    cut_off: StreetSamples
    # The hours of the week that were not compared. Usually blank.
    hours_left_out: str

    @property
    def cut_off_remark(self) -> Remark | None:
        text = f"No unit has a way through to {_extent(self.cut_off)}"
        return _on_streets(text, self.cut_off, reduces=True) if len(self.cut_off) else None


def first_due_changes(before: Policy, after: Policy, units: Sequence[Unit]) -> FirstDueChanges | None:
    """Compare the first unit of each type along the new revision's streets, or else the old one's.

    Every unit is in quarters, staffing is as usual, and no street is closed. Returns None if neither has streets.
    """
    roads = after.travel().roads or before.travel().roads
    if roads is None:
        return None
    fleet = IndexedFleet.of(units)
    wanted = min(max(len(roads.network), MIN_SAMPLES), MAX_SAMPLES, MAX_DISTANCES // max(len(fleet.houses[0]), 1))
    samples = street_samples(roads.network, max_samples=wanted)
    counts = Counter(code for unit in fleet for code in (unit.type, *sorted(unit.also_serves_as)))
    types = [code for code, _ in counts.most_common() if code in before.catalog and code in after.catalog]
    periods = turnout_periods(before, after)
    compared, left_out = periods[:MAX_PERIODS], periods[MAX_PERIODS:]
    old = FirstDue(before, fleet, types, samples.points())
    new = FirstDue(after, fleet, types, samples.points(), like=old)

    # By type, old unit, new unit and samples: the periods in which that holds.
    found: dict[tuple[str, int, int, bytes], list[Period]] = {}
    for period in compared:
        were, are = old.at(period.start(before)), new.at(period.start(after))
        for code in types:
            changed = np.flatnonzero(were[code] != are[code])
            for pair, rows in _grouped(np.stack([were[code][changed], are[code][changed]], axis=1)):
                found.setdefault((code, pair[0], pair[1], changed[rows].tobytes()), []).append(period)
    handovers = [
        Handover(
            after.catalog[code].name or code,
            "" if was == NOBODY else fleet[was].code,
            "" if now == NOBODY else fleet[now].code,
            samples[np.frombuffer(rows, dtype=np.int64)],
            "" if len(when) == len(periods) else _hours(when),
        )
        for (code, was, now, rows), when in found.items()
    ]
    order = {after.catalog[code].name or code: position for position, code in enumerate(types)}
    handovers.sort(key=lambda handover: (order[handover.type_name], -handover.streets.miles))
    return FirstDueChanges(samples, tuple(handovers), samples[new.is_cut_off & ~old.is_cut_off], _hours(left_out))


class FirstDue:
    """The unit of each type that dispatch would send first to each of many points.

    Dispatch itself says who may go in each zone, and in what order if none is closer. Only the times are worked out
    here. `like` is another for the same fleet and points, whose distances are used again if they would be the same.
    """

    def __init__(
        self,
        policy: Policy,
        fleet: IndexedFleet,
        types: Sequence[str],
        points: Sequence[Point],
        like: "FirstDue | None" = None,
    ) -> None:
        self._policy = policy
        self._fleet = fleet
        self._types = types
        self._points = points
        self._houses, house_of = fleet.houses
        self._house_of = np.array(house_of, dtype=np.int64)
        self._placed = {row: house.quarters for row, house in enumerate(self._houses) if house.quarters}
        self._roads = (policy.settings.street_map, policy.settings.detour_factor)
        quarters = list(self._placed.values())
        # A row for each house that has a position.
        self._miles: NDArray[np.float64] = (
            like._miles if like and like._roads == self._roads else policy.travel().miles_matrix(quarters, points)
        )
        self._pools = Crewing(policy, fleet).pools({})
        self._contenders = [(rows, self._contenders_in(zones)) for zones, rows in _by_zones(policy, points)]

    @property
    def is_cut_off(self) -> NDArray[np.bool_]:
        """Return whether no house has a way through to each point."""
        return np.asarray(np.isinf(self._miles).all(axis=0) & bool(self._placed))

    def at(self, moment: datetime) -> dict[str, Rows]:
        """Return, by type, the index in the fleet of the first unit at each point, or NOBODY."""
        seconds = self._seconds(moment)
        first = {code: np.full(len(self._points), NOBODY) for code in self._types}
        for rows, by_type in self._contenders:
            for code, units in by_type.items():
                if len(units):
                    first[code][rows] = units[seconds[np.ix_(self._house_of[units], rows)].argmin(axis=0)]
        return first

    def _contenders_in(self, zones: Sequence[str]) -> dict[str, Rows]:
        """Return, by type, the units among which the closest goes first, in the order that breaks a tie."""
        policy = self._policy
        lineup = LineUp(policy, zones, self._fleet, ANY_TIME)
        index = lineup.index((), {}, None, None, frozenset(), self._pools)
        problem = build_problem([Requirement((code,)) for code in self._types], index, policy.catalog)
        contenders = {}
        for code, need in zip(self._types, problem.needs, strict=True):
            ranks = sorted((rank for rank in need.fits if rank not in index.barred), key=need.preference)
            if lineup.settings.ranking != Ranking.PROXIMITY:
                ranks = ranks[:1]
            elif ranks and need.listed:
                positions = due_positions([code], index, policy.catalog)
                ranks = [rank for rank in ranks if positions.get(rank, math.inf) == positions.get(ranks[0], math.inf)]
            contenders[code] = np.array([self._fleet.indexes[unit] for unit in index.codes(ranks)], dtype=np.int64)
        return contenders

    def _seconds(self, moment: datetime) -> NDArray[np.float64]:
        """Return what dispatch sorts each house by at each point: its time, or else after every house that has one."""
        settings = self._policy.settings
        straight_line = Travel(settings)
        turnouts = turnouts_at(self._policy, moment)
        seconds = np.full((len(self._houses), len(self._points)), UNTIMED)
        for (row, quarters), miles in zip(self._placed.items(), self._miles, strict=True):
            own = turnouts.of(self._houses[row]) if turnouts else None
            start = settings.turnout_seconds + settings.travel_start_seconds
            seconds[row] = np.rint(start + settings.seconds_per_mile * miles)
            seconds[row] += 0 if own is None else own - settings.turnout_seconds
            no_way = np.flatnonzero(np.isinf(miles))
            straight = straight_line.miles_matrix([quarters], [self._points[column] for column in no_way.tolist()])
            seconds[row, no_way] = UNTIMED + 1 + straight[0]
        return seconds


def _by_zones(policy: Policy, points: Sequence[Point]) -> Iterator[tuple[list[str], Rows]]:
    """Yield each set of zones that a call at some of the points is in, with those points' rows."""
    areas = [shapely.from_wkt(zone.boundary) for zone in policy.document.zones if zone.boundary]
    tree = shapely.STRtree(np.asarray(shapely.points(np.array(points)[:, ::-1])))
    # Points within the same boundaries get the same number.
    numbers = np.zeros(len(points), dtype=np.int64)
    for area in areas:
        inside = tree.query(area, predicate="intersects")
        numbers[inside] = np.unique(numbers[inside], return_inverse=True)[1] + numbers.max() + 1
    for _, rows in _grouped(numbers[:, None]):
        zones, _ = policy.zones.locate((), (), points[rows[0]])
        yield [zone.name for zone in zones], rows


def _grouped(table: Rows) -> Iterator[tuple[list[int], Rows]]:
    """Yield each distinct row of a table, with the numbers of the rows that equal it."""
    distinct, group_of = np.unique(table, axis=0, return_inverse=True)
    groups = np.split(np.argsort(group_of.ravel(), kind="stable"), np.bincount(group_of.ravel()).cumsum()[:-1])
    return zip(distinct.tolist(), groups, strict=False)


def _hours(periods: Sequence[Period]) -> str:
    spans: list[tuple[int, int]] = []
    for start, end in sorted(span for period in periods for span in period.hours.spans):
        spans.append((spans.pop()[0] if spans and spans[-1][1] == start else start, end))
    return str(WeeklyHours(tuple(spans)))


def _extent(samples: StreetSamples) -> str:
    return f"{'about ' if samples.is_thinned else ''}{length_words(samples.miles)}"


def _on_streets(text: str, samples: StreetSamples, reduces: bool = False) -> Remark:
    streets = samples.streets()
    return Remark(f"{text}: {street_names(streets)}.", reduces, street_lengths(streets))
