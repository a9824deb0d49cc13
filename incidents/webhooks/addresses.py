"""Which addresses a webhook may reach. Without this, a department's administrator could probe the server's network."""

import socket
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from django.conf import settings
from urllib3.exceptions import LocationParseError
from urllib3.util import Url, parse_url

ALLOW = "The server's operator can allow it with RUNCARDS_WEBHOOK_NETWORKS."
NAT64 = ip_network("64:ff9b::/96")


class AddressRefused(ValueError):
    """A webhook may not be sent to this URL. The message says why."""

    pass


def check_url(text: str) -> Url:
    """Parse a webhook's URL, making the checks that need no name server. Raises AddressRefused.

    `address_of` checks it again at each delivery.
    """
    try:
        url = parse_url(text)
    except LocationParseError:
        url = Url()
    if url.scheme not in ("http", "https") or not url.host or url.auth or not text.isprintable() or " " in text:
        raise AddressRefused("Write it as https://cad.example.org/path, with no user name or password.")
    host = url.host.strip("[]").rstrip(".")
    literal = ip_address("127.0.0.1") if host == "localhost" else None
    with suppress(ValueError):
        literal = ip_address(host)
    if literal:
        require_allowed(literal, url)
    return url


def address_of(url: Url) -> str:
    """Look up the URL's host, check every address that it has, and return the one to connect to.

    Connecting by name would let the name change its answer after this check.
    """
    found = socket.getaddrinfo(str(url.host).strip("[]"), None, type=socket.SOCK_STREAM)
    addresses = [ip_address(entry[4][0]) for entry in found]
    for address in addresses:
        require_allowed(address, url)
    return str(min(addresses, key=lambda address: address.version))


def require_allowed(address: IPv4Address | IPv6Address, url: Url) -> None:
    """Raise AddressRefused unless the address is in RUNCARDS_WEBHOOK_NETWORKS, or is public and the URL is HTTPS."""
    if isinstance(address, IPv6Address):
        tunnelled = IPv4Address(int(address) & 0xFFFFFFFF) if address in NAT64 else None
        address = address.ipv4_mapped or address.sixtofour or tunnelled or address
    if any(address in network for network in settings.RUNCARDS_WEBHOOK_NETWORKS):
        return
    if not address.is_global or address.is_multicast:
        raise AddressRefused(f"{url.host} is a private address. {ALLOW}")
    if url.scheme != "https":
        raise AddressRefused("An address on the internet must start with https://")
