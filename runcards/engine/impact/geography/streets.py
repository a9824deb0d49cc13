"""How one street map differs from another."""

from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import shapely
from numpy.typing import NDArray

from runcards.engine.impact.geography.matching import Keys, Rows, keys_of, match_rows, shared_numbers
from runcards.engine.impact.geography.words import (
    MAX_LISTED,
    counted,
    length_words,
    street_lengths,
    street_names,
    with_the_rest,
)
from runcards.engine.impact.remarks import Remark
from runcards.engine.planning.sampling import StreetMiles
from runcards.engine.streets.centerlines import NO_NUMBER, Centerlines, Direction, Segment, Side
from runcards.engine.streets.roads.network import METRES_PER_DEGREE, METRES_PER_MILE
from runcards.engine.streets.stored import PER_DEGREE

# A line that stays this near to the other map's lines is the same street, drawn again.
REDRAWN_METRES = 12
# Where along a line that is tested.
PROBES = (0.1, 0.3, 0.5, 0.7, 0.9)
# With more unmatched segments than this, they are not tested.
MAX_PROBED = 60_000
# By direction, the same direction of a line that is drawn from its other end.
REVERSED = np.array([Direction.BOTH, Direction.BACKWARD, Direction.FORWARD, Direction.NEITHER])
COMPASS = ("north", "east", "south", "west")


class Edit(StrEnum):
    """What happened to a segment."""

    REMOVED = "Removed"
    ADDED = "Added"
    DIRECTION = "Direction changed"
    SPEED = "Speed changed"
    RANGES = "Address ranges changed"
    NAMES = "Renamed"
    ACCESS = "Level or access changed"
    TOWN = "City or ZIP code changed"
    REDRAWN = "Redrawn in about the same place"
    REPLACED = "Added or redrawn, too many to tell which"


@dataclass(frozen=True, eq=False)
class StreetEdits:
    """The segments to which one thing happened. They are the new map's, unless they were removed."""

    edit: Edit
    centerlines: Centerlines
    segments: Rows
    # Old and new values, for the first few.
    details: tuple[str, ...] = ()

    @property
    def remark(self) -> Remark:
        streets = _miles_by_street(self.centerlines, self.segments)
        extent = f"{counted(len(self.segments), 'segment')}, {length_words(sum(street.miles for street in streets))}"
        return Remark(
            f"{self.edit} ({extent}): {street_names(streets)}.", details=self.details or street_lengths(streets)
        )


@dataclass(frozen=True, eq=False)
class StreetDifferences:
    edits: tuple[StreetEdits, ...]
    # The old map's segments that the new one does not have just as they were.
    touched: Rows


def street_differences(old: Centerlines, new: Centerlines) -> StreetDifferences:
    """Return what was done to the streets. The order of the segments, and which end each is drawn from, are ignored."""
    old_texts, new_texts = shared_numbers(old, new)
    (old_lines, old_flips), (new_lines, new_flips) = _line_keys(old), _line_keys(new)
    was = _values(old, old_texts, np.arange(len(old)), old_flips)
    now = _values(new, new_texts, np.arange(len(new)), new_flips)
    same = match_rows(keys_of([old_lines, *was.values()]), keys_of([new_lines, *now.values()]))
    edited = match_rows(old_lines, new_lines, after=same)
    changed = {edit: np.flatnonzero(was[edit][edited.old] != now[edit][edited.new]) for edit in was}
    pairs = {edit: (edited.old[rows], edited.new[rows]) for edit, rows in changed.items()}

    if len(edited.only_old) and len(edited.only_new) and len(edited.only_old) + len(edited.only_new) > MAX_PROBED:
        whole = [StreetEdits(Edit.REPLACED, new, edited.only_new)]
    else:
        old_shapes, new_shapes = _in_metres(old, edited.only_old, new), _in_metres(new, edited.only_new, new)
        is_kept, is_redrawn = _lies_along(old_shapes, new_shapes), _lies_along(new_shapes, old_shapes)
        redrawn = edited.only_new[is_redrawn]
        old_names, new_names = (
            old_texts[old.columns["names"][edited.only_old]],
            new_texts[new.columns["names"][redrawn]],
        )
        nearest, is_reversed = _counterparts(new_shapes[is_redrawn], new_names, old_shapes, old_names)
        formerly = edited.only_old[nearest]
        was = _values(old, old_texts, formerly, is_reversed)
        now = _values(new, new_texts, redrawn, np.zeros(len(redrawn), dtype=bool))
        for edit, (olds, news) in pairs.items():
            differs = was[edit] != now[edit]
            pairs[edit] = np.append(olds, formerly[differs]), np.append(news, redrawn[differs])
        whole = [
            StreetEdits(Edit.REMOVED, old, edited.only_old[~is_kept]),
            StreetEdits(Edit.ADDED, new, edited.only_new[~is_redrawn]),
            StreetEdits(Edit.REDRAWN, new, redrawn),
        ]
    partly = [StreetEdits(edit, new, rows[1], _details(edit, old, new, *rows)) for edit, rows in pairs.items()]
    edits = sorted(
        (each for each in (*whole, *partly) if len(each.segments)), key=lambda each: [*Edit].index(each.edit)
    )
    return StreetDifferences(tuple(edits), same.only_old)


