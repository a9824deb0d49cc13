"""What people are shown in place of a stored map's hash."""

from runcards.models import MapFile

# The settings that hold one.
MAP_FIELDS = ("street_map", "address_points")


def map_words(sha256: str) -> str:
    """Return words such as "15,602 street segments (3fa9c1d2)", or "" if the hash is blank."""
    if not sha256:
        return ""
    stored = MapFile.objects.defer("packed").filter(sha256=sha256).first()
    return str(stored) if stored else f"A map that this server does not have ({sha256[:8]})"
