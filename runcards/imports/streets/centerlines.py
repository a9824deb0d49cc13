"""Reading a table of lines as street centerlines."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, pairwise

import numpy as np
import shapely

from common.errors import Refused
from runcards.engine.streets.centerlines import NO_NUMBER, Centerlines, Direction, Segment, Side
from runcards.engine.streets.stored import PER_DEGREE
from runcards.imports.addresses.parts import with_street_parts
from runcards.imports.streets.columns import SIDES
from runcards.imports.streets.ranges import EVEN, NO_RANGE, ODD, house_range, shared_out
from runcards.imports.streets.reader import MapReader, short
from runcards.imports.streets.roads import Kind, Road, Way
from runcards.imports.streets.surroundings import Extent, stray_refusal
from runcards.imports.streets.survey import Survey
from tables.formats.maps.projections import to_degrees
from tables.table import Row

MAX_VERTICES = 6_000_000
MAX_MILES = 100_000
MILES_PER_DEGREE = 69.1
ROWS_AT_ONCE = 2000
CLIP = "Clip it to the area that you respond to."
LINE_START = re.compile(r"(?:SRID=(\d{1,6});)?\s*((?:MULTI)?LINESTRING\b.*)", re.IGNORECASE | re.DOTALL)
OTHER_SHAPE = re.compile(r"(?:SRID=\d+;)?(?:MULTI)?(POINT|POLYGON)", re.IGNORECASE)
STAIRS = re.compile(r".+ (stairs|stairway|steps|stps|stwy)", re.IGNORECASE)
FREEWAY = re.compile(r"(i|interstate)[- ]?\d+\b.*|.+ (ramp|fwy|freeway)", re.IGNORECASE)
PADDED_ORDINAL = re.compile(r"\b0+(?=[1-9]\d*(st|nd|rd|th)\b)", re.IGNORECASE)
NO_NAME = re.compile(r"(unnamed|no name|unknown)( (st|street|rd|road|\d+))?", re.IGNORECASE)
# For each way that is a compass point: the axis, and whether traffic goes up it.
COMPASS = {Way.EAST: (0, True), Way.WEST: (0, False), Way.NORTH: (1, True), Way.SOUTH: (1, False)}
DIRECTIONS = {
    Way.BOTH: Direction.BOTH,
    Way.FORWARD: Direction.FORWARD,
    Way.BACKWARD: Direction.BACKWARD,
    Way.CLOSED: Direction.NEITHER,
}

# Longitudes and latitudes.
Line = list[list[float]]


class StreetReader(MapReader):
    """Reads centerlines. A row becomes one segment, or one for each part of its line."""

    def read(self) -> Centerlines:
        """Return the streets. Raises Refused for a file that is not a usable map, or that waits on a question."""
        self._survey = Survey(self.table, self.preview, self.progress, is_in_usa=self.surroundings.is_in_usa)
        self.layout, self.is_osm = self._survey.layout, self._survey.is_osm
        self._has_tags = self.is_osm
        self._extent = Extent(self.surroundings)
        self._vertex_count = 0
        self._miles = 0.0
        streets = Centerlines.of(self._segments())
        if len(streets) > self.table.form.most_rows:
            raise Refused(f"The map has more than {self.table.form.most_rows:,} segments. {CLIP}")
        streets = self.finished(streets)
        if not len(streets):
            raise Refused("The file has no lines that are streets. Import the layer of street centerlines.")
        self.surroundings.check(streets.columns["coordinates"] / PER_DEGREE)
        return streets

    def _segments(self) -> Iterator[Segment]:
        rows = (row for row in self.rows("Reading streets") if self._is_street(row))
        while batch := list(islice(rows, ROWS_AT_ONCE)):
            for row, lines in self._lines(batch):
                with self.reading(row):
                    yield from self._segments_of(row, lines)
                    self.read_count += 1

    def _is_street(self, row: Row) -> bool:
        kind = self._survey.road(row).kind
        if self._has_tags:
            # Sidewalks and the like are no news, and a named walk is kept for finding its corners.
            return kind is not Kind.NOT_A_STREET and (kind is not Kind.NOT_DRIVEN or bool(row["street"]))
        if kind is Kind.NOT_A_STREET:
            self.tally(row, "Left out, as not streets")
        return kind is not Kind.NOT_A_STREET

    def _lines(self, batch: list[Row]) -> Iterator[tuple[Row, list[Line]]]:
        """Yield each row that has a line in the right place, with the parts of that line in degrees."""
        found = [(row, LINE_START.match(row["line"])) for row in batch]
        texts = [match[2] if match else None for _, match in found]
        with np.errstate(all="ignore"):
            shapes = shapely.from_wkt(np.array(texts, dtype=object), on_invalid="ignore")
        parts, row_of_part = shapely.get_parts(shapes, return_index=True)
        points, part_of_point = shapely.get_coordinates(parts, return_index=True)
        points = np.nan_to_num(points, nan=1e9, posinf=1e9, neginf=-1e9)
        if len(points) and not self.table.is_map:
            code = next((match[1] for _, match in found if match and match[1]), "0")
            x, y = np.median(points, axis=0).tolist()
            if transform := to_degrees(f"EPSG:{code}" if int(code) else "", x, y, self.preview.questions):
                points = np.nan_to_num(np.column_stack(transform(*points.T)), posinf=1e9, neginf=-1e9)
        is_stray = self._extent.strays(points)
        strays = dict(zip(row_of_part[part_of_point[is_stray]].tolist(), points[is_stray].tolist(), strict=True))
        self._count(points[~is_stray], part_of_point[~is_stray])

        lines: list[list[Line]] = [[] for _ in batch]
        ends = shapely.get_num_coordinates(parts).cumsum().tolist()
        coordinates = points.tolist()
        for index, (start, end) in zip(row_of_part.tolist(), pairwise([0, *ends]), strict=True):
            _add_part(lines[index], coordinates[start:end])
        for index, row in enumerate(batch):
            if index in strays:
                self.refuse(row, stray_refusal(*strays[index]))
            elif lines[index]:
                yield row, lines[index]
            elif other := OTHER_SHAPE.match(row["line"]):
                self.refuse(row, Refused(f"It is a {other[1].lower()}, not a line. Streets are lines."))
            elif row["line"] and shapes[index] is None:
                self.refuse(row, Refused("Its line cannot be read. Write it as LINESTRING (-94.1 36.3, -94.2 36.3)."))
            else:
                self.tally(row, "Left out, having no line or one of no length")

    def _count(self, points: np.ndarray, part_of_point: np.ndarray) -> None:
        """Add to the map's size, and refuse it once that is past a limit."""
        self._vertex_count += len(points)
        if self._vertex_count > MAX_VERTICES:
            raise Refused(f"The map's lines have more than {MAX_VERTICES:,} points. {CLIP}")
        steps = np.diff(points, axis=0)
        degrees = np.hypot(steps[:, 0] * np.cos(np.radians(points[1:, 1])), steps[:, 1])
        self._miles += degrees[part_of_point[1:] == part_of_point[:-1]].sum() * MILES_PER_DEGREE
        if self._miles > MAX_MILES:
            raise Refused(f"The map has more than {MAX_MILES:,} miles of street. {CLIP}")

    def _segments_of(self, row: Row, lines: list[Line]) -> list[Segment]:
        self.note_credit(row)
        road = self._survey.road(row)
        names = self._names(row)
        left, right = self._sides(row)
        kind = road.kind or _kind_by_name(road, names, is_numbered=max(left.first, right.first) > NO_NUMBER)
        direction = Direction.NEITHER if kind is Kind.NOT_DRIVEN else _direction(road.way, lines)
        first_level, last_level = _level(row["from_level"]), _level(row["to_level"])
        levels = [first_level, *[first_level if first_level == last_level else 0] * (len(lines) - 1), last_level]
        lengths = [_length(line) for line in lines] if len(lines) > 1 else [1.0]
        return [
            Segment(
                line=line,
                names=names,
                left=left_share,
                right=right_share,
                direction=direction,
                speed_mph=0 if direction is Direction.NEITHER else road.speed_mph,
                is_limited_access=kind is Kind.FREEWAY,
                levels=ends,
            )
            for line, left_share, right_share, ends in zip(
                lines, shared_out(left, lengths), shared_out(right, lengths), pairwise(levels), strict=True
            )
        ]

    def _names(self, row: Row) -> tuple[str, ...]:
        name = row["full_name"] or (row["street"] and with_street_parts(row, row["street"].split()))
        name = PADDED_ORDINAL.sub("", name)
        lists = [text for _, text in row.each("aliases")]
        if self._has_tags:
            lists = [name, *lists, *(text for heading, text in row.each("osm_tag") if heading.lower() == "ref")]
            name = ""
        others = [" ".join(other.split()) for text in lists for other in re.split("[;\n]", text)]
        return tuple(dict.fromkeys(short(each) for each in (name, *others) if each and not NO_NAME.fullmatch(each)))

    def _sides(self, row: Row) -> list[Side]:
        if "left_from" in row.layout or "right_from" in row.layout:
            ranges = [house_range(row[f"{side}_from"], row[f"{side}_to"], row[f"{side}_parity"]) for side in SIDES]
        else:
            ranges = [house_range(row["both_from"], row["both_to"], parity) for parity in (ODD, EVEN)]
        if None in ranges:
            self.tally(row, "Address ranges were not read that lack an end or are not whole numbers, such as 12-01")
        city, zip_code = self.city_in(row, "city"), self.zip_in(row, "zip")
        return [
            Side(
                *(numbers or NO_RANGE),
                city=self.city_in(row, f"{side}_city") or city,
                zip_code=self.zip_in(row, f"{side}_zip") or zip_code,
            )
            for side, numbers in zip(SIDES, ranges, strict=True)
        ]


