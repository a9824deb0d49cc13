"""Cards put to the engine's own selection, with every unit in quarters."""

from collections.abc import Sequence
from datetime import UTC, datetime

from runcards.engine.cards.lookup import Card
from runcards.engine.crews import Crewing, Duty
from runcards.engine.document import CrewStyle
from runcards.engine.fleet import Unit
from runcards.engine.names import listed
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.policy.standards import HeadCount
from runcards.engine.resources import Requirement
from runcards.engine.selection import Selection, select
from runcards.engine.selection.ranking import Candidate, rank

# A station order. Empty for the department's own.
Order = tuple[str, ...]


class Trials:
    """Trial selections for a policy's cards. Each distinct card is tried once, however many call types share it."""

    def __init__(self, policy: Policy, units: Sequence[Unit]) -> None:
        self.policy = policy
        self.units = units
        self.usual = Crewing(policy, units)
        # By staffing tier. With no matrix there is one day, the usual.
        self.days: dict[int | None, Crewing] = {
            tier: Crewing(policy, units, Duty(on_duty=tier)) for tier in policy.standards.tiers
        } or {None: self.usual}
        styles = set(map(policy.standards.style, self.usual.houses))
        self._shares_people = CrewStyle.PEOPLE in styles
        self._alike = (
            self._alike_days() if styles <= {CrewStyle.DEDICATED} else {day: day for day in self.days.values()}
        )
        # Where people are shared, crews depend on which station is first due.
        first_due = {zone.station_order[0]: zone.station_order for zone in policy.document.zones if zone.station_order}
        self._orders: list[Order] = [(), *first_due.values()] if self._shares_people else [()]
        self._candidates = {order: self._ranked(order) for order in self._orders}
        self._tried: dict[object, Selection] = {}

    def lacking(self, card: Card, day: Crewing | None = None) -> str:
        """Return the places that stay empty, in words, or "". With no `day`, every unit has a crew."""
        gaps = self._select(card, self._alike[day] if day else None, ()).shortfalls
        if not gaps:
            return ""
        options = {requirement.resource: requirement.options for requirement in card.requirements}
        short = [Requirement(options.get(gap.resource, (gap.resource,)), gap.count) for gap in gaps]
        return in_words(short, self.policy.catalog)

    def head_count(self, card: Card, tier: int | None) -> HeadCount:
        """Return the fewest people that the card can bring at this staffing tier."""
        tried = (self._select(card, self.days[tier], order) for order in self._orders)
        fewest = min(tried, key=lambda selection: selection.head_count)
        sent = HeadCount(fewest.head_count, fewest.unknown_crews)
        if self._shares_people:
            return sent
        # Another address would draw other companies, and theirs may be the smallest crews.
        smallest = self.policy.standards.head_count(card.requirements, tier)
        return sent if not sent.unknown and sent.people < smallest.people else smallest

    def when(self, tiers: Sequence[int | None]) -> str:
        """Return staffing tiers as they end a sentence: "at 30 or 31 on duty"."""
        return f"at {listed(map(str, tiers), 'or')} on duty" if self.policy.standards.tiers else "at the usual staffing"

    def _alike_days(self) -> dict[Crewing, Crewing | None]:
        """Return the day to try in place of each day, or None if it bars no unit.

        Where each unit has its own crew, days that bar the same units fill the same places.
        """
        first: dict[frozenset[str], Crewing | None] = {frozenset(): None}
        return {
            day: first.setdefault(frozenset(code for pool in day.at_rest.values() for code in pool.barred), day)
            for day in self.days.values()
        }

    def _select(self, card: Card, day: Crewing | None, order: Order) -> Selection:
        key = (card.requirements, card.automatic_aid, day, order)
        if key not in self._tried:
            self._tried[key] = select(
                card.requirements,
                self._candidates[order],
                catalog=self.policy.catalog,
                automatic_aid=card.automatic_aid,
                pools=day.at_rest if day else None,
            )
        return self._tried[key]

    def _ranked(self, order: Order) -> tuple[Candidate, ...]:
        # The time only dates GPS fixes, and there are none.
        at = datetime.min.replace(tzinfo=UTC)
        return rank(self.units, {}, settings=self.policy.settings, at=at, point=None, zone_order=order, offered=None)
