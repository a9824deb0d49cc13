"""Boxes of calls, turned back into the policy's own names."""

from collections.abc import Iterable
from functools import reduce
from operator import or_

from runcards.engine.conditions.base import TimeTest
from runcards.engine.impact.logic import Literal, Way, values_of
from runcards.engine.impact.pairing import name_of_pair
from runcards.engine.impact.scopes import Limit, Phrase, Scope, list_or_count, merge_scopes
from runcards.engine.impact.space import AFTER, BEFORE, ComparisonSpace
from runcards.engine.names import listed


class Describer:
    """Turns the ways of one comparison into scopes."""

    def __init__(self, space: ComparisonSpace) -> None:
        self._space = space
        self._limits: dict[Literal, Limit] = {}

    def conditions(self, ways: Iterable[Way]) -> tuple[Scope, ...]:
        """Return scopes that together cover just the calls that these ways do."""
        return merge_scopes(self._scope(way) for way in ways)

    def _scope(self, way: Way) -> Scope:
        clocks = {variable: clock for clock, variable in self._space.times.items()}
        limits = tuple(self._limit((variable, mask)) for variable, mask in way if variable not in clocks)
        times = tuple(TimeTest(clocks[variable], mask) for variable, mask in way if variable in clocks)
        return Scope(limits, times)

    def _limit(self, literal: Literal) -> Limit:
        if literal not in self._limits:
            space = self._space
            variable, mask = literal
            # A mask that allows "none" is told by the names that it leaves out.
            excluded = bool(mask & 1)
            named = variable.everything & ~mask if excluded else mask
            if variable is space.site:
                self._limits[literal] = self._sites(named, excluded)
            else:
                pairs = (space.values[variable][value] for value in values_of(named))
                names = frozenset(name_of_pair(space.policies[BEFORE], variable.kind, pair) for pair in pairs)
                self._limits[literal] = Limit(variable.kind, names, excluded)
        return self._limits[literal]

    def _sites(self, mask: int, excluded: bool) -> Limit:
        space = self._space
        sites = [site for value in values_of(mask) for site in space.site_classes[value]]
        wording = list_or_count(sorted(set(map(str, sites))), "sites", "or")
        tags = self._tags(mask) if wording.names else []
        if tags:
            wording = Phrase(f"{wording.text} tagged {listed(tags, 'or')}", wording.names)
        return Limit(space.site.kind, frozenset(site.address for site in sites), excluded, wording)

    def _tags(self, mask: int) -> list[str]:
        """Return the rarest tag that all these sites have, or else tags that pick out just these sites, or none."""
        space = self._space
        names = {tag for value in values_of(mask) for tag in space.signatures[value][AFTER].site_tags}
        sites = {tag: space.sites_tagged(AFTER, tag) for tag in sorted(names)}
        if common := [tag for tag, tagged in sites.items() if not mask & ~tagged]:
            return [min(common, key=lambda tag: sites[tag].bit_count())]
        own = {tag: tagged for tag, tagged in sites.items() if not tagged & ~mask}
        for tag in list(own):
            if reduce(or_, (tagged for other, tagged in own.items() if other != tag), 0) == mask:
                del own[tag]
        return list(own) if reduce(or_, own.values(), 0) == mask else []
