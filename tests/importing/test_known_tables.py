"""Known records, written in many shapes and read back. The result is the record, a question or a refusal."""

import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.support.imports import counts, preview
from tests.support.table_writers import delimited

SHAPES = 40
TYPES = {"E": "Engine", "L": "Ladder", "M": "Medic", "SQ": "Squad"}
ZONE = ZoneInfo("America/Chicago")


def written(draw, columns):
    """`columns` has each column's possible headings, separated by |, and its cells."""
    style = draw.choice([str, str.upper, str.lower, lambda heading: heading.replace(" ", "_")])
    table = [[style(draw.choice(headings.split("|"))), *cells] for headings, cells in columns.items()]
    if draw.random() < 0.5:
        draw.shuffle(table)
    title = draw.choice([[], [["Elm Park Fire Department"], []]])
    return delimited([*title, *zip(*table, strict=True)], draw.choice(",;\t|"))


def stations(draw):
    known = [(str(number), round(36 + draw.random(), 4), round(-94 - draw.random(), 4)) for number in (7, 12, 30)]
    numbers, norths, easts = zip(*known, strict=True)
    form = draw.choice(["{}", "0{}", "Station {}", "Sta. #{}", "E-{}", "Engine {} Station", "Station {} - Route 9"])
    columns = {"Station|Station No|STATION_NU|Name|Facility Name|Stn Nbr": [form.format(each) for each in numbers]}
    if draw.random() < 0.2:
        columns = {"Name": [draw.choice(["Highway 9 Station", "40 Oak St", "Route 66 Firehouse"]) for _ in numbers]}
    if draw.random() < 0.5:
        columns |= {"Lat|Latitude|Y|POINT_Y": norths, "Lon|Longitude|X|POINT_X": easts}
    else:
        form = draw.choice(["{0}, {1}", "({0}, {1})", "POINT ({1} {0})", "1 OAK ST\nELM, AR\n({0}, {1})"])
        columns["Location|Location 1|Coordinates"] = [form.format(*each[1:]) for each in known]
    return columns, known, lambda row: (row["number"], row["latitude"], row["longitude"])


def units(draw):
    known = [
        (f"{kind}{number}", kind, home) for home, number in (("1", 7), ("2", 8)) for kind in draw.sample([*TYPES], 2)
    ]
    form = draw.choice(["{code}{number}", "{name} {number}"])
    names = [form.format(code=kind, name=TYPES[kind], number=code[-1]) for code, kind, _ in known]
    homes = [home for *_, home in known]
    if draw.random() < 0.6:
        between = draw.choice([", ", "; ", " ", "\n", "/", " & ", " and ", " + ", " - "])
        columns = {
            "Station|Quarters": ["1", "Station 2"],
            "Units|Apparatus": [between.join(names[n : n + 2]) for n in (0, 2)],
        }
    else:
        columns = {"Station|Stn": draw.choice([homes, ["1", "", "2", ""]]), "Unit|Unit ID|Call Sign": names}
        columns |= draw.choice([{}, {"Type|Unit Type": [TYPES[kind] for _, kind, _ in known]}])
    return columns, known, lambda row: (row["unit"], row["type"], row["station"])


def sites(draw):
    parts = [
        (
            str(100 + n),
            draw.choice(["", "N", "SW"]),
            street,
            draw.choice(["Ave", "St", "Ct"]),
            draw.choice(["", "", "E"]),
        )
        for n, street in enumerate(["Quill", "Park", "North Shore", "13th"])
    ]
    known = [" ".join(filter(None, each)) for each in parts]
    headings = [
        "House No|Street Number|Add_Number|ADDR_NUM|Number|HOUSE_NUMBER",
        "Pre Dir|St_PreDir|PD|Prefix|Direction|Dir|PREDIR",
        "Street|Street Name|St_Name|SN|STR_NAME",
        "Street Type|St_PosTyp|ST|Type|Suffix|Street Suffix",
        "Post Dir|St_PosDir|SD|Suf Dir|Quadrant|Dir 2",
    ]
    columns = dict(zip(headings, zip(*parts, strict=True), strict=True))
    columns = draw.choice([columns, columns, {"Address|FULLADDR": known} | columns, {"Site Address|Location": known}])
    return {"Name|Site Name": ["Mill", "Inn", "Barn", "Hall"]} | columns, known, lambda row: row["address"]


