"""Streets as flat lines and names, simplified to the scale of one drawing."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import affinity

from runcards.engine.streets.centerlines import NAME_BREAK, Centerlines
from runcards.engine.streets.roads.network import USUAL_MPH
from runcards.engine.streets.stored import PER_DEGREE

OSM_CREDIT = "© OpenStreetMap contributors"
# The length of street that a drawing may hold for each square unit. Any more would print as a grey wash.
MAX_INK = 0.2
# The share of what is drawn that counts as main streets, and is drawn bolder.
MAIN_SHARE = 0.2
# How far a drawn line may stray from the street, and a name from a straight line.
LINE_TOLERANCE = 0.6
NAME_TOLERANCE = 2.5
NAME_SIZE = 9
MAX_NAMES = 45
MAX_NAMES_TRIED = 200
# A letter's width for its size. It errs on the wide side.
LETTER_WIDTH = 0.6

# An x and a y, from the drawing's top left corner.
Spot = tuple[float, float]


class Frame(NamedTuple):
    """A drawing's size, the position at its middle, and its units for each degree east and north."""

    width: int
    height: int
    longitude: float
    latitude: float
    east_scale: float
    north_scale: float

    def project(self, degrees: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return the x and y of each longitude and latitude."""
        from_middle = (degrees - (self.longitude, self.latitude)) * (self.east_scale, -self.north_scale)
        return from_middle + np.array([self.width, self.height]) / 2


class StreetName(NamedTuple):
    """A street's name as it is written along it."""

    text: str
    middle: Spot
    # Degrees clockwise, from -90 to 90, so that it is never upside down.
    angle: float


@dataclass(frozen=True, eq=False)
class DrawnStreets:
    """The streets within a frame. Get them with `streets_within`."""

    frame: Frame
    # The most important first: each street's name, and its lines as one Shapely geometry.
    names: list[str]
    shapes: NDArray[np.object_]
    main_count: int
    # The lesser streets were left out.
    is_thinned: bool
    credit: str

    @cached_property
    def main(self) -> list[list[Spot]]:
        return _lines(self.shapes[: self.main_count])

    @cached_property
    def minor(self) -> list[list[Spot]]:
        return _lines(self.shapes[self.main_count :])

    @cached_property
    def main_path(self) -> str:
        """Return the main streets as the `d` attribute of an SVG path."""
        return _path(self.main)

    @cached_property
    def minor_path(self) -> str:
        return _path(self.minor)

    @property
    def small_print(self) -> str:
        """Return what has to be said under the drawing, if anything."""
        return " ".join(filter(None, ["Lesser streets are left out." if self.is_thinned else "", self.credit]))

    def written_names(self, taken: Iterable[shapely.Geometry]) -> list[StreetName]:
        """Return the names of the chief streets that are straight for long enough, clear of each other and `taken`."""
        taken = list(taken)
        paper = shapely.box(0, 0, self.frame.width, self.frame.height)
        written: list[StreetName] = []
        named = [(text, shape) for text, shape in zip(self.names, self.shapes, strict=True) if text]
        for text, shape in named[:MAX_NAMES_TRIED]:
            for name in _places_for(text, shape):
                box = text_box(text, name.middle, NAME_SIZE, name.angle)
                if paper.contains(box) and not shapely.intersects(box, taken).any():
                    taken.append(box)
                    written.append(name)
                    break
            if len(written) == MAX_NAMES:
                break
        return written


def streets_within(streets: Centerlines, frame: Frame, max_segments: int) -> DrawnStreets:
    """Return the streets as drawn in a frame. The last few are kept with the map, since the live board asks again."""
    return streets.derived(_recent_drawings)(frame, max_segments)


def text_box(text: str, middle: Spot, size: float, angle: float = 0) -> shapely.Geometry:
    """Return the room that some text takes, with a margin."""
    x, y = middle
    half_width, half_height = _text_width(text, size) / 2 + 3, size / 2 + 3
    return affinity.rotate(shapely.box(x - half_width, y - half_height, x + half_width, y + half_height), angle)


def _recent_drawings(streets: Centerlines) -> Callable[[Frame, int], DrawnStreets]:
    return lru_cache(maxsize=4)(partial(_draw, streets))


def _draw(streets: Centerlines, frame: Frame, max_segments: int) -> DrawnStreets:
    segments, lengths = _in_view(streets, frame)
    names = streets.columns["names"][segments]
    # A segment with no name is a street by itself.
    _, street_of = np.unique(np.where(names > 0, names, -1 - segments), return_inverse=True)
    ranks = _ranks(streets, segments, lengths, street_of)[street_of]
    order = np.argsort(ranks, kind="stable")
    ink = lengths[order].cumsum()
    count = min(int(ink.searchsorted(MAX_INK * frame.width * frame.height, side="right")), max_segments)
    drawn = order[:count]

    shapes = np.empty(0, dtype=object)
    firsts = np.empty(0, dtype=np.int64)
    if count:
        lines = shapely.transform(streets.shapes(segments[drawn]), frame.project)
        whole_streets = shapely.line_merge(shapely.multilinestrings(lines, indices=ranks[drawn]))
        simple = shapely.simplify(whole_streets, LINE_TOLERANCE, preserve_topology=False)
        shapes = np.asarray(shapely.clip_by_rect(simple, 0, 0, frame.width, frame.height))
        firsts = np.unique(ranks[drawn], return_index=True)[1]
    return DrawnStreets(
        frame,
        names=[streets.texts[name].partition(NAME_BREAK)[0] for name in names[drawn[firsts]].tolist()],
        shapes=shapes,
        main_count=int((ink[firsts] <= MAIN_SHARE * ink[count - 1]).sum()) if count else 0,
        is_thinned=count < len(order),
        credit=OSM_CREDIT if OSM_CREDIT in streets.texts else "",
    )


def _in_view(streets: Centerlines, frame: Frame) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """Return the segments whose boxes meet the frame, and about how long each is within it."""
    points = frame.project(streets.columns["coordinates"] / PER_DEGREE)
    starts = streets.columns["starts"][:-1]
    size = (frame.width, frame.height)
    is_in_view = (np.maximum.reduceat(points, starts) >= 0) & (np.minimum.reduceat(points, starts) <= size)
    steps = np.hypot(*np.diff(points.clip(0, size), axis=0, prepend=0).T)
    steps[starts] = 0
    segments = np.flatnonzero(is_in_view.all(axis=1))
    return segments, np.add.reduceat(steps, starts)[segments]


def _ranks(
    streets: Centerlines, segments: NDArray[np.int64], lengths: NDArray[np.float64], street_of: NDArray[np.int64]
) -> NDArray[np.int64]:
    """Return each street's rank, from 0. A map has no classes of road, so long and fast ones are taken to be main."""
    speeds = streets.columns["speeds"][segments]
    weights = (np.where(speeds > 0, speeds, USUAL_MPH) / USUAL_MPH) ** 2 + streets.columns["limited_access"][segments]
    scores = np.rint(4 * np.log2(np.bincount(street_of, lengths * weights) + 1e-9))
    # Streets that are much alike are shuffled, so that a regular grid thins out evenly and not from one side.
    shuffled = np.random.default_rng(0).random(len(scores))
    return np.argsort(np.lexsort((shuffled, -scores)))


def _places_for(text: str, street: shapely.Geometry) -> Iterator[StreetName]:
    """Yield where a name could be written: along each of the street's longest straight stretches."""
    straightened = shapely.get_parts(shapely.simplify(street, NAME_TOLERANCE, preserve_topology=False))
    stretches = [
        (math.dist(start, end), min(start, end), max(start, end))
        for line in _lines(straightened)
        for start, end in pairwise(line)
    ]
    width = _text_width(text, NAME_SIZE)
    for length, (x, y), (end_x, end_y) in sorted(stretches, reverse=True)[:3]:
        if length < width:
            return
        angle = round(math.degrees(math.atan2(end_y - y, end_x - x)), 1)
        for shift in (0.5, 0.25, 0.75, 0.1, 0.9):
            share = (width / 2 + shift * (length - width)) / length
            yield StreetName(text, (round(x + (end_x - x) * share, 1), round(y + (end_y - y) * share, 1)), angle)


def _text_width(text: str, size: float) -> float:
    return LETTER_WIDTH * size * len(text)


def _lines(shapes: NDArray[np.object_]) -> list[list[Spot]]:
    parts = shapely.get_parts(shapes)
    points = list(map(tuple, shapely.get_coordinates(parts).round(1).tolist()))
    ends = shapely.get_num_coordinates(parts).cumsum().tolist()
    return [points[start:end] for start, end in zip([0, *ends], ends, strict=False) if end - start > 1]


def _path(lines: Iterable[list[Spot]]) -> str:
    return "".join(f"M{' '.join(f'{x:g},{y:g}' for x, y in line)}" for line in lines)
