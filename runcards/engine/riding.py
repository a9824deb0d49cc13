"""Riding rules: how many people go on a picked unit, where a station's people are shared."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from runcards.engine.calls import Facts
from runcards.engine.cards import Card, Notification, Step
from runcards.engine.counting import count_of, is_one_of
from runcards.engine.coverage import first_due_station
from runcards.engine.crews import Pool
from runcards.engine.crews.people import PeoplePool
from runcards.engine.crews.pool import counted
from runcards.engine.document import RidingRule
from runcards.engine.fleet import Unit
from runcards.engine.policy import Policy
from runcards.engine.selection import Pick, Selection


class Riding:
    """One answer's picks, with `present` giving the units on the incident already and what each was sent as."""

    def __init__(
        self, policy: Policy, facts: Facts, card: Card, units: Sequence[Unit], present: Mapping[str, str]
    ) -> None:
        self.policy, self.facts, self.card = policy, facts, card
        self.units = {unit.code: unit for unit in units}
        self.sent = [(self.units[code], fills) for code, fills in present.items() if code in self.units]
        self.rules = sorted(policy.document.riding_rules, key=lambda rule: -rule.priority)

    def apply(self, selection: Selection, pools: Mapping[str, Pool]) -> tuple[Card, Selection]:
        self.sent += [(self.units[pick.unit], pick.fills) for pick in selection.picks]
        picks = {pick.unit: pick for pick in selection.picks}
        for pool in pools.values():
            if isinstance(pool, PeoplePool) and (going := [picks[code] for code in pool.codes if code in picks]):
                picks |= {pick.unit: pick for pick in self._from_station(pool, going)}
        return self.card, replace(selection, picks=tuple(picks.values()))

    def _from_station(self, pool: PeoplePool, going: list[Pick]) -> list[Pick]:
        # A company that lends to a companion keeps the crew that selection gave it.
        lending = {self.units[pick.unit].companion for pick in going}
        free = (pick for pick in going if pick.unit in pool.companies and pick.unit not in lending)
        rules = {pick.unit: rule for pick in free if (rule := self._rule_for(pick))}
        if not rules:
            return []
        people = {code: crew.people or 0 for code, crew in pool.crews([pick.unit for pick in going]).items()}
        people |= pool.least(rules)
        for code, rule in rules.items():
            spare = pool.free - rule.leaves - sum(people.values())
            people[code] += max(min(rule.crew - people[code], spare), 0)
        left, crews = pool.free - sum(people.values()), pool.seated(people)
        for rule in dict.fromkeys(rules.values()):
            self._tell(rule, pool.house.number, left)
        changed = []
        for pick in (pick for pick in going if pick.unit in rules):
            crew = crews[pick.unit]
            reason = f"{pick.reason} Rides with {crew.people}, by the riding rule “{rules[pick.unit].name}”."
            if pick.ems_only and not crew.ems_only:
                reason = reason.replace(" EMS ONLY: no firefighter is aboard.", "")
            changed.append(replace(pick, crew=crew.people, ems_only=pick.ems_only and crew.ems_only, reason=reason))
        return changed

    def _rule_for(self, pick: Pick) -> RidingRule | None:
        return next((rule for rule in self.rules if self._holds(rule, self.units[pick.unit], pick.fills)), None)

    def _holds(self, rule: RidingRule, unit: Unit, fills: str) -> bool:
        catalog = self.policy.catalog
        limits = self.policy.cells.read(rule.at_most).requirements if rule.at_most else ()
        housemates = ((other, sent_as) for other, sent_as in self.sent if other.station == unit.station)
        return (
            (not rule.resource or is_one_of(unit, [rule.resource], catalog, sent_as=fills))
            and (not rule.call_types or self.card.call_type in rule.call_types)
            and (not rule.zones or not set(rule.zones).isdisjoint(self.facts.zones))
            and (not rule.first_due_only or first_due_station(self.policy, self.facts.zones) == unit.station != "")
            and all(count_of(limit, self.sent, catalog) <= limit.count for limit in limits)
            and not (
                rule.unless_with
                and any(is_one_of(other, [rule.unless_with], catalog, sent_as=each) for other, each in housemates)
            )
        )

    def _tell(self, rule: RidingRule, station: str, left: int) -> None:
        about = f"Riding rule “{rule.name}”: Station {station} is left with {counted(left, 'person', 'people')}"
        told = [Notification(who, None, about) for who in rule.notify if left < rule.notify_below]
        self.card = replace(
            self.card,
            notify=(*self.card.notify, *told),
            notes=tuple(dict.fromkeys(filter(None, [*self.card.notes, rule.note]))),
            trace=(*self.card.trace, Step(about)),
        )
