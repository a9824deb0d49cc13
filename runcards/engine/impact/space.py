"""Every call that two revisions can be asked about, as variables that both share.

A value is a pair of names, one for each revision, so that a renamed zone is still one value. Suppose that a draft
renames West to Westside, adds the zone North and keeps the mode Storm:

    zones   0 ("", "")   1 ("West", "Westside")   2 ("", "North")
    modes   0 ("", "")   1 ("Storm", "Storm")

"In West" before and "in Westside" after are then the same literal, zones in 0b010. A call has one zone of a layer and
names one occupancy, so each of those is one variable. It can have any number of modes and conditions, so each name is a
variable of its own, except that the modes of a group share one. One more variable says which sites the call is at, and
there is one for each clock and switch, which are taken to be independent. Except on those, value 0 means that the call
names none.

`logic.py` explains masks, boxes and formulas.
"""

from collections.abc import Hashable, Iterable, Iterator
from copy import copy
from dataclasses import replace
from itertools import product
from typing import Any

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card
from runcards.engine.conditions.base import TimeTest, moment_fields
from runcards.engine.document.rules import CLOCKS, NAME_CONDITIONS, SWITCHES
from runcards.engine.impact.logic import Box, Formula, Variable, Way, first_value, mask_of, negated
from runcards.engine.impact.outcomes import CardSummary
from runcards.engine.impact.pairing import (
    NEITHER,
    Pair,
    SitePair,
    implied_facts,
    mode_groups,
    paired,
    site_pairs,
    zone_groups,
)
from runcards.engine.policy import Policy
from runcards.engine.rules.index import CompiledRule, RuleIndex

# Indexes into a pair.
SIDES = BEFORE, AFTER = 0, 1
NO_SITE = Facts(call_type="")


