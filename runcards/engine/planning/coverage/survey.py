"""A district's streets or past calls, each measured under one deployment or under two."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from runcards.engine.calls import Call
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Point
from runcards.engine.names import listed
from runcards.engine.planning.coverage.benchmarks import Benchmarks, Measure, PlanningError, district_zones
from runcards.engine.planning.coverage.measuring import Reach, measure
from runcards.engine.planning.coverage.scenes import Scenes
from runcards.engine.planning.sampling import MAX_SAMPLES, StreetSamples, street_samples
from runcards.engine.policy import Policy
from runcards.engine.resources import Kind
from runcards.engine.streets.roads.network import METRES_PER_MILE, RoadNetwork

# Takes how much is done, and out of how much.
Progress = Callable[[int, int], None]
EDGES_AT_ONCE = 50_000
MAX_SECONDS, MAX_MILES = 7200, 100
# Why a street or a call is in no share.
OUTSIDE, FREEWAY, NO_WAY, NO_POSITION = "outside", "freeway", "no_way", "no_position"


class Place(NamedTuple):
    """Where a past call was, as CAD told it."""

    point: Point | None
    address: str = ""
    zone: str = ""


@dataclass(frozen=True, slots=True)
class Survey:
    """The streets or the calls that count. Arrays have a value for each stretch, or for each place."""

    # Miles, or numbers of calls.
    weights: NDArray[np.float64]
    # Longitude and latitude.
    points: NDArray[np.float64]
    # The zone that each is in, or else the number of its nearest station under the first deployment.
    areas: NDArray[np.str_]
    # One for each deployment.
    sides: list[Reach]
    # The miles or calls that are in no share, by reason.
    left_out: dict[str, float] = field(default_factory=dict)
    # For streets: those that count, and those in the district that no unit has a way to.
    samples: StreetSamples | None = None
    unreachable: StreetSamples | None = None

    def covered(self, kind: Measure, limit: float, side: int = 0) -> NDArray[np.bool_]:
        return self.sides[side].values[kind] <= limit

    def share(self, kind: Measure, limit: float, side: int = 0) -> float | None:
        """Return the share that is covered, from 0 to 1, or None if nothing counts."""
        total = self.weights.sum()
        return float(self.weights[self.covered(kind, limit, side)].sum() / total) if total else None

    def last_to_arrive(self, limit: float, side: int = 0) -> list[tuple[str, float]]:
        """Return each type that arrives last where the card is whole but late, with its share of that, most first."""
        types = self.sides[side].last_types
        is_late = (types != "") & ~self.covered(Measure.FULL_CARD, limit, side)
        weights, types = self.weights[is_late], types[is_late]
        shares = [(code, float(weights[types == code].sum() / weights.sum())) for code in sorted(set(types))]
        return sorted(shares, key=lambda entry: -entry[1])

    def ninetieth(self, kind: Measure, side: int = 0) -> float | None:
        """Return the least value that nine tenths are within, or None if more than a tenth is never reached."""
        if not len(self.weights):
            return None
        values = self.sides[side].values[kind]
        value = np.quantile(values, 0.9, weights=self.weights, method="inverted_cdf")
        return float(value) if np.isfinite(value) else None


class Surveyor:
    """Makes one call everywhere, under each deployment. Their policies differ only in orders and staffing."""

    def __init__(self, deployments: Sequence[Crewing], benchmarks: Benchmarks, at: datetime) -> None:
        self.deployments = deployments
        self.benchmarks = benchmarks
        self.at = at
        self.policy = deployments[0].policy
        _check(self.policy, benchmarks)
        self._zones = district_zones(self.policy, benchmarks.layer) if benchmarks.layer else []
        own = (unit for unit in deployments[0].units if unit.station)
        self._stations = {unit.station: unit.quarters for unit in own if unit.quarters}
        if not self._stations:
            raise PlanningError("No station that has a unit has a position. Give the stations their positions first.")

    def streets(self, progress: Progress = lambda done, total: None, max_samples: int = MAX_SAMPLES) -> Survey | None:
        """Return the survey of the district's streets, or None if the policy has no street map."""
        roads = self.policy.travel().roads
        if roads is None:
            return None
        network = roads.network
        is_near = self._touch_the_district(network)
        is_freeway = network.centerlines.columns["limited_access"][network.segments].astype(bool)
        is_freeway &= is_near & (not self.benchmarks.with_freeways)
        samples = street_samples(network, np.flatnonzero(is_near & ~is_freeway), max_samples=max_samples)
        miles = samples.metres / METRES_PER_MILE
        survey, counted, unreachable = self._survey(list(map(Place, samples.points())), miles, progress)
        left_out = survey.left_out.copy()
        for reason, edges in ((OUTSIDE, ~is_near), (FREEWAY, is_freeway)):
            if edges.any():
                left_out[reason] = left_out.get(reason, 0) + float(network.metres[edges].sum()) / METRES_PER_MILE
        return replace(survey, left_out=left_out, samples=samples[counted], unreachable=samples[unreachable])

    def calls(self, counts: Mapping[Place, int], progress: Progress = lambda done, total: None) -> Survey:
        """Return the survey of where past calls were, given how many each place had."""
        return self._survey(list(counts), np.array(list(counts.values()), dtype=float), progress)[0]

    def _touch_the_district(self, network: RoadNetwork) -> NDArray[np.bool_]:
        if not self._zones:
            return np.ones(len(network), dtype=bool)
        district = shapely.union_all([shapely.from_wkt(zone.boundary) for zone in self._zones if zone.boundary])
        shapely.prepare(district)
        batches = np.array_split(np.arange(len(network)), len(network) // EDGES_AT_ONCE + 1)
        return np.concatenate([shapely.intersects(district, network.shapes(edges)) for edges in batches])

    def _survey(
        self, places: Sequence[Place], weights: NDArray[np.float64], progress: Progress
    ) -> tuple[Survey, NDArray[np.int64], NDArray[np.int64]]:
        """Return the survey, the rows of the places that count, and the rows of those that there is no way to."""
        done = 0

        def tick(count: int) -> None:
            nonlocal done
            done += count
            progress(done, len(places) * len(self.deployments))

        reasons = np.full(len(places), NO_POSITION, dtype=object)
        points, areas = [], []
        parts: list[list[Reach]] = [[] for _ in self.deployments]
        # A batch at a time, so that memory does not grow with the history.
        for start in range(0, max(len(places), 1), MAX_SAMPLES):
            scenes = Scenes(self.policy, map(self._call, places[start : start + MAX_SAMPLES]))
            rows = start + np.array(scenes.kept, dtype=np.int64)
            area_of = self._areas(scenes)
            reasons[rows] = np.where(area_of == "", OUTSIDE, np.where(self._has_a_way(scenes), "", NO_WAY))
            columns = np.flatnonzero(reasons[rows] == "")
            scenes.keep(columns)
            points += [(position.point.longitude, position.point.latitude) for position in scenes.positions]
            areas.append(area_of[columns])
            for reaches, crewing in zip(parts, self.deployments, strict=True):
                reaches.append(measure(crewing, scenes, self.benchmarks, tick))
        counted = np.flatnonzero(reasons == "")
        left_out = {reason: float(weights[reasons == reason].sum()) for reason in sorted(set(reasons) - {""})}
        sides = list(map(_together, parts))
        survey = Survey(weights[counted], np.array(points).reshape(-1, 2), np.concatenate(areas), sides, left_out)
        return survey, counted, np.flatnonzero(reasons == NO_WAY)

    def _call(self, place: Place) -> Call:
        zones = (place.zone,) if place.zone and self.policy.glossaries["zones"].find(place.zone) else ()
        call_type = self.benchmarks.call_type
        return Call(call_type=call_type, at=self.at, point=place.point, address=place.address, zones=zones)

    def _areas(self, scenes: Scenes) -> NDArray[np.str_]:
        """Return each scene's zone, which is blank outside the district, or with no layer its nearest station."""
        areas = np.full(len(scenes), "", dtype=object)
        if self._zones:
            names = {zone.name for zone in self._zones}
            for facts, columns in scenes.by_facts.items():
                areas[columns] = next(filter(names.__contains__, facts.zones), "")
            return areas.astype(str)
        seconds = scenes.seconds_from(self._stations.values())
        areas[:] = next(iter(self._stations))
        least = np.full(len(scenes), np.inf)
        for number, point in self._stations.items():
            areas[seconds[point] < least] = number
            least = np.minimum(least, seconds[point])
        return areas.astype(str)

    def _has_a_way(self, scenes: Scenes) -> NDArray[np.bool_]:
        """Return whether any of the department's stations, under any deployment, has a way to each scene."""
        own = (unit for crewing in self.deployments for unit in crewing.units if unit.station)
        has_a_way = np.zeros(len(scenes), dtype=bool)
        for seconds in scenes.seconds_from(unit.quarters for unit in own if unit.quarters).values():
            has_a_way |= np.isfinite(seconds)
        return has_a_way


def _check(policy: Policy, benchmarks: Benchmarks) -> None:
    """Raise PlanningError if the benchmarks name something that the policy does not have, or have an absurd limit."""
    call_types = policy.glossaries["call_types"]
    if not call_types.find(benchmarks.call_type):
        raise PlanningError(call_types.unknown(benchmarks.call_type))
    for code in (*benchmarks.first_unit_types, *benchmarks.engine_types, *benchmarks.ladder_types):
        if not policy.catalog.are_all(Kind.TYPE, [code]):
            types = listed(each.code for each in policy.catalog if each.kind is Kind.TYPE)
            raise PlanningError(f"There is no unit type “{code}”. The types are {types}.")
    if not all(
        1 <= seconds <= MAX_SECONDS for seconds in (benchmarks.first_unit_seconds, benchmarks.full_card_seconds)
    ):
        raise PlanningError(f"A time is from 1 to {MAX_SECONDS:,} seconds.")
    if not all(0 < miles <= MAX_MILES for miles in (benchmarks.engine_miles, benchmarks.ladder_miles)):
        raise PlanningError(f"A distance is more than 0 and at most {MAX_MILES} miles.")
    if benchmarks.layer and not any(zone.boundary for zone in district_zones(policy, benchmarks.layer)):
        raise PlanningError(f"The policy has no layer “{benchmarks.layer}” whose zones have boundaries.")


def _together(parts: Sequence[Reach]) -> Reach:
    values = {kind: np.concatenate([part.values[kind] for part in parts]) for kind in parts[0].values}
    faults = np.concatenate([part.faults for part in parts])
    sent = sum((part.sent for part in parts), Counter[str]())
    last_types = np.concatenate([part.last_types for part in parts])
    return Reach(values, faults, last_types, sent, next(filter(None, (part.shortfall for part in parts)), ""))
