"""The department's own travel and turnout times, fitted to its history and tested on other days."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import asdict
from statistics import median
from typing import Any

from incidents.history.reading import StudyInputs
from incidents.models import Study
from runcards.engine.document import Settings
from runcards.engine.history.cross_validation import (
    Errors,
    Estimates,
    Timed,
    TooLittleDataError,
    cross_validate,
    mean_error,
    median_seconds,
)
from runcards.engine.history.travel_fit import FORMULA, estimate_travel, fit_travel, trip_under
from runcards.engine.history.trips import LeftOut, TimedTrip, TripLog
from runcards.engine.history.turnout_fit import DEPARTMENT, TurnoutFit
from runcards.engine.policy import Policy
from runcards.engine.streets.travel import Travel, Way
from runcards.lifecycle.standing import latest_approved
from runcards.models import Revision
from runcards.policies import compiled_revision

MAX_PLOTTED = 1200
MAX_GROUPS = 20
NO_BETTER = "The fit is no better than today's, which can stay."
DISTANCE_SAYS_NOTHING = (
    "The fit is no better than a constant, so distance says little about these times. "
    "Check the stations' positions, and which station each unit is in."
)


def study_travel(reading: StudyInputs) -> dict[str, Any]:
    """Return the fitted travel formula and turnout times, each with its errors or with why it is not offered."""
    revision = studied_revision(reading.study)
    policy = compiled_revision(revision).policy
    log = TripLog(policy, reading.names)
    for past, modes in reading.calls("Measuring the trips"):
        log.note(past, modes, reading.closures(past.at))
    return {
        "revision": revision.number,
        "has_streets": policy.travel().roads is not None,
        "runs": log.runs,
        "remarks": _remarks(log),
        "travel": _counts(log.trips, log.without_trip) | _travel(policy, log.trips),
        "turnout": _counts(log.turnouts, log.without_turnout) | _turnout(policy, log),
    }


def studied_revision(study: Study) -> Revision:
    """Return the revision whose map and estimates the study uses: its own, or else the latest approved."""
    revision = study.revision or latest_approved(study.department)
    assert revision
    return revision


def _counts(used: Sequence[Timed], left_out: Counter[LeftOut]) -> dict[str, Any]:
    return {
        "used": len(used),
        "days": len({run.day for run in used}),
        "left_out": [(reason.value, count) for reason, count in left_out.most_common()],
    }


def _remarks(log: TripLog) -> list[str]:
    remarks = []
    if log.assumed_emergencies:
        remarks.append(
            f"Runs taken to be emergencies, since the policy lacks their call type: {log.assumed_emergencies:,}."
        )
    if len(log.trips) > 10 and not any(trip.seconds % 60 for trip in log.trips):
        remarks.append("The export's times are to the minute, so the fit is rough and its turnout may be too long.")
    return remarks


def _travel(policy: Policy, trips: Sequence[TimedTrip]) -> dict[str, Any]:
    today = policy.settings
    try:
        estimates = cross_validate(trips, lambda some: fit_travel(today, some), estimate_travel, today)
    except TooLittleDataError as error:
        return {"is_offered": False, "why_not": str(error)}
    errors = estimates.errors()
    fitted = fit_travel(today, trips)
    why_not = _why_not(errors, is_changed=fitted != today)
    if errors.constant - errors.fitted < 1:
        why_not = DISTANCE_SAYS_NOTHING
    return {
        "is_offered": not why_not,
        "why_not": why_not,
        "errors": asdict(errors),
        "error_on_all_days": mean_error(estimates.actual, estimate_travel(fitted, trips)),
        "today": _formula(today),
        "fitted": _formula(fitted),
        "constant": median_seconds(trips),
        "by_road": sum(each.trip.way is Way.ROAD for each in trips),
        "by_type": _groups(trips, estimates, lambda each: policy.catalog[each.unit_type].name),
        "by_priority": _groups(trips, estimates, lambda each: each.priority),
        "points": _points(fitted, trips),
    }


def _why_not(errors: Errors, *, is_changed: bool) -> str:
    return "" if is_changed and errors.beats_today else NO_BETTER


def _formula(settings: Settings) -> dict[str, float]:
    return {name: getattr(settings, name) for name in FORMULA}


def _groups(
    trips: Sequence[TimedTrip], estimates: Estimates, name_of: Callable[[TimedTrip], str]
) -> list[dict[str, Any]]:
    """Return the errors of each group of trips, the largest first, and how much longer than the fit it usually took."""
    rows: defaultdict[str, list[int]] = defaultdict(list)
    for row, trip in enumerate(trips):
        rows[name_of(trip)].append(row)
    groups = []
    for name in sorted(filter(None, rows), key=lambda name: -len(rows[name]))[:MAX_GROUPS]:
        own = estimates.of(rows[name])
        longer = round(median(actual - fitted for actual, fitted in zip(own.actual, own.fitted, strict=True)))
        groups.append({"name": name, "trips": len(rows[name]), "longer": longer, **asdict(own.errors())})
    return groups


def _points(fitted: Settings, trips: Sequence[TimedTrip]) -> list[tuple[float, int]]:
    """Return the miles and seconds of the trips, or of an even sample of them."""
    travel = Travel(fitted)
    step = -(-len(trips) // MAX_PLOTTED)
    return [(round(trip_under(travel, each).miles, 2), each.seconds) for each in trips[::step]]


def _turnout(policy: Policy, log: TripLog) -> dict[str, Any]:
    turnouts = log.turnouts
    fit = TurnoutFit(policy, turnouts)
    try:
        estimates = cross_validate(turnouts, fit.fit, fit.estimate, fit.today)
    except TooLittleDataError as error:
        return {"is_offered": False, "why_not": str(error)}
    errors = estimates.errors()
    fitted = fit.fit(turnouts)
    runs = fit.by_slot(turnouts)
    why_not = _why_not(errors, is_changed=fitted != fit.today)
    slots = sorted({*runs, *fitted}, key=lambda slot: (slot != DEPARTMENT, len(slot.station), slot))
    return {
        "is_offered": not why_not,
        "why_not": why_not,
        "errors": asdict(errors),
        "error_on_all_days": mean_error(estimates.actual, fit.estimate(fitted, turnouts)),
        "constant": median_seconds(turnouts),
        # A station whose time is None has the department's.
        "times": [
            {
                **slot._asdict(),
                "runs": len(runs.get(slot, ())),
                "median": median_seconds(runs[slot]) if slot in runs else None,
                "today": fit.today.get(slot),
                "fitted": fitted.get(slot),
            }
            for slot in slots
        ],
    }