def cards(draw):
    levels = [{kind: draw.randint(1, 3) for kind in draw.sample([*TYPES], 2)} for _ in range(3)]
    totals = [
        {kind: n for kind in TYPES if (n := sum(each.get(kind, 0) for each in levels[:end]))} for end in (1, 2, 3)
    ]
    form = draw.choice(
        ["{n}{code}", "{n} {code}", "{n} {name}", "{n}-{name}", "{n} x {name}", "({n}) {name}", "{name}: {n}"]
    )
    between = draw.choice([", ", " ", "/", " / ", " - ", "-", " + ", "\n", "; ", " and ", ". "])
    are_totals = draw.random() < 0.5
    cells = [
        between.join(form.format(n=n, code=kind, name=TYPES[kind]) for kind, n in level.items())
        for level in (totals if are_totals else levels)
    ]
    headings = ["1st Alarm|Units|Initial Response", "2nd Alarm|Second Alarm|Alarm 2", "3rd Alarm|Alarm 3|3rd"]
    columns = {"Call Type|Nature": ["Barn Fire"]} | {
        heading: [cell] for heading, cell in zip(headings, cells, strict=True)
    }
    answers = draw.choice([{}, {"greater alarms": "upgrade" if are_totals else "add"}])
    return (
        columns,
        [totals],
        lambda row: [counts(row["requirements"]), *(counts(each["total"]) for each in row["alarms"])],
        answers,
    )


def history(draw):
    night = draw.choice([(2024, 6, 13), (2024, 12, 31), (2024, 2, 29), (2024, 3, 9), (2024, 11, 2)])
    received = datetime(*night, 23, 59, draw.randint(0, 59), tzinfo=ZONE).astimezone(UTC)
    sent = received + timedelta(seconds=draw.randint(1, 90))
    names = draw.sample(["E1", "L1", "BOAT", "Medic 1", "85"], 2)
    names = ["E2", *sorted(names, key=lambda name: name != "85")]
    is_listed = draw.random() < 0.5
    delays = [0, 0, 0] if is_listed else [0, 20, 45]
    day, clock = draw.choice(["%Y-%m-%d", "%m/%d/%Y", "%d %b %Y"]), draw.choice(["%H:%M:%S", "%I:%M:%S %p", "%H%M%S"])
    form = draw.choice([clock, f"{day} %H:%M:%S"])

    def cells(form, *times):
        return [each.astimezone(ZONE).strftime(form) for each in times][: 1 if is_listed else 3]

    columns = {
        "Incident|IncidentNumber|Inc Nbr": cells("N1", *[sent] * 3),
        "Nature|Call Type|inci type": cells("Alarm", *[sent] * 3),
        "Call Date|Date": cells(day, *[received] * 3),
        "Received|Time Received": cells(form, *[received] * 3),
        "Dispatched|Dispatch Time|Time Mobilised": cells(form, *(sent + timedelta(seconds=each) for each in delays)),
        "Cleared|Time Returned": cells(form, *[sent + timedelta(minutes=30)] * 3),
        "Units|Resource Code": [draw.choice([" ", ", ", ";"]).join(names)] if is_listed else names,
    }
    known = [(sent, sorted((name, delay, 1800) for name, delay in zip(names, delays, strict=True)))]

    def read_back(row):
        return datetime.fromisoformat(row["detail"].partition(",")[0]), sorted(
            (run[0], *run[2:]) for run in row["runs"]
        )

    return columns, known, read_back


@pytest.mark.parametrize("shape", [stations, units, sites, cards, history])
def test_a_known_table_is_read_back_asked_about_or_refused(elm, shape):
    understood = 0
    for seed in range(SHAPES):
        draw = random.Random(seed)
        columns, known, read_back, *answers = shape(draw)
        content = written(draw, columns)
        found = preview(elm, shape.__name__, content, answers=dict(*answers))
        if not found["problems"]:
            assert list(map(read_back, found["rows"])) == known, content
            understood += 1
    # Refusing everything would pass otherwise.
    assert understood > SHAPES / 5
