"""Command-line values, refused in plain words."""

from argparse import ArgumentTypeError
from collections.abc import Callable
from ipaddress import ip_address

from django.core.management.base import CommandParser

from config.server import DEFAULT_PORT, LOOPBACK


def add_port(parser: CommandParser) -> None:
    parser.add_argument("--port", type=number_up_to(65535), default=DEFAULT_PORT, help="Default: %(default)s.")


def number_up_to(most: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not text.isdecimal() or not 1 <= int(text) <= most:
            raise ArgumentTypeError(f"use a whole number from 1 to {most}, not “{text}”")
        return int(text)

    return number


def address(text: str) -> str:
    try:
        return LOOPBACK if text == "localhost" else str(ip_address(text))
    except ValueError:
        raise ArgumentTypeError(f"use one of this machine's IP addresses, or 0.0.0.0 for all, not “{text}”") from None
