"""The turnout times that past runs show: the department's, each station's, and those of a station's own hours."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from runcards.engine.conditions.hours import HoursError, minute_of_week, parse_hours
from runcards.engine.document import Document, StationStandard
from runcards.engine.history.cross_validation import MIN_RUNS_TO_FIT, median_seconds
from runcards.engine.history.trips import TimedTurnout
from runcards.engine.policy import Policy


class Slot(NamedTuple):
    """Where a policy can state a turnout time."""

    station: str = ""
    # A key of the station's `turnout_by_hours`. Blank for its other hours.
    hours: str = ""


DEPARTMENT = Slot()
# Seconds by slot. A station that is not in it has the department's.
TurnoutTimes = Mapping[Slot, int]


class TurnoutFit:
    """Fits a policy's turnout times. It keeps the policy's own hours, and makes up none."""

    def __init__(self, policy: Policy, turnouts: Sequence[TimedTurnout]) -> None:
        hours = lru_cache(maxsize=None)(parse_hours)
        today = {DEPARTMENT: policy.settings.turnout_seconds}
        for entry in policy.document.stations:
            today |= {Slot(entry.station, text): seconds for text, seconds in entry.turnout_by_hours.items()}
            if entry.turnout_seconds is not None:
                today[Slot(entry.station)] = entry.turnout_seconds
        self.today: TurnoutTimes = today
        self.slots: dict[TimedTurnout, Slot] = {}
        for run in turnouts:
            entry = policy.standards.station(run.station)
            minute = minute_of_week(run.at.astimezone(policy.time_zone))
            period = next((text for text in entry.turnout_by_hours if minute in hours(text)), "")
            self.slots[run] = Slot(entry.station, period)

    def by_slot(self, turnouts: Sequence[TimedTurnout]) -> dict[Slot, list[TimedTurnout]]:
        """Return the runs of each slot. The department's are those of every slot that has no time of its own today."""
        found: defaultdict[Slot, list[TimedTurnout]] = defaultdict(list)
        for run in turnouts:
            slot = self.slots[run]
            found[slot].append(run)
            if slot not in self.today:
                found[DEPARTMENT].append(run)
        return dict(found)

    def fit(self, turnouts: Sequence[TimedTurnout]) -> TurnoutTimes:
        """Return today's times, with the median in place of each that has enough runs.

        A station that has none gets one only if its runs clearly differ from the department's, so that chance alone
        does not rank one house ahead of the next.
        """
        enough = {slot: runs for slot, runs in self.by_slot(turnouts).items() if len(runs) >= MIN_RUNS_TO_FIT}
        times = dict(self.today)
        times |= {slot: median_seconds(runs) for slot, runs in enough.items() if slot in self.today}
        for slot, runs in enough.items():
            if slot not in times and not _could_have_median(runs, times[DEPARTMENT]):
                times[slot] = median_seconds(runs)
        return times

    def estimate(self, times: TurnoutTimes, turnouts: Sequence[TimedTurnout]) -> list[int]:
        return [times.get(self.slots[run], times[DEPARTMENT]) for run in turnouts]


def with_turnouts(document: Document, times: TurnoutTimes) -> Document:
    """Return the document with these times in it. A station gains an entry if it needs one."""
    settings = document.settings
    stations = {entry.station.upper(): entry for entry in document.stations}
    for slot, seconds in times.items():
        if slot == DEPARTMENT:
            settings = replace(settings, turnout_seconds=seconds)
            continue
        entry = stations.get(slot.station.upper()) or StationStandard(station=slot.station)
        if slot.hours:
            typed = {_printed(text): text for text in entry.turnout_by_hours}
            entry = replace(entry, turnout_by_hours={**entry.turnout_by_hours, typed[slot.hours]: seconds})
        else:
            entry = replace(entry, turnout_seconds=seconds)
        stations[slot.station.upper()] = entry
    return replace(document, settings=settings, stations=tuple(stations.values()))


def own_hours(document: Document) -> set[Slot]:
    """Return the hours for which stations have other turnout times."""
    return {
        Slot(entry.station.upper(), _printed(text)) for entry in document.stations for text in entry.turnout_by_hours
    }


def _printed(hours: str) -> str:
    """Return hours as a compiled policy has them. A draft may keep them as they were typed."""
    try:
        return str(parse_hours(hours))
    except HoursError:
        return hours


def _could_have_median(turnouts: Sequence[TimedTurnout], seconds: int) -> bool:
    """Return whether a time is within the 95% confidence interval of the runs' median, by the sign test."""
    ordered = sorted(run.seconds for run in turnouts)
    outside = math.floor((len(ordered) - 1.96 * math.sqrt(len(ordered)) - 1) / 2)
    return ordered[outside] <= seconds <= ordered[-1 - outside]