class ComparisonSpace:
    """The variables of a call, and each revision's rules in terms of them. A `side` is BEFORE or AFTER."""

    def __init__(self, before: Policy, after: Policy) -> None:
        self.policies = (before, after)
        # What each value of each variable stands for. The site and the clocks are not here.
        self.values: dict[Variable, list[Pair]] = {}
        # By side, kind and name: the variables and masks with which a call gives that name itself.
        self._literals: dict[tuple[int, str, str], dict[Variable, int]] = {}
        # The layer, before and after, of each variable for zones.
        self._layers = {
            self._add_variable("zones", pairs): layers for layers, pairs in zone_groups(before, after).items()
        }
        self.occupancy = self._add_variable("occupancies", paired(before, after, "occupancies"))
        for condition in NAME_CONDITIONS:
            if condition.field == "modes":
                self._modes = [self._add_variable("modes", pairs) for pairs in mode_groups(before, after)]
            elif condition.is_independent:
                for pair in paired(before, after, condition.field):
                    self._add_variable(condition.field, [pair])

        # Sites that say the same about a call are one value, however many they are.
        self._lasting = self._lasting_names()
        alike: dict[tuple[Facts, Facts], list[SitePair]] = {(NO_SITE, NO_SITE): []}
        for site in site_pairs(before, after):
            alike.setdefault(self._signature(site), []).append(site)
        # For each value of `site`: what it tells each revision, and the sites that it stands for.
        self.signatures = list(alike)
        self.site_classes = list(alike.values())
        self.site = Variable("addresses", len(alike), len(self.values))
        self.times = {
            clock: Variable(clock.name, clock.size, position)
            for position, clock in enumerate((*CLOCKS, *SWITCHES), self.site.position + 1)
        }
        self._sites_with = self._site_masks()

        self._formulas: dict[tuple[int, CompiledRule], Formula] = {}
        self._numbers: dict[Hashable, int] = {}
        self._summaries: dict[Hashable, CardSummary] = {}
        self._reduced: dict[tuple[int, tuple[int, ...]], Policy] = {}
        # For each side, the formula for a call in a zone that requires the optional units.
        self.optional_required = [
            (self.test(side, "zones", [zone.name for zone in policy.document.zones if zone.requires_optional]),)
            for side, policy in enumerate(self.policies)
        ]

    def formula(self, side: int, rule: CompiledRule) -> Formula:
        """Return the rule's tests in terms of this space's variables."""
        if (side, rule) not in self._formulas:
            tests = [self.test(side, test.fact, test.names) for test in rule.tests]
            tests += map(self._time_test, rule.time_tests)
            for exception in rule.exceptions:
                tests += negated(tuple(self.test(side, test.fact, test.names) for test in exception))
            self._formulas[side, rule] = tuple(tests)
        return self._formulas[side, rule]

    def number_for(self, value: Hashable) -> int:
        """Return a number above 0 that is the same for equal values, and is quicker to compare."""
        return self._numbers.setdefault(value, len(self._numbers) + 1)

    def test(self, side: int, kind: str, names: Iterable[str]) -> tuple[Way, ...]:
        """Return the ways in which a call comes to have one of these names."""
        masks: dict[tuple[Variable, Way], int] = {}
        for name in names:
            for variable, mask, not_outranked in self._sources(side, kind, name):
                masks[variable, not_outranked] = masks.get((variable, not_outranked), 0) | mask
        ways = (((variable, mask), *not_outranked) for (variable, not_outranked), mask in masks.items())
        return tuple(sorted(ways, key=lambda way: [(variable.position, mask) for variable, mask in way]))

    def sites_tagged(self, side: int, tag: str) -> int:
        """Return the mask of the values of `site` that have this tag."""
        return self._sites_with[side, "site_tags", tag]

    def witness(self, side: int, call_type: str, box: Box) -> Facts:
        """Return the plainest call in the box, as this revision reads it."""
        names: dict[str, Any] = {condition.field: () for condition in NAME_CONDITIONS}
        for variable in box:
            name = self.values[variable][first_value(box, variable)][side] if variable in self.values else ""
            if name:
                names[variable.kind] += (name,)
        site = self.signatures[first_value(box, self.site)][side]
        zones, _ = self.policies[side].zones.one_per_layer(names["zones"], site.zones)
        names["zones"] = tuple(zone.name for zone in zones)
        names["modes"], _ = self.policies[side].mode_groups.one_per_group(names["modes"])
        names["site_tags"] = site.site_tags
        names["occupancies"] = names["occupancies"] or site.occupancies
        times = {clock: first_value(box, variable) for clock, variable in self.times.items()}
        return Facts(call_type=call_type, **names, **moment_fields(times))

    def outcome(self, side: int, call_type: str, card: Card) -> CardSummary:
        """Return the card's summary. It is cached, since many call types share a card and wording one is slow."""
        becomes = "" if card.call_type == call_type else card.call_type
        key = (side, becomes, card.alarm, card.response_type, card.places, card.no_units)
        if key not in self._summaries:
            self._summaries[key] = CardSummary.of(self.policies[side], becomes, card)
        return self._summaries[key]

    def without_additions(self, side: int, numbers: tuple[int, ...]) -> Policy:
        """Return the revision as if the rules with these numbers added nothing."""
        if not numbers:
            return self.policies[side]
        if (side, numbers) not in self._reduced:
            policy = copy(self.policies[side])
            rules = (rule.without("add") if rule.entry.number in numbers else rule for rule in policy.rules)
            policy.rule_index = RuleIndex(rules)
            self._reduced[side, numbers] = policy
        return self._reduced[side, numbers]

    def _time_test(self, test: TimeTest) -> tuple[Way, ...]:
        """Return the ways to pass a test on a clock: when its switch does not matter, or with the switch."""
        clock = self.times[test.clock]
        off, on = test.masks
        ways: list[Way] = [((clock, off & on),)]
        if test.switch:
            switch = self.times[test.switch]
            ways += [((switch, 1 << value), (clock, mask)) for value, mask in enumerate((off, on)) if mask != off & on]
        return tuple(ways)

    def _add_variable(self, kind: str, pairs: list[Pair]) -> Variable:
        variable = Variable(kind, len(pairs) + 1, len(self.values))
        self.values[variable] = [NEITHER, *pairs]
        for value, pair in enumerate(pairs, 1):
            for side in SIDES:
                masks = self._literals.setdefault((side, kind, pair[side]), {})
                masks[variable] = masks.get(variable, 0) | 1 << value
        return variable

    def _site_masks(self) -> dict[tuple[int, str, str], int]:
        """Return the mask of the sites that give a call each name, by side, kind and name."""
        masks: dict[tuple[int, str, str], int] = {}
        for value, signature in enumerate(self.signatures):
            for side, kind in product(SIDES, ("zones", "site_tags", "occupancies")):
                for name in getattr(signature[side], kind):
                    masks[side, kind, name] = masks.get((side, kind, name), 0) | 1 << value
        return masks

    def _sources(self, side: int, kind: str, name: str) -> Iterator[tuple[Variable, int, Way]]:
        """Yield each variable and mask that gives a call this name, and what must hold for it not to be outranked.

        The call may give the name itself, or else its site may. Of two zones in one layer, the first listed wins.
        Two modes of one group have different variables only if the other revision does not group them.
        """
        zones = self.policies[side].zones.by_name
        # The variables through which a call could give a name that outranks this one.
        rivals = [self.occupancy] if kind == "occupancies" else []
        if kind == "zones":
            rivals = [variable for variable, layers in self._layers.items() if layers[side] == zones[name].layer]
        stronger = set(self.policies[side].mode_groups.outranking(name)) if kind == "modes" else set()
        if stronger:
            rivals = [each for each in self._modes if any(pair[side] in stronger for pair in self.values[each])]
        for variable, mask in self._literals.get((side, kind, name), {}).items():
            others = [rival for rival in rivals if rival is not variable]
            if others and kind == "zones":
                stronger = set(list(zones)[: list(zones).index(name)])
            yield variable, mask, tuple((rival, self._values_without(side, rival, stronger)) for rival in others)
        if sites := self._sites_with.get((side, kind, name)):
            yield self.site, sites, tuple((rival, self._silent_values(side, rival)) for rival in rivals)

    def _values_without(self, side: int, variable: Variable, names: set[str]) -> int:
        return mask_of(value for value, pair in enumerate(self.values[variable]) if pair[side] not in names)

    def _silent_values(self, side: int, variable: Variable) -> int:
        """Return the mask of the values that name nothing in this revision: 0, and names that only the other has."""
        return 1 | self._literals.get((side, variable.kind, ""), {}).get(variable, 0)

    def _lasting_names(self) -> dict[tuple[str, str], str]:
        """Return the new name, by kind and old name, of each zone and occupancy that works alike in both revisions.

        That is so if its layer was neither split nor merged, and no name was added to it or removed.
        """
        whole_layers = [
            variable
            for variable, layers in self._layers.items()
            if not any(_share_a_layer(layers, other) for rival, other in self._layers.items() if rival is not variable)
        ]
        lasting: dict[tuple[str, str], str] = {}
        for variable in (*whole_layers, self.occupancy):
            pairs = self.values[variable][1:]
            if all(old and new for old, new in pairs):
                lasting |= {(variable.kind, old): new for old, new in pairs}
        return lasting

    def _signature(self, site: SitePair) -> tuple[Facts, Facts]:
        """Return what the site tells each revision, less what the lines about its zone or occupancy already cover."""
        old, new = (implied_facts(self.policies[side], site.rows[side]) for side in SIDES)
        twins = {zone: self._lasting.get(("zones", zone)) for zone in old.zones}
        unchanged = {zone: twin for zone, twin in twins.items() if twin in new.zones}
        old = replace(old, zones=tuple(zone for zone in old.zones if zone not in unchanged))
        new = replace(new, zones=tuple(zone for zone in new.zones if zone not in unchanged.values()))
        if len(old.occupancies) == 1 and (self._lasting.get(("occupancies", old.occupancies[0])),) == new.occupancies:
            return replace(old, occupancies=()), replace(new, occupancies=())
        return old, new


def _share_a_layer(layers: Pair, others: Pair) -> bool:
    return any(layers[side] == others[side] for side in SIDES)
