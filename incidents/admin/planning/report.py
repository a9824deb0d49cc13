"""A finished plan's summary, as its page shows it."""

from collections.abc import Mapping, Sequence
from typing import Any

from incidents.admin.planning.maps import measure_map
from incidents.models import Plan
from incidents.planning.drawing import unpack_drawing
from incidents.planning.words import change_in_points, percent
from runcards.engine.names import listed
from runcards.engine.planning.coverage.benchmarks import Measure

# NFPA 1710 asks for its times on nine calls in ten.
GOAL = 0.9
ALL_MAPS = "all"
NOUNS = {"streets": "street miles", "calls": "past calls"}
STREET_LISTS = {"uncovered": "Most left uncovered", "gained": "Gaining most", "lost": "Losing most"}
UNITS_SHOWN = 15


def report(plan: Plan, chosen: str) -> dict[str, Any]:
    """Return the tiles, maps and tables. `chosen` is the measure to map, or ALL_MAPS. The default is the first."""
    summary = plan.summary
    # PostgreSQL does not keep the order of a JSON object's keys.
    counted = [name for name in NOUNS if name in summary["counted"]]
    measures = summary["measures"]
    mapped = [each for each in measures if chosen in (each["measure"], ALL_MAPS)] or measures[:1]
    areas = [_area(area, measures, counted) for area in summary["areas"]]
    shown_areas = [area for area in areas if area["is_changed"] or plan.kind == Plan.Kind.COVERAGE]
    drawing = unpack_drawing(plan.drawing)
    return {
        "summary": summary,
        "tiles": [
            each | {"is_mapped": each in mapped, "figures": [_figure(each, name) for name in counted]}
            for each in measures
        ],
        "maps": [
            each
            | {
                "map": measure_map(plan, drawing, each),
                "lines": _lines(each, counted),
                "street_lists": _street_lists(each),
            }
            for each in mapped
        ],
        "areas": shown_areas,
        "areas_unchanged": len(areas) - len(shown_areas),
        "again": _dispatched_again(summary) if summary.get("dispatched_again") else None,
    }


def headline(plan: Plan) -> list[dict[str, Any]]:
    """Return each measure's share of the streets, or else of the calls, for a list of plans."""
    name = "streets" if "streets" in plan.summary["counted"] else "calls"
    return [{"title": each["title"], **_shares(each[name]["shares"])} for each in plan.summary["measures"]]


def _shares(shares: Sequence[float | None]) -> dict[str, Any]:
    change = change_in_points(shares) if len(shares) > 1 else ""
    tone = {"+": "ok", "−": "error"}.get(change[:1], "")
    return {"before": percent(shares[0]), "share": percent(shares[-1]), "change": change, "tone": tone}


def _figure(measure: Mapping[str, Any], name: str) -> dict[str, Any]:
    shares = measure[name]["shares"]
    return _shares(shares) | {"noun": NOUNS[name], "bar": round(100 * (shares[-1] or 0), 1)}


def _lines(measure: Mapping[str, Any], counted: Sequence[str]) -> list[str]:
    """Return sentences on the streets, on the calls, and on what holds the card up."""
    is_in_miles = Measure(measure["measure"]).is_in_miles

    def value(number: float | None) -> str:
        if number is None:
            return "never"
        return f"{number:.2f} miles" if is_in_miles else f"{number:.0f} s"

    lines = []
    for name in counted:
        found, digits = measure[name], 1 if name == "streets" else 0
        ninetieth = found["ninetieth"]
        if "gained" in found:
            line = f"{found['gained']:,.{digits}f} {NOUNS[name]} gain it, and {found['lost']:,.{digits}f} lose it."
            nine_in_ten = f" The 90th percentile goes from {value(ninetieth[0])} to {value(ninetieth[1])}."
        else:
            covered, uncovered = found["covered"][0], found["uncovered"]
            line = f"{covered:,.{digits}f} {NOUNS[name]} are covered, and {uncovered:,.{digits}f} are not."
            nine_in_ten = f" Nine in ten are within {value(ninetieth[0])}."
        lines.append(line + nine_in_ten if any(ninetieth) else line)
    if last := measure.get("last_to_arrive"):
        parts = listed(f"{name} ({share:.0%})" for name, share in last)
        lines.append(f"Where the card is late, the last to arrive is: {parts}.")
    return lines


def _street_lists(measure: Mapping[str, Any]) -> list[tuple[str, Any]]:
    names = measure.get("streets", {}).get("names", {})
    return [(heading, names[key]) for key, heading in STREET_LISTS.items() if names.get(key)]


def _area(area: Mapping[str, Any], measures: Sequence[Mapping[str, Any]], counted: Sequence[str]) -> dict[str, Any]:
    """Return an area's rows: one for its streets, and one for its calls."""
    rows: list[dict[str, Any]] = []
    for name in filter(area.__contains__, counted):
        cells = []
        for measure in measures:
            shares = area[name]["shares"][measure["measure"]]
            cells.append(_shares(shares) | {"is_low": len(shares) == 1 and shares[0] < GOAL})
        amount = area[name]["counted"]
        words = f"{amount:,.1f} miles" if name == "streets" else "1 call" if amount == 1 else f"{amount:,.0f} calls"
        rows.append({"counted": words, "cells": cells})
    is_changed = any(cell["tone"] for row in rows for cell in row["cells"])
    return {"name": area["name"], "rows": rows, "is_changed": is_changed}


def _dispatched_again(summary: Mapping[str, Any]) -> dict[str, Any]:
    again, benchmarks = summary["dispatched_again"], summary["benchmarks"]

    def seconds(values: Sequence[int | None]) -> list[str]:
        return ["–" if value is None else f"{value} s" for value in values]

    rows = []
    for name in ("first_unit", "full_card"):
        words, times = Measure(name).words, again[name]
        shares = [percent(within / times["calls"] if times["calls"] else None) for within in times["within"]]
        rows.append((f"{words} within {benchmarks[f'{name}_seconds']} s, of {times['calls']:,} calls", shares))
        rows.append((f"{words}'s travel, 90th percentile", seconds(times["ninetieth"])))
    rows.append(("First arrival with turnout, 90th percentile", seconds(again["first_arrival"])))
    rows.append(("Calls left short", [f"{count:,}" for count in again["short_calls"]]))
    rows += [(f"{code} places unfilled", [f"{count:,}" for count in counts]) for code, counts in again["shortfalls"]]
    runs = [(code, before, after, after - before) for code, (before, after) in again["runs"] if after != before]
    return again | {"rows": rows, "runs": runs[:UNITS_SHOWN], "runs_more": len(runs[UNITS_SHOWN:])}
