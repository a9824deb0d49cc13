"""Boxes of calls, turned back into the policy's own names."""

import re
from collections.abc import Iterable

from runcards.engine.hours import WeeklyHours
from runcards.engine.impact.conditions import Condition, Limit, Phrase, counted, joined
from runcards.engine.impact.logic import Literal, Way, values_of
from runcards.engine.impact.pairing import spoken
from runcards.engine.impact.space import AFTER, BEFORE, Space


class Describer:
    def __init__(self, space: Space) -> None:
        self._space = space
        self._limits: dict[Literal, Limit] = {}

    def conditions(self, ways: Iterable[Way]) -> tuple[Condition, ...]:
        return joined(self._condition(way) for way in ways)

    def _condition(self, way: Way) -> Condition:
        hours = dict(way).get(self._space.minute)
        limits = tuple(self._limit(literal) for literal in way if literal[0] is not self._space.minute)
        return Condition(limits, _hours(hours) if hours else None)

    def _limit(self, literal: Literal) -> Limit:
        if literal not in self._limits:
            space, (variable, mask) = self._space, literal
            excluded = bool(mask & 1)
            named = variable.everything & ~mask if excluded else mask
            if variable is space.site:
                self._limits[literal] = self._sites(named, excluded)
            else:
                pairs = (space.values[variable][value] for value in values_of(named))
                names = frozenset(spoken(space.policies[BEFORE], variable.kind, pair) for pair in pairs)
                self._limits[literal] = Limit(variable.kind, names, excluded)
        return self._limits[literal]

    def _sites(self, mask: int, excluded: bool) -> Limit:
        space, values = self._space, values_of(mask)
        places = [place for value in values for place in space.site_classes[value]]
        wording = counted(sorted(set(map(str, places))), "sites", "or")
        tags = set.intersection(*(set(space.signatures[value][AFTER].site_tags) for value in values))
        if wording.names and tags:
            rarest = min(sorted(tags), key=lambda tag: space.test(AFTER, "site_tags", [tag])[0][0][1].bit_count())
            wording = Phrase(f"{wording.text} tagged {rarest}", wording.names)
        return Limit(space.site.kind, frozenset(place.address for place in places), excluded, wording)


def _hours(mask: int) -> WeeklyHours:
    return WeeklyHours(tuple(run.span() for run in re.finditer("1+", f"{mask:b}"[::-1])))
