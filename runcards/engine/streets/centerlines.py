"""A department's street centerlines."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import shapely
from numpy.typing import NDArray

from runcards.engine.streets.stored import PER_DEGREE, MapData, TextNumbers

NO_NUMBER = -1
MAX_LEVEL = 15
# Between a street's names, in its one text.
NAME_BREAK = "\n"


class Direction(IntEnum):
    """Which way a segment may be driven. Forward is the way that its line is drawn."""

    BOTH = 0
    FORWARD = 1
    BACKWARD = 2
    # A walk or a stairway, which may still have addresses.
    NEITHER = 3


@dataclass(frozen=True, slots=True)
class Side:
    """The addresses on one side of a segment, as seen going forward."""

    # The house numbers at the line's start and at its end.
    first: int = NO_NUMBER
    last: int = NO_NUMBER
    city: str = ""
    zip_code: str = ""


NO_ADDRESSES = Side()


@dataclass(frozen=True, kw_only=True, slots=True)
class Segment:
    """One line of a street map, usually a block."""

    # Longitude and latitude, in degrees.
    line: Sequence[Sequence[float]]
    # As they are written in an address, the usual one first: ("N Main St", "US 40").
    names: tuple[str, ...] = ()
    left: Side = NO_ADDRESSES
    right: Side = NO_ADDRESSES
    direction: Direction = Direction.BOTH
    # 0 if it is not known.
    speed_mph: int = 0
    # A freeway, ramp or tunnel, which no building opens onto.
    is_limited_access: bool = False
    # The level of its start and its end, for maps that cut lines at overpasses. Ends meet only on one level.
    levels: tuple[int, int] = (0, 0)


class Centerlines(MapData):
    """Segments as columns, with a row for each. `coordinates[starts[n] : starts[n + 1]]` is the line of segment n."""

    kind = "streets"

    @classmethod
    def of(cls, segments: Iterable[Segment]) -> "Centerlines":
        """Return these segments as columns, without repeated points. One whose line has no length is left out."""
        texts = TextNumbers()
        coordinates, starts, rows = array("i"), array("i", [0]), array("i")
        for segment in segments:
            rounded = [(round(point[0] * PER_DEGREE), round(point[1] * PER_DEGREE)) for point in segment.line]
            line = [point for at, point in enumerate(rounded) if not at or point != rounded[at - 1]]
            if len(line) < 2:
                continue
            coordinates.extend(value for point in line for value in point)
            starts.append(len(coordinates) // 2)
            left, right = segment.left, segment.right
            rows.append(texts[NAME_BREAK.join(segment.names)])
            rows.extend((segment.direction, segment.speed_mph, segment.is_limited_access))
            rows.extend(min(max(level, -MAX_LEVEL), MAX_LEVEL) for level in segment.levels)
            rows.extend((left.first, left.last, right.first, right.last))
            rows.extend((texts[left.city], texts[right.city], texts[left.zip_code], texts[right.zip_code]))
        table = np.array(rows, dtype=np.int32).reshape(-1, 14)
        columns = {
            "coordinates": np.array(coordinates, dtype=np.int32).reshape(-1, 2),
            "starts": np.array(starts, dtype=np.int32),
            "names": table[:, 0],
            "directions": table[:, 1],
            "speeds": table[:, 2],
            "limited_access": table[:, 3],
            "levels": table[:, 4:6],
            # The left side's first and last numbers, then the right side's.
            "ranges": table[:, 6:10],
            "cities": table[:, 10:12],
            "zip_codes": table[:, 12:14],
        }
        return cls(columns, list(texts))

    def __len__(self) -> int:
        return len(self.columns["names"])

    def __getitem__(self, number: int) -> Segment:
        """Return a segment by its number, from 0. Raises IndexError past the last."""
        columns, texts = self.columns, self.texts
        ranges = columns["ranges"][number].tolist()
        cities = [texts[city] for city in columns["cities"][number]]
        zip_codes = [texts[zip_code] for zip_code in columns["zip_codes"][number]]
        return Segment(
            line=tuple(map(tuple, self.line(number).tolist())),
            names=self.names(number),
            left=Side(ranges[0], ranges[1], cities[0], zip_codes[0]),
            right=Side(ranges[2], ranges[3], cities[1], zip_codes[1]),
            direction=Direction(int(columns["directions"][number])),
            speed_mph=int(columns["speeds"][number]),
            is_limited_access=bool(columns["limited_access"][number]),
            levels=(int(columns["levels"][number, 0]), int(columns["levels"][number, 1])),
        )

    def names(self, number: int) -> tuple[str, ...]:
        text = self.texts[self.columns["names"][number]]
        return tuple(text.split(NAME_BREAK)) if text else ()

    def line(self, number: int) -> NDArray[np.float64]:
        """Return a segment's points, each a longitude and a latitude in degrees."""
        start, end = self.columns["starts"][number : number + 2]
        return self.columns["coordinates"][start:end] / PER_DEGREE

    def shapes(self, numbers: NDArray[np.integer] | None = None) -> NDArray[np.object_]:
        """Return these segments, or all of them, as Shapely lines. They take far more memory than the columns."""
        starts = self.columns["starts"]
        numbers = np.arange(len(self)) if numbers is None else numbers
        return lines_between(self.columns["coordinates"], starts[numbers], starts[numbers + 1] - 1)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Return the west, south, east and north edges in degrees."""
        coordinates = self.columns["coordinates"]
        west, south = (coordinates.min(axis=0) / PER_DEGREE).tolist()
        east, north = (coordinates.max(axis=0) / PER_DEGREE).tolist()
        return west, south, east, north


def runs(starts: NDArray[np.integer], counts: NDArray[np.integer]) -> NDArray[np.int64]:
    """Return `counts[n]` numbers from each `starts[n]`, end to end: [5, 9] and [2, 3] give [5, 6, 9, 10, 11]."""
    ends = counts.cumsum()
    return np.arange(ends[-1] if len(ends) else 0) + (starts - ends + counts).repeat(counts)


def lines_between(
    coordinates: NDArray[np.int32], firsts: NDArray[np.integer], lasts: NDArray[np.integer]
) -> NDArray[np.object_]:
    """Return a Shapely line through the coordinates from each first to each last."""
    if not len(firsts):
        return np.empty(0, dtype=object)
    counts = lasts - firsts + 1
    points = coordinates[runs(firsts, counts)] / PER_DEGREE
    return np.asarray(shapely.linestrings(points, indices=np.arange(len(counts)).repeat(counts)))
