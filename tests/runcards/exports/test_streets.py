import io
from dataclasses import replace
from itertools import pairwise

from django.template.loader import render_to_string
from pypdf import PdfReader

from runcards.drawn_streets import OSM_CREDIT
from runcards.engine.fleet import Point
from runcards.engine.streets.centerlines import Centerlines, Segment
from runcards.exports.cad_down import cad_down, zone_maps
from runcards.exports.due import Orders
from runcards.exports.parts import Book
from runcards.exports.pdf import as_pdf
from runcards.maps import Map
from tests.support.streets import FORDHAM, fordham_file, fordham_policy, river_segments


def zone(west, east):
    ring = f"{west} 45.002, {east} 45.002, {east} 45.008, {west} 45.008, {west} 45.002"
    return f'  zones: [{{name: Bank, boundary: "POLYGON (({ring}))"}}]\n'


def policy_and_fleet(text=FORDHAM, streets=None):
    return fordham_policy(text, streets)[0], fordham_file(text, streets)[0]


def printed(streets):
    """Return the text of the book's map as a PDF, and as a page."""
    book = Book("", "", "", "", "", [zone_maps(*policy_and_fleet(streets=streets))])
    pdf = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(as_pdf(book))).pages)
    return pdf, render_to_string("runcards/book.html", {"book": book})


def test_the_books_map_names_its_streets_as_text_and_credits_openstreetmap_only_for_its_own():
    streets = Centerlines.of(
        replace(each, names=("<b>Bay & Co",)) if each.names == ("Bay Ave",) else each for each in river_segments()
    )
    pdf, page = printed(streets)
    assert "<b>Bay & Co" in pdf
    assert "&lt;b&gt;Bay &amp; Co" in page
    assert OSM_CREDIT not in pdf + page
    assert all(OSM_CREDIT in text for text in printed(Centerlines(streets.columns, [*streets.texts, OSM_CREDIT])))


def test_a_crowded_map_keeps_its_long_streets_each_as_one_line():
    steps = [number / 1000 for number in range(41)]
    main = [Segment(line=[(west, 0), (east, 0)], names=("Main St",)) for west, east in pairwise(steps)]
    lanes = [Segment(line=[(at, 0), (at, 0.002)], names=(f"Lane {at}",)) for at in steps]
    drawn = Map([], [], Centerlines.of([*lanes, *main]), max_segments=45).streets
    assert [len(line) for line in drawn.main] == [2]
    assert len(drawn.minor) == 5
    assert drawn.small_print == "Lesser streets are left out."


def test_streets_that_are_out_of_view_are_not_drawn():
    drawn = Map([], [Point(30, -80)], Centerlines.of(river_segments())).streets
    assert drawn.main_path + drawn.minor_path == ""
    assert drawn.written_names([]) == []


def test_the_due_order_goes_by_road():
    policy, fleet = policy_and_fleet(FORDHAM + zone(-95.007, -95.003))
    due = Orders(policy, fleet).of(policy.document.zones[0])
    assert due.stations == "by road to the middle of the zone: 2, 1"
    assert [unit.code for unit in due.lines[0].units] == ["E2", "E1"]


def test_a_zone_whose_middle_is_nearest_a_street_across_the_river_is_ranked_from_its_own_street():
    # Its middle is at -95.008, nearer to Bay Ave. Only Cove Ave is in it.
    policy, fleet = policy_and_fleet(FORDHAM + zone(-95.0099, -95.004).replace("-95.004 45.008", "-95.0085 45.008"))
    assert Orders(policy, fleet).of(policy.document.zones[0]).stations == "by road to the middle of the zone: 2, 1"


def test_the_cad_down_sheets_give_the_policys_own_formula():
    text = FORDHAM.replace("state: MN", "state: MN, travel_start_seconds: 70, seconds_per_mile: 88.5")
    chapter = cad_down(*policy_and_fleet(text.replace("2E + 1L", "2E + 1L within 8 min")))
    formula = "70 seconds, and 88.5 seconds for each mile of road"
    assert any(f"{formula}, by the quickest way on the street map" in each for each in chapter.paragraphs)
    assert formula in chapter.grids[0].rows[0][1]
