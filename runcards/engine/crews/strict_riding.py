"""A station under a strict riding rule, which keeps a unit home unless it has the people to send and to leave."""

from collections.abc import Collection, Mapping

from runcards.engine.crews.people import PeoplePool
from runcards.engine.crews.pool import Limit
from runcards.engine.document import RidingRule
from runcards.engine.names import listed


class StrictRidingPool(PeoplePool):
    """A pool of people under strict riding rules. `rules` gives the rule for each unit that has one."""

    def __init__(self, pool: PeoplePool, rules: Mapping[str, RidingRule]) -> None:
        # Those who are out already left under no such rule.
        self._rules: Mapping[str, RidingRule] = {}
        super().__init__(pool.house, pool.absent)
        self._rules = rules
        self._minimums |= {code: max(rule.crew, self._minimums[code]) for code, rule in rules.items()}
        for code in self.ready:
            if not self.allows([code]):
                self.barred[code] = f"kept home: {self.limit}, and {self._demand([code])}"

    def limits(self) -> list[Limit]:
        must_stay = min(self._rules[code].leaves if code in self._rules else 0 for code in self.companies)
        return [(self._minimums, max(self.free - must_stay, 0))]

    def why_not(self, wanted: Collection[str], sent: Collection[str]) -> str:
        if self._rules.keys().isdisjoint(wanted) or sum(self.least(wanted).values()) <= self._room(wanted):
            return super().why_not(wanted, sent)
        return f"{self.limit} and sends {listed(self._own(sent))}, and {self._demand(wanted)}"

    def _room(self, going: Collection[str]) -> int:
        return self.free - max((self._rules[code].leaves for code in going if code in self._rules), default=0)

    def _demand(self, codes: Collection[str]) -> str:
        """Return, as a clause, what the rule that keeps the most people in quarters asks of these units."""
        rule = max((self._rules[code] for code in codes if code in self._rules), key=lambda rule: rule.leaves)
        staying = f" and {rule.leaves} to stay" if rule.leaves else ""
        return f"the riding rule “{rule.name}” needs {rule.crew} on each unit{staying}"
