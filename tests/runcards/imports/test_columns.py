"""Addresses in parts, lists of units, station numbers and times with no date."""

import pytest

from incidents.history.columns import units_in
from tests.support.imports import imported, open_questions, preview, problems, rows


def addresses(department, content, kind="sites", **choices):
    return [row["address"] for row in rows(department, kind, content, **choices)]


def incidents(department, content):
    found = rows(department, "history", content, answers={"date order": "month first"})
    return [
        (row["detail"].partition(",")[0], [(unit, sent, end) for unit, _, sent, end in row["runs"]]) for row in found
    ]


@pytest.mark.parametrize("kind", ["sites", "stations"])
@pytest.mark.parametrize(
    ("headings", "cells", "address"),
    [
        ("Street Number,Direction,Street Name,Street Type", "200,N,Quill,AVE", "200 N Quill AVE"),
        ("Add_Number,AddNum_Suf,St_PreDir,St_Name,St_PosTyp,St_PosDir", "200,A,N,Quill,Ave,W", "200A N Quill Ave W"),
        ("AddNum_Pre,Add_Number,St_PreMod,St_PreTyp,St_Name", "N,200,Old,Highway,12", "N200 Old Highway 12"),
        ("AddNum,StPreDir,StName,StType,StDir", "200,S,Quill,Ave,", "200 S Quill Ave"),
        ("PD,SN,ST,SD,HOUSE_NUMBER,HOUSE_NUMBERSUFFIX", "E,QUILL,CT,,200,1/2", "200 1/2 E QUILL CT"),
        ("House No,Prefix,Street,Suffix,Suffix 2", "200.0,,Quill,St,NW", "200 Quill St NW"),
        ("House No,Dir,Street,Type", "8,N,North Shore,Dr", "8 N North Shore Dr"),
        ("House No,Street", '"1,410",Oak St', "1410 Oak St"),
        ("ADDRNUM,FULLNAME", "200,N Quill St", "200 N Quill St"),
        ("HSE_NBR,HSE_FRAC_NBR,HSE_DIR_CD,STR_NM,STR_SFX_CD,STR_SFX_DIR_CD", "2,1/2,N,Oak,St,W", "2 1/2 N Oak St W"),
        ("House No,Street,Street Type", "8,8 Mile,Rd", "8 8 Mile Rd"),
        ("House No,Pre Dir,Street,Street Type", "200,N,N Quill Ave,AVE", "200 N Quill Ave"),
        ("Address,Pre Dir,Street Type", "200 Quill,N,Ave", "200 N Quill Ave"),
        ("Address,Street Name,House No,Pre Dir", "200 N Quill Ave,Quill,200,N", "200 N Quill Ave"),
        ("Address,PD,ST", "200 Quill Ave,4,CT", "200 Quill Ave"),
    ],
)
def test_an_address_in_parts(elm, kind, headings, cells, address):
    assert addresses(elm, f"Name,{headings}\nStation 7,{cells}", kind) == [address]


def test_a_direction_that_could_go_either_side_is_asked_about(elm):
    content = "Name,Street Name,Street Number,Dir\nMill,Quill Ave,200,N"
    assert open_questions(elm, "sites", content) == ["column Dir"]
    assert addresses(elm, content, answers={"column Dir": "post_direction"}) == ["200 Quill Ave N"]


def test_a_part_that_only_late_rows_have_is_still_read(elm):
    content = "House No,Street,Suffix\n" + "".join(f"{n},Quill St,\n" for n in range(1, 520)) + "7,Oak St,NW"
    assert addresses(elm, content)[-1] == "7 Oak St NW"


def test_a_unit_in_a_building_is_not_apparatus_or_a_count(elm):
    headed = {
        "Unit,4B": "5 Oak St Unit 4B",
        "Suite,12": "5 Oak St Suite 12",
        "Unit,E1": "5 Oak St",
        "Units,40": "5 Oak St",
    }
    for column, address in headed.items():
        assert addresses(elm, "Address,{}\n5 Oak St,{}".format(*column.split(","))) == [address]


