"""The entry point: comparing two revisions on the ground."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from runcards.engine.fleet import Unit
from runcards.engine.impact.geography.address_points import PointDifferences, point_differences
from runcards.engine.impact.geography.first_due import FirstDueChanges, first_due_changes
from runcards.engine.impact.geography.matching import Rows
from runcards.engine.impact.geography.places import AddressMoves, Move, Mover, ground_of, whereabouts
from runcards.engine.impact.geography.streets import StreetDifferences, street_differences
from runcards.engine.impact.geography.territory import Transfer, transfers
from runcards.engine.impact.geography.words import area_words, counted, street_lengths, street_names
from runcards.engine.impact.remarks import Remark
from runcards.engine.planning.sampling import MAX_SAMPLES, StreetSamples, street_samples
from runcards.engine.policy import Policy
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.stored import PER_DEGREE


@dataclass(frozen=True, eq=False)
class Moves:
    """What moves between two revisions. A part is None if there was nothing to compare."""

    # Each with its sentence.
    transfers: tuple[tuple[Transfer, Remark], ...]
    sites: tuple[Move, ...]
    first_due: FirstDueChanges | None
    streets: StreetDifferences | None
    points: PointDifferences | None
    addresses: AddressMoves | None


def could_move(before: Policy, after: Policy) -> bool:
    """Return whether `moves` might find anything. It is quick."""
    if ground_of(before) != ground_of(after) or _ranks_differently(before, after):
        return True
    old, new = ({(site.name, *whereabouts(site)) for site in policy.document.sites} for policy in (before, after))
    return bool(old - new and new - old)


def moves(before: Policy, after: Policy, units: Sequence[Unit]) -> Moves:
    """Return what moves from one revision to the other. `units` is the fleet. Raises MapError if a map is missing."""
    old, new = before.settings, after.settings
    (old_streets, old_points), (new_streets, new_points) = _maps(before), _maps(after)
    streets = points = addresses = None
    if old_streets and new_streets and old.street_map != new.street_map:
        streets = street_differences(old_streets, new_streets)
    if old_points and new_points and old.address_points != new.address_points:
        points = point_differences(old_points, new_points)
    mover = Mover(before, after)
    if old.maps and (old.maps, old.city, old.state) != (new.maps, new.city, new.state):
        # Where there is nothing to compare a map with, any of its addresses may be the one that changes.
        addresses = mover.addresses(
            streets.touched if streets else np.arange(len(old_streets or ())),
            points.touched if points else np.arange(len(old_points or ())),
        )
    first_due = first_due_changes(before, after, units) if _ranks_differently(before, after) else None
    within = _Within(after)
    ground = tuple((transfer, within.remark(transfer)) for transfer in transfers(before, after))
    return Moves(ground, tuple(mover.sites()), first_due, streets, points, addresses)


def _maps(policy: Policy) -> tuple[Centerlines | None, AddressPoints | None]:
    return (policy.street_map.centerlines, policy.street_map.address_points) if policy.street_map else (None, None)


def _ranks_differently(before: Policy, after: Policy) -> bool:
    """Return whether either has a map, and they differ in anything that decides who is due first."""

    def deciding(policy: Policy) -> tuple[object, ...]:
        document = policy.document
        settings = replace(document.settings, note="", assumption="", holidays="", gps_fresh_seconds=0)
        zones = [replace(zone, note="", assumption="", aliases=()) for zone in document.zones]
        return settings, zones, document.stations, document.agencies, document.crews, document.tiers, document.staffing

    return bool(before.settings.maps or after.settings.maps) and deciding(before) != deciding(after)


class _Within:
    """Says which streets, and how many address points, are on some ground."""

    def __init__(self, policy: Policy) -> None:
        self._policy = policy

    @cached_property
    def _streets(self) -> StreetSamples | None:
        roads = self._policy.travel().roads
        # Enough that no street is left out.
        return street_samples(roads.network, max_samples=MAX_SAMPLES + len(roads.network)) if roads else None

    @cached_property
    def _points(self) -> NDArray[np.float64]:
        _, points = _maps(self._policy)
        return points.columns["coordinates"] / PER_DEGREE if points else np.empty((0, 2))

    def remark(self, transfer: Transfer) -> Remark:
        old, new = (zone or f"no zone of {transfer.layer}" for zone in (transfer.old_zone, transfer.new_zone))
        text = f"From {old} to {new}: {area_words(transfer.square_miles)}"
        shapely.prepare(transfer.ground)
        if count := len(_rows_within(transfer.ground, self._points)):
            text += f", with {counted(count, 'address point')}"
        samples = self._streets
        streets = samples[_rows_within(transfer.ground, samples.midpoints)].streets() if samples else []
        if streets:
            text += f", along {street_names(streets)}"
        return Remark(f"{text}.", details=street_lengths(streets))


def _rows_within(ground: BaseGeometry, positions: NDArray[np.float64]) -> Rows:
    west, south, east, north = ground.bounds
    across, up = positions.T
    near = np.flatnonzero((across >= west) & (across <= east) & (up >= south) & (up <= north))
    return near[shapely.contains_xy(ground, positions[near])]
