"""Generated street maps, and a department to go on any map."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, sqrt
from random import Random

import numpy as np

from runcards.department_file import DepartmentFile
from runcards.department_file.shape import DepartmentEntry, StationEntry, TypeEntry, UnitEntry
from runcards.engine.document import CallType, Document, Settings
from runcards.engine.fleet import Point
from runcards.engine.streets.centerlines import Centerlines, Direction, Segment, Side
from runcards.engine.streets.roads.network import RoadNetwork

# A block is about 110 m each way.
BLOCK_NORTH, BLOCK_EAST = 0.001, 0.0013
SYLLABLES = ("al", "ber", "cam", "dor", "el", "fen", "gar", "hol", "is", "ken", "lor", "mar", "nor", "os", "pem")
# Each call type's card, and its share of every 100 calls.
CARDS = {
    "Medical": ("1E + 1M", 65),
    "Alarm": ("1E + 1L", 15),
    "Crash": ("1E + 1L + 1M", 10),
    "Outside Fire": ("1E", 6),
    "Building Fire": ("3E + 2L + 1M + 1BC", 4),
}
# One unit of each type at every so many stations.
FLEET = {("E", "Engine"): 1, ("M", "Medic"): 1, ("L", "Ladder"): 2, ("BC", "Battalion Chief"): 5}


def generated_streets(junctions: int) -> Centerlines:
    """Return a bent grid of at least this many junctions, with arterials, one-way streets, dead ends and a river."""
    return Centerlines.of(_segments(ceil(sqrt(junctions * 1.01)), Random(0)))


def _segments(side: int, random: Random) -> Iterator[Segment]:
    wobble = np.random.default_rng(0).uniform(-0.2, 0.2, (side, side, 2)).tolist()

    def corner(row: int, column: int) -> tuple[float, float]:
        east, north = wobble[row][column]
        return -95 + (column + east) * BLOCK_EAST, 40 + (row + north) * BLOCK_NORTH

    for street in range(side):
        is_arterial = street % 10 == 0
        direction = {3: Direction.FORWARD, 4: Direction.BACKWARD}.get(street % 20, Direction.BOTH)
        name = "".join(SYLLABLES[street // 15**place % 15] for place in range(3)).title()
        for block in range(side - 1):
            runs_east = corner(street, block), corner(street, block + 1)
            runs_north = corner(block, street), corner(block + 1, street)
            for suffix, line in (("St", runs_east), ("Ave", runs_north)):
                is_in_river = suffix == "St" and block == side // 2 and street % 30 != 0
                if is_in_river or (not is_arterial and direction is Direction.BOTH and random.random() < 0.1):
                    continue
                first = 100 * (block + 1)
                yield Segment(
                    line=line,
                    names=(f"{name} {suffix}",),
                    left=Side(first + 1, first + 99),
                    right=Side(first, first + 98),
                    direction=direction,
                    speed_mph=45 if is_arterial else 25,
                )


def street_points(streets: Centerlines, count: int, random: Random) -> list[Point]:
    """Return random points on the main network."""
    network = streets.derived(RoadNetwork)
    edges = np.array(random.choices(np.flatnonzero(~network.is_cut_off).tolist(), k=count))
    positions = network.positions(edges, np.array([random.random() for _ in edges]))
    return [Point(round(latitude, 6), round(longitude, 6)) for longitude, latitude in positions.tolist()]


def city_department(slug: str, streets: Centerlines, stations: int, street_map: str) -> DepartmentFile:
    """Return a department whose stations are spread over these streets. `street_map` is their hash, or blank."""
    spots = np.array(street_points(streets, 20 * stations, Random(1)))
    chosen = [0]
    while len(chosen) < stations:
        # Each new station goes where the others are farthest.
        chosen.append(int(np.linalg.norm(spots[:, None] - spots[chosen], axis=2).min(axis=1).argmax()))
    houses = [
        StationEntry(number=str(number), latitude=latitude, longitude=longitude)
        for number, (latitude, longitude) in enumerate(spots[chosen].tolist(), 1)
    ]
    units = [
        UnitEntry(code=f"{code}{house.number}", name=f"{name} {house.number}", type=code, station=house.number)
        for (code, name), every in FLEET.items()
        for house in houses[::every]
    ]
    # The fixes are set once, and must stay fresh for the whole run.
    settings = replace(Settings(), street_map=street_map, gps_fresh_seconds=86_400)
    call_types = tuple(CallType(name=name, assignment=card) for name, (card, _) in CARDS.items())
    return DepartmentFile(
        format="1",
        department=DepartmentEntry(slug=slug, name=slug.title(), time_zone="America/Chicago"),
        stations=tuple(houses),
        types=tuple(TypeEntry(code=code, name=name) for code, name in FLEET),
        units=tuple(units),
        policy=Document(settings=settings, call_types=call_types),
    )
