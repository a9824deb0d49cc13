"""A plan's result as plain data. Each list of `sides` has today's figure, and for a what-if the changed one."""

import re
from functools import partial
from typing import Any

import numpy as np
from django.db.models import Max, Min
from numpy.typing import NDArray

from departments.jobs import ReportProgress
from incidents.models import Plan
from incidents.planning.drawing import draw
from incidents.planning.inputs import PlanInputs
from incidents.planning.notes import cautions, method_notes
from incidents.planning.rerun import dispatch_again
from runcards.engine.crews import Crewing
from runcards.engine.planning.coverage.benchmarks import Benchmarks, Measure, drawn_layers
from runcards.engine.planning.coverage.survey import Survey, Surveyor
from runcards.engine.planning.stations.orders import Redeployed

STREETS_NAMED = 10
TYPES_NAMED = 4
ORDERS_SHOWN = 50


def work_out(inputs: PlanInputs, progress: ReportProgress) -> tuple[dict[str, Any], dict[str, Any]]:
    """Run the plan, and return its summary and its drawing."""
    benchmarks = inputs.benchmarks
    changed = inputs.redeployed() if inputs.plan.kind == Plan.Kind.WHAT_IF else None
    sides = [changed.before, changed.after] if changed else [Crewing(inputs.policy, inputs.units)]
    surveyor = Surveyor(sides, benchmarks, inputs.at)
    streets = surveyor.streets(partial(progress, "Driving the streets"))
    places = inputs.places()
    calls = surveyor.calls(places, partial(progress, "Driving to past calls")) if places else None
    surveys = {name: survey for name, survey in (("streets", streets), ("calls", calls)) if survey}
    summary: dict[str, Any] = {
        "revision": inputs.plan.revision.number,
        "at": inputs.at.isoformat(timespec="minutes"),
        "benchmarks": inputs.plan.benchmarks,
        "layers": drawn_layers(inputs.policy),
        "history": _about_history(inputs) if places else None,
        "counted": {name: _rounded(survey.weights.sum()) for name, survey in surveys.items()},
        "left_out": {
            name: {reason: _rounded(amount) for reason, amount in survey.left_out.items()}
            for name, survey in surveys.items()
        },
        "measures": [_measure(kind, inputs, surveys) for kind in benchmarks.limits],
        "areas": _areas(benchmarks, surveys),
        "cautions": cautions(inputs, surveys, changed),
        "notes": method_notes(inputs, surveys, changed),
    }
    if changed:
        summary |= {"changes": list(changed.sentences), "orders": _orders(changed)}
        summary["dispatched_again"] = dispatch_again(inputs, changed, progress) if places else None
    return summary, draw(benchmarks, streets, calls, inputs.stations, changed.stations if changed else inputs.stations)


def _title(kind: Measure, benchmarks: Benchmarks) -> str:
    """Return the measure with its limit: "First unit within 240 s"."""
    limit = f"{benchmarks.limits[kind]:g} road miles" if kind.is_in_miles else f"{benchmarks.limits[kind]} s"
    return f"{kind.words} within {limit}"


def _measure(kind: Measure, inputs: PlanInputs, surveys: dict[str, Survey]) -> dict[str, Any]:
    benchmarks, catalog = inputs.benchmarks, inputs.policy.catalog
    limit = benchmarks.limits[kind]
    measure: dict[str, Any] = {"measure": kind.value, "title": _title(kind, benchmarks), "limit": limit}
    for name, survey in surveys.items():
        sides = range(len(survey.sides))
        before, after = survey.covered(kind, limit), survey.covered(kind, limit, -1)
        chosen = {"uncovered": ~after} if len(sides) == 1 else {"gained": after & ~before, "lost": before & ~after}
        measure[name] = {
            "shares": [survey.share(kind, limit, side) for side in sides],
            "covered": [_rounded(survey.weights[survey.covered(kind, limit, side)].sum()) for side in sides],
            "ninetieth": [_rounded(survey.ninetieth(kind, side)) for side in sides],
            **{key: _rounded(survey.weights[flags].sum()) for key, flags in chosen.items()},
        }
        if survey.samples is not None:
            named = {key: survey.samples[flags].streets() for key, flags in chosen.items()}
            measure[name]["names"] = {
                key: [(street.name, _rounded(street.miles)) for street in streets[:STREETS_NAMED]]
                for key, streets in named.items()
            }
    if kind == Measure.FULL_CARD:
        last = next(iter(surveys.values())).last_to_arrive(limit, -1)[:TYPES_NAMED]
        measure["last_to_arrive"] = [(catalog[code].name if code in catalog else code, share) for code, share in last]
    return measure


def _areas(benchmarks: Benchmarks, surveys: dict[str, Survey]) -> list[dict[str, Any]]:
    """Return each zone's or station area's miles and calls, and its shares of them for each measure."""
    areas: dict[str, dict[str, Any]] = {}
    for name, survey in surveys.items():
        found, area_of = np.unique(survey.areas, return_inverse=True)
        totals = np.bincount(area_of, survey.weights)
        shares: dict[str, list[NDArray[np.floating]]] = {}
        for kind, limit in benchmarks.limits.items():
            covered = (survey.covered(kind, limit, side) for side in range(len(survey.sides)))
            shares[kind.value] = [np.bincount(area_of, survey.weights * flags) / totals for flags in covered]
        for row, area in enumerate(found.tolist()):
            own = {kind: [float(side[row]) for side in sides] for kind, sides in shares.items()}
            areas.setdefault(area, {})[name] = {"counted": _rounded(totals[row]), "shares": own}
    prefix = "" if benchmarks.layer else "Station "
    return [{"name": f"{prefix}{area}", **areas[area]} for area in sorted(areas, key=_in_natural_order)]


def _orders(changed: Redeployed) -> dict[str, Any]:
    """Return how many zones had their orders fitted, and for the first of them each order before and after."""
    rows = []
    for zone in changed.refitted[:ORDERS_SHOWN]:
        old = changed.before.policy.zones.by_name[zone.name]
        lists = [("Stations", old.station_order, zone.station_order)]
        lists += [(key, old.running_order[key], codes) for key, codes in zone.running_order.items()]
        rows += [(zone.name, key, list(was), list(now)) for key, was, now in lists if was != now]
    return {"zones": len(changed.refitted), "zones_shown": min(len(changed.refitted), ORDERS_SHOWN), "rows": rows}


def _about_history(inputs: PlanInputs) -> dict[str, Any]:
    rows = inputs.history
    span = rows.aggregate(first=Min("at"), last=Max("at"))
    days = {end: at.astimezone(inputs.policy.time_zone).date().isoformat() for end, at in span.items()}
    return {"incidents": rows.count(), "is_generated": rows.filter(export__is_generated=True).exists(), **days}


def _rounded(value: Any) -> float | None:
    return None if value is None else round(float(value), 2)


def _in_natural_order(name: str) -> list[str]:
    """Return a key that sorts Box 9 before Box 10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"([0-9]+)", name.casefold())]
