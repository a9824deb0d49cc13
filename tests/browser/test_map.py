import pytest
import shapely
from playwright.sync_api import expect

from departments.models import Station
from incidents.models import StreetClosure
from tests.support.admin import url
from tests.support.drafts import start_draft
from tests.support.map_page import ZONED, areas, boundaries, map_url
from tests.support.streets import load_fordham

pytestmark = pytest.mark.browser

# About two pixels, in degrees, at the zoom that shows all of Fordham.
NEAR = 0.0007
PIXEL_OF = """([east, north]) => {
  const { map } = document.querySelector("runcards-map");
  const [pixel, box] = [map.latLngToContainerPoint([north, east]), map.getContainer().getBoundingClientRect()];
  return [box.left + map.getContainer().clientLeft + pixel.x, box.top + map.getContainer().clientTop + pixel.y];
}"""


@pytest.fixture
def fordham(page, sign_in, member):
    department = load_fordham(ZONED)
    sign_in(member(department, "administrator"))
    page.set_viewport_size({"width": 1400, "height": 1200})
    page.set_default_timeout(20_000)
    return department


def open_map(page, revision, tool):
    page.goto(map_url(revision))
    page.wait_for_selector("runcards-map[data-ready]")
    page.get_by_role("button", name=tool, exact=True).click()


def click(page, *points):
    for point in points:
        page.mouse.click(*page.evaluate(PIXEL_OF, point))


def drag(page, start, end):
    """Drag the handle at one longitude and latitude to another, and wait for the new shapes."""
    pixel = page.evaluate(PIXEL_OF, start)
    page.wait_for_function("([x, y]) => document.elementFromPoint(x, y).matches('.map-handle')", arg=pixel)
    page.mouse.move(*pixel)
    page.mouse.down()
    page.mouse.move(*page.evaluate(PIXEL_OF, end), steps=4)
    with page.expect_response("**/zones/faults/"):
        page.mouse.up()


def save_zones(page):
    page.get_by_role("button", name="Save zones").click()
    page.get_by_text("in the draft.").wait_for()


def test_a_zone_is_drawn_and_moved_and_a_shared_border_is_dragged(page, fordham):
    draft = start_draft(fordham)
    before = boundaries(draft)
    open_map(page, draft, "Zones")

    page.get_by_label("New zone").fill("Campus <b>")
    page.get_by_role("button", name="Draw it").click()
    click(page, (-95.027, 45.03), (-95.017, 45.03), (-95.017, 45.04), (-95.027, 45.04), (-95.027, 45.03))
    drag(page, (-95.022, 45.035), (-95.016, 45.015))
    expect(page.get_by_text("Not yet saved: West, Campus <b>.")).to_be_visible()
    assert boundaries(draft) == before
    save_zones(page)
    saved = areas(draft)
    assert saved["Campus <b>"].hausdorff_distance(shapely.box(-95.021, 45.01, -95.011, 45.02)) < NEAR
    assert [shapely.Polygon(hole).equals(saved["Campus <b>"]) for hole in saved["West"].interiors] == [True]
    assert boundaries(draft)["Southeast"] == before["Southeast"]

    # Alone, the border leaves an overlap. That is undone, and then all three zones follow.
    click(page, (-95.025, 45.045))
    page.get_by_label("Neighbours follow").uncheck()
    drag(page, (-95, 45.02), (-94.99, 45.026))
    page.get_by_role("button", name="West and Northeast overlap").wait_for()
    page.get_by_role("button", name="Undo").click()
    page.get_by_label("Neighbours follow").check()
    drag(page, (-95, 45.02), (-94.99, 45.026))
    expect(page.locator("[data-part=faults]")).to_have_text("None.")
    save_zones(page)
    saved = areas(draft)
    for name in ("West", "Southeast", "Northeast"):
        assert shapely.extract_unique_points(saved[name]).distance(shapely.Point(-94.99, 45.026)) < NEAR
    assert len(saved["West"].interiors) == 1
    whole = shapely.box(-95.03, 44.99, -94.97, 45.05)
    assert shapely.union_all(list(saved.values())).symmetric_difference(whole).area < 1e-12
    assert sum(area.area for area in saved.values()) == pytest.approx(whole.area)


def test_closing_the_bridge_changes_a_tried_call_until_it_is_opened(page, fordham):
    open_map(page, fordham.revisions.get(), "Try a call")
    sent = page.locator(".map-routes")
    page.get_by_label("Call type").select_option("Car Fire")
    # Station 1 is 3.1 miles from here by the bridge, and Station 2 is 3.9.
    click(page, (-95.005, 45.0385))
    expect(sent).to_have_text("E1")

    page.get_by_role("button", name="Closures", exact=True).click()
    click(page, (-95.0075, 45.04))
    page.get_by_text("This closes 1 block (0.24 mi) of Ferry Bridge Rd.").wait_for()
    page.get_by_label("Reason", exact=True).fill("Flood <i>")
    page.get_by_role("button", name="Close it").click()
    page.get_by_text("Flood <i>, until further notice").wait_for()
    page.get_by_role("button", name="Try a call").click()
    expect(sent).to_have_text("E2")

    page.get_by_role("button", name="Closures", exact=True).click()
    page.get_by_role("button", name="Open again").click()
    page.get_by_text("Open again: part of Ferry Bridge Rd.").wait_for()
    assert StreetClosure.objects.get().ended_by
    page.get_by_role("button", name="Try a call").click()
    page.get_by_role("textbox", name="Address", exact=True).fill("480 Cove Ave")
    page.keyboard.press("Enter")
    page.get_by_text("from the street's range of numbers").wait_for()
    expect(sent).to_have_text("E1")


def test_a_station_is_placed_on_the_map_and_by_its_address_in_its_form(page, fordham):
    open_map(page, fordham.revisions.get(), "Place")
    page.get_by_label("Number").fill("3")
    click(page, (-95.02, 45.03))
    page.get_by_role("button", name="Save the place").click()
    page.get_by_text("Station 3 is placed.").wait_for()
    station = Station.objects.get(number="3")
    assert (station.longitude, station.latitude) == pytest.approx((-95.02, 45.03), abs=NEAR)

    page.goto(url(station))
    page.locator("#id_address").fill("2nd St & Bay Ave")
    page.get_by_role("button", name="Find the address").click()
    expect(page.locator("#id_latitude")).to_have_value("45.010000")
