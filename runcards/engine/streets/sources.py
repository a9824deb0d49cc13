"""Where a policy gets the maps that it names by hash. The engine reads no files, so its caller gives it a source."""

from collections.abc import Callable
from typing import TypeVar

from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.stored import MapData, MapError, unpack_map

# Returns the map with a hash, or raises MapError.
MapSource = Callable[[str], MapData]
Kind = TypeVar("Kind", bound=MapData)


def no_maps(sha256: str) -> MapData:
    """The source that has none."""
    raise MapError(f"The policy names the map {sha256[:12]}, which is not here.")


def holding(*maps: MapData, otherwise: MapSource = no_maps) -> MapSource:
    """Return a source that has these maps, and asks `otherwise` for any other."""
    by_hash = {data.pack()[0]: data for data in maps}
    return lambda sha256: by_hash[sha256] if sha256 in by_hash else otherwise(sha256)


def read_map(packed: bytes, sha256: str) -> MapData:
    """Return stored streets or address points. Raises MapError unless they match the hash."""
    return unpack_map(packed, sha256, [Centerlines, AddressPoints])


def map_of(kind: type[Kind], sha256: str, source: MapSource) -> Kind | None:
    """Return the map with this hash, or None if the hash is blank. Raises MapError if it is of another kind."""
    if not sha256:
        return None
    data = source(sha256)
    if not isinstance(data, kind):
        raise MapError(f"The map {sha256[:12]} holds {data.kind}, and not {kind.kind}.")
    return data
