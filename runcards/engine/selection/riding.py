"""Riding rules: how many people go on a picked unit, where a station's people are shared."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card, Notification, TraceStep
from runcards.engine.crews import Pool
from runcards.engine.crews.people import PeoplePool
from runcards.engine.crews.pool import counted
from runcards.engine.crews.strict_riding import StrictRidingPool
from runcards.engine.document import RidingRule
from runcards.engine.fleet import Unit
from runcards.engine.policy import Policy
from runcards.engine.selection import Pick, Selection
from runcards.engine.selection.counting import count_of, is_one_of
from runcards.engine.selection.coverage import first_due_station


def strict_rules(policy: Policy, facts: Facts, card: Card) -> tuple[RidingRule, ...]:
    """Return the riding rules that may keep units home from this call, highest priority first."""
    rules = (rule for rule in policy.document.riding_rules if rule.strict and _is_for_call(rule, facts, card))
    return tuple(sorted(rules, key=lambda rule: -rule.priority))


def with_strict_rules(
    pools: Mapping[str, Pool], rules: Sequence[RidingRule], policy: Policy, facts: Facts, units: Sequence[Unit]
) -> Mapping[str, Pool]:
    """Return the pools with these strict rules applied to each station whose people are shared."""
    if not rules:
        return pools
    limited = dict(pools)
    for number, pool in pools.items():
        if isinstance(pool, PeoplePool):
            own = [unit for unit in units if unit.code in pool.companies]
            # In reverse, so that each unit is left with its rule of highest priority.
            rule_by_unit = {
                unit.code: rule for rule in reversed(rules) for unit in own if _is_for_unit(rule, unit, policy, facts)
            }
            if rule_by_unit:
                limited[number] = StrictRidingPool(pool, rule_by_unit)
    return limited


def _is_for_call(rule: RidingRule, facts: Facts, card: Card) -> bool:
    is_its_type = not rule.call_types or card.call_type in rule.call_types
    return is_its_type and (not rule.zones or not set(rule.zones).isdisjoint(facts.zones))


def _is_for_unit(rule: RidingRule, unit: Unit, policy: Policy, facts: Facts, fills: str | None = None) -> bool:
    if rule.resource and not is_one_of(unit, [rule.resource], policy.catalog, sent_as=fills):
        return False
    if not rule.first_due_only:
        return True
    return bool(unit.station) and unit.station == first_due_station(policy, facts.zones)


class RidingRules:
    """Applies a policy's riding rules to one answer's picks.

    `present` gives the units that are on the incident already, each with the resource that it was sent as.
    """

    def __init__(
        self, policy: Policy, facts: Facts, card: Card, units: Sequence[Unit], present: Mapping[str, str]
    ) -> None:
        self.policy = policy
        self.facts = facts
        self.card = card
        self.units = {unit.code: unit for unit in units}
        self.sent = [(self.units[code], fills) for code, fills in present.items() if code in self.units]
        self.rules = sorted(policy.document.riding_rules, key=lambda rule: -rule.priority)

    def apply(self, selection: Selection, pools: Mapping[str, Pool]) -> tuple[Card, Selection]:
        """Return the card with the rules' notes and notifications, and the selection with the crews that they set."""
        self.sent += [(self.units[pick.unit], pick.fills) for pick in selection.picks]
        picks = {pick.unit: pick for pick in selection.picks}
        for pool in pools.values():
            going = [picks[code] for code in pool.codes if code in picks and code not in pool.posted]
            if isinstance(pool, PeoplePool) and going:
                picks |= {pick.unit: pick for pick in self._from_station(pool, going)}
        return self.card, replace(selection, picks=tuple(picks.values()))

    def _from_station(self, pool: PeoplePool, going: list[Pick]) -> list[Pick]:
        """Return those of one station's picks that a rule applies to, each with its new crew."""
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
        left = pool.free - sum(people.values())
        crews = pool.seated(people)
        for rule in dict.fromkeys(rules.values()):
            self._note_on_card(rule, pool.house.number, left)
        changed = []
        for pick in (pick for pick in going if pick.unit in rules):
            crew = crews[pick.unit]
            reason = f"{pick.reason} Rides with {crew.people}, by the riding rule “{rules[pick.unit].name}”."
            if pick.ems_only and not crew.ems_only:
                reason = reason.replace(" EMS ONLY: no firefighter is aboard.", "")
            changed.append(replace(pick, crew=crew.people, ems_only=pick.ems_only and crew.ems_only, reason=reason))
        return changed

    def _rule_for(self, pick: Pick) -> RidingRule | None:
        return next((rule for rule in self.rules if self._applies(rule, self.units[pick.unit], pick.fills)), None)

    def _applies(self, rule: RidingRule, unit: Unit, fills: str) -> bool:
        catalog = self.policy.catalog
        limits = self.policy.assignments.read(rule.at_most).requirements if rule.at_most else ()
        housemates = ((other, sent_as) for other, sent_as in self.sent if other.station == unit.station)
        return (
            _is_for_call(rule, self.facts, self.card)
            and _is_for_unit(rule, unit, self.policy, self.facts, fills)
            and all(count_of(limit, self.sent, catalog) <= limit.count for limit in limits)
            and not (
                rule.unless_with
                and any(is_one_of(other, [rule.unless_with], catalog, sent_as=sent_as) for other, sent_as in housemates)
            )
        )

    def _note_on_card(self, rule: RidingRule, station: str, left: int) -> None:
        """Add the rule's note and trace to the card, and its notifications if too few people are left."""
        about = f"Riding rule “{rule.name}”: Station {station} is left with {counted(left, 'person', 'people')}"
        notices = [Notification(who, None, about) for who in rule.notify if left < rule.notify_below]
        self.card = replace(
            self.card,
            notify=(*self.card.notify, *notices),
            notes=tuple(dict.fromkeys(filter(None, [*self.card.notes, rule.note]))),
            trace=(*self.card.trace, TraceStep(about)),
        )
