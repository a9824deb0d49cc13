"""Storing streets and address points by their hash, and loading them for the policies that name them."""

from threading import Lock
from weakref import WeakValueDictionary

from common.sized_cache import SizedCache
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.sources import read_map
from runcards.engine.streets.stored import MapData, MapError
from runcards.models import MapFile

# How many bytes of columns a process keeps for drafts. A compiled revision holds on to its own maps.
MAX_RECENT_BYTES = 30_000_000

_in_use: WeakValueDictionary[str, MapData] = WeakValueDictionary()
_in_use_lock = Lock()


def store_map(data: Centerlines | AddressPoints) -> str:
    """Save a map, unless the same one is stored already, and return its hash."""
    sha256, packed = data.pack()
    if not MapFile.objects.filter(sha256=sha256).exists():
        MapFile.objects.get_or_create(sha256=sha256, defaults={"kind": data.kind, "count": len(data), "packed": packed})
    return sha256


def packed_map(sha256: str) -> bytes:
    """Return a map as it is stored. Raises MapError if there is none with this hash."""
    packed = MapFile.objects.filter(sha256=sha256).values_list("packed", flat=True).first()
    if packed is None:
        raise MapError(f"The policy names the map {sha256[:12]}, which this server does not have. Import it again.")
    return bytes(packed)


def _load(sha256: str) -> tuple[MapData, int]:
    """Return a map and its size. One that a compiled revision still holds is shared, with its indexes."""
    data = _in_use.get(sha256)
    if data is None:
        data = read_map(packed_map(sha256), sha256)
        with _in_use_lock:
            data = _in_use.setdefault(sha256, data)
    return data, data.size


# The `MapSource` of the maps in the database.
stored_map = SizedCache(_load, room=MAX_RECENT_BYTES)
