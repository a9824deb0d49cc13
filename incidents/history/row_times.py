"""When a row of a CAD export was dispatched, arrived and cleared, where its times may have no date of their own."""

from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import NamedTuple

from common.errors import Refused
from tables.cells.times import Times
from tables.table import Row

TIME_FIELDS = ("dispatched", "received", "cleared", "day", "dispatch_day", "cleared_day", "en_route", "on_scene")
HALF_A_DAY = timedelta(hours=12)
SENT_TOGETHER = timedelta(minutes=10)


class DispatchTime(NamedTuple):
    """A row's time of dispatch, and the ways in which it may have to be read again."""

    at: datetime
    # The call's date, if the row has nothing else to date its dispatch by. It may then be the next day's.
    call_day: date | None = None
    # It is in the hour that the clocks repeat, and nothing in the row says in which.
    may_repeat: bool = False
    # The row's one date was taken for the call's, and the dispatch for the next day's.
    is_next_day: bool = False


def read_times(row: Row, times: Times) -> tuple[DispatchTime, int | None]:
    """Return the dispatch, and the seconds until the unit was available again if the row says."""
    sent = _sent(row, times)
    written = row["cleared"] or row["cleared_day"]
    if not written or not (row["cleared"] or times.start(written, "")):
        return sent, None
    end = times.moment(written, row["cleared_day"], not_before=sent.at)
    return sent, int((end - sent.at).total_seconds()) if end >= sent.at else None


def read_trip(row: Row, times: Times, sent: datetime) -> tuple[int | None, int | None]:
    """Return the unit's seconds of turnout and of travel, if the row says. Raises Refused for an unreadable time.

    A row that has only the time received gives no turnout, since that would include handling the call.
    """
    if not row["en_route"]:
        return None, None
    en_route = times.moment(row["en_route"], not_before=sent)
    is_dispatch_timed = row["dispatched"] or (row["dispatch_day"] and times.start(row["dispatch_day"], ""))
    turnout = int((en_route - sent).total_seconds()) if is_dispatch_timed else None
    if not row["on_scene"]:
        return turnout, None
    return turnout, int((times.moment(row["on_scene"], not_before=en_route) - en_route).total_seconds())


def closer_reading(earlier: DispatchTime, later: DispatchTime, zone: tzinfo) -> datetime | None:
    """Return the earlier of one incident's dispatches read again, if it really came after midnight or a clock change.

    Under one call date, 00:00:10 is twenty seconds after 23:59:50, and not a day before it.
    """
    gap = later.at - earlier.at
    if gap > HALF_A_DAY and earlier.call_day and earlier.call_day == later.call_day:
        return (earlier.at.astimezone(zone) + timedelta(days=1)).astimezone(UTC)
    if gap > SENT_TOGETHER and earlier.may_repeat:
        again = earlier.at.astimezone(zone).replace(fold=1).astimezone(UTC)
        return again if abs(again - later.at) <= SENT_TOGETHER else None
    return None


def _sent(row: Row, times: Times) -> DispatchTime:
    """Return the row's dispatch, taking a missing date from its other columns. Raises Refused if it has no time."""
    day, own_day = row["day"], row["dispatch_day"]
    dispatched = row["dispatched"] or (own_day if own_day and times.start(own_day, "") else "")
    written = dispatched or row["received"] or day or own_day
    if not written:
        raise Refused("It has no time of dispatch.")
    if own_day or times.date_in(written):
        at = times.moment(written, own_day or (day if written.isdecimal() else ""))
        received = _received(row, times) if times.is_repeated(written, at) and dispatched else None
        if received:
            return DispatchTime(times.moment(written, own_day, not_before=received))
        return DispatchTime(at, None, times.is_repeated(written, at))
    received = _received(row, times) if dispatched else None
    if received:
        at = times.moment(written, not_before=received)
        return DispatchTime(at, is_next_day=at.astimezone(times.zone).date() > received.astimezone(times.zone).date())
    at = times.moment(written, day or row["received"])
    return DispatchTime(at, times.date_in(day or row["received"]), times.is_repeated(written, at))


def _received(row: Row, times: Times) -> datetime | None:
    written = row["received"] or row["day"]
    return times.start(written, row["day"]) if written else None
