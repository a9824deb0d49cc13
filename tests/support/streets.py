"""Small made-up street maps, and a department that has one."""

from dataclasses import replace
from itertools import pairwise

from common.actors import SYSTEM
from runcards.department_file import read_department_file
from runcards.engine.fleet import Point
from runcards.engine.policy import compile_policy
from runcards.engine.streets.centerlines import Centerlines, Segment, Side
from runcards.engine.streets.sources import holding
from runcards.loading import load_example
from runcards.stored_maps import store_map

# Four avenues run north, with a block to each 0.01 degrees (0.691 miles). A river runs between Bay and Cove, and
# Ferry Bridge Rd crosses it at the north end. Station 1 is at the foot of Bay, and Station 2 at the foot of Dock.
AVENUES = {"Acre Ave": -95.02, "Bay Ave": -95.01, "Cove Ave": -95.005, "Dock Ave": -94.98}
CROSS_STREETS = {"1st St": 45.0, "2nd St": 45.01, "3rd St": 45.02, "4th St": 45.03, "5th St": 45.04}
# On Cove Ave: just across the river from Station 1, which is the nearer as the crow flies.
ACROSS_THE_RIVER = Point(45.005, -95.005)
# On Cove Ave too, by the bridge.
BY_THE_BRIDGE = Point(45.038, -95.005)

FORDHAM = """
format: 1
department: {slug: fordham, name: Fordham Fire, time_zone: America/Chicago}
stations:
  - {number: 1, latitude: 45.0, longitude: -95.01}
  - {number: 2, latitude: 45.0, longitude: -94.98}
types: [{code: E, name: Engine}, {code: L, name: Ladder}]
units:
  - {code: E1, name: Engine 1, type: E, station: 1}
  - {code: L1, name: Ladder 1, type: L, station: 1}
  - {code: E2, name: Engine 2, type: E, station: 2}
policy:
  settings: {city: Fordham, state: MN}
  call_types:
    - {name: Car Fire, assignment: 1E}
    - {name: House Fire, assignment: 2E + 1L}
"""


def river_segments():
    """Return Fordham's streets. An avenue's 100 block runs from 1st St to 2nd St, with odd numbers on the west."""
    segments = []
    for name, east in AVENUES.items():
        for block, (south, north) in enumerate(pairwise(CROSS_STREETS.values()), 1):
            left, right = Side(block * 100 + 1, block * 100 + 99), Side(block * 100, block * 100 + 98)
            segments.append(Segment(line=[(east, south), (east, north)], names=(name,), left=left, right=right))
    acre, bay, cove, dock = AVENUES.values()
    for name, north in CROSS_STREETS.items():
        segments.append(Segment(line=[(acre, north), (bay, north)], names=(name,)))
        segments.append(Segment(line=[(cove, north), (dock, north)], names=(name,)))
    return [*segments, Segment(line=[(bay, 45.04), (cove, 45.04)], names=("Ferry Bridge Rd",))]


def fordham_file(text=FORDHAM, streets=None, points=None):
    """Return the department file, naming these streets (or the river's) and any address points by their hashes."""
    streets = Centerlines.of(river_segments()) if streets is None else streets
    file = read_department_file(text.encode())
    settings = replace(
        file.policy.settings, street_map=streets.pack()[0], address_points=points.pack()[0] if points else ""
    )
    return replace(file, policy=replace(file.policy, settings=settings)), list(filter(None, [streets, points]))


def fordham_policy(text=FORDHAM, streets=None, points=None):
    """Return the compiled policy and the units, with no database."""
    file, maps = fordham_file(text, streets, points)
    return compile_policy(file.policy, file.catalog(), file.department.time_zone, holding(*maps)), file.engine_units()


def load_fordham(text=FORDHAM, streets=None, points=None):
    """Load the department, in force, and return it."""
    file, maps = fordham_file(text, streets, points)
    for data in maps:
        store_map(data)
    return load_example(file, actor=SYSTEM)
