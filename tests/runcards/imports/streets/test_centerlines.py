import json
import sys

import pyproj
import pytest
import shapely

from runcards.engine.streets.centerlines import Direction, Segment, Side
from runcards.imports.streets.ranges import house_range, shared_out
from tests.support.map_files import MAIN, Reading, blocks, line, lines_zip, point, read_all
from tests.support.table_writers import delimited, geojson, zipped

BOTH, FORWARD, BACKWARD, NEITHER = Direction
FIELDS = {"FULLNAME": "N Main St", "LFROMADD": "101", "LTOADD": "199", "RFROMADD": "100", "RTOADD": "198"}
SEGMENT = Segment(line=tuple(map(tuple, MAIN)), names=("N Main St",), left=Side(101, 199), right=Side(100, 198))
WKT = "LINESTRING Z (-94.1 36.3 400, -94.1 36.4 410)"
ARKANSAS_FEET = pyproj.CRS.from_epsg(3433)
IN_FEET = [list(pyproj.Transformer.from_crs(4326, ARKANSAS_FEET, always_xy=True).transform(*each)) for each in MAIN]
KML_FIELDS = "".join(f'<Data name="{name}"><value>{value}</value></Data>' for name, value in FIELDS.items())


def with_column(heading, *values, **options):
    return Reading(blocks(*({"Name": "Main St", heading: value} for value in values)), **options)


@pytest.mark.parametrize(
    "content",
    [
        geojson((FIELDS, line())),
        geojson((FIELDS, line(*([*each, 400, None] for each in MAIN)))),
        geojson((FIELDS, line(*IN_FEET)), crs={"properties": {"name": "EPSG:3433"}}),
        zipped({"streets.geojson": geojson((FIELDS, {"type": "MultiLineString", "coordinates": [MAIN]}))}),
        lines_zip(FIELDS, IN_FEET, ARKANSAS_FEET.to_wkt("WKT1_ESRI")),
        json.dumps(
            {"features": [{"attributes": FIELDS, "geometry": {"paths": [IN_FEET]}}], "spatialReference": {"wkid": 3433}}
        ),
        f"<kml><Placemark><ExtendedData>{KML_FIELDS}</ExtendedData>"
        "<LineString><coordinates>-94.1,36.3,0 -94.1,36.4,0</coordinates></LineString></Placemark></kml>",
        delimited([[*FIELDS, "the_geom"], [*FIELDS.values(), WKT]], ";"),
        delimited([[*FIELDS, "WKT"], [*FIELDS.values(), f"SRID=3433;{shapely.LineString(IN_FEET)}"]]),
    ],
    ids=range(9),
)
def test_every_format_and_projection_gives_the_same_street(content):
    assert read_all(content) == [SEGMENT]


@pytest.mark.parametrize(("driver", "name"), [("GPKG", "map.gpkg"), ("OpenFileGDB", "map.gdb")])
def test_a_geodatabase_gives_its_layer_of_lines_or_says_what_to_install(driver, name, tmp_path, monkeypatch):
    import numpy as np
    from pyogrio.raw import write

    path = tmp_path / name
    values = [np.array([value], dtype=object) for value in FIELDS.values()]
    for layer, shape in (("hydrants", shapely.Point(IN_FEET[0])), ("roads", shapely.LineString(IN_FEET))):
        shapes = np.array([shape.wkb], dtype=object)
        write(
            path, shapes, values, [*FIELDS], layer=layer, driver=driver, geometry_type=shape.geom_type, crs="EPSG:3433"
        )
    parts = {f"{name}/{part.name}": part.read_bytes() for part in path.glob("*")}
    content = zipped(parts) if parts else path.read_bytes()
    assert read_all(content) == [SEGMENT]
    monkeypatch.setitem(sys.modules, "pyogrio.raw", None)
    assert ".[geodatabases]" in Reading(content).problems


