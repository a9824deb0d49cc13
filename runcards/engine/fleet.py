"""The units that a call can draw on, and what each is doing."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

EARTH_RADIUS_MILES = 3958.8


class Point(NamedTuple):
    latitude: float
    longitude: float


class Source(StrEnum):
    """Where a call's position came from, the most trusted first."""

    CAD = "cad"
    SITE = "site"
    ADDRESS_POINT = "address_point"
    STREET_RANGE = "street_range"
    INTERSECTION = "intersection"


class Position(NamedTuple):
    """Where a call is, and how that is known."""

    point: Point
    source: Source
    # Known to be off the road. With no address to go by, CAD's position may be a crash on the freeway.
    is_building: bool = False


class Status(StrEnum):
    AVAILABLE = "available"
    DISPATCHED = "dispatched"
    EN_ROUTE = "en_route"
    ON_SCENE = "on_scene"
    OUT_OF_SERVICE = "out_of_service"


@dataclass(frozen=True, slots=True)
class Unit:
    """One piece of apparatus, the department's own or an outside agency's."""

    code: str
    type: str
    name: str = ""
    # Other types it can serve as. A quint fills an engine place or a ladder place, never both.
    also_serves_as: frozenset[str] = frozenset()
    equipment: frozenset[str] = frozenset()
    station: str = ""
    # Where it answers from when it has no fresh GPS fix.
    quarters: Point | None = None
    # The outside agency that it belongs to.
    agency: str = ""
    # The company that lends it a firefighter, and without which it never goes.
    companion: str = ""


class IndexedFleet(tuple[Unit, ...]):
    """A department's units, with what a call needs to know of them worked out once. A unit's index is its position."""

    @classmethod
    def of(cls, units: Iterable[Unit]) -> "IndexedFleet":
        return units if isinstance(units, IndexedFleet) else cls(units)

    @cached_property
    def indexes(self) -> dict[str, int]:
        """Return each unit's index, by code."""
        return {unit.code: index for index, unit in enumerate(self)}

    @cached_property
    def houses(self) -> tuple[list[Unit], list[int]]:
        """Return one unit of each house, and for every unit its house's position in that list."""
        positions: dict[object, int] = {}
        first: list[Unit] = []
        house_of = []
        for unit in self:
            house_of.append(positions.setdefault((unit.station, unit.agency, unit.quarters), len(positions)))
            if len(first) < len(positions):
                first.append(unit)
        return first, house_of

    @cached_property
    def having(self) -> dict[tuple[str, str], list[int]]:
        """Return the units that have each ("type", code), ("equipment", code) and ("agency", code)."""
        having: dict[tuple[str, str], list[int]] = {}
        for index, unit in enumerate(self):
            keys = [("type", code) for code in {unit.type, *unit.also_serves_as}]
            keys += [("equipment", code) for code in unit.equipment]
            keys += [("agency", unit.agency)] if unit.agency else []
            for key in keys:
                having.setdefault(key, []).append(index)
        return having

    @cached_property
    def outside(self) -> list[int]:
        return [index for index, unit in enumerate(self) if unit.agency]

    @cached_property
    def companions(self) -> list[int]:
        return [index for index, unit in enumerate(self) if unit.companion]

    @cached_property
    def in_order(self) -> dict[object, list[int]]:
        """Return the cache of the units' indexes in station order, by what was ordered. Ranking fills and bounds it."""
        return {}


@dataclass(frozen=True, slots=True)
class Post:
    """The call that an available unit is attending: a move-up, a change of quarters, or a reduced call."""

    incident: str
    continuing: bool = False
    # Once it has arrived: the station whose area it is in, and its position, where those are known.
    station: str = ""
    point: Point | None = None
    # A change of quarters: it counts as one of that station's units until it is sent home.
    cover: bool = False


@dataclass(frozen=True, slots=True)
class UnitState:
    """What a unit is doing now, and where it was last seen."""

    status: Status = Status.AVAILABLE
    # Its last GPS position, and when that was taken.
    fix: Point | None = None
    fixed_at: datetime | None = None
    # The people that it took, if it is out and that is known. For a neighbour's unit, those that it would take.
    crew: int | None = None
    # The open incident that it is committed to.
    incident: str = ""
    # Why it cannot go, where aid between departments is the cause. Worded to follow "E2 is …".
    withheld: str = ""
    # Its people are with it and not in the station, though it is available or out of service.
    crew_away: bool = False
    post: Post | None = None

    @property
    def is_out(self) -> bool:
        """Return whether it is away with its crew. One that is out of service in quarters leaves its people there."""
        return self.crew_away or self.status not in (Status.AVAILABLE, Status.OUT_OF_SERVICE)


def miles_between(origin: Point, scene: Point) -> float:
    """Return the great-circle distance in miles."""
    start, end = math.radians(origin.latitude), math.radians(scene.latitude)
    across = math.radians(scene.longitude - origin.longitude)
    haversine = math.sin((end - start) / 2) ** 2 + math.cos(start) * math.cos(end) * math.sin(across / 2) ** 2
    return 2 * EARTH_RADIUS_MILES * math.asin(math.sqrt(min(haversine, 1.0)))
