"""Every call that two revisions can be asked about, as variables that both share. Value 0 is always "none"."""

from collections.abc import Hashable, Iterable, Iterator
from copy import copy
from dataclasses import replace
from typing import Any

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card
from runcards.engine.conditions.base import moment_fields
from runcards.engine.document.rules import CLOCKS, NAME_CONDITIONS
from runcards.engine.impact.logic import Box, Formula, Variable, Way, first_value, mask_of
from runcards.engine.impact.outcomes import CardSummary
from runcards.engine.impact.pairing import NEITHER, Pair, SitePair, implied, paired, site_pairs, zone_groups
from runcards.engine.policy import Policy
from runcards.engine.rules.index import CompiledRule, RuleIndex

# Indexes into a pair.
SIDES = BEFORE, AFTER = 0, 1
NO_SITE = Facts(call_type="")


class ComparisonSpace:
    def __init__(self, before: Policy, after: Policy) -> None:
        self.policies = (before, after)
        self.values: dict[Variable, list[Pair]] = {}
        self._meaning: dict[tuple[int, str, str], list[tuple[Variable, int]]] = {}
        self._layers = {self._add("zones", pairs): layers for layers, pairs in zone_groups(before, after).items()}
        self.occupancy = self._add("occupancies", paired(before, after, "occupancies"))
        for condition in NAME_CONDITIONS:
            if condition.is_independent:
                for pair in paired(before, after, condition.field):
                    self._add(condition.field, [pair])
        # Sites that say the same about a call are one value, however many they are.
        self.places = site_pairs(before, after)
        self._lasting = self._lasting_pairs()
        alike: dict[tuple[Facts, Facts], list[SitePair]] = {(NO_SITE, NO_SITE): []}
        for place in self.places:
            alike.setdefault(self._signature(place), []).append(place)
        self.signatures, self.site_classes = list(alike), list(alike.values())
        self.site = Variable("addresses", len(alike), len(self.values))
        self.times = {
            clock: Variable(clock.name, clock.size, position)
            for position, clock in enumerate(CLOCKS, self.site.position + 1)
        }
        self._sites_with: dict[tuple[int, str, str], int] = {}
        for value, signature in enumerate(self.signatures):
            for side in SIDES:
                for kind in ("zones", "site_tags", "occupancies"):
                    for name in getattr(signature[side], kind):
                        self._sites_with[side, kind, name] = self._sites_with.get((side, kind, name), 0) | 1 << value
        self._formulas: dict[tuple[int, CompiledRule], Formula] = {}
        self._outcomes: dict[Hashable, CardSummary] = {}
        self._reduced: dict[tuple[int, tuple[int, ...]], Policy] = {}
        self.optional_required = [
            (self.test(side, "zones", [zone.name for zone in policy.document.zones if zone.requires_optional]),)
            for side, policy in enumerate(self.policies)
        ]

    def formula(self, side: int, rule: CompiledRule) -> Formula:
        """Return the rule's tests in terms of this space's variables."""
        if (side, rule) not in self._formulas:
            tests = [self.test(side, test.fact, test.names) for test in rule.tests]
            for time_test in rule.time_tests:
                only_way: Way = ((self.times[time_test.clock], time_test.mask),)
                tests.append((only_way,))
            self._formulas[side, rule] = tuple(tests)
        return self._formulas[side, rule]

    def test(self, side: int, kind: str, names: Iterable[str]) -> tuple[Way, ...]:
        """The ways in which a call comes to have one of these names."""
        masks: dict[tuple[Variable, Way], int] = {}
        for name in names:
            for variable, mask, unless in self._sources(side, kind, name):
                masks[variable, unless] = masks.get((variable, unless), 0) | mask
        ways = (((variable, mask), *unless) for (variable, unless), mask in masks.items())
        return tuple(sorted(ways, key=lambda way: [(variable.position, mask) for variable, mask in way]))

    def sites_tagged(self, side: int, tag: str) -> int:
        return self._sites_with[side, "site_tags", tag]

    def witness(self, side: int, call_type: str, box: Box) -> Facts:
        """One call from the box, as this revision reads it."""
        names: dict[str, Any] = {condition.field: () for condition in NAME_CONDITIONS}
        for variable in box:
            name = self.values[variable][first_value(box, variable)][side] if variable in self.values else ""
            if name:
                names[variable.kind] += (name,)
        site = self.signatures[first_value(box, self.site)][side]
        zones, _ = self.policies[side].zones.settle(names["zones"], site.zones)
        names["zones"] = tuple(zone.name for zone in zones)
        names["site_tags"] = site.site_tags
        names["occupancies"] = names["occupancies"] or site.occupancies
        times = {clock: first_value(box, variable) for clock, variable in self.times.items()}
        return Facts(call_type=call_type, **names, **moment_fields(times))

    def outcome(self, side: int, call_type: str, card: Card) -> CardSummary:
        """Many call types share a card, and putting one into words is slow."""
        becomes = "" if card.call_type == call_type else card.call_type
        key = (side, becomes, card.alarm, card.response_type, card.requirements)
        if key not in self._outcomes:
            self._outcomes[key] = CardSummary.of(self.policies[side], becomes, card)
        return self._outcomes[key]

    def without_additions(self, side: int, numbers: tuple[int, ...]) -> Policy:
        """The revision as if these rules added nothing."""
        if not numbers:
            return self.policies[side]
        if (side, numbers) not in self._reduced:
            policy = self._reduced[side, numbers] = copy(self.policies[side])
            rules = (rule.without("add") if rule.entry.number in numbers else rule for rule in policy.rules)
            policy.rule_index = RuleIndex(rules)
        return self._reduced[side, numbers]

    def _add(self, kind: str, pairs: list[Pair]) -> Variable:
        variable = Variable(kind, len(pairs) + 1, len(self.values))
        self.values[variable] = [NEITHER, *pairs]
        for value, pair in enumerate(pairs, 1):
            for side in SIDES:
                self._meaning.setdefault((side, kind, pair[side]), []).append((variable, 1 << value))
        return variable

    def _sources(self, side: int, kind: str, name: str) -> Iterator[tuple[Variable, int, Way]]:
        """The call may give the name, or else its site may, each unless something outranks it."""
        zones = self.policies[side].zones.by_name
        rivals = [self.occupancy] if kind == "occupancies" else []
        if kind == "zones":
            rivals = [variable for variable, layers in self._layers.items() if layers[side] == zones[name].layer]
        for variable, mask in self._meaning.get((side, kind, name), ()):
            others = [rival for rival in rivals if rival is not variable]
            earlier = set(list(zones)[: list(zones).index(name)]) if others else set()
            yield variable, mask, tuple((rival, self._avoiding(side, rival, earlier)) for rival in others)
        if sites := self._sites_with.get((side, kind, name)):
            yield self.site, sites, tuple((rival, self._unsaid(side, rival)) for rival in rivals)

    def _avoiding(self, side: int, variable: Variable, names: set[str]) -> int:
        return mask_of(value for value, pair in enumerate(self.values[variable]) if pair[side] not in names)

    def _unsaid(self, side: int, variable: Variable) -> int:
        return 1 | sum(mask for each, mask in self._meaning.get((side, variable.kind, ""), ()) if each is variable)

    def _lasting_pairs(self) -> dict[tuple[str, str], str]:
        """Names that work alike in both revisions whether the call or its site gives them."""
        whole = [
            variable
            for variable, layers in self._layers.items()
            if sum(layers[side] == other[side] for other in self._layers.values() for side in SIDES) == len(SIDES)
        ]
        return {
            (variable.kind, old): new
            for variable in (*whole, self.occupancy)
            if all(map(all, self.values[variable][1:]))
            for old, new in self.values[variable][1:]
        }

    def _signature(self, place: SitePair) -> tuple[Facts, Facts]:
        """What the site tells each revision, less what the lines about that zone or occupancy already cover."""
        old, new = (implied(self.policies[side], place.rows[side]) for side in SIDES)
        kept = {zone: twin for zone in old.zones if (twin := self._lasting.get(("zones", zone))) in new.zones}
        old = replace(old, zones=tuple(zone for zone in old.zones if zone not in kept))
        new = replace(new, zones=tuple(zone for zone in new.zones if zone not in kept.values()))
        if len(old.occupancies) == 1 and (self._lasting.get(("occupancies", old.occupancies[0])),) == new.occupancies:
            return replace(old, occupancies=()), replace(new, occupancies=())
        return old, new
