"""The past runs that say how long a unit takes from its quarters to an emergency."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import Card, look_up
from runcards.engine.document import ResponseType
from runcards.engine.fleet import Point, Unit, miles_between
from runcards.engine.history.closer import RETURN_SECONDS
from runcards.engine.history.records import (
    CALL_TYPE,
    FIRST_DISPATCH_SECONDS,
    IGNORE,
    PRIORITY,
    CadNames,
    NotJudged,
    PastCall,
    Run,
    position_of_call,
)
from runcards.engine.history.what_if import USUAL_CALL_SECONDS
from runcards.engine.policy import Policy
from runcards.engine.selection.counting import is_one_of
from runcards.engine.streets.closures import Closure
from runcards.engine.streets.travel import Trip, TripsTo

MIN_TURNOUT_SECONDS = 10
MAX_TURNOUT_SECONDS = 1800
MIN_TRAVEL_SECONDS = 20
# Speeds are as the crow flies. A trip is too slow only if it is also long, since a short one may meet a level crossing.
MAX_MPH = 80
MIN_MPH = 10
LONG_TRAVEL_SECONDS = 900


class LeftOut(StrEnum):
    """Why a run is not used. A run is counted under the first that applies."""

    UNKNOWN_UNIT = "The unit is not in the fleet, or is left out of studies"
    NO_QUARTERS = "The unit is a neighbour's, or has no station"
    IGNORED = "The call type is left out of studies"
    ADDED_LATER = "The unit was added after the first dispatch"
    NON_EMERGENCY = "The run was, or may have been, non-emergency"
    JUST_CLEARED = f"The unit had been on a call within {RETURN_SECONDS // 60} minutes"
    BACKWARDS = "The times are out of order"
    ROLLING = f"The unit was en route in under {MIN_TURNOUT_SECONDS} s, so not from quarters"

    NO_TURNOUT = "There is no dispatch time or no en-route time"
    SLOW_TURNOUT = f"Turnout took over {MAX_TURNOUT_SECONDS // 60} minutes"

    NO_TRAVEL = "There is no en-route time or no on-scene time"
    STATION_UNPLACED = "The station has no position"
    CALL_UNPLACED = "The call has no position, and no address that was found"
    TOO_FAST = f"The trip took under {MIN_TRAVEL_SECONDS} s, or needed over {MAX_MPH} mph"
    TOO_SLOW = f"The trip took over {LONG_TRAVEL_SECONDS // 60} minutes, at under {MIN_MPH} mph"
    NO_WAY = "The map shows no way through"


class TimedTrip(NamedTuple):
    """A drive from quarters to a call, and how long it took."""

    day: date
    seconds: int
    trip: Trip
    scene: Point
    unit_type: str
    priority: str


class TimedTurnout(NamedTuple):
    """How long a crew in quarters took from its dispatch to en route."""

    day: date
    seconds: int
    station: str
    at: datetime


class TripLog:
    """Collects trips and turnouts, and counts the runs that give none. Give it the calls in order of time."""

    def __init__(self, policy: Policy, names: CadNames) -> None:
        self._policy = policy
        self._names = names
        # Each unit's recent runs, from its dispatch until it could be back in quarters.
        self._away: dict[str, list[tuple[float, float]]] = {}
        self.runs = 0
        self.trips: list[TimedTrip] = []
        self.turnouts: list[TimedTurnout] = []
        self.without_trip: Counter[LeftOut] = Counter()
        self.without_turnout: Counter[LeftOut] = Counter()
        # Runs that were taken as emergencies because nothing says otherwise.
        self.assumed_emergencies = 0

    def note(self, past: PastCall, modes: tuple[str, ...] = (), closures: Sequence[Closure] = ()) -> None:
        """Add a call's runs. `modes` and `closures` are those that were in force."""
        card = self._card(past, modes)
        to_scene = self._to_scene(past, closures)
        day = past.at.astimezone(self._policy.time_zone).date()
        for run in past.runs:
            self.runs += 1
            unit = self._names.unit(run.unit, run.kind)
            if not (isinstance(unit, Unit) and self._names.is_in_fleet(unit)):
                self._leave_out(LeftOut.UNKNOWN_UNIT)
                continue
            was_away = self._note_away(unit, past, run)
            is_emergency = self._is_emergency(past, run, unit, card)
            if reason := self._why_unusable(past, run, unit, is_emergency, was_away):
                self._leave_out(reason)
                continue
            if is_emergency is None and (run.turnout or run.travel):
                self.assumed_emergencies += 1
            self._note_turnout(day, past, run, unit)
            self._note_trip(day, past, run, unit, to_scene)

    def _leave_out(self, reason: LeftOut) -> None:
        self.without_trip[reason] += 1
        self.without_turnout[reason] += 1

    def _card(self, past: PastCall, modes: tuple[str, ...]) -> Card | None:
        try:
            return look_up(self._policy, read_call(self._policy, self._names.call(self._policy, past, modes)))
        except NotJudged:
            return None

    def _to_scene(self, past: PastCall, closures: Sequence[Closure]) -> TripsTo | None:
        policy = self._policy
        sites = policy.sites.match(past.address).sites if past.address and not past.point else ()
        position = position_of_call(past, policy.street_map, sites)
        return policy.travel(closures).to(position.point, is_building=position.is_building) if position else None

    def _note_away(self, unit: Unit, past: PastCall, run: Run) -> bool:
        """Record the run, and return whether the unit was on another, or just back from one, when it was sent."""
        now = past.at.timestamp()
        sent = now + run.sent
        cleared = sent + USUAL_CALL_SECONDS if run.cleared is None else now + run.cleared
        recent = [(start, end) for start, end in self._away.get(unit.code, ()) if end > now]
        self._away[unit.code] = [*recent, (sent, cleared + RETURN_SECONDS)]
        return any(start <= sent < end for start, end in recent)

    def _is_emergency(self, past: PastCall, run: Run, unit: Unit, card: Card | None) -> bool | None:
        """Return what the export says, or else what its priority means, or else what the card says. None if nothing.

        Which unit took a card's non-emergency place is not known, so none that could have counts as an emergency.
        """
        if run.is_emergency is not None:
            return run.is_emergency
        meant = self._names.meaning(PRIORITY, past.priority)
        if meant == ResponseType.NON_EMERGENCY:
            return False
        if card is None:
            return True if meant else None
        usual = meant or card.response_type
        places = (part for place in card.places for part in place.parts)
        own = [place for place in places if is_one_of(unit, place.options, self._policy.catalog)]
        responses = {place.qualifiers.response_type or usual for place in own} or {usual}
        return responses == {ResponseType.EMERGENCY}

    def _why_unusable(
        self, past: PastCall, run: Run, unit: Unit, is_emergency: bool | None, was_away: bool
    ) -> LeftOut | None:
        """Return why the run says nothing of either turnout or travel, or None."""
        if unit.agency or not unit.station:
            return LeftOut.NO_QUARTERS
        if self._names.meaning(CALL_TYPE, past.call_type) == IGNORE:
            return LeftOut.IGNORED
        if run.sent > FIRST_DISPATCH_SECONDS:
            return LeftOut.ADDED_LATER
        if is_emergency is False:
            return LeftOut.NON_EMERGENCY
        if was_away:
            return LeftOut.JUST_CLEARED
        if min(run.turnout or 0, run.travel or 0) < 0:
            return LeftOut.BACKWARDS
        if run.turnout is not None and run.turnout < MIN_TURNOUT_SECONDS:
            return LeftOut.ROLLING
        return None

    def _note_turnout(self, day: date, past: PastCall, run: Run, unit: Unit) -> None:
        if run.turnout is None:
            self.without_turnout[LeftOut.NO_TURNOUT] += 1
        elif run.turnout > MAX_TURNOUT_SECONDS:
            self.without_turnout[LeftOut.SLOW_TURNOUT] += 1
        else:
            self.turnouts.append(TimedTurnout(day, run.turnout, unit.station, past.at))

    def _note_trip(self, day: date, past: PastCall, run: Run, unit: Unit, to_scene: TripsTo | None) -> None:
        if run.travel is None:
            self.without_trip[LeftOut.NO_TRAVEL] += 1
        elif unit.quarters is None:
            self.without_trip[LeftOut.STATION_UNPLACED] += 1
        elif to_scene is None:
            self.without_trip[LeftOut.CALL_UNPLACED] += 1
        elif reason := _why_impossible(run.travel, miles_between(unit.quarters, to_scene.scene)):
            self.without_trip[reason] += 1
        elif (trip := to_scene.from_station(unit.quarters)).way is None:
            self.without_trip[LeftOut.NO_WAY] += 1
        else:
            self.trips.append(TimedTrip(day, run.travel, trip, to_scene.scene, unit.type, past.priority))


def _why_impossible(seconds: int, miles: float) -> LeftOut | None:
    if seconds < max(MIN_TRAVEL_SECONDS, miles * 3600 / MAX_MPH):
        return LeftOut.TOO_FAST
    if seconds > max(LONG_TRAVEL_SECONDS, miles * 3600 / MIN_MPH):
        return LeftOut.TOO_SLOW
    return None
