"""Finding where streets meet."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from runcards.engine.fleet import Point, Source
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.geocoding.fits import INTERSECTION_METRES, Fit, assumed, fit_of
from runcards.engine.streets.geocoding.lines import metres_between
from runcards.engine.streets.geocoding.names import StreetMatch
from runcards.engine.streets.geocoding.ranges import RangeIndex
from runcards.engine.streets.geocoding.towns import Area, Towns
from runcards.engine.streets.stored import PER_DEGREE


class JunctionIndex:
    """For each street, the points that it shares with another. A junction is known by a row of the coordinates."""

    def __init__(self, streets: Centerlines) -> None:
        self._ranges = ranges = streets.derived(RangeIndex)
        self._coordinates = streets.columns["coordinates"]
        junctions, segments = _junctions(streets)
        on_street, at = ranges.names.streets_of(segments)
        order = np.lexsort((junctions[at], on_street))
        self._starts = on_street[order].searchsorted(np.arange(len(ranges.names) + 1))
        # Each street's junctions in order, with one entry for each of its segments there.
        self._junctions = junctions[at][order]
        self._segments = segments[at][order]

    def intersection(self, streets: Sequence[Sequence[StreetMatch]], towns: Towns) -> list[Fit]:
        """Return the junctions of the last two streets that any others come to as well. The last has the town."""
        *others, ones, lasts = streets
        fits = self._meetings(ones, lasts, towns)
        for matches in others:
            thirds = self._meetings(matches, [*ones, *lasts], towns)
            fits = [
                fit if any(match.is_exact for match in matches) else assumed(fit)
                for fit in fits
                if any(metres_between(fit.point, third.point) <= INTERSECTION_METRES for third in thirds)
            ]
        return fits

    def _meetings(self, ones: Sequence[StreetMatch], others: Sequence[StreetMatch], towns: Towns) -> list[Fit]:
        fits = []
        for one, other in product(ones, others):
            for junction, segments in self._shared(one.street.number, other.street.number).items():
                longitude, latitude = self._coordinates[junction].tolist()
                point = Point(latitude / PER_DEGREE, longitude / PER_DEGREE)
                # A corner on a town line is in both towns.
                area, town = min(
                    ((area, towns.compare(other.reading, area)) for area in self._areas(segments)),
                    key=lambda pair: pair[1],
                )
                fit = fit_of(point, Source.INTERSECTION, f"{one.street.name} &", other, area, town)
                fits.append(fit if one.is_exact else assumed(fit))
        return fits

    def _shared(self, one: int, other: int) -> dict[int, set[int]]:
        """Return the junctions of two streets, with their segments there. Two names for one road do not meet."""
        ours, theirs = self._reaching(one, other), self._reaching(other, one)
        return {junction: ours[junction] | theirs[junction] for junction in ours if ours[junction] != theirs[junction]}

    def _reaching(self, street: int, other: int) -> dict[int, set[int]]:
        """Return the street's segments at each junction that the other street has too."""
        ours, theirs = (slice(*self._starts[number : number + 2].tolist()) for number in (street, other))
        junctions, wanted = self._junctions[ours], self._junctions[theirs]
        found: dict[int, set[int]] = {}
        if len(wanted):
            is_shared = wanted.take(wanted.searchsorted(junctions), mode="clip") == junctions
            pairs = zip(junctions[is_shared].tolist(), self._segments[ours][is_shared].tolist(), strict=True)
            for junction, segment in pairs:
                found.setdefault(junction, set()).add(segment)
        return found

    def _areas(self, segments: set[int]) -> list[Area]:
        """Return the areas around a junction. A side that names no town or ZIP takes those of the others."""
        areas = {self._ranges.area_of(2 * segment + side) for segment in segments for side in (0, 1)}
        if len(areas) == 1:
            return list(areas)
        cities = sorted({area.city for area in areas} - {""}) or [""]
        zip_codes = sorted({area.zip_code for area in areas} - {""}) or [""]
        return [Area(city, zip_code) for city, zip_code in product(cities, zip_codes)]


def _junctions(streets: Centerlines) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Return each point that segments of different names share, once for each segment, and those segments."""
    columns = streets.columns
    starts, coordinates = columns["starts"], columns["coordinates"]
    if not len(streets):
        return starts[:0], starts[:0]
    # As for the roads, a line whose ends are on one level is on it throughout.
    first, last = columns["levels"].T
    levels = np.where(first == last, first, 0).astype(np.int8).repeat(np.diff(starts))
    levels[starts[:-1]], levels[starts[1:] - 1] = first, last
    # Longitude takes 29 bits, latitude 28, and the level 5.
    keys = coordinates[:, 0].astype(np.int64) << 33
    keys += coordinates[:, 1].astype(np.int64) << 5
    keys += levels
    order = keys.argsort(kind="stable").astype(np.int32)
    keys = keys[order]
    firsts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
    del keys
    counts = np.diff(firsts, append=len(order))
    segments = np.arange(len(streets), dtype=np.int32).repeat(np.diff(starts))[order]
    names = columns["names"][segments]
    is_junction = np.minimum.reduceat(names, firsts) != np.maximum.reduceat(names, firsts)
    return order[firsts[is_junction]].repeat(counts[is_junction]), segments[is_junction.repeat(counts)]
