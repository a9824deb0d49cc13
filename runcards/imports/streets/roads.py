"""How a street may be driven."""

from dataclasses import dataclass
from enum import StrEnum

MPH_PER_KMH = 0.621371
# No road is posted faster.
MAX_MPH = 85


class Kind(StrEnum):
    """What a line is to a fire truck, from the most open to the least."""

    STREET = "street"
    FREEWAY = "freeway"
    NOT_DRIVEN = "not driven"
    NOT_A_STREET = "not a street"


class Way(StrEnum):
    """Which way traffic goes."""

    BOTH = "both"
    FORWARD = "forward"
    BACKWARD = "backward"
    CLOSED = "closed"
    NORTH = "north"
    SOUTH = "south"
    EAST = "east"
    WEST = "west"


@dataclass(frozen=True, slots=True)
class Road:
    """What a row's class, one-way and speed columns say."""

    # None if they do not say, and its name is left to.
    kind: Kind | None = None
    way: Way = Way.BOTH
    speed_mph: int = 0
    # Its class is one that some maps use for freeways and others for main streets.
    may_be_freeway: bool = False