def _line_keys(streets: Centerlines) -> tuple[Keys, NDArray[np.bool_]]:
    """Return a key for each line that is the same from either end, and whether the key reads it from its far end."""
    starts = streets.columns["starts"].astype(np.int64)
    counts = np.diff(starts)
    points = keys_of(streets.columns["coordinates"].T)
    from_start = np.arange(len(points)) - starts[:-1].repeat(counts)
    from_end = counts.repeat(counts) - 1 - from_start
    forward, backward = (np.add.reduceat(keys_of([points, steps]), starts[:-1]) for steps in (from_start, from_end))
    return np.minimum(forward, backward), backward < forward


def _values(streets: Centerlines, texts: Rows, segments: Rows, flips: NDArray[np.bool_]) -> dict[Edit, Keys]:
    """Return a key for each thing that can be edited, for each segment. A flipped one is read from its far end."""

    def column(name: str) -> NDArray[np.int32]:
        return streets.columns[name][segments]

    def by_side(name: str) -> NDArray[np.int32]:
        return np.where(flips[:, None], column(name)[:, ::-1], column(name)).T

    directions = np.where(flips, REVERSED[column("directions")], column("directions"))
    return {
        Edit.DIRECTION: keys_of([directions]),
        Edit.SPEED: keys_of([column("speeds")]),
        Edit.RANGES: keys_of(by_side("ranges")),
        Edit.NAMES: keys_of([texts[column("names")]]),
        Edit.ACCESS: keys_of([column("limited_access"), *by_side("levels")]),
        Edit.TOWN: keys_of([*texts[by_side("cities")], *texts[by_side("zip_codes")]]),
    }


def _in_metres(streets: Centerlines, segments: Rows, scale_of: Centerlines) -> NDArray[np.object_]:
    latitude = scale_of.columns["coordinates"][0, 1] / PER_DEGREE
    scale = METRES_PER_DEGREE * np.array([np.cos(np.radians(latitude)), 1])
    return np.asarray(shapely.transform(streets.shapes(segments), lambda degrees: degrees * scale))


def _lies_along(lines: NDArray[np.object_], others: NDArray[np.object_]) -> NDArray[np.bool_]:
    """Return whether each line stays near to one or another of the others."""
    tree = shapely.STRtree(others)
    is_along = np.ones(len(lines), dtype=bool)
    for share in PROBES:
        rows, _ = tree.query(_probes(lines, share), predicate="dwithin", distance=REDRAWN_METRES)
        is_along &= np.isin(np.arange(len(lines)), rows)
    return is_along


def _counterparts(
    lines: NDArray[np.object_], names: Rows, others: NDArray[np.object_], other_names: Rows
) -> tuple[Rows, NDArray[np.bool_]]:
    """Return the other line that each one follows best, and whether that is drawn from the opposite end.

    Each must lie along the others. One of the same name is preferred, since a freeway may run right above a street.
    """
    rows, found = shapely.STRtree(others).query(_probes(lines, 0.5), predicate="dwithin", distance=REDRAWN_METRES)
    gaps = np.mean([shapely.distance(_probes(lines, share)[rows], others[found]) for share in PROBES], axis=0)
    order = np.lexsort((gaps + REDRAWN_METRES * (names[rows] != other_names[found]), rows))
    best = found[order[np.unique(rows[order], return_index=True)[1]]]
    here, there = (shapely.line_locate_point(others[best], _probes(lines, share)) for share in (0.4, 0.6))
    return best, there < here


