"""Coverage answers one call for many stretches. These hold it to answering every one."""

import math
import random
from datetime import UTC, datetime

import pytest
import yaml

from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.crews import Crewing
from runcards.engine.planning.coverage.benchmarks import Benchmarks, Measure
from runcards.engine.planning.coverage.measuring import answers
from runcards.engine.planning.coverage.scenes import Scenes
from runcards.engine.planning.coverage.survey import Surveyor
from runcards.engine.planning.sampling import street_samples
from runcards.engine.streets.centerlines import Centerlines, Direction, Segment
from tests.support.streets import fordham_policy

AT = datetime(2026, 3, 4, 16, tzinfo=UTC)
SIZE, BLOCK = 5, 0.006
CARDS = [
    "1E",
    "2E, 1L",
    "3E, 2L, 1M",
    "2E from different stations, 1L",
    "1E or L, 1E",
    "2FIRE, 1M",
    "1M else 1E, 1E",
    "2M else 1L, 2E",
    "E1, 1E",
    "E1 or E2, 1L",
    "1E, 1L within 4 min",
    "2E, JAWS",
    "1E carrying JAWS, 1L",
    "1E, 1E from AID",
    "1B, 1E",
    "1E, 1E to cover station 1",
    "2E, 5L",
    "ALL",
]


def corner(column, row):
    return -95 + column * BLOCK, 45 + row * BLOCK


def random_streets(rng):
    """Return a grid with some blocks missing, one-way or fast."""
    segments = []
    for column in range(SIZE):
        for row in range(SIZE):
            for east, north in ((column + 1, row), (column, row + 1)):
                if max(east, north) < SIZE and rng.random() < 0.9:
                    direction = rng.choices([Direction.BOTH, Direction.FORWARD, Direction.BACKWARD], [8, 1, 1])[0]
                    line = [corner(column, row), corner(east, north)]
                    segments.append(Segment(line=line, direction=direction, speed_mph=rng.choice([0, 0, 25, 50])))
    return Centerlines.of(segments)


def random_department(rng, card):
    """Return the text of a department with this card, and any of the things that change who fills it."""

    def position():
        longitude, latitude = corner(rng.randrange(SIZE), rng.randrange(SIZE))
        return {"latitude": latitude, "longitude": longitude}

    numbers = list(range(1, rng.randint(4, 6)))
    stations = [{"number": number, **(position() if number < 3 or rng.random() < 0.9 else {})} for number in numbers]
    units = [{"code": f"E{number}", "type": "E", "station": number} for number in numbers]
    units += [{"code": f"{code}{n}", "type": code, "station": n} for code in "LM" for n in rng.sample(numbers, 2)]
    extras = [
        {"code": "E11", "type": "E", "station": rng.choice(numbers)},
        {"code": "Q9", "type": "L", "also_serves_as": ["E"], "station": rng.choice(numbers)},
    ]
    units += [unit for unit in extras if rng.random() < 0.4]
    for unit in rng.sample(units, 2):
        unit["equipment"] = ["JAWS"]
    units += [{"code": f"B{number}", "type": "B", "station": number, "companion": f"E{number}"} for number in (1, 2)]
    units += [{"code": code, "type": "E", "agency": "AID"} for code in ("E71", "E72")]

    def order(kind):
        codes = [unit["code"] for unit in units if unit["type"] == kind]
        return rng.sample(codes, rng.randint(1, len(codes)))

    zones = []
    for name, west in (("West", -95.001), ("East", -94.988)):
        east = west + 0.013
        zone = {"name": name, "boundary": f"POLYGON (({west} 44.9, {east} 44.9, {east} 46, {west} 46, {west} 44.9))"}
        ways = [
            {},
            {},
            {"running_order": {kind: order(kind) for kind in rng.sample("ELM", rng.randint(1, 3))}},
            {"ranking": "station order", "station_order": rng.sample(numbers, 3)},
        ]
        zones.append(zone | rng.choice(ways))
    rules = [{"zones": ["East"], "automatic_aid": ["AID"]}, {"zones": ["West"], "add": "1M"}]
    policy = {
        "zones": zones,
        "call_types": [{"name": "Fire", "assignment": card}],
        "rules": [{"call_types": ["Fire"], **rule} for rule in rules if rng.random() < 0.4 and card != "ALL"],
        "staffing": {"style": rng.choice(["dedicated", "dedicated", "crews", "people"])},
        "crews": [{"resource": "E", "minimum": 2}, {"resource": "L", "minimum": 3}, {"resource": "M", "minimum": 2}],
        "stations": [
            {
                "station": n,
                "crews": rng.randint(1, 3),
                "people": rng.randint(3, 8),
                "turnout_seconds": rng.choice([60, 95]),
            }
            for n in numbers
        ],
    }
    return yaml.safe_dump(
        {
            "format": 1,
            "department": {"slug": "grid", "name": "Grid", "time_zone": "America/Chicago"},
            "stations": stations,
            "agencies": [{"code": "AID", "name": "Neighbour", **(position() if rng.random() < 0.7 else {})}],
            "types": [{"code": code, "name": f"Type {code}"} for code in "ELMB"],
            "groups": [{"code": "FIRE", "name": "Company", "types": ["E", "L"]}],
            "equipment": [{"code": "JAWS", "name": "Tools"}],
            "units": [unit | {"name": unit["code"]} for unit in units],
            "policy": policy,
        }
    )


