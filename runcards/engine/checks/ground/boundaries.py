"""Ground that two zones of a layer both claim, or that lies between them and in neither."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from shapely.geometry.base import BaseGeometry

from runcards.engine.document import Zone
from runcards.engine.planning.layers import Patch, drawn_layers


@dataclass(frozen=True, slots=True)
class BoundaryFault:
    """A gap between zones of one layer, or an overlap of two."""

    kind: Literal["gap", "overlap"]
    layer: str
    # The zones around a gap, or the two that overlap, in the policy's order.
    zones: tuple[str, ...]
    # In degrees.
    area: BaseGeometry


def gaps_and_overlaps(zones: Sequence[Zone]) -> list[BoundaryFault]:
    """Return each layer's overlaps, and then its gaps from the largest down."""
    faults = []
    for layer in drawn_layers(zones):
        faults += [BoundaryFault("overlap", layer.name, _names(patch), patch.area) for patch in layer.overlaps()]
        faults += [BoundaryFault("gap", layer.name, _names(patch), patch.area) for patch in layer.gaps]
    return faults


def _names(patch: Patch) -> tuple[str, ...]:
    return tuple(zone.name for zone in patch.zones)
