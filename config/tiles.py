"""The tile server that an operator may name, for a background under the admin's maps."""

import re
from dataclasses import dataclass

from django.core.exceptions import ImproperlyConfigured

from config import environment

# The origin goes into the content policy, so it may hold nothing but a host and a port.
TILE_URL = re.compile(
    r"(?P<origin>https?://[a-z0-9-]+(\.[a-z0-9-]+)*(:(?P<port>\d{1,5}))?)/[^\s#]*", re.IGNORECASE | re.ASCII
)


@dataclass(frozen=True)
class TileServer:
    """Where tiles come from, and the plain text that credits them."""

    url: str
    origin: str
    credit: str


def tile_server(name: str, *, credit_name: str) -> TileServer | None:
    """Return the tile server that these variables describe, or None if the first is unset."""
    url, credit = environment.text(name), environment.text(credit_name)
    if not url:
        return None
    match = TILE_URL.fullmatch(url)
    others = re.sub(r"\{(z|x|-?y|r)\}", "", url)
    has_parts = "{z}" in url and "{x}" in url and ("{y}" in url or "{-y}" in url)
    if not match or not has_parts or re.search("[{}]", others) or not 0 < int(match["port"] or 80) < 65_536:
        # The value is not shown, since it may hold a key.
        raise ImproperlyConfigured(
            f"{name} cannot be read. Write it as https://tiles.example.org/{{z}}/{{x}}/{{y}}.png, with one host "
            "and no user name, or unset it."
        )
    if not credit:
        raise ImproperlyConfigured(f"{name} is set, so set {credit_name} to the credit that its provider asks for.")
    if url.lower().startswith("http:") and environment.switch("RUNCARDS_PRODUCTION"):
        raise ImproperlyConfigured(f"{name} must start with https:// in production, or browsers will not show it.")
    return TileServer(url, match["origin"].lower(), credit)
