"""The history dispatched again, before some changes to the stations and after them."""

from collections import Counter
from dataclasses import asdict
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
from runcards.engine.planning.stations.orders import Redeployed
from runcards.engine.selection.turnout import turnouts_at

ROWS_KEPT = 30


class FirstUnit(NamedTuple):
    # Blank if nothing is sent.
    code: str
    # With turnout.
    seconds: int | None


def dispatch_again(inputs: PlanInputs, changed: Redeployed, progress: ReportProgress) -> dict[str, Any]:
    """Dispatch every past call under both deployments, with units busy as they would be, and compare them."""
    department, benchmarks = inputs.plan.department, inputs.benchmarks
    names, current = cad_names(department, inputs.fleet), DepartmentCache.of(department)
    deployments = changed.before, changed.after
    sides = [Rerun(crewing.policy, crewing.units, names) for crewing in deployments]
    swaps: Counter[tuple[str, str]] = Counter()
    left_out: Counter[str] = Counter()
    # How many calls' first unit arrives each number of seconds later.
    delays: Counter[int] = Counter()
    total = inputs.history.count()
    for done, (_, past) in enumerate(past_calls(inputs.history)):
        progress("Dispatching the calls again", done, total)
        try:
            answers = [side.answer(past, modes_at(current, past.at)) for side in sides]
        except NotJudged:
            left_out[past.call_type or "(blank)"] += 1
            continue
        before, after = (_first_unit(*pair, past) for pair in zip(deployments, answers, strict=True))
        if before.code != after.code:
            swaps[before.code, after.code] += 1
        if before.seconds is not None and after.seconds is not None:
            delays[after.seconds - before.seconds] += 1

    codes = dict.fromkeys(unit.code for crewing in deployments for unit in crewing.units)
    runs = [(code, [side.runs[code] for side in sides]) for code in codes]
    short = sorted({code for side in sides for code in side.shortfalls})
    return {
        "calls": sides[0].calls,
        "left_out": left_out.total(),
        "left_out_types": left_out.most_common(ROWS_KEPT),
        "first_unit_changes": swaps.total(),
        "swaps": [(*codes, count) for codes, count in swaps.most_common(ROWS_KEPT)],
        "sooner": _tally(Counter({-seconds: count for seconds, count in delays.items() if seconds < 0})),
        "later": _tally(Counter({seconds: count for seconds, count in delays.items() if seconds > 0})),
        "first_unit": [asdict(travel_of(side.first_unit, benchmarks.first_unit_seconds)) for side in sides],
        "full_card": [asdict(travel_of(side.full_card, benchmarks.full_card_seconds)) for side in sides],
        "first_arrival": [travel_of(side.first_arrival, 0).ninetieth for side in sides],
        "short_calls": [side.short_calls for side in sides],
        "shortfalls": [(code, [side.shortfalls[code] for side in sides]) for code in short],
        "runs": sorted((row for row in runs if any(row[1])), key=lambda row: -abs(row[1][1] - row[1][0])),
    }


def _first_unit(crewing: Crewing, answer: Answer, past: PastCall) -> FirstUnit:
    """Return the unit that would arrive first, however the policy ranks them. With no times, it is the first due."""
    picks, position, policy = answer.selection.picks, answer.facts.position, crewing.policy
    travel, turnouts = policy.travel(), turnouts_at(policy, past.at)
    trips = travel.to(position.point, is_building=position.is_building) if position else None
    times = {}
    for pick in picks:
        unit = crewing.units[crewing.units.indexes[pick.unit]]
        if pick.eta_seconds is not None:
            times[pick.unit] = pick.eta_seconds
        elif trips and unit.quarters and (trip := trips.from_station(unit.quarters)).way:
            own = turnouts.of(unit) if turnouts else None
            times[pick.unit] = travel.seconds(trip, policy.settings.turnout_seconds if own is None else own)
    if not times:
        return FirstUnit(picks[0].unit if picks else "", None)
    return FirstUnit(*min(times.items(), key=lambda entry: entry[1]))


def _tally(seconds: Counter[int]) -> dict[str, int]:
    """Return how many calls there are, and their mean and greatest seconds."""
    mean = sum(value * count for value, count in seconds.items()) / max(seconds.total(), 1)
    return {"calls": seconds.total(), "mean": round(mean), "most": max(seconds, default=0)}
