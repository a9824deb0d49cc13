"""The history dispatched again, before some changes to the stations and after them."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from departments.changes import DepartmentCache
from departments.jobs import ReportProgress
from incidents.history.reading import cad_names
from incidents.history.store import past_calls
from incidents.planning.inputs import PlanInputs
from incidents.resolving.resolve import modes_at
from runcards.engine.answers import Answer
from runcards.engine.crews import Crewing
from runcards.engine.history.records import NotJudged, PastCall
from runcards.engine.history.what_if import Rerun, travel_of
from runcards.engine.planning.coverage.measuring import is_roaming
from runcards.engine.planning.stations.orders import Redeployed
from runcards.engine.selection.turnout import turnouts_at

ROWS_KEPT = 30
# The time of a unit that never comes, or of a card that falls short.
NEVER = 10**9


class Response(NamedTuple):
    """How one call is answered, in seconds. A time is None where there is no estimate."""

    # The first to arrive, or with no times the first due. Blank if nothing is sent.
    unit: str
    # With turnout.
    first_arrival: int | None
    # Travel alone.
    first_unit: int | None
    full_card: int | None


class Times:
    """One kind of time, before and after, for the calls that have an estimate on both sides."""

    def __init__(self) -> None:
        self._sides: list[Counter[int]] = [Counter(), Counter()]

    def add(self, before: int | None, after: int | None) -> None:
        if before is not None and after is not None:
            self._sides[0][before] += 1
            self._sides[1][after] += 1

    def summary(self, limit: int = 0) -> dict[str, Any]:
        """Return the number of calls, and each side's 90th percentile and number within the limit."""
        sides = [travel_of(times, limit) for times in self._sides]
        ninetieth = [None if side.ninetieth == NEVER else side.ninetieth for side in sides]
        return {"calls": sides[0].calls, "within": [side.within for side in sides], "ninetieth": ninetieth}


def dispatch_again(inputs: PlanInputs, changed: Redeployed, progress: ReportProgress) -> dict[str, Any]:
    """Dispatch every past call under both deployments, with units busy as they would be, and compare them."""
    department, benchmarks = inputs.plan.department, inputs.benchmarks
    names, current = cad_names(department, inputs.fleet), DepartmentCache.of(department)
    deployments = changed.before, changed.after
    sides = [Rerun(crewing.policy, crewing.units, names) for crewing in deployments]
    swaps: Counter[tuple[str, str]] = Counter()
    left_out: Counter[str] = Counter()
    first_arrival, first_unit, full_card = Times(), Times(), Times()
    # For each call whose first unit arrives at another time, how many seconds later.
    delays = []
    total = inputs.history.count()
    for done, (_, past) in enumerate(past_calls(inputs.history)):
        progress("Dispatching the calls again", done, total)
        try:
            answers = [side.answer(past, modes_at(current, past.at)) for side in sides]
        except NotJudged:
            left_out[past.call_type or "(blank)"] += 1
            continue
        before, after = (_response(crewing, answer, past) for crewing, answer in zip(deployments, answers, strict=True))
        if before.unit != after.unit:
            swaps[before.unit, after.unit] += 1
        first_arrival.add(before.first_arrival, after.first_arrival)
        first_unit.add(before.first_unit, after.first_unit)
        full_card.add(before.full_card, after.full_card)
        old, new = before.first_arrival, after.first_arrival
        if old is not None and new is not None and old != new and NEVER not in (old, new):
            delays.append(new - old)

    codes = dict.fromkeys(unit.code for crewing in deployments for unit in crewing.units)
    runs = [(code, [side.runs[code] for side in sides]) for code in codes]
    short = sorted({code for side in sides for code in side.shortfalls})
    return {
        "calls": sides[0].calls,
        "left_out": left_out.total(),
        "left_out_types": left_out.most_common(ROWS_KEPT),
        "first_unit_changes": swaps.total(),
        "swaps": [(*units, count) for units, count in swaps.most_common(ROWS_KEPT)],
        "sooner": _tally([-seconds for seconds in delays if seconds < 0]),
        "later": _tally([seconds for seconds in delays if seconds > 0]),
        "first_unit": first_unit.summary(benchmarks.first_unit_seconds),
        "full_card": full_card.summary(benchmarks.full_card_seconds),
        "first_arrival": first_arrival.summary()["ninetieth"],
        "short_calls": [side.short_calls for side in sides],
        "shortfalls": [(code, [side.shortfalls[code] for side in sides]) for code in short],
        "runs": sorted((row for row in runs if any(row[1])), key=lambda row: -abs(row[1][1] - row[1][0])),
    }


def _response(crewing: Crewing, answer: Answer, past: PastCall) -> Response:
    """Return the times of the units that are sent, however the policy ranks them."""
    picks, position, policy = answer.selection.picks, answer.facts.position, crewing.policy
    is_short = bool(answer.selection.shortfalls)
    first_due = picks[0].unit if picks else ""
    if position is None or not (picks or is_short):
        return Response(first_due, None, None, None)
    trips = policy.travel().to(position.point, is_building=position.is_building)
    turnouts, usual = turnouts_at(policy, past.at), policy.settings.turnout_seconds
    arrivals, travel = {}, []
    is_all_timed = True
    for pick in picks:
        unit = crewing.units[crewing.units.indexes[pick.unit]]
        trip = pick.trip or (trips.from_station(unit.quarters) if unit.quarters else None)
        if trip is None:
            is_all_timed = is_all_timed and is_roaming(unit)
            continue
        own = turnouts.of(unit) if turnouts else None
        travel.append(trips.travel.seconds(trip, usual) - usual if trip.way else NEVER)
        arrivals[pick.unit] = pick.eta_seconds or min(travel[-1] + (usual if own is None else own), NEVER)
    if not picks:
        return Response("", NEVER, NEVER, NEVER)
    whole = NEVER if is_short else max(travel) if travel and is_all_timed else None
    first = min(arrivals, key=arrivals.__getitem__, default=first_due)
    return Response(first, arrivals.get(first), min(travel, default=None), whole)


def _tally(seconds: Sequence[int]) -> dict[str, int]:
    """Return how many calls there are, and their mean and greatest seconds."""
    mean = sum(seconds) / len(seconds) if seconds else 0
    return {"calls": len(seconds), "mean": round(mean), "most": max(seconds, default=0)}
