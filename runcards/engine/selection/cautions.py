"""Warnings and notifications that depend on the units and on which of them were picked."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card, Notification
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Point, Status, Unit, UnitState, miles_between
from runcards.engine.policy import Policy
from runcards.engine.selection import Pick, select
from runcards.engine.selection.ranking import rank
from runcards.engine.selection.reasons import shortfall_words
from runcards.engine.warnings import CodedWarning, WarningCode

# Beyond any ordinary mutual aid.
FAR_AWAY_MILES = 25


def far_away(policy: Policy, point: Point, units: Sequence[Unit]) -> list[str]:
    """Return a warning if the position is inside no boundary, and far from every station."""
    distances = []
    for unit in units:
        if unit.quarters and not unit.agency:
            distances.append(miles_between(unit.quarters, point))
            if distances[-1] <= FAR_AWAY_MILES:
                return []
    if not distances or any(policy.zones.by_name[name].boundary for name in policy.zones.holding(point)):
        return []
    text = (
        f"The position {point.latitude}, {point.longitude} is {min(distances):,.0f} miles from the nearest station, "
        "and units were ranked from it. Check it for a lost minus sign, or a latitude and longitude that are swapped."
    )
    return [CodedWarning(WarningCode.POSITION_FAR_AWAY, text)]


def crews_exceeding_people(crewing: Crewing, picks: Sequence[Pick]) -> list[str]:
    """Return a warning for each station that sends a unit and has declared more crews than its people can make."""
    if not crewing.overdeclared:
        return []
    sending = {crewing.stations.get(pick.unit) for pick in picks}
    return [
        CodedWarning(
            WarningCode.CREWS_EXCEED_PEOPLE, f"{reason} The declared crews were used: check that its units are staffed."
        )
        for number, reason in crewing.overdeclared.items()
        if number in sending
    ]


def below_reserve(
    policy: Policy,
    facts: Facts,
    card: Card,
    crewing: Crewing,
    states: Mapping[str, UnitState],
    picks: Sequence[Pick],
    at: datetime,
) -> list[str]:
    """Return a warning if these picks give aid, and the units that stay could not make up the policy's reserve."""
    coverage = policy.document.coverage
    if not coverage.reserve or all(pick.agency for pick in picks):
        return []
    if card.call_type not in coverage.aid_call_types and set(coverage.aid_zones).isdisjoint(facts.zones):
        return []
    after = {**states, **{pick.unit: UnitState(Status.DISPATCHED, crew=pick.crew) for pick in picks}}
    own = [unit for unit in crewing.units if not unit.agency]
    ranked = rank(own, after, settings=policy.settings, at=at, point=None, zone_order=(), offered=None)
    reserve = policy.assignments.read(coverage.reserve)
    left = select(reserve.requirements, ranked, catalog=policy.catalog, pools=crewing.pools(after))
    if not left.shortfalls:
        return []
    missing = shortfall_words(left.shortfalls)
    text = f"This aid leaves the department short of its reserve of {reserve.words}, by {missing}."
    return [CodedWarning(WarningCode.BELOW_RESERVE, text)]


def continuing_notices(policy: Policy, codes: Iterable[str], states: Mapping[str, UnitState]) -> list[Notification]:
    """Return the notifications that any of these units no longer continues to a reduced call."""
    names = policy.document.command.continuing_notifies
    if not names:
        return []
    posts = ((code, states[code].post) for code in codes if code in states)
    return [
        Notification(who, None, f"{code} was continuing to incident {post.incident}, and takes another call")
        for code, post in posts
        if post and post.continuing
        for who in names
    ]
