"""Command-line values, refused in plain words."""

from argparse import ArgumentTypeError
from ipaddress import ip_address

from django.core.management.base import CommandParser

from departments.management.base import number_up_to
from operations.serving.server import DEFAULT_PORT, LOOPBACK


def add_port(parser: CommandParser) -> None:
    parser.add_argument("--port", type=number_up_to(65535), default=DEFAULT_PORT, help="Default: %(default)s.")


def address(text: str) -> str:
    """Return the IP address to listen on. "localhost" means the loopback address."""
    try:
        return LOOPBACK if text == "localhost" else str(ip_address(text))
    except ValueError:
        raise ArgumentTypeError(f"use one of this machine's IP addresses, or 0.0.0.0 for all, not “{text}”") from None