def _probes(lines: NDArray[np.object_], share: float) -> NDArray[np.object_]:
    return np.asarray(shapely.line_interpolate_point(lines, share, normalized=True))


def _miles_by_street(streets: Centerlines, segments: Rows) -> list[StreetMiles]:
    """Return the miles of each street among these segments, the longest first."""
    names, name_of = np.unique(streets.columns["names"][segments], return_inverse=True)
    miles: dict[str, float] = defaultdict(float)
    for name, metres in zip(
        names.tolist(), np.bincount(name_of, streets.derived(_metres)[segments]).tolist(), strict=True
    ):
        miles[next(iter(streets.texts[name].splitlines()), "")] += metres / METRES_PER_MILE
    return sorted(map(StreetMiles._make, miles.items()), key=lambda street: (-street.miles, street.name))


def _metres(streets: Centerlines) -> NDArray[np.float64]:
    degrees = streets.columns["coordinates"] / PER_DEGREE
    east, north = np.diff(degrees, axis=0, prepend=0).T
    steps = np.hypot(east * np.cos(np.radians(degrees[:, 1])), north) * METRES_PER_DEGREE
    starts = streets.columns["starts"][:-1]
    steps[starts] = 0
    return np.add.reduceat(steps, starts)


def _details(edit: Edit, old: Centerlines, new: Centerlines, old_rows: Rows, new_rows: Rows) -> tuple[str, ...]:
    """Return lines such as "Bay Ave, 100–199: two-way → one-way north"."""
    lines = []
    in_order = np.argsort(new_rows)[:MAX_LISTED]
    for old_row, new_row in zip(old_rows[in_order].tolist(), new_rows[in_order].tolist(), strict=True):
        was, now = old[old_row], new[new_row]
        lines.append(f"{_block(now)}: {_value_words(edit, was)} → {_value_words(edit, now)}")
    return with_the_rest(lines, len(new_rows))


def _block(segment: Segment) -> str:
    name = next(iter(segment.names), "A street with no name")
    numbers = [number for side in _numbered(segment) for number in (side.first, side.last)]
    return f"{name}, {min(numbers)}–{max(numbers)}" if numbers else name


def _numbered(segment: Segment) -> list[Side]:
    return [side for side in (segment.left, segment.right) if NO_NUMBER not in (side.first, side.last)]


def _value_words(edit: Edit, segment: Segment) -> str:
    if edit is Edit.DIRECTION:
        return _direction_words(segment)
    if edit is Edit.SPEED:
        return f"{segment.speed_mph} mph" if segment.speed_mph else "no speed"
    if edit is Edit.RANGES:
        return " and ".join(f"{side.first}–{side.last}" for side in _numbered(segment)) or "no numbers"
    if edit is Edit.NAMES:
        return " / ".join(segment.names) or "no name"
    if edit is Edit.ACCESS:
        access = "limited access" if segment.is_limited_access else "ordinary access"
        return f"{access}, from level {segment.levels[0]} to {segment.levels[1]}"
    towns = (f"{side.city} {side.zip_code}".strip() for side in (segment.left, segment.right))
    return " and ".join(dict.fromkeys(filter(None, towns))) or "none"


def _direction_words(segment: Segment) -> str:
    if segment.direction in (Direction.BOTH, Direction.NEITHER):
        return "two-way" if segment.direction is Direction.BOTH else "not for driving"
    start, end = segment.line[0], segment.line[-1]
    bearing = np.arctan2((end[0] - start[0]) * np.cos(np.radians(start[1])), end[1] - start[1])
    quarter = round(bearing / (np.pi / 2)) + (2 if segment.direction is Direction.BACKWARD else 0)
    return f"one-way {COMPASS[quarter % 4]}"
