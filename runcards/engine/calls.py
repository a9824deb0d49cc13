"""A call as CAD describes it, and the facts that a policy makes of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from runcards.engine.document import Site
from runcards.engine.fleet import Point


@dataclass(frozen=True, kw_only=True)
class Call:
    call_type: str
    at: datetime
    address: str = ""
    point: Point | None = None
    zones: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    # None leaves it to the modes in force.
    modes: tuple[str, ...] | None = None
    occupancy: str = ""
    alarm: int = 1
    # The only units available, each with CAD's time to arrive if it has one.
    units: Mapping[str, int | None] | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Facts:
    """A call in the policy's own names."""

    call_type: str
    alarm: int = 1
    # Of the department's week, from Monday 00:00.
    minute: int = 0
    zones: tuple[str, ...] = ()
    site_tags: tuple[str, ...] = ()
    occupancies: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    modes: tuple[str, ...] = ()
    sites: tuple[Site, ...] = ()
    point: Point | None = None
    warnings: tuple[str, ...] = ()
