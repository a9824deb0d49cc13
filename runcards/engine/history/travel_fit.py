"""The travel formula that errs least on past trips.

It minimises the mean absolute error, so the line runs through the middle trips and a few wild ones do not move it.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

from runcards.engine.document import Settings
from runcards.engine.fleet import miles_between
from runcards.engine.history.cross_validation import MIN_RUNS_TO_FIT
from runcards.engine.history.trips import TimedTrip
from runcards.engine.streets.travel import Travel, Trip, Way

FORMULA = ("travel_start_seconds", "seconds_per_mile", "detour_factor")
# The least and the most that the settings allow.
START_LIMITS = (0, 600)
PER_MILE_LIMITS = (10, 1200)
DETOUR_LIMITS = (1, 5)


def fit_travel(today: Settings, trips: Sequence[TimedTrip]) -> Settings:
    """Return the settings with their formula fitted to these trips, and rounded.

    With no trips by road, the detour factor cannot be told from the speed, so it is kept. Otherwise the speed is that
    of the trips by road, and the detour factor is fitted to the trips off the map, or to all if those are few.
    """
    by_road = [each for each in trips if each.trip.way is Way.ROAD]
    if len(by_road) < MIN_RUNS_TO_FIT:
        return _with_line(today, trips)
    off_the_map = [each for each in trips if each.trip.way is Way.STRAIGHT]
    return _with_detour(_with_line(today, by_road), off_the_map if len(off_the_map) >= MIN_RUNS_TO_FIT else trips)


def estimate_travel(settings: Settings, trips: Sequence[TimedTrip]) -> list[int]:
    """Return the seconds of travel that dispatch would estimate for each trip under these settings."""
    travel = Travel(settings)
    return [travel.seconds(trip_under(travel, each)) for each in trips]


def trip_under(travel: Travel, timed: TimedTrip) -> Trip:
    """Return the trip with the detour factor of other settings. One by road is as it was."""
    trip = timed.trip
    return trip if trip.way is Way.ROAD else trip._replace(miles=travel.straight_miles(trip.origin, timed.scene))


def _with_line(settings: Settings, trips: Sequence[TimedTrip]) -> Settings:
    miles = np.array([each.trip.miles for each in trips])
    seconds = np.array([each.seconds for each in trips])

    def best_start(per_mile: float) -> float:
        return float(np.median(seconds - per_mile * miles).clip(*START_LIMITS))

    def misses(per_mile: float) -> NDArray[np.float64]:
        return seconds - per_mile * miles - best_start(per_mile)

    per_mile = round(_least_error(misses, PER_MILE_LIMITS), 1)
    return replace(settings, travel_start_seconds=round(best_start(per_mile)), seconds_per_mile=per_mile)


def _with_detour(settings: Settings, trips: Sequence[TimedTrip]) -> Settings:
    driving = np.array([each.seconds for each in trips]) - settings.travel_start_seconds
    straight = np.array([miles_between(each.trip.origin, each.scene) for each in trips]) * settings.seconds_per_mile
    detour = _least_error(lambda factor: driving - factor * straight, DETOUR_LIMITS)
    return replace(settings, detour_factor=round(detour, 2))


def _least_error(misses: Callable[[float], NDArray[np.float64]], limits: tuple[int, int]) -> float:
    """Return the value within the limits whose misses are smallest. The error is convex, so there is one minimum."""
    return float(minimize_scalar(lambda value: np.abs(misses(value)).mean(), bounds=limits, method="bounded").x)
