"""A county of 40 agencies and 600 units, with any number of boxes that have five alarms each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, sqrt
from random import Random
from typing import Literal, NamedTuple

from runcards.department_file import DepartmentFile
from runcards.department_file.shape import AgencyEntry, DepartmentEntry, StationEntry, TypeEntry, UnitEntry
from runcards.engine.document import AlarmAction, AlarmLevel, CallType, Document, Ranking, Rule, Zone
from runcards.engine.fleet import Point, miles_between

Shape = Literal["running orders", "rules"]
SHAPES: tuple[Shape, ...] = ("running orders", "rules")

STATIONS = 12
AGENCIES = 40
TYPES = {"E": "Engine", "L": "Ladder", "T": "Tanker", "R": "Rescue", "A": "Ambulance", "C": "Chief"}
# The types of the units in each house.
AT_A_STATION = "EEELLTRAAC"
AT_AN_AGENCY = "EEEELLTTRAAC"
# How many units of each type a running order lists.
LISTED = {"E": 14, "L": 7, "T": 4, "R": 3, "A": 4, "C": 5}
ALARMS = ("Still", "Box", "2nd Alarm", "3rd Alarm", "4th Alarm")
FIRE = "Structure Fire"
SOUTH_WEST = Point(41.0, -89.0)
# The county's width and height.
DEGREES = 0.5


class Box(NamedTuple):
    zone: Zone
    centre: Point


def county(boxes: int = 1000, shape: Shape = "running orders") -> DepartmentFile:
    """Return the county, which is the same each time. Its boxes are "Box 1" and so on, in rows from the south-west.

    With "running orders" each box lists the units that are due. With "rules" it has a `use` rule for each alarm, which
    names its nearest agencies and their units.
    """
    if shape not in SHAPES:
        raise ValueError(f"The shape must be one of {SHAPES}.")
    random = Random(0)
    stations = tuple(
        StationEntry(number=str(number), **point._asdict())
        for number, point in enumerate(_scattered(STATIONS, random), 1)
    )
    agencies = tuple(
        AgencyEntry(code=f"T{_letters(index)}", name=f"Town {_letters(index)}", **point._asdict())
        for index, point in enumerate(_scattered(AGENCIES, random))
    )
    file = DepartmentFile(
        format="1",
        department=DepartmentEntry(
            slug=f"county-{boxes}-{shape.split()[-1]}", name="Generated County", time_zone="America/Chicago"
        ),
        stations=stations,
        agencies=agencies,
        types=tuple(TypeEntry(code=code, name=name) for code, name in TYPES.items()),
        units=tuple(_units(stations, agencies)),
    )
    grid = list(_grid(boxes))
    if shape == "rules":
        zones = tuple(box.zone for box in grid)
        cards = ((box, level, text) for box in grid for level, text in enumerate(_box_card(file, box), 1))
        rules = tuple(
            Rule(number=number, call_types=(FIRE,), zones=(box.zone.name,), alarms=(level,), use=text)
            for number, (box, level, text) in enumerate(cards, 1)
        )
    else:
        zones, rules = tuple(_with_running_order(file, box) for box in grid), ()
    return replace(file, policy=Document(zones=zones, call_types=_call_types(), rules=rules))


def _call_types() -> tuple[CallType, ...]:
    greater = ("2E 1L 1R 1A 1C", "2E 1L 1T 1C, 1E to cover station 1", "2E 1L 1A 1C", "2E 1L 1T")
    alarms = tuple(
        AlarmLevel(level=level, name=ALARMS[level - 1], action=AlarmAction.ADD, assignment=assignment)
        for level, assignment in enumerate(greater, 2)
    )
    return (
        CallType(name=FIRE, assignment="3E 1L 1A 1C", first_alarm_name=ALARMS[0], alarms=alarms),
        CallType(name="Car Fire", assignment="1E"),
        CallType(name="Crash", assignment="1R 1E 1A"),
        CallType(name="Medical", assignment="1A"),
    )


def _letters(index: int) -> str:
    return chr(ord("P") + index // 20) + "BCDFGHJKLMNPQRSTVWXZ"[index % 20]


def _scattered(count: int, random: Random) -> Iterator[Point]:
    """Yield a position somewhere near the middle of each cell of a grid over the county."""
    columns = ceil(sqrt(count))
    rows = ceil(count / columns)
    for index in range(count):
        north = (index // columns + random.uniform(0.3, 0.7)) / rows
        east = (index % columns + random.uniform(0.3, 0.7)) / columns
        yield Point(round(SOUTH_WEST.latitude + north * DEGREES, 5), round(SOUTH_WEST.longitude + east * DEGREES, 5))


def _units(stations: Sequence[StationEntry], agencies: Sequence[AgencyEntry]) -> Iterator[UnitEntry]:
    for station in stations:
        for index, kind in enumerate(AT_A_STATION):
            number = f"{station.number}0{index}"
            yield UnitEntry(code=f"{kind}{number}", name=f"{TYPES[kind]} {number}", type=kind, station=station.number)
    for agency in agencies:
        for index, kind in enumerate(AT_AN_AGENCY, 1):
            name = f"{agency.name} {TYPES[kind]} {index}"
            yield UnitEntry(code=f"{agency.code}-{kind}{index}", name=name, type=kind, agency=agency.code)


def _grid(count: int) -> Iterator[Box]:
    columns = ceil(sqrt(count))
    side = DEGREES / max(columns, 1)
    for index in range(count):
        row, column = divmod(index, columns)
        south, north = (round(SOUTH_WEST.latitude + side * each, 6) for each in (row, row + 1))
        west, east = (round(SOUTH_WEST.longitude + side * each, 6) for each in (column, column + 1))
        boundary = f"POLYGON (({west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}))"
        yield Box(Zone(name=f"Box {index + 1}", boundary=boundary), Point((south + north) / 2, (west + east) / 2))


def _miles(house: StationEntry | AgencyEntry, box: Box) -> float:
    return miles_between(house.point or box.centre, box.centre)


def _with_running_order(file: DepartmentFile, box: Box) -> Zone:
    miles = {house.number: _miles(house, box) for house in file.stations}
    miles |= {house.code: _miles(house, box) for house in file.agencies}
    nearest = sorted(file.units, key=lambda unit: miles[unit.station or unit.agency])
    order = {kind: tuple(unit.code for unit in nearest if unit.type == kind)[:most] for kind, most in LISTED.items()}
    return replace(box.zone, ranking=Ranking.RUNNING_ORDER, running_order=order)


def _box_card(file: DepartmentFile, box: Box) -> list[str]:
    """Return what each alarm brings to the box, from the ten agencies that are nearest to it."""
    towns = [agency.code for agency in sorted(file.agencies, key=lambda agency: _miles(agency, box))]
    station = min(file.stations, key=lambda station: _miles(station, box)).number
    return [
        f"2E, 1E from {towns[0]}, 1L, 1A, 1C",
        f"{towns[1]}-E1, {towns[2]}-E1, {towns[0]}-L5, 1R from {towns[1]}, 1A from {towns[0]}, 1C from {towns[0]}",
        f"1E from {towns[3]}, 1E from {towns[4]}, 1L from {towns[1]}, {towns[2]}-T7, 1C from {towns[1]}, "
        f"1E from {towns[5]} to cover station {station}",
        f"1E from {towns[6]}, 1E from {towns[7]}, 1L from {towns[3]}, 1A from {towns[2]}, 1C from {towns[2]}",
        f"1E from {towns[8]}, 1E from {towns[9]}, 1L from {towns[4]} as RIT, 1T from {towns[3]}",
    ]