def test_one_address_at_several_points_is_asked_about(elm):
    content = "Address,Lat,Lon\n5 Oak St,36.1,-94.1\n5 Oak St,36.2,-94.1"
    assert open_questions(elm, "sites", content) == ["several positions"]
    assert [row["latitude"] for row in rows(elm, "sites", content, take_suggestions=True)] == [36.1]


@pytest.mark.parametrize("kind", ["sites", "stations"])
@pytest.mark.parametrize(
    "content",
    [
        'NAME,ADDRESS,LOCATION\nE7,1 OAK RD,"1 OAK RD\nELM, AR 72001\n(36.3312, -94.1185)"',
        'NAME,ADDRESS,Location 1\nE7,1 OAK RD,"1 OAK RD\nELM, AR\n(36.3312, -94.1185)"',
        'NAME,Location\nE7,"1 OAK RD (36.3312, -94.1185)"',
        """NAME,ADDRESS,Location\nE7,1 OAK RD,"{'latitude': '36.3312', 'longitude': '-94.1185'}\"""",
        "X,Y,FACILITY_N,STR_NAME\n-94.1185,36.3312,E7,1 OAK RD",
    ],
)
def test_an_open_data_export(elm, kind, content):
    (row,) = rows(elm, kind, content)
    assert (row["name"], row["address"], row["latitude"], row["longitude"]) == ("E7", "1 OAK RD", 36.3312, -94.1185)


def test_a_number_that_may_not_be_the_stations_is_asked_about(elm):
    for name in ("Highway 12 Station", "I-49 Station", "8 Mile Station", "100 Main St", "District 4 North"):
        assert open_questions(elm, "stations", f"Name\n{name}") == [name]
    imported(elm, "stations", "Name\nHighway 12 Station\nStation 3 - Route 9", answers={"Highway 12 Station": "9"})
    assert [row["station"] for row in rows(elm, "units", "Unit,Station\nE9,Highway 12 Station\nE3,3")] == ["9", "3"]
    assert open_questions(elm, "stations", "No,Name\n1,Station 7") == ["station number"]
    assert rows(elm, "stations", "STATION_NU,STR_NAME\n7,10 OAK ST")[0]["number"] == "7"


def test_a_station_with_a_list_of_its_units(elm):
    content = 'Station,Units\n1,"E7, L7"\n2,E8 M8/BC8\n1,E6-L6\n2,"Engine 9\nLadder 9"'
    found = [(row["unit"], row["type"], row["station"]) for row in rows(elm, "units", content)]
    assert found == [
        *[("E7", "E", "1"), ("L7", "L", "1"), ("E8", "E", "2"), ("M8", "M", "2"), ("BC8", "BC", "2")],
        *[("E6", "E", "1"), ("L6", "L", "1"), ("E9", "E", "2"), ("L9", "L", "2")],
    ]
    assert "Give a type for each" in problems(elm, "units", 'Units,Type\n"E7, L7",Engine')
    assert open_questions(elm, "units", "Unit,Type\nEngine 9 Reserve,Engine") == ["list Engine 9 Reserve"]
    assert rows(elm, "units", 'Units,Station\n"E7, Z7",1', leave_out_refused=True, answers={"Z": "L"})[1]["type"] == "L"


def test_a_station_named_only_on_its_first_row_is_asked_about(elm):
    content = "Station,Unit\n1,E7\n,L7\n2,E8"
    assert open_questions(elm, "units", content) == ["blank station"]
    assert rows(elm, "units", content, answers={"blank station": "the station above"})[1]["station"] == "1"


@pytest.mark.parametrize(
    "names", ["E1|L1|BOAT", "BOAT|E1", "Brush Truck 1|Engine 2|Boat", "E1|85|74", "E1|Fire Marshal", "Air/Light 1|E-2"]
)
@pytest.mark.parametrize("separator", [" ", ", ", "; ", "\n"])
def test_units_in_a_list(names, separator):
    assert units_in(names.replace("|", separator)) == names.split("|")


