"""Past calls dispatched again under a policy. Units start from quarters, and stay busy as long as the call took."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from runcards.engine.answers import answer_call
from runcards.engine.cards.lookup import Card
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Status, Unit, UnitState
from runcards.engine.history.records import CadNames, PastCall
from runcards.engine.policy import Policy
from runcards.engine.selection.ranking import estimate_seconds

USUAL_CALL_SECONDS = 1800
ON_A_CALL = UnitState(Status.ON_SCENE)


@dataclass(frozen=True, slots=True)
class Travel:
    """Estimated seconds of travel, without turnout, over the calls for which there is an estimate."""

    calls: int
    ninetieth: int | None
    within: int


class Rerun:
    """Dispatches past calls under a policy, and tallies the runs, shortfalls and travel times.

    Give it the calls in order of time.
    """

    def __init__(self, policy: Policy, units: Sequence[Unit], names: CadNames) -> None:
        self.policy = policy
        self._units = units
        self._names = names
        self._crewing = Crewing(policy, units)
        self._quarters = {unit.code: unit.quarters for unit in units}
        self._busy_until: dict[str, float] = {}
        self.runs: Counter[str] = Counter()
        self.shortfalls: Counter[str] = Counter()
        self.calls = self.short_calls = 0
        # How many calls took each number of seconds.
        self.first_unit: Counter[int] = Counter()
        self.full_card: Counter[int] = Counter()

    def dispatch(self, past: PastCall, modes: tuple[str, ...] = ()) -> Card:
        """Dispatch one call, add it to the tallies and return its card. Raises NotJudged for an unknown call type."""
        now = past.at.timestamp()
        self._busy_until = {code: end for code, end in self._busy_until.items() if end > now}
        states = dict.fromkeys(self._busy_until, ON_A_CALL)
        answer = answer_call(
            self.policy, self._names.call(self.policy, past, modes), self._units, states, self._crewing
        )
        sent = [pick.unit for pick in answer.selection.picks]
        shortfalls = answer.selection.shortfalls
        lasted = [run.cleared - run.sent for run in past.first_dispatch if run.cleared is not None]
        self._busy_until |= dict.fromkeys(sent, now + (median(lasted) if lasted else USUAL_CALL_SECONDS))
        self.calls += 1
        self.runs.update(sent)
        if shortfalls:
            self.short_calls += 1
        self.shortfalls.update({gap.resource: gap.count for gap in shortfalls})
        if scene := answer.facts.point:
            settings = self.policy.settings
            starts = [start for code in sent if (start := self._quarters[code])]
            travel = [estimate_seconds(start, scene, settings) - settings.turnout_seconds for start in starts]
            if travel:
                self.first_unit[min(travel)] += 1
                if len(travel) == len(sent) and not shortfalls:
                    self.full_card[max(travel)] += 1
        return answer.card


def travel_of(times: Counter[int], benchmark: int) -> Travel:
    """Return how many calls there were, their 90th percentile, and how many came within the benchmark.

    The percentile is by nearest rank: the shortest time that nine calls in ten came within.
    """
    rank = math.ceil(0.9 * times.total())
    seen = 0
    ninetieth = None
    for seconds in sorted(times):
        seen += times[seconds]
        if seen >= rank:
            ninetieth = seconds
            break
    return Travel(times.total(), ninetieth, sum(count for seconds, count in times.items() if seconds <= benchmark))
