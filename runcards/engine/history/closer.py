"""Whether a closer unit was passed over. An export has no GPS, so it speaks only of units that were in quarters."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from datetime import datetime

from runcards.engine.document import CrewStyle, Ranking
from runcards.engine.fleet import IndexedFleet, Point, Unit
from runcards.engine.history.records import PastCall, Run
from runcards.engine.policy import Policy
from runcards.engine.resources import Kind, Requirement
from runcards.engine.selection.line_up import LineUp
from runcards.engine.selection.solving.problem import Fit, Need, build_problem
from runcards.engine.selection.solving.running_order import types_of
from runcards.engine.streets.travel import TripsTo

# Smaller differences are within the error of an estimate.
MARGIN_SECONDS = 60
RETURN_SECONDS = 600
# A unit with no call in this time may have been out of service.
SEEN_WITHIN_SECONDS = 12 * 3600


class Whereabouts:
    """Which units were out on calls when, as a history is read in order of time."""

    def __init__(self) -> None:
        # Each unit's recent runs, as start and end. A run with no end could have lasted any time.
        self._runs: dict[Unit, list[tuple[float, float]]] = {}
        self._has_busy_times = False

    def note(self, at: datetime, runs: Iterable[tuple[Run, Unit]]) -> None:
        """Record the runs that these units made on a call that was dispatched `at`."""
        now = at.timestamp()
        for run, unit in runs:
            self._has_busy_times |= run.cleared is not None
            if unit.quarters or unit.station:
                recent = [(start, end) for start, end in self._runs.get(unit, ()) if end > now - RETURN_SECONDS]
                end = now + (run.sent + SEEN_WITHIN_SECONDS if run.cleared is None else run.cleared)
                self._runs[unit] = [*recent, (now + run.sent, end)]

    def closer(
        self,
        policy: Policy,
        past: PastCall,
        point: Point | None,
        order: Sequence[str],
        sent: Sequence[Unit],
        roles: Mapping[str, str],
    ) -> str | None:
        """Return `passed_over` for a call with only a station order, given the resource that each unit stood for."""
        lineup = LineUp(policy, (), sent, past.at)
        lineup.station_order = tuple(order)
        places = {code: Requirement(tuple(resource.split("|"))) for code, resource in roles.items()}
        return self.passed_over(policy, lineup, point, places)

    def passed_over(
        self,
        policy: Policy,
        lineup: LineUp,
        point: Point | None,
        places: Mapping[str, Requirement],
        trips: TripsTo | None = None,
    ) -> str | None:
        """Return a sentence naming a free unit that was closer, or due earlier, than one of the line-up's.

        It is empty if there was none, and None if the history cannot tell. `places` gives the place of each unit.
        `trips` are those to the point, if the caller has them already.
        """
        sent = lineup.units
        now = lineup.at.timestamp()
        # One that had just cleared a call could have been anywhere.
        placed = [unit for unit in sent if unit.code in places and not self._is_out(unit, now)]
        if not (placed and self._has_busy_times):
            return None
        types = {code for unit in placed for code in _types(policy, places[unit.code])}
        alike = (unit for unit in self._runs if unit.type in types or types & unit.also_serves_as)
        rivals = [unit for unit in alike if unit not in sent]
        order = _Order(policy, lineup, rivals, point, trips)
        needs = {place: order.need(place) for place in {places[unit.code] for unit in placed}}
        placed = [unit for unit in placed if order.has_standing(unit, needs[places[unit.code]])]
        if not placed:
            return None
        for unit in sorted(placed, key=lambda unit: -(order.away(unit) or 0)):
            place = places[unit.code]
            others = (other for other in sent if other != unit and places.get(other.code) == place)
            used = {other.station for other in others} if place.qualifiers.apart else set()
            for rival, lead in order.ahead_of(unit, needs[place]) if _types(policy, place) else ():
                if rival not in sent and rival.station not in used and self._was_free(policy, rival, now, sent):
                    return f"{rival.code} was free and {lead} than {unit.code}."
        return ""

    def _is_out(self, unit: Unit, now: float) -> bool:
        return any(start - MARGIN_SECONDS <= now < end + RETURN_SECONDS for start, end in self._runs.get(unit, ()))

    def _was_free(self, policy: Policy, unit: Unit, now: float, sent: Sequence[Unit]) -> bool:
        """Return whether the unit was surely in service, in quarters and crewed."""
        is_in_service = any(now - SEEN_WITHIN_SECONDS < start < now for start, _ in self._runs[unit])
        if unit.agency or unit.companion or not is_in_service or self._is_out(unit, now):
            return False
        if policy.standards.style(unit.station) == CrewStyle.DEDICATED:
            return True
        housemates = (other for other in (*self._runs, *sent) if other.station == unit.station)
        return not any(other in sent or self._is_out(other, now) for other in housemates)


class _Order:
    """The order in which dispatch would take a line-up's units and their rivals from their quarters."""

    def __init__(
        self, policy: Policy, lineup: LineUp, rivals: Sequence[Unit], point: Point | None, trips: TripsTo | None
    ) -> None:
        lineup = copy(lineup)
        lineup.units = IndexedFleet([*lineup.units, *rivals])
        self._catalog = policy.catalog
        self._fleet = lineup.index((), {}, point, None, frozenset(), {}, trips=trips)
        self._by_distance = lineup.settings.ranking == Ranking.PROXIMITY
        self._stations = lineup.station_order

    def need(self, place: Requirement) -> Need:
        return build_problem([place], self._fleet, self._catalog).needs[0]

    def away(self, unit: Unit) -> int | None:
        """Return the unit's seconds to arrive. By station order, each step is just over the margin."""
        if self._by_distance:
            return self._fleet.seconds(self._fleet.ranks[unit.code])
        return self._stations.index(unit.station) * (MARGIN_SECONDS + 1) if unit.station in self._stations else None

    def has_standing(self, unit: Unit, need: Need) -> bool:
        """Return whether it is known where the unit stands among the others that fit the need."""
        return self.away(unit) is not None or bool(need.listed and (unit.station or unit.agency))

    def ahead_of(self, unit: Unit, need: Need) -> Iterator[tuple[Unit, str]]:
        """Yield the units that fit the need and were clearly ahead of this one, best first, each with how in words."""
        own_rank = self._fleet.ranks[unit.code]
        own_seconds = self.away(unit)
        for rank in sorted((rank for rank, fit in need.fits.items() if fit <= Fit.MEMBER), key=need.preference):
            if need.preference(rank) >= need.preference(own_rank):
                return
            rival = self._fleet.units[rank]
            seconds = self.away(rival)
            if rank in need.listed:
                yield rival, "due earlier in the running order"
            elif seconds is not None and own_seconds is not None and seconds + MARGIN_SECONDS < own_seconds:
                yield rival, f"an estimated {own_seconds - seconds} s closer" if self._by_distance else "due earlier"


def _types(policy: Policy, place: Requirement) -> set[str]:
    """Return the types that a place asks for. A named unit, an agency or equipment gives none."""
    resources = (policy.catalog[code] for code in place.options)
    return {code for each in resources if each.kind in (Kind.TYPE, Kind.GROUP) for code in types_of(each)}
