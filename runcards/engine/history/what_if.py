"""Past calls dispatched again under a policy. Units start from quarters, and stay busy as long as the call took."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from statistics import median

from runcards.engine.answers import Answer, answer_call
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import Card
from runcards.engine.crews import Crewing
from runcards.engine.document import Ranking
from runcards.engine.fleet import IndexedFleet, Position, Post, Status, Unit, UnitState
from runcards.engine.history.records import CadNames, PastCall, alarm_of
from runcards.engine.policy import Policy
from runcards.engine.selection.move_ups import station_position
from runcards.engine.selection.ranking import rank_fleet
from runcards.engine.selection.turnout import turnouts_at

USUAL_CALL_SECONDS = 1800
ON_A_CALL = UnitState(Status.ON_SCENE)


@dataclass(frozen=True, slots=True)
class Travel:
    """Estimated seconds over the calls for which there is an estimate."""

    calls: int
    ninetieth: int | None
    within: int


class Rerun:
    """Dispatches past calls under a policy, and tallies the runs, shortfalls and travel times.

    Give it the calls in order of time.
    """

    def __init__(self, policy: Policy, units: Sequence[Unit], names: CadNames) -> None:
        self.policy = policy
        self._units = IndexedFleet.of(units)
        self._names = names
        self._crewing = Crewing(policy, units)
        self._by_code = {unit.code: unit for unit in units}
        # The units that are on a call or covering a station, and until when.
        self._away: dict[str, tuple[float, UnitState]] = {}
        self.runs: Counter[str] = Counter()
        self.shortfalls: Counter[str] = Counter()
        self.calls = self.short_calls = 0
        # How many calls took each number of seconds.
        self.first_unit: Counter[int] = Counter()
        self.full_card: Counter[int] = Counter()
        # The same with turnout, for the first unit to arrive.
        self.first_arrival: Counter[int] = Counter()

    def dispatch(self, past: PastCall, modes: tuple[str, ...] = ()) -> Card:
        """Dispatch one call as `answer` does, and return its card."""
        return self.answer(past, modes).card

    def answer(self, past: PastCall, modes: tuple[str, ...] = ()) -> Answer:
        """Dispatch one call, add it to the tallies and return the answer. Raises NotJudged for an unknown name.

        It is at the export's alarm, unless units were added later.
        """
        now = past.at.timestamp()
        self._away = {code: (end, state) for code, (end, state) in self._away.items() if end > now}
        states = {code: state for code, (_, state) in self._away.items()}
        call = self._names.call(self.policy, past, modes)
        if past.alarm and not past.has_later_units:
            call = replace(call, alarm=alarm_of(self.policy, read_call(self.policy, call), past))
        answer = answer_call(self.policy, call, self._units, states, self._crewing)
        sent = [pick.unit for pick in answer.selection.picks]
        shortfalls = answer.selection.shortfalls
        lasted = [run.cleared - run.sent for run in past.first_dispatch if run.cleared is not None]
        end = now + (median(lasted) if lasted else USUAL_CALL_SECONDS)
        self._away |= dict.fromkeys(sent, (end, ON_A_CALL))
        for pick in answer.move_ups.picks:
            post = Post(past.number, station=pick.covers, point=station_position(pick.covers, self._units), cover=True)
            self._away[pick.unit] = end, UnitState(crew=pick.crew, crew_away=True, post=post)
        self.calls += 1
        self.runs.update(sent)
        if shortfalls:
            self.short_calls += 1
        self.shortfalls.update({gap.resource: gap.count for gap in shortfalls})
        if scene := answer.facts.position:
            self._note_times([self._by_code[code] for code in sent], states, scene, past.at, is_whole=not shortfalls)
        return answer

    def _note_times(
        self, sent: Sequence[Unit], states: Mapping[str, UnitState], scene: Position, at: datetime, *, is_whole: bool
    ) -> None:
        """Tally how long these units would take, however the policy ranks them."""
        settings = replace(self.policy.settings, ranking=Ranking.PROXIMITY)
        turnouts = turnouts_at(self.policy, at)
        trips = self.policy.travel().to(scene.point, is_building=scene.is_building)
        timed = rank_fleet(IndexedFleet(sent), states, settings, at, scene.point, None, (), (), turnouts, trips)
        arrivals, travel = [], []
        for candidate in timed:
            if candidate.eta_seconds is not None:
                own = candidate.turnout_seconds
                arrivals.append(candidate.eta_seconds)
                travel.append(candidate.eta_seconds - (settings.turnout_seconds if own is None else own))
        if travel:
            self.first_arrival[min(arrivals)] += 1
            self.first_unit[min(travel)] += 1
            if len(travel) == len(sent) and is_whole:
                self.full_card[max(travel)] += 1


def travel_of(times: Counter[int], benchmark: int) -> Travel:
    """Return how many calls there were, their 90th percentile, and how many came within the benchmark.

    The percentile is by nearest rank: the shortest time that nine calls in ten came within.
    """
    position = math.ceil(0.9 * times.total())
    seen = 0
    ninetieth = None
    for seconds in sorted(times):
        seen += times[seconds]
        if seen >= position:
            ninetieth = seconds
            break
    return Travel(times.total(), ninetieth, sum(count for seconds, count in times.items() if seconds <= benchmark))
