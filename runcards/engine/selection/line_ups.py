"""The fleet in order for a call. Most calls are to a known place with no news of the units, and share a line-up."""

from collections.abc import Callable, Hashable, Mapping
from weakref import WeakKeyDictionary

from runcards.engine.crews import Crewing
from runcards.engine.fleet import UnitState
from runcards.engine.selection.solving.candidates import CandidateIndex

# Over all the line-ups of one department, so that a large fleet keeps few.
MAX_UNITS_KEPT = 4000


class LineUps:
    """Those made while the crews and every unit's state stay as they are."""

    def __init__(self, states: Mapping[str, UnitState]) -> None:
        self.states = dict(states)
        # A fix goes stale by the clock, so an order that rests on one cannot be kept.
        self.has_fixes = any(state.fix for state in states.values())
        self._rosters: dict[Hashable, CandidateIndex] = {}

    def to(self, place: Hashable, line_up: Callable[[], CandidateIndex]) -> CandidateIndex:
        if (roster := self._rosters.get(place)) is None:
            roster = line_up()
            if len(self._rosters) * len(roster.units) > MAX_UNITS_KEPT:
                self._rosters.clear()
            self._rosters[place] = roster
        return roster


_latest: WeakKeyDictionary[Crewing, LineUps] = WeakKeyDictionary()


def line_ups(crewing: Crewing, states: Mapping[str, UnitState]) -> LineUps:
    if (kept := _latest.get(crewing)) is None or kept.states != states:
        kept = _latest[crewing] = LineUps(states)
    return kept
