"""What the policy requires once an incident is under way."""

from dataclasses import dataclass

from runcards.engine.document.entry import Entry, Names


@dataclass(frozen=True, kw_only=True)
class Command(Entry):
    """Who may upgrade or reduce a response, and when a unit is flagged."""

    # Ranks or radio designations. Empty means any officer.
    upgraded_by: Names = ()
    # Whom to tell when a greater alarm, a class or a new call type sends more units.
    upgrade_notifies: Names = ()
    reduced_by: Names = ()
    # What the first-due unit continues at when a response is reduced.
    reduced_priority: int = 3
    # Whom to tell when that unit takes another call.
    continuing_notifies: Names = ()
    # A unit that is not en route this long after its dispatch is silent. None turns the check off.
    no_response_seconds: int | None = None
    no_response_notifies: Names = ()
    # Whether the next unit is sent for a silent one.
    no_response_replaces: bool = False
    # A unit committed for longer is flagged, since CAD may have failed to release it.
    long_commitment_minutes: int = 240


@dataclass(frozen=True, kw_only=True)
class FollowUp(Entry):
    """A rule that sends more units, once every unit of the first alarm is en route."""

    name: str
    # The units dispatched must include these: 3E.
    at_least: str
    add: str
    # It does not hold for a call in any of these.
    unless_zones: Names = ()

    @property
    def key(self) -> str:
        return self.name


@dataclass(frozen=True, kw_only=True)
class RidingRule(Entry):
    """A rule for how many ride a unit whose station shares its people. Of two that fit, the higher priority wins."""

    name: str
    priority: int = 10
    # A type or a group. Blank means any unit.
    resource: str = ""
    call_types: Names = ()
    zones: Names = ()
    first_due_only: bool = False
    # The units dispatched must not exceed these: 2E.
    at_most: str = ""
    # It does not hold if this type or group goes from the same station.
    unless_with: str = ""

    crew: int
    # People who must stay in the station, if the unit can still make its minimum.
    leaves: int = 0
    # A unit stays home unless its station has both `crew` and `leaves`.
    strict: bool = False
    # Whom to tell when it leaves the station with fewer than `notify_below`.
    notify: Names = ()
    notify_below: int = 0

    @property
    def key(self) -> str:
        return self.name


@dataclass(frozen=True, kw_only=True)
class Coverage(Entry):
    """The settings for fill-ins, move-ups and the reserve that is kept when giving aid."""

    # Types or groups. When none of them has been available for `after_minutes`, the fill-in is requested.
    depleted: Names = ()
    after_minutes: int = 30
    fill_in: str = ""
    notify: Names = ()
    # The type or group that covers a first-due area. Blank suggests no move-ups.
    covered_by: str = ""
    first_due_layer: str = "First due"
    # Stations that a move-up must never leave empty.
    must_cover: Names = ()
    # No move-up is suggested while fewer than this many covering units are available.
    fewest_available: int = 2
    # What should stay available while aid is given, which a call in `aid_zones` or of `aid_call_types` is.
    reserve: str = ""
    aid_zones: Names = ()
    aid_call_types: Names = ()
