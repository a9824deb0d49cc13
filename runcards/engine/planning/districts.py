"""First-due zones and running orders, proposed from the streets."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from runcards.engine.document import Document, Zone
from runcards.engine.editing.running_orders import (
    DEFAULT_REACH_MILES,
    MAX_DUE,
    OrderMaker,
    Proposal,
    ProposedZone,
    area_of,
    as_boundary,
)
from runcards.engine.fleet import Point, Unit
from runcards.engine.planning.first_due import FirstDueLayer
from runcards.engine.planning.quickest import MAX_LEAD_SECONDS, TIE_SECONDS, Base, FirstArrivals
from runcards.engine.planning.road_times import LocalStreets, RoadTimes
from runcards.engine.resources import Catalog
from runcards.engine.streets.street_map import StreetMap
from runcards.engine.streets.travel import Travel

ITS_STREETS = "its streets, by road and on average"


@dataclass(frozen=True, kw_only=True)
class Fit:
    """How well some zones follow who reaches each of their local streets first."""

    miles: float
    # The streets whose zone's station is not the quickest: their length, their lines as GeoJSON, and the time lost.
    misplaced_miles: float
    misplaced: Mapping[str, Any]
    mean_seconds_lost: float
    # Streets that end up in no zone of the layer.
    miles_left_out: float

    @property
    def share(self) -> float:
        """Return the share of street length that is in the zone of its quickest station."""
        return 1 - self.misplaced_miles / self.miles if self.miles else 1


@dataclass(frozen=True, kw_only=True)
class Districts(Proposal):
    """Zones that were drawn together. They share their borders, so they are saved all together or not at all."""

    fit: Fit
    # Whether they keep to the outline of the zones that the policy has.
    is_within_outline: bool
    gaps_filled: int
    # The layer's other zones, which keep their ground.
    kept: tuple[str, ...]
    # Zones that lose their boundary. Each is as it will be.
    emptied: tuple[Zone, ...]
    # For each zone that rules name, their numbers.
    rules_naming: Mapping[str, Sequence[int]]
    # Stations that get no ground, since they are far from any street, or first on none.
    off_the_map: tuple[str, ...]
    never_first: tuple[str, ...]
    # Stations that cannot reach most of the map, and so get only the streets that they can.
    cut_off: tuple[str, ...]
    # Zones that take the calls outside the layer.
    outside: tuple[str, ...]

    @property
    def changed(self) -> list[Zone]:
        """Return the zones to save."""
        return [*(zone.after for zone in self.zones if zone.after != zone.before), *self.emptied]

    @property
    def changes(self) -> dict[str, str]:
        """Return what happens to the ground of each zone that the policy has, worded to follow its name."""
        moved = [zone for zone in self.zones if zone.before is None or zone.before.boundary != zone.after.boundary]
        changes = {zone.name: "loses its boundary" for zone in self.emptied}
        changes |= {zone.after.name: "gets a new boundary" for zone in moved if zone.before}
        return changes | {name: "takes whatever calls the new zones leave" for name in self.outside if moved}


class RoadOrderMaker(OrderMaker):
    """Proposes zones and orders by road. The street map must have roads.

    A house that is off the map is timed in a straight line, as dispatch times it. One with no way there is left out.
    """

    def __init__(
        self,
        document: Document,
        catalog: Catalog,
        units: Sequence[Unit],
        stations: Mapping[str, Point | None],
        street_map: StreetMap,
        *,
        neighbours: bool,
    ) -> None:
        super().__init__(document, catalog, units, stations, neighbours=neighbours)
        assert street_map.centerlines
        self._travel = Travel(document.settings, street_map)
        self._streets = street_map.centerlines.derived(LocalStreets)
        self._times = RoadTimes(self._streets, document.settings, self._quarters | set(self._houses().values()))

    def districts(
        self,
        reach_miles: float = DEFAULT_REACH_MILES,
        *,
        without: Collection[str] = (),
        within_outline: bool = True,
        take_over: bool = False,
    ) -> Districts:
        """Propose for each station that has units, other than those `without`, the streets that it reaches first.

        A station's own zone keeps its name and is drawn again. The layer's other zones keep their ground, unless
        `take_over` is set and no rule names them. The zones fill the layer's outline if it holds most of the stations
        and `within_outline` is set. Otherwise they take in the streets within reach.
        """
        houses = {number: point for number, point in self._houses().items() if number not in without}
        bases = {number: self._base(number) for number, point in houses.items() if point in self._times}
        layer = FirstDueLayer(self._document, self._units, {number: base.point for number, base in bases.items()})
        kept = [zone for zone in layer.others if not take_over or zone.name in layer.rules_naming]
        outline = layer.outline() if within_outline else None
        arrivals = FirstArrivals(self._streets.roads, self._document.settings, list(bases.values()))
        ground = outline.area if outline else arrivals.ground_within(reach_miles)
        taken = shapely.union_all([shapely.Polygon(), *map(area_of, kept)])
        drawn = arrivals.areas(ground.difference(taken))
        areas = {number: drawn[row] for row, number in enumerate(bases) if row in drawn}

        proposed = [self._district(layer, number, area, bases) for number, area in areas.items()]
        never_first = tuple(number for number in bases if number not in areas)
        losers = [*filter(None, map(layer.own.get, never_first)), *(zone for zone in layer.others if zone not in kept)]
        orders = self._proposal(proposed, ())
        return Districts(
            zones=orders.zones,
            unplaced_zones=(),
            unplaced_units=orders.unplaced_units,
            fit=self._fit(areas, bases, taken),
            is_within_outline=outline is not None,
            gaps_filled=outline.gaps_filled if outline else 0,
            kept=tuple(zone.name for zone in kept),
            emptied=tuple(replace(zone, boundary="") for zone in losers if zone.boundary and areas),
            rules_naming=layer.rules_naming,
            off_the_map=tuple(number for number in houses if number not in bases),
            never_first=never_first,
            cut_off=tuple(number for number, base in bases.items() if self._streets.is_cut_off(base.point)),
            outside=layer.outside,
        )

    def _base(self, number: str) -> Base:
        return Base(self._stations[number], self._turnouts.of(Unit("", "", station=number)))

    def _district(
        self, layer: FirstDueLayer, number: str, area: BaseGeometry, bases: Mapping[str, Base]
    ) -> ProposedZone:
        travel = self._times.mean_seconds(self._streets.within(area)) or self._travel_to(bases[number].point)
        seconds = {other: travel.get(base.point, math.inf) + base.turnout for other, base in bases.items()}
        later = sorted(
            (other for other in bases if other != number and seconds[other] < math.inf), key=seconds.__getitem__
        )
        before = layer.own.get(number)
        zone = replace(
            before or layer.new_zone(number), boundary=as_boundary(area), station_order=(number, *later)[:MAX_DUE]
        )
        return self._ordered(before, zone, bases[number].point, f"Station {number}")

    def _travel_seconds(self, zone: Zone, point: Point, measured_at: str) -> tuple[Mapping[Point, float], str]:
        area = area_of(zone)
        means = self._times.mean_seconds(self._streets.within(area)) if area else {}
        if not means:
            return self._travel_to(point), measured_at
        off_the_map = [house for house in self._quarters if house not in means]
        straight = Travel(self._document.settings).seconds_matrix(off_the_map, [point])[:, 0].tolist()
        by_road = {house: seconds for house, seconds in means.items() if seconds < math.inf}
        return by_road | dict(zip(off_the_map, straight, strict=True)), ITS_STREETS

    def _fit(self, areas: Mapping[str, BaseGeometry], bases: Mapping[str, Base], taken: BaseGeometry) -> Fit:
        """Judge the zones as they were drawn, on other samples than those that they were drawn from."""
        samples = self._streets.samples
        lost = np.full(len(samples), np.nan)
        is_left_out = np.ones(len(samples), dtype=bool)
        is_left_out[self._streets.within(taken)] = False
        for number, area in areas.items():
            rows = self._streets.within(area)
            is_left_out[rows] = False
            seconds = {other: self._times.seconds(base.point, rows) + base.turnout for other, base in bases.items()}
            best = np.min(list(seconds.values()), axis=0)
            is_reached = np.isfinite(best)
            lost[rows[is_reached]] = np.minimum(seconds[number][is_reached] - best[is_reached], MAX_LEAD_SECONDS)
        is_misplaced = lost > TIE_SECONDS
        misplaced = samples[is_misplaced]
        return Fit(
            miles=samples[~np.isnan(lost)].miles,
            misplaced_miles=misplaced.miles,
            misplaced=misplaced.geometry(),
            mean_seconds_lost=float(np.average(lost[is_misplaced], weights=misplaced.metres)) if len(misplaced) else 0,
            miles_left_out=samples[is_left_out].miles,
        )
