"""Taking a unit's GPS fix, unless it is empty, late, or somewhere that the unit could not be."""

from datetime import datetime

from apparatus.models import UnitStatus
from incidents.reports.late_reports import local_iso
from runcards.engine.fleet import Point, miles_between
from runcards.engine.warnings import CodedWarning, WarningCode

TOP_SPEED_MPH = 100
# For a poor fix, and for clocks that count whole seconds.
SLACK_MILES = 1
# No unit gets this far from quarters without a fix on the way.
FAR_FROM_QUARTERS_MILES = 250


def take_fix(state: UnitStatus, code: str, point: Point, at: datetime | None, now: datetime) -> str:
    """Put the fix on the unit's row, for the caller to save. Return a warning if it was ignored, or else ""."""
    ignored = f"The position of {code} was ignored."
    if point == (0, 0):
        return CodedWarning(WarningCode.POSITION_EMPTY, f"{ignored} 0, 0 is what a GPS sends when it has no fix.")
    if at and state.fixed_at and at < state.fixed_at:
        held = local_iso(state.fixed_at, state.unit.department)
        return CodedWarning(
            WarningCode.POSITION_LATE, f"{ignored} It is older than the fix held, which is as of {held}."
        )
    at = at or now
    why = _why_implausible(state, point, at)
    if why and not _confirms_rejected_fix(state, point, at):
        state.doubted_fix = [*point, at.isoformat()]
        return CodedWarning(
            WarningCode.POSITION_IMPLAUSIBLE, f"{ignored} {why} A later fix that agrees with it will be taken."
        )
    state.latitude, state.longitude = point
    state.fixed_at, state.doubted_fix = at, None
    return ""


def _why_implausible(state: UnitStatus, point: Point, at: datetime) -> str:
    """Return why the unit could not be at this point, or "" if it could."""
    held = None if state.latitude is None or state.longitude is None else Point(state.latitude, state.longitude)
    miles = miles_between(held, point) if held else None
    if held and state.fixed_at and not _could_drive(held, state.fixed_at, point, at):
        return f"It is {miles:,.1f} miles from the fix of {(at - state.fixed_at).total_seconds():,.0f} seconds before."
    if miles is not None and miles <= FAR_FROM_QUARTERS_MILES:
        return ""
    station = state.unit.station
    if station is None or station.latitude is None or station.longitude is None:
        return ""
    miles = miles_between(Point(station.latitude, station.longitude), point)
    return f"It is {miles:,.0f} miles from {station}." if miles > FAR_FROM_QUARTERS_MILES else ""


def _confirms_rejected_fix(state: UnitStatus, point: Point, at: datetime) -> bool:
    """Return whether this fix agrees with the last implausible one. The same report again confirms nothing."""
    if not state.doubted_fix:
        return False
    rejected = Point(*state.doubted_fix[:2])
    rejected_at = datetime.fromisoformat(state.doubted_fix[2])
    return (
        at >= rejected_at and (point, at) != (rejected, rejected_at) and _could_drive(rejected, rejected_at, point, at)
    )


def _could_drive(start: Point, left_at: datetime, end: Point, arrived_at: datetime) -> bool:
    hours = abs((arrived_at - left_at).total_seconds()) / 3600
    return miles_between(start, end) <= SLACK_MILES + TOP_SPEED_MPH * hours
