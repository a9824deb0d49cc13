"""Cards put to the engine's own selection, with every unit in quarters."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache, lru_cache

from runcards.engine.cards.lookup import Card
from runcards.engine.crews import Crewing, Duty, Pool
from runcards.engine.document import CrewStyle, Names
from runcards.engine.fleet import Unit, UnitState
from runcards.engine.names import listed
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.policy.standards import HeadCount
from runcards.engine.requirements import Requirements, at_scene, tally
from runcards.engine.resources import Qualifiers
from runcards.engine.selection import Selection, select_from
from runcards.engine.selection.counting import is_allowed, is_one_of
from runcards.engine.selection.line_up import LineUp
from runcards.engine.selection.move_ups import select_move_ups
from runcards.engine.selection.results import Shortfall
from runcards.engine.selection.solving.candidates import CandidateIndex

# The time only dates GPS fixes and picks turnouts, and a trial has no position.
ANY_TIME = datetime(2001, 1, 1, tzinfo=UTC)
LARGE_FLEET = 100
# For each kind of place, a first trial takes this many units more than the card asks for.
SPARE_UNITS = 3


class EveryUnitCrewed(Crewing):
    """A day on which no unit wants for people."""

    def pools(self, states: Mapping[str, UnitState]) -> dict[str, Pool]:
        return {}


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
        self._crewed = EveryUnitCrewed(policy, units)
        self._by_code = {unit.code: unit for unit in units}
        self._fitting = cache(self._units_that_fit)
        self._outside = {unit.code for unit in units if unit.agency}
        # Where people are shared, crews depend on which station is first due.
        self._first_due: list[Names] = [(), *self._zone_for_each_first_due()] if self._shares_people else [()]
        self._fleet = lru_cache(maxsize=256)(self._ranked)
        self._tried: dict[Hashable, Selection] = {}
        self._short: dict[Hashable, str] = {}

    def lacking(self, card: Card, day: Crewing | None = None, zones: Names = ()) -> str:
        """Return the places that stay empty in these zones, in words, or "". With no `day`, every unit has a crew."""
        crewing = (self._alike[day] if day else None) or self._crewed
        # Zones differ only in the outside units that their running orders bring in.
        listing = [(name, self._aid_in(name)) for name in zones]
        zones = tuple(name for name, aid in listing if aid)
        key = (card.places, card.automatic_aid, crewing, *(aid for _, aid in listing if aid))
        if key not in self._short:
            # What a few units can fill, the fleet can. In a county that is much quicker to learn.
            few = self._likely_units(card, zones) if len(self.units) > LARGE_FLEET else None
            gaps = () if few and not self._gaps(card, crewing, zones, few) else self._gaps(card, crewing, zones)
            short = [replace(gap.place, stands_for=()) for gap in gaps]
            self._short[key] = in_words(short, self.policy.catalog) if short else ""
        return self._short[key]

    def fills(self, cards: Sequence[Card], days: Iterable[Crewing | None], zones: Names) -> bool:
        """Return whether a call's cards are all filled on these days. One that is part of the last needs no trial."""
        last = cards[-1]
        whole = tally(last.requirements)
        others = [
            card for card in cards[:-1] if card.automatic_aid != last.automatic_aid or tally(card.requirements) - whole
        ]
        return not any(self.lacking(card, day, zones) for day in days for card in (last, *others))

    def head_count(self, card: Card, tier: int | None) -> HeadCount:
        """Return the fewest people that the card can bring at this staffing tier."""
        places = at_scene(card.places)
        sure = tuple(place for place in places if not all(part.qualifiers.within_seconds for part in place.parts))
        tried = (self._counted(sure, card.automatic_aid, self.days[tier], zones) for zones in self._first_due)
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

    def _gaps(self, card: Card, day: Crewing, zones: Names, only: Sequence[Unit] = ()) -> tuple[Shortfall, ...]:
        """Return the card's shortfalls at the scene and in its changes of quarters, from the fleet or `only` these."""
        aid, catalog = card.automatic_aid, self.policy.catalog
        lineup = LineUp(self.policy, zones, only or self.units, ANY_TIME)
        fleet = lineup.index((), {}, None, None, aid, day.pools({})) if only else self._fleet(aid, day, zones)
        places = card.places
        scene = select_from(fleet, at_scene(places), catalog, fire_related=False, dues={})
        if not any(place.is_cover for place in places):
            return scene.shortfalls
        return scene.shortfalls + select_move_ups(lineup, card, scene.picks, day, {}, None, catalog).shortfalls

    def _likely_units(self, card: Card, zones: Names) -> list[Unit]:
        """Return some of the units that fit each of the card's places, and those that the running orders list."""
        orders = (order for name in zones for order in self.policy.zones.by_name[name].running_order.values())
        units = {code: self._by_code[code] for order in orders for code in order if code in self._by_code}
        for place in (part for requirement in card.requirements for part in requirement.parts):
            fitting = self._fitting(place.options, place.qualifiers)
            units |= {unit.code: unit for unit in fitting[: place.count + SPARE_UNITS]}
        return list(units.values())

    def _units_that_fit(self, options: Names, qualifiers: Qualifiers) -> list[Unit]:
        """Return the units of these kinds and from this source, with the department's own first."""
        allowed = (unit for unit in self.units if is_allowed(unit, qualifiers))
        fitting = (unit for unit in allowed if is_one_of(unit, options, self.policy.catalog))
        return sorted(fitting, key=lambda unit: bool(unit.agency))

    def _zone_for_each_first_due(self) -> Iterable[Names]:
        houses = {unit.code: unit.station or unit.agency for unit in self.units}
        zones: dict[Hashable, Names] = {}
        for zone in self.policy.document.zones:
            leading = frozenset(houses.get(order[0]) for order in zone.running_order.values())
            if leading or zone.station_order:
                zones[leading, zone.station_order[:1]] = (zone.name,)
        return zones.values()

    def _aid_in(self, zone: str) -> frozenset[tuple[str, str]]:
        """Return the outside units that the zone's running order lists, each with what it is listed as."""
        orders = self.policy.zones.by_name[zone].running_order.items()
        return frozenset((kind, code) for kind, order in orders for code in order if code in self._outside)

    def _counted(self, places: Requirements, aid: frozenset[str], day: Crewing, zones: Names) -> Selection:
        key = (places, aid, day, zones)
        if key not in self._tried:
            fleet = self._fleet(aid, day, zones)
            self._tried[key] = select_from(fleet, places, self.policy.catalog, fire_related=False, dues={})
        return self._tried[key]

    def _ranked(self, aid: frozenset[str], day: Crewing, zones: Names) -> CandidateIndex:
        return LineUp(self.policy, zones, self.units, ANY_TIME).index((), {}, None, None, aid, day.pools({}))
