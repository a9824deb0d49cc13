"""The parts of the week within which no house's turnout changes."""

from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple

from runcards.engine.conditions.hours import WEEK, WeeklyHours, parse_hours
from runcards.engine.document import AgencyStandard, StationStandard
from runcards.engine.policy import Policy
from runcards.engine.selection.turnout import turnouts_at

A_MONDAY = date(2024, 1, 15)


class Period(NamedTuple):
    """Some hours of the week."""

    hours: WeeklyHours

    def start(self, policy: Policy) -> datetime:
        """Return a moment at which the hours start, by the policy's clock."""
        return _moment(policy, self.hours.spans[0][0])


def turnout_periods(*policies: Policy) -> list[Period]:
    """Return the parts of the week in which turnout stays the same under each of the policies, the longest first."""
    houses: list[StationStandard | AgencyStandard] = [
        house for policy in policies for part in (policy.document.stations, policy.document.agencies) for house in part
    ]
    spans = (span for house in houses for hours in house.turnout_by_hours for span in parse_hours(hours).spans)
    alike: dict[str, list[tuple[int, int]]] = {}
    for start, end in pairwise(sorted({0, WEEK, *(minute for span in spans for minute in span)})):
        own = alike.setdefault(repr([turnouts_at(policy, _moment(policy, start)) for policy in policies]), [])
        own.append((own.pop()[0] if own and own[-1][1] == start else start, end))
    longest = sorted(alike.values(), key=lambda own: -sum(end - start for start, end in own))
    return [Period(WeeklyHours(tuple(own))) for own in longest]


def _moment(policy: Policy, minute_of_week: int) -> datetime:
    return datetime.combine(A_MONDAY, time(), policy.time_zone) + timedelta(minutes=minute_of_week)
