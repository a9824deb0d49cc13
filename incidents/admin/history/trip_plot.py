"""Past trips as dots, by distance and time, under the lines of the three estimates."""

from dataclasses import dataclass
from itertools import count
from typing import Any

# The axes reach this share of the trips, so that a few long ones do not squeeze the rest into a corner.
SHARE_SHOWN = 0.99
MAX_TICKS = 7


@dataclass(frozen=True)
class TripPlot:
    """Every position is a percentage of the plot's width from the left, or of its height from the top."""

    dots: list[tuple[float, float]]
    # How many trips lie beyond the axes.
    beyond: int
    # Each estimate's name, and its height at the left and right edges.
    lines: list[tuple[str, float, float]]
    # Each tick's value and position.
    miles: list[tuple[float, float]]
    minutes: list[tuple[float, float]]


def trip_plot(fit: dict[str, Any]) -> TripPlot:
    """Return the plot of a travel study's fit."""
    points = fit["points"]
    mile_ticks = _ticks([miles for miles, _ in points])
    minute_ticks = _ticks([seconds / 60 for _, seconds in points])
    width, height = mile_ticks[-1], minute_ticks[-1] * 60

    def x(miles: float) -> float:
        return round(100 * miles / width, 1)

    def y(seconds: float) -> float:
        return round(100 - 100 * seconds / height, 1)

    def line(name: str) -> tuple[str, float, float]:
        start, per_mile = fit[name]["travel_start_seconds"], fit[name]["seconds_per_mile"]
        return name, y(start), y(start + per_mile * width)

    dots = [(x(miles), y(seconds)) for miles, seconds in points if miles <= width and seconds <= height]
    return TripPlot(
        dots=dots,
        beyond=len(points) - len(dots),
        lines=[("constant", y(fit["constant"]), y(fit["constant"])), line("today"), line("fitted")],
        miles=[(tick, x(tick)) for tick in mile_ticks],
        minutes=[(tick, y(tick * 60)) for tick in minute_ticks],
    )


def _ticks(values: list[float]) -> list[float]:
    """Return round numbers, evenly spaced, from 0 to just past nearly all the values."""
    reach = sorted(values)[int(SHARE_SHOWN * len(values))]
    steps = (first * 10**power for power in count() for first in (0.5, 1, 2))
    step = next(step for step in steps if reach < step * MAX_TICKS)
    return [step * number for number in range(int(reach // step) + 2)]
