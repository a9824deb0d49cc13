"""The book's tables of holidays, daylight and turnout, for rules and orders that go by the time."""

from calendar import month_name
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from runcards.department_file.shape import Fleet
from runcards.engine.calls import Call
from runcards.engine.cards.almanac import ASSUMED_DAYLIGHT, with_first_station
from runcards.engine.conditions import sun
from runcards.engine.conditions.base import UnreadableError
from runcards.engine.conditions.dates import DAY_OF_YEAR
from runcards.engine.conditions.holidays import public_holidays
from runcards.engine.conditions.hours import DARKNESS
from runcards.engine.fleet import Point
from runcards.engine.policy import Policy
from runcards.exports.flat import turnout
from runcards.exports.parts import Chapter, Grid

YEARS_OF_HOLIDAYS = 2
DAYS_OF_A_MONTH = (1, 8, 15, 22)


def calendar(policy: Policy, fleet: Fleet, now: datetime) -> Chapter:
    """Return the chapter with the coming holidays, and sunrise and sunset if a rule goes by them."""
    local = now.astimezone(policy.time_zone)
    grids = [Grid("Holidays", [("", 1), ("", 3)], list(_holidays(policy, local.date())))]
    if DARKNESS in policy.switches:
        grids.append(_daylight(policy, fleet, local))
    return Chapter("Holidays and daylight", grids=grids)


def turnout_grid(policy: Policy, fleet: Fleet) -> Grid:
    """Return each house's time from alert to rolling. It has no rows if all have the department's."""
    _, *times = turnout(policy, fleet)
    rows: list[list[str]] = []
    for station, agency, hours, seconds in times if len(times) > 1 else ():
        house = f"Station {station}" if station else policy.catalog[str(agency)].name if agency else "Otherwise"
        others = "Other hours" if rows and rows[-1][0] == house else "Any hour"
        rows.append([house, str(hours or others), _minutes(int(str(seconds)))])
    return Grid("Turnout", [("House", 1.9), ("When", 4), ("From alert to rolling", 2)], rows)


def _minutes(seconds: int) -> str:
    parts = zip(divmod(seconds, 60), ("min", "s"), strict=True)
    return " ".join(f"{count} {unit}" for count, unit in parts if count) or "0 s"


def _holidays(policy: Policy, today: date) -> Iterator[list[str]]:
    holidays = policy.holidays
    if holidays.own_days.mask:
        yield ["Our own, every year", DAY_OF_YEAR.span_words(holidays.own_days.spans)]
    for year in range(today.year, today.year + YEARS_OF_HOLIDAYS) if holidays.region else ():
        try:
            days = sorted(public_holidays(holidays.region, year).items())
            text = "\n".join(f"{day:%a, %b} {day.day}: {name}" for day, name in days)
        except UnreadableError:
            text = "Not known, so no day is taken as one."
        yield [f"Public holidays of {holidays.region} in {year}", text]


def _daylight(policy: Policy, fleet: Fleet, local: datetime) -> Grid:
    almanac = with_first_station(policy, Call(call_type="", at=local), fleet.engine_units()).almanac
    if almanac is None or almanac.station is None:
        hours = f"{ASSUMED_DAYLIGHT.start:02}:00 to {ASSUMED_DAYLIGHT.stop:02}:00"
        return Grid("Daylight", [("", 1), ("", 3)], [["Sunrise to sunset", f"No station has a position. Use {hours}."]])
    rows = []
    for ahead in range(12):
        years, month = divmod(local.month - 1 + ahead, 12)
        first = datetime.combine(date(local.year + years, month + 1, 1), time(12), policy.time_zone)
        days = (_sunrise_to_sunset(almanac.station, first + timedelta(days=day - 1)) for day in DAYS_OF_A_MONTH)
        rows.append([f"{month_name[first.month]} {first.year}", *days])
    columns = [("Month", 1.2), *((f"Day {day}", 1) for day in DAYS_OF_A_MONTH)]
    return Grid("Sunrise to sunset at the first station, by the local clock", columns, rows)


def _sunrise_to_sunset(point: Point, noon: datetime) -> str:
    if sun.is_dark(point, noon):
        return "Dark at noon"
    rises, sets = (sun.crossing(point, noon, forward=forward) for forward in (False, True))
    if not (rises and sets):
        return "Light all day"
    return f"{rises.astimezone(noon.tzinfo):%H:%M} to {sets.astimezone(noon.tzinfo):%H:%M}"