@pytest.mark.parametrize(
    ("day", "received", "first", "second", "cleared", "at", "seconds"),
    [
        ("6/13/2024", "23:59:30", "23:59:50", "00:00:10", "00:19:50", "2024-06-13 23:59:50-05:00", 1200),
        ("12/31/2024", "23:59:30", "00:00:10", "00:00:30", "00:20:10", "2025-01-01 00:00:10-06:00", 1200),
        ("2/28/2024", "23:59:30", "00:00:10", "00:00:30", "00:20:10", "2024-02-29 00:00:10-06:00", 1200),
        ("6/13/2024", "00:00:05", "23:59:58", "00:00:18", "00:19:58", "2024-06-12 23:59:58-05:00", 1200),
        ("6/30/2024", "", "23:59:50", "00:00:10", "00:19:50", "2024-06-30 23:59:50-05:00", 1200),
        # The clocks go forward at 02:00 on March 10, and back at 02:00 on November 3.
        ("3/9/2024", "23:59:30", "23:59:50", "00:00:10", "03:59:50", "2024-03-09 23:59:50-06:00", 3 * 3600),
        ("3/10/2024", "01:59:30", "01:59:50", "03:00:10", "03:19:50", "2024-03-10 01:59:50-06:00", 1200),
        ("11/2/2024", "23:59:30", "23:59:50", "00:00:10", "02:59:50", "2024-11-02 23:59:50-05:00", 4 * 3600),
        ("11/3/2024", "01:59:30", "01:59:50", "01:00:10", "01:19:50", "2024-11-03 01:59:50-05:00", 1200),
        ("11/3/2024", "", "01:59:50", "01:00:10", "01:19:50", "2024-11-03 01:59:50-05:00", 1200),
    ],
)
def test_times_with_no_date_follow_the_call(elm, day, received, first, second, cleared, at, seconds):
    lines = [f"N1,{day},{received},{sent},{cleared},Alarm,{unit}" for unit, sent in (("E1", first), ("L1", second))]
    for order in (lines, lines[::-1]):
        content = "\n".join(["Incident,Call Date,Received,Dispatched,Cleared,Call Type,Unit", *order])
        assert incidents(elm, content) == [(at, [("E1", 0, seconds), ("L1", 20, seconds)])]


def test_a_date_that_could_be_the_calls_or_the_dispatchs_is_pointed_out(elm):
    content = "Incident,Date,Received,Dispatched,Call Type,Unit\nN1,6/14/2024,23:59:30,00:00:10,Alarm,E1"
    assert "The date is taken as the call's" in preview(elm, "history", content)["remarks"][0]
    [row] = preview(elm, "history", content, columns={"Date": "dispatch_day"})["rows"]
    assert row["detail"].startswith("2024-06-14 00:00:10")


def test_an_intersection_in_either_order_is_one_site(elm):
    content = "Name,Address,Tags\nDepot,Oak St & 1st Ave,hazard\nDepot,First Avenue / Oak Street,hazard"
    assert preview(elm, "sites", content)["counts"]["skipped"] == 1


def test_a_dispatch_and_a_clearing_with_dates_of_their_own(elm):
    content = (
        "Call Date,Dispatch Date,Dispatch Time,Clear Date,Clear Time,Nature,Unit 1,Unit 2\n"
        "6/13/2024,6/14/2024,00:00:10,6/15/2024,01:00:10,Alarm,E1,L1"
    )
    assert incidents(elm, content) == [("2024-06-14 00:00:10-05:00", [("E1", 0, 25 * 3600), ("L1", 0, 25 * 3600)])]


def test_british_and_shortened_headings_and_every_missing_column_at_once(elm):
    content = "IncNbr,Resource_Code,DateAndTimeMobilised,DateAndTimeReturned,inci_type\n"
    found = preview(elm, "history", f"{content}1,E1,25/01/2024 00:02:00,25/01/2024 00:22:00,Alarm")
    assert [field for _, field in found["columns"]] == ["number", "unit", "dispatched", "cleared", "call_type"]
    told = problems(elm, "history", "A,B\n1,2")
    assert "the call type, nor as the unit or units" in told
    assert "nor as the dispatched or received" in told