def test_nena_fields_are_read_and_its_legacy_names_are_not():
    fields = {
        **{"St_PreDir": "North", "St_PreTyp": "Avenue", "St_PreSep": "of the", "St_Name": "Oaks", "St_PosDir": "West"},
        **{"LSt_PreDir": "N", "LSt_Name": "AVE OF THE OAKS", "LSt_Type": "", "LSt_PosDir": "W"},
        **{"FromAddr_L": 199, "ToAddr_L": 101, "Parity_L": "O", "FromAddr_R": 0, "ToAddr_R": 0, "Parity_R": "Z"},
        **{"IncMuni_L": "Elm Park", "IncMuni_R": "Unincorporated", "PostComm_R": "Lowell", "PostCode_L": 5404},
        **{"OneWay": "TF", "SpeedLimit": 30, "RoadClass": "Local", "F_ELEV": 0, "T_ELEV": 1},
    }
    assert read_all(geojson((fields, line()))) == [
        Segment(
            line=SEGMENT.line,
            names=("North Avenue of the Oaks West",),
            left=Side(199, 101, "Elm Park", "05404"),
            right=Side(city="Lowell"),
            direction=BACKWARD,
            speed_mph=30,
            levels=(0, 1),
        )
    ]


@pytest.mark.parametrize(
    "headings",
    [
        "LFROMHN LTOHN RFROMHN RTOHN",
        "LF_FADD LF_TOADD RT_FADD RT_TOADD",
        "L_F_ADD L_T_ADD R_F_ADD R_T_ADD",
        "FromLeft ToLeft FromRight ToRight",
        "FRADDL TOADDL FRADDR TOADDR",
        "L_FROM L_TO R_FROM R_TO",
        "LeftLow LeftHigh RightLow RightHigh",
    ],
)
def test_ranges_are_known_by_their_side_and_end(headings):
    fields = {"Name": "N Main St", "RT": "40", **dict(zip(headings.split(), (101, 199, 100, 198), strict=True))}
    assert read_all(geojson((fields, line()))) == [SEGMENT]


@pytest.mark.parametrize(
    ("fields", "names"),
    [
        ({"STREET": "03RD", "ST_TYPE": "ST", "STREETNAME": "03RD ST"}, ("3RD ST",)),
        ({"DIR": "N", "NAME": "Main", "TYPE": "St", "ST_SUFFIX": "E"}, ("N Main St E",)),
        ({"ROAD_TYPE": "Local", "ST_NAME": "Main", "SUFFIX": "St"}, ("Main St",)),
        ({"FULLNAME": "Main St", "ALIAS": "US 40; Old Pike"}, ("Main St", "US 40", "Old Pike")),
        ({"STREETNAME": "UNNAMED 113"}, ()),
    ],
)
def test_a_name_is_put_together_from_whatever_holds_its_parts(fields, names):
    assert read_all(geojson((fields, line())))[0].names == names


def test_a_direction_after_the_name_is_asked_about_and_half_a_range_is_refused():
    assert Reading(blocks({"NAME": "Main", "ST_TYPE": "St", "DIR": "N"})).open_questions == ["column DIR"]
    assert "Left: last house number" in Reading(blocks({"NAME": "Main", "L_F_ADD": 1, "L_LAST": 99})).problems


@pytest.mark.parametrize(
    ("written", "numbers"),
    [
        (("0", "0", ""), (-1, -1)),
        (("-1", "-1", ""), (-1, -1)),
        (("0", "98", ""), (0, 98)),
        (("0", "99", ""), (1, 99)),
        (("1,200.0", "1.298E+03", ""), (1200, 1298)),
        (("1.2E+04", "12098", ""), None),
        (("100", "", ""), None),
        (("1,200", "1298.000", "Even"), (1200, 1298)),
        (("200", "100", "O"), (199, 101)),
        (("100", "198", "B"), (100, 199)),
        (("100", "100", "O"), (-1, -1)),
        (("12-01", "12-99", ""), None),
    ],
)
def test_a_range_follows_its_parity(written, numbers):
    assert house_range(*written) == numbers


def test_a_line_in_parts_shares_its_numbers_by_length():
    parts = [[[-94.1, 36.3], [-94.1, 36.31]], [[-94.1, 36.32], [-94.1, 36.34]], [[-94.1, 36.34], [-94.1, 36.36]]]
    short, long = read_all(geojson((FIELDS, {"type": "MultiLineString", "coordinates": parts})))
    assert (short.left, short.right) == (Side(101, 119), Side(100, 118))
    assert (long.left, long.right) == (Side(121, 199), Side(120, 198))
    assert shared_out(Side(10, 1), [2, 3]) == [Side(10, 7), Side(6, 1)]
    assert shared_out(Side(7, 7), [1, 9]) == [Side(), Side(7, 7)]


