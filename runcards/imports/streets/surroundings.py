"""Where a department is, for telling whether a map is of the same place."""

from contextlib import suppress
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo

import numpy as np
import shapely
from numpy.typing import NDArray

from common.errors import Refused
from runcards.department_file.shape import Fleet
from runcards.engine.document import Document
from runcards.engine.fleet import EARTH_RADIUS_MILES, Point
from runcards.engine.policy.zones import BoundaryError, read_boundary
from tables.cells.positions import Positions
from tables.choices import Questions

# A map is of somewhere else if none of it comes this near a station, a zone or a hazard site.
MAX_MILES_AWAY = 25
# How far a map may reach from its middle.
MAX_MILES_ACROSS = 300
POINTS_COMPARED = 5000
LANDMARKS_COMPARED = 200


class Surroundings:
    """A department's time zone, and the positions of its stations, zones and hazard sites."""

    def __init__(self, time_zone: str, fleet: Fleet, policy: Document) -> None:
        self.zone = ZoneInfo(time_zone)
        self.is_in_usa = time_zone.startswith("US/") or time_zone in _zones_of_usa()
        self.stations = {station.number: station.point for station in fleet.stations if station.point}
        middles = []
        for zone in policy.zones[:LANDMARKS_COMPARED]:
            with suppress(BoundaryError):
                middles += [shapely.centroid(read_boundary(zone.boundary))] if zone.boundary else []
        sites = [site for site in policy.sites if site.latitude is not None and site.longitude is not None]
        landmarks = [
            *((point.longitude, point.latitude) for point in self.stations.values()),
            *((middle.x, middle.y) for middle in middles),
            *((site.longitude, site.latitude) for site in sites),
        ]
        self._landmarks = np.array(landmarks[:LANDMARKS_COMPARED], dtype=float).reshape(-1, 2)

    def check(self, degrees: NDArray[np.float64], within_miles: float = MAX_MILES_AWAY) -> None:
        """Refuse a map with these longitudes and latitudes if it is of another place, with the likely cause."""
        points = degrees[:: len(degrees) // POINTS_COMPARED + 1]
        if self._fits(points, within_miles):
            return
        longitude, latitude = np.median(points, axis=0).tolist()
        where = f"The map is in the wrong place: around latitude {latitude:.3f} and longitude {longitude:.3f}"
        if len(self._landmarks) and _is_on_the_globe(points):
            where += f", {self._miles_to(points):,.0f} miles from the department's stations and zones."
        else:
            where += f", nowhere near the time zone {self.zone}."
        if self._fits(points[:, ::-1], within_miles):
            cause = "Its latitudes and longitudes are swapped. Export it with the longitude (x) first."
        elif any(self._fits(points * signs, within_miles) for signs in ((-1, 1), (1, -1))):
            cause = "It has lost a minus sign. West and south are negative."
        else:
            cause = "Check that it is the right file, that its projection is right, and the stations' positions."
        raise Refused(f"{where} {cause}")

    def _fits(self, points: NDArray[np.float64], within_miles: float) -> bool:
        if not _is_on_the_globe(points):
            return False
        if len(self._landmarks):
            return self._miles_to(points) <= within_miles
        longitude, latitude = np.median(points, axis=0).tolist()
        with suppress(Refused):
            Positions(self.zone, Questions()).check(latitude, longitude)
            # Swapped, the Americas are in Antarctica.
            return latitude > -60
        return False

    def _miles_to(self, points: NDArray[np.float64]) -> float:
        return min(float(miles_from(Point(y, x), points).min()) for x, y in self._landmarks.tolist())


def miles_from(point: Point, degrees: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the distance to each longitude and latitude. One that is off the globe is infinitely far."""
    is_real = (np.abs(degrees[:, 0]) <= 180) & (np.abs(degrees[:, 1]) <= 90)
    east, north = np.radians(np.where(is_real[:, None], degrees, 0)).T
    own_north, own_east = np.radians(point)
    haversine = (
        np.sin((north - own_north) / 2) ** 2 + np.cos(north) * np.cos(own_north) * np.sin((east - own_east) / 2) ** 2
    )
    return np.where(is_real, 2 * EARTH_RADIUS_MILES * np.arcsin(np.sqrt(haversine.clip(0, 1))), np.inf)


def _is_on_the_globe(points: NDArray[np.float64]) -> bool:
    return bool((np.abs(np.median(points, axis=0)) <= (180, 90)).all())


@cache
def _zones_of_usa() -> frozenset[str]:
    table = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text("utf-8")
    countries = ("US\t", "PR\t", "VI\t", "GU\t")
    return frozenset(line.split("\t")[2] for line in table.splitlines() if line.startswith(countries))


class Extent:
    """Finds the stray positions in a map, such as 0, 0. Its middle is that of the first positions that it is given."""

    def __init__(self, surroundings: Surroundings) -> None:
        self._surroundings = surroundings
        self._middle: Point | None = None

    def strays(self, degrees: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Return whether each position is too far from the rest. Refuses the map if the first are plainly elsewhere."""
        if not len(degrees):
            return np.zeros(0, dtype=bool)
        if self._middle is None:
            self._surroundings.check(degrees, 2 * MAX_MILES_ACROSS)
            longitude, latitude = np.quantile(degrees, 0.5, axis=0, method="lower").tolist()
            self._middle = Point(latitude, longitude)
        return miles_from(self._middle, degrees) > MAX_MILES_ACROSS


def stray_refusal(longitude: float, latitude: float) -> Refused:
    return Refused(
        f"It is at latitude {latitude:g} and longitude {longitude:g}, over {MAX_MILES_ACROSS} miles from the rest of "
        "the map. Correct it, or clip the map to the area that you respond to."
    )