def _add_part(lines: list[Line], part: Line) -> None:
    """Add a part to a row's lines, joined to the last if it carries straight on. One with no length is dropped."""
    if lines and part and lines[-1][-1] == part[0]:
        lines[-1] += part[1:]
    elif any(point != part[0] for point in part):
        lines.append(part)


def _length(line: Line) -> float:
    scale = math.cos(math.radians(line[0][1]))
    return sum(math.hypot((end[0] - start[0]) * scale, end[1] - start[1]) for start, end in pairwise(line))


def _kind_by_name(road: Road, names: tuple[str, ...], *, is_numbered: bool) -> Kind:
    """Return the kind of a street whose class leaves it open. What has house numbers is not a freeway."""
    name = names[0] if names else ""
    if STAIRS.fullmatch(name):
        return Kind.NOT_DRIVEN
    return Kind.FREEWAY if not is_numbered and (road.may_be_freeway or FREEWAY.fullmatch(name)) else Kind.STREET


def _direction(way: Way, lines: list[Line]) -> Direction:
    if way in DIRECTIONS:
        return DIRECTIONS[way]
    axis, goes_up = COMPASS[way]
    return Direction.FORWARD if (lines[-1][-1][axis] > lines[0][0][axis]) == goes_up else Direction.BACKWARD


@lru_cache(maxsize=100)
def _level(text: str) -> int:
    """Return a level, written as a number or as a letter with M for the ground."""
    if re.fullmatch(r"[-+]?[0-9]{1,6}([.,][0-9]*)?", text):
        return round(float(text.replace(",", ".")))
    if re.fullmatch("[A-Z]", text):
        return ord(text) - ord("M")
    if text in ("", "*"):
        return 0
    raise Refused(f"“{text[:40]}” is not a level. Write 0 for the ground and 1 for a bridge, or ignore that column.")
