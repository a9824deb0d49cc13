"""Finding an address or a street on the map."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from runcards.engine.fleet import Position
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines


@dataclass(frozen=True, slots=True)
class Placement:
    """Where an address is, if it was found, and warnings of what was assumed or why it was not."""

    position: Position | None = None
    warnings: tuple[str, ...] = ()


class StreetNameError(LookupError):
    """A name fits no street on the map, or more than one. The message says which, with the nearest spellings."""


class Geocoder:
    """Places addresses. `city` and `state` are the department's own."""

    def __init__(self, streets: Centerlines | None, points: AddressPoints | None, *, city: str, state: str) -> None:
        self._streets = streets

    def locate(self, text: str) -> Placement:
        return Placement()

    def segments_named(self, street: str) -> NDArray[np.int64]:
        """Return the numbers of a street's segments. Raises StreetNameError."""
        streets = self._streets
        found = [number for number in range(len(streets)) if street in streets.names(number)] if streets else []
        if not found:
            raise StreetNameError(f"The street map has no “{street}”.")
        return np.array(found)
