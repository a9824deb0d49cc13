"""The ground that passes from one zone to another."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from runcards.engine.document import Zone
from runcards.engine.impact.pairing import Pair, paired, zone_groups
from runcards.engine.policy import Policy
from runcards.engine.streets.roads.network import METRES_PER_DEGREE, METRES_PER_MILE

# A strip that is thinner than this comes of rounding, and holds no address.
MIN_WIDTH_METRES = 0.25


@dataclass(frozen=True, eq=False)
class Transfer:
    """Ground that was in one zone of a layer, and is now in another. A blank name means none of its zones."""

    layer: str
    old_zone: str
    new_zone: str
    ground: BaseGeometry

    @property
    def square_miles(self) -> float:
        _, south, _, north = self.ground.bounds
        square_degree = (METRES_PER_DEGREE / METRES_PER_MILE) ** 2 * math.cos(math.radians((south + north) / 2))
        return float(self.ground.area) * square_degree


def transfers(before: Policy, after: Policy) -> list[Transfer]:
    """Return the ground that changes zone, the largest piece first.

    As in dispatch, ground that two zones of a layer share is the first one's. A renamed zone keeps its own.
    """
    kept = kept_zones(before, after)
    found: list[Transfer] = []
    for old_layer, new_layer in _layer_pairs(before, after):
        old, new = _drawn(before, old_layer), _drawn(after, new_layer)
        if [(zone.name, zone.boundary) for zone in old] == [(zone.name, zone.boundary) for zone in new]:
            continue
        for (was, now), ground in _overlay(_ground_held(old), _ground_held(new), kept):
            if not (ground := _without_slivers(ground)).is_empty:
                names = was or _outside(before, old_layer), now or _outside(after, new_layer)
                found.append(Transfer(new_layer or old_layer, *names, ground))
    return sorted(found, key=lambda transfer: -transfer.square_miles)


def kept_zones(before: Policy, after: Policy) -> set[Pair]:
    """Return the old and new name of each zone that both revisions have.

    A new name is the same zone if it has the old one as an alias, or the very same boundary.
    """
    old, new = before.zones.by_name, after.zones.by_name
    gone, added = old.keys() - new.keys(), new.keys() - old.keys()
    by_boundary = {(new[name].layer, new[name].boundary): name for name in new if name in added and new[name].boundary}
    renamed = {was: by_boundary.get((old[was].layer, old[was].boundary), "") for was in gone}
    renamed |= {was: now for was, now in paired(before, after, "zones") if was in gone and now in added}
    # Two zones that become one are merged, and not renamed.
    counts = Counter(renamed.values())
    return {(name, name) for name in old if name in new} | {
        (was, now) for was, now in renamed.items() if now and counts[now] == 1
    }


def _layer_pairs(before: Policy, after: Policy) -> list[Pair]:
    """Return each layer's name before and after. One that is gone is paired with a new one that has its zones."""
    old, new = (list(dict.fromkeys(zone.layer for zone in policy.document.zones)) for policy in (before, after))
    pairs = [(layer, layer) for layer in old if layer in new]
    gone, added = [layer for layer in old if layer not in new], [layer for layer in new if layer not in old]
    for was, now in zone_groups(before, after):
        if was in gone and now in added:
            pairs.append((was, now))
            gone.remove(was)
            added.remove(now)
    return [*pairs, *((layer, "") for layer in gone), *(("", layer) for layer in added)]


def _drawn(policy: Policy, layer: str) -> list[Zone]:
    return [zone for zone in policy.document.zones if zone.layer == layer and zone.boundary]


def _outside(policy: Policy, layer: str) -> str:
    """Return the zone that is all the ground outside the layer's boundaries, or "" if there is none."""
    return next((zone.name for zone in policy.document.zones if layer and zone.outside_layer == layer), "")


def _ground_held(zones: Sequence[Zone]) -> dict[str, BaseGeometry]:
    """Return each zone's area, less what the zones before it hold."""
    areas = shapely.from_wkt(np.array([zone.boundary for zone in zones], dtype=object))
    tree = shapely.STRtree(areas)
    held = {}
    for position, (zone, area) in enumerate(zip(zones, areas, strict=True)):
        near = tree.query(area)
        earlier = areas[near[near < position]]
        overlapping = earlier[shapely.relate_pattern(area, earlier, "2********")]
        held[zone.name] = area.difference(shapely.union_all(overlapping)) if len(overlapping) else area
    return held


def _overlay(
    old: dict[str, BaseGeometry], new: dict[str, BaseGeometry], kept: set[Pair]
) -> Iterator[tuple[Pair, BaseGeometry]]:
    """Yield the ground that each old zone shares with each other new one, and that only one side has in any zone."""
    steady = [(was, now) for was, now in kept if was in old and now in new and old[was].equals_exact(new[now], 0)]
    for was, now in steady:
        old.pop(was, None)
        new.pop(now, None)
    old_tree, new_tree = shapely.STRtree(list(old.values())), shapely.STRtree(list(new.values()))
    new_names = list(new)
    for was, area in old.items():
        near = sorted(new_tree.query(area, predicate="intersects"))
        for now in (new_names[row] for row in near):
            if (was, now) not in kept:
                yield (was, now), area.intersection(new[now])
        yield (was, ""), area.difference(shapely.union_all(new_tree.geometries[near]))
    for now, area in new.items():
        yield ("", now), area.difference(shapely.union_all(old_tree.geometries[old_tree.query(area)]))


def _without_slivers(ground: BaseGeometry) -> BaseGeometry:
    parts = shapely.get_parts(shapely.get_parts(ground))
    parts = parts[shapely.area(parts) > 0]
    widths = 2 * shapely.area(parts) / shapely.length(parts) * METRES_PER_DEGREE
    return shapely.MultiPolygon(list(parts[widths >= MIN_WIDTH_METRES]))
