"""Longview, whose one street makes coverage easy to work out by hand.

Long Rd runs north for 6.909 miles, with Station 1 (E1 and L1) at its foot and Station 2 (E2) at its head. A unit drives
(240 - 39) / 102 = 1.971 miles in 240 s, and 4.324 miles in 480 s.
"""

import pytest
import yaml

from runcards.engine.streets.centerlines import Centerlines, Segment, Side
from tests.support.streets import FORDHAM, fordham_policy

LENGTH, IN_240, IN_480 = 6.909, 1.971, 4.324
LONG_RD = Segment(line=[(-95, 45), (-95, 45.1)], names=("Long Rd",), left=Side(1, 999), right=Side(2, 998))


def about(miles, of=LENGTH):
    """Return these miles as a share, give or take a stretch of 100 m."""
    return pytest.approx(miles / of, abs=0.065 / of)


def band(name, south, north, **more):
    """Return a zone that holds the street between two latitudes."""
    ring = f"-95.1 {south}, -94.9 {south}, -94.9 {north}, -95.1 {north}, -95.1 {south}"
    return {"name": name, "boundary": f"POLYGON (({ring}))", **more}


def longview_text(fleet=None, **policy):
    file = yaml.safe_load(FORDHAM)
    file["stations"] = [
        {"number": 1, "latitude": 45, "longitude": -95},
        {"number": 2, "latitude": 45.1, "longitude": -95},
    ]
    for part, entries in (fleet or {}).items():
        file[part] = [*file.get(part, []), *entries]
    file["policy"] |= policy
    return yaml.safe_dump(file)


def longview_streets(*more):
    return Centerlines.of([LONG_RD, *more])


def longview(*more_streets, fleet=None, **policy):
    """Return the policy and the units. `fleet` adds to the file's lists, and `policy` replaces its sections."""
    return fordham_policy(longview_text(fleet, **policy), longview_streets(*more_streets))
