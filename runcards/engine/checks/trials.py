"""Cards put to the engine's own selection, with every unit in quarters."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cache, lru_cache, partial
from typing import Any

from runcards.engine.cards.lookup import Card
from runcards.engine.crews import Crewing, Duty, Pool
from runcards.engine.document import CrewStyle, Names, Ranking
from runcards.engine.fleet import Unit, UnitState
from runcards.engine.names import listed
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.policy.standards import HeadCount
from runcards.engine.requirements import Requirements, at_scene, tally
from runcards.engine.resources import Qualifiers, Requirement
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


@dataclass(frozen=True, slots=True, eq=False)
class Demand:
    """What a card asks of the fleet. Cards that ask the same share one, so it is quick to compare."""

    card: Card
    counts: Counter[tuple[Any, ...]]
    # The outside agencies whose units it tells apart from others of their kind.
    agencies: frozenset[str]
    covers: frozenset[Requirement]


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
        self._agency_of = {code: unit.agency for unit in units if unit.agency for code in (unit.code, unit.agency)}
        self._aid_in = cache(self._listed_aid)
        self._order_in = cache(self._order_for_covers)
        self._is_part = cache(_is_part)
        self._demands: dict[Hashable, Demand] = {}
        # By the identity of a card, which is kept so that no other can take that.
        self._seen: dict[int, tuple[Card, Demand]] = {}
        # Where people are shared, crews depend on which station is first due.
        self._first_due: list[Names] = [(), *self._zone_for_each_first_due()] if self._shares_people else [()]
        self._fleet = lru_cache(maxsize=256)(self._ranked)
        self._tried: dict[Hashable, Selection] = {}
        self._short: dict[Hashable, Requirements] = {}

    def lacking(self, card: Card, day: Crewing | None = None, zones: Names = ()) -> str:
        """Return the places that stay empty in these zones, in words, or "". With no `day`, every unit has a crew."""
        demand, crewing = self._demand(card), self._crewing(day)
        short = self._quickly_short_of(demand, crewing, zones)
        if crewing is not self._crewed and any(place.is_cover for place in short):
            order = self._order_in(zones, demand.covers, demand.agencies, True)
            short = at_scene(short) or self._short_of(demand, crewing, zones, order)
        return in_words(short, self.policy.catalog) if short else ""

    def fills(self, cards: Sequence[Card], days: Iterable[Crewing | None], zones: Names) -> bool:
        """Return whether a call's cards are plainly filled on these days. One within the last needs no trial."""
        *earlier, last = map(self._demand, cards)
        demands = [last, *(demand for demand in earlier if not self._is_part(demand, last))]
        return not any(self._quickly_short_of(demand, self._crewing(day), zones) for day in days for demand in demands)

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

    def _demand(self, card: Card) -> Demand:
        if id(card) not in self._seen:
            key = (card.places, card.automatic_aid)
            if (demand := self._demands.get(key)) is None:
                parts = [part for requirement in card.requirements for part in requirement.parts]
                codes = [*card.automatic_aid, *(code for part in parts for code in part.codes)]
                named = self._agency_of if any(part.qualifiers.apart for part in parts) else codes
                agencies = frozenset(self._agency_of[code] for code in named if code in self._agency_of)
                covers = frozenset(part for part in parts if part.is_cover)
                demand = self._demands[key] = Demand(card, tally(card.requirements), agencies, covers)
            self._seen[id(card)] = card, demand
        return self._seen[id(card)][1]

    def _crewing(self, day: Crewing | None) -> Crewing:
        return (self._alike[day] if day else None) or self._crewed

    def _quickly_short_of(self, demand: Demand, day: Crewing, zones: Names) -> Requirements:
        """Return the places that stay empty. Where crews are short, a cover among them may yet be filled.

        Who is due first only decides who is left to cover, and with shared crews that is slow to work out.
        """
        order = self._order_in(zones, demand.covers, demand.agencies, False) if day is self._crewed else ()
        return self._short_of(demand, day, zones, order)

    def _short_of(self, demand: Demand, day: Crewing, zones: Names, order: Hashable) -> Requirements:
        """Return the places that stay empty. With no `order`, running orders only let their outside units go."""
        aid = self._aid_in(zones, demand.agencies)
        key = (demand, day, aid, order)
        if key not in self._short:
            trial = partial(self._gaps, demand, day, zones if aid or order else (), in_order=bool(order))
            # What a few units can fill, the fleet can. In a county that is much quicker to learn.
            few = self._likely_units(demand.card, zones) if len(self.units) > LARGE_FLEET else None
            gaps = () if few and not trial(few) else trial()
            self._short[key] = tuple(replace(gap.place, stands_for=()) for gap in gaps)
        return self._short[key]

    def _gaps(
        self, demand: Demand, day: Crewing, zones: Names, only: Sequence[Unit] = (), *, in_order: bool
    ) -> tuple[Shortfall, ...]:
        """Return the shortfalls at the scene and in the changes of quarters, from the fleet or `only` these units."""
        card, catalog = demand.card, self.policy.catalog
        lineup = LineUp(self.policy, zones, only or self.units, ANY_TIME)
        if not in_order:
            lineup.ranking = Ranking.PROXIMITY
        if only or zones:
            fleet = lineup.index((), {}, None, None, card.automatic_aid, day.pools({}))
        else:
            fleet = self._fleet(card.automatic_aid, day, ())
        scene = select_from(fleet, at_scene(card.places), catalog, fire_related=False, dues={})
        if not demand.covers:
            return scene.shortfalls
        return scene.shortfalls + select_move_ups(lineup, card, scene.picks, day, {}, None, catalog).shortfalls

    def _likely_units(self, card: Card, zones: Names) -> list[Unit]:
        """Return some of the units that fit each of the card's places, and those that the running orders list."""
        orders = self._running_order(zones).values()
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

    def _listed_aid(self, zones: Names, agencies: frozenset[str]) -> frozenset[object]:
        """Return how many outside units of each sort the zones' running orders list. Zones that agree fill alike.

        A unit of one of these agencies is a sort of its own.
        """
        kinds: dict[str, list[str]] = {}
        for kind, order in self._running_order(zones).items():
            for code in order:
                kinds.setdefault(code, []).append(kind)
        sorts: Counter[object] = Counter()
        for unit in (self._by_code[code] for code in kinds if code in self._agency_of):
            name = unit.code if unit.agency in agencies else ""
            sorts[name, unit.type, unit.also_serves_as, unit.equipment, unit.companion, *kinds[unit.code]] += 1
        return frozenset(sorts.items())

    def _order_for_covers(
        self, zones: Names, covers: frozenset[Requirement], agencies: frozenset[str], by_station: bool
    ) -> tuple[Hashable, ...]:
        """Return the running orders for the kinds that cover, as each unit's house and the moves that it could make.

        Only these agencies are told apart, and stations only `by_station`.
        """
        catalog = self.policy.catalog

        def moves(unit: Unit) -> frozenset[Requirement]:
            away = (place for place in covers if place.qualifiers.covers.upper() != unit.station.upper())
            return frozenset(
                place
                for place in away
                if is_one_of(unit, place.options, catalog) and is_allowed(unit, place.qualifiers)
            )

        def house(unit: Unit) -> Hashable:
            return bool(unit.agency), unit.agency in agencies and unit.agency, by_station and unit.station

        orders = self._running_order(zones).items() if covers else ()
        listing = ((kind, [self._by_code[code] for code in order if code in self._by_code]) for kind, order in orders)
        kinds = [code for place in covers for code in place.options]
        return tuple(
            (kind, *((moves(unit), house(unit)) for unit in units))
            for kind, units in listing
            if any(is_one_of(unit, kinds, catalog) for unit in units)
        )

    def _running_order(self, zones: Names) -> Mapping[str, Names]:
        return LineUp(self.policy, zones, (), ANY_TIME).running_order

    def _counted(self, places: Requirements, aid: frozenset[str], day: Crewing, zones: Names) -> Selection:
        key = (places, aid, day, zones)
        if key not in self._tried:
            fleet = self._fleet(aid, day, zones)
            self._tried[key] = select_from(fleet, places, self.policy.catalog, fire_related=False, dues={})
        return self._tried[key]

    def _ranked(self, aid: frozenset[str], day: Crewing, zones: Names) -> CandidateIndex:
        return LineUp(self.policy, zones, self.units, ANY_TIME).index((), {}, None, None, aid, day.pools({}))


def _is_part(part: Demand, whole: Demand) -> bool:
    return part.card.automatic_aid == whole.card.automatic_aid and part.counts <= whole.counts