def random_policy(seed):
    rng = random.Random(seed)
    return fordham_policy(random_department(rng, CARDS[seed % len(CARDS)]), random_streets(rng))


def sent_in(answer):
    return {pick.unit for pick in answer.selection.picks}, bool(answer.selection.shortfalls)


@pytest.mark.parametrize("seed", range(len(CARDS)))
def test_the_shares_are_those_of_answering_a_call_on_every_stretch(seed):
    policy, units = random_policy(seed)
    crewing = Crewing(policy, units)
    quarters = {unit.code: unit.quarters for unit in units}

    survey = Surveyor([crewing], Benchmarks(call_type="Fire"), AT).streets(max_samples=45)

    first, last = [], []
    for point in survey.samples.points():
        selection = answer_call(policy, Call(call_type="Fire", at=AT, point=point), units, crewing=crewing).selection
        travel = policy.travel()
        trips = [travel.to(point).from_station(quarters[pick.unit]) for pick in selection.picks if quarters[pick.unit]]
        seconds = [travel.seconds(trip, 60) - 60 if trip.way else math.inf for trip in trips]
        is_whole = not selection.shortfalls and len(trips) == len(selection.picks)
        first.append(min(seconds, default=math.inf))
        last.append(max(seconds, default=math.inf) if is_whole else math.inf)
    assert survey.sides[0].values[Measure.FIRST_UNIT].tolist() == first
    assert survey.sides[0].values[Measure.FULL_CARD].tolist() == last
    within = sum(miles for miles, seconds in zip(survey.weights, last, strict=True) if seconds <= 180)
    assert survey.share(Measure.FULL_CARD, 180) == pytest.approx(within / survey.samples.miles)


def test_one_answer_serves_every_stretch_that_gets_the_same_units():
    policy, units = fordham_policy()
    points = street_samples(policy.travel().roads.network).points()
    scenes = Scenes(policy, (Call(call_type="Car Fire", at=AT, point=point) for point in points))

    groups = [(sent_in(answer), len(columns)) for answer, columns in answers(Crewing(policy, units), scenes)]

    # Beside these, a stretch at which the two engines tie is answered by itself.
    assert sorted(sorted(sent) for (sent, _), count in groups if count > 1) == [["E1"], ["E2"]]
    assert len(groups) <= 4
    assert sum(count for _, count in groups) == len(points)