@pytest.mark.parametrize(
    ("values", "directions"),
    [
        (["B", "FT", "tf", None], [BOTH, FORWARD, BACKWARD, BOTH]),
        (["B", "F", "T"], [BOTH, FORWARD, BACKWARD]),
        ([0, 1, -1], [BOTH, FORWARD, BACKWARD]),
        (["NB", "Southbound", "Two Way"], [FORWARD, BACKWARD, BOTH]),
    ],
)
def test_plain_one_way_values_need_no_question(values, directions):
    assert [segment.direction for segment in with_column("ONEWAY", *values).data] == directions


@pytest.mark.parametrize(
    ("values", "asked"),
    [(["T", "F"], "T F"), (["FT", "N"], "N"), (["Y", "N"], "Y"), ([0, 1, 2], "1 2"), (["+", "-"], "PLUS MINUS")],
)
def test_one_way_values_that_could_mean_two_things_are_asked_about(values, asked):
    keys = [f"ONEWAY {value}" for value in asked.split()]
    assert with_column("ONEWAY", *values).open_questions == keys
    answered = with_column("ONEWAY", *values, answers=dict.fromkeys(keys, "backward"))
    assert [segment.direction for segment in answered.data].count(BACKWARD) == len(keys)


def test_a_column_that_may_say_one_way_is_asked_about():
    assert with_column("Direction", "FT", "B").open_questions == ["column Direction"]
    assert with_column("Direction", "FT", answers={"column Direction": "one_way"}).data[0].direction == FORWARD


def test_speeds_are_mph_only_where_that_is_plain():
    def speeds(*arguments, **options):
        return [segment.speed_mph for segment in with_column(*arguments, **options).data]

    assert speeds("SPEED", 30, 55, 0, 99) == [30, 55, 25, 25]
    assert speeds("SPEED", 0, None) == [0, 0]
    assert speeds("Speed (km/h)", 50, "30 mph") == [31, 30]
    assert with_column("SPEED", 50, 100).open_questions == ["speed unit"]
    assert with_column("SPEED", 50, time_zone="America/Winnipeg").open_questions == ["speed unit"]
    assert speeds("SPEED", 50, 100, answers={"speed unit": "kmh"}) == [31, 62]


def test_classes_say_what_is_driven_and_what_is_no_street():
    tiger = with_column("MTFCC", "S1400", "S1100", "S1720", "H3010", "R1011")
    assert [(each.direction, each.is_limited_access) for each in tiger.data] == [(BOTH, 0), (BOTH, 1), (NEITHER, 0)]
    assert "not streets: 2 rows, from row 4" in tiger.remarks
    values = ("STREETS", "PAPER", "Streets_Pedestri", "Vehicular Trail", "Z9")
    assert [each.direction for each in with_column("LAYER", *values).data] == [BOTH, NEITHER, NEITHER, BOTH, BOTH]
    changed = with_column("LAYER", *values, answers={"LAYER Z9": "not driven", "LAYER PAPER": "street"})
    assert [each.direction for each in changed.data] == [BOTH, BOTH, NEITHER, BOTH, NEITHER]


def test_a_primary_road_is_a_freeway_only_without_house_numbers_and_steps_are_not_driven():
    numbered, bare, steps = read_all(
        blocks(FIELDS | {"RoadClass": "Primary"}, {"RoadClass": "Primary"}, {"FULLNAME": "Lyon Steps"})
    )
    assert (numbered.is_limited_access, bare.is_limited_access, steps.direction) == (False, True, NEITHER)


def test_a_row_with_no_line_is_counted_and_one_with_another_shape_is_refused():
    reading = Reading(geojson((FIELDS, line()), (FIELDS, None), (FIELDS, line(MAIN[0])), (FIELDS, point())))
    assert "no line or one of no length: 2 rows, from row 2" in reading.remarks
    assert reading.problems == "It is a point, not a line. Streets are lines."
    assert "None of the first 200 rows" in Reading(geojson(*[(FIELDS, point())] * 201)).problems
