import pytest
from playwright.sync_api import expect

from tests.support.fleet import station_of
from tests.support.staffing.board import board_url, form_url, officer_at

pytestmark = pytest.mark.browser

PHONE = {"width": 360, "height": 740}
A_REFRESH = 5000


def width_of(page):
    # Until every stylesheet has loaded, the admin is 980 pixels wide.
    page.wait_for_load_state()
    return page.evaluate("document.documentElement.scrollWidth")


def crews_on(page):
    rows = page.locator(".house tbody tr:has(.crew small)").all_inner_texts()
    return {row.split()[0]: int(row.split()[1]) for row in rows}


def test_two_crews_declared_from_a_phone_reach_dispatch_and_the_open_board(page, sign_in, example, member, cad):
    county = example("county")
    station, api = station_of(county, "37"), cad(county)

    def sent():
        answer = api.post("/api/v1/departments/county/resolve/", {"call_type": "Street Alarm"}, format="json")
        return [pick["unit"] for pick in answer.json()["units"]]

    assert sent() == ["E372", "E381"]
    sign_in(officer_at(member, station))
    page.clock.install()
    page.goto(board_url(county))
    card = page.get_by_role("region", name="Station 37")
    expect(card).to_contain_text("1 crew, as usual")

    phone = page.context.new_page()
    phone.set_viewport_size(PHONE)
    phone.goto(form_url(station))
    phone.get_by_label("Suppression crews").fill("2")
    phone.get_by_label("Ranking officer's name").fill("Duty captain")
    phone.get_by_label("Ranking officer's ID").fill("3701")
    assert phone.get_by_label("Suppression crews").get_attribute("inputmode") == "numeric"
    declare = phone.get_by_role("button", name="Declare")
    assert declare.bounding_box()["height"] >= 48
    declare.click()
    expect(phone.locator(".messagelist")).to_contain_text("05:00. Dispatch can send any of")
    assert width_of(phone) <= PHONE["width"]

    assert sent() == ["E372", "E373"]
    page.clock.fast_forward(A_REFRESH)
    expect(card).to_contain_text("2 suppression crews declared by Duty captain (3701)")


def test_a_chief_enters_37_and_sees_every_crew_then_closes_a_unit_at_32(page, sign_in, rogers, member):
    sign_in(member(rogers, "battalion_chief"))
    page.goto(board_url(rogers))
    page.get_by_label("On duty now").fill("37")
    page.get_by_role("button", name="Set the crews").click()
    expect(page.get_by_role("region", name="The day")).to_contain_text("37 on duty")
    threes, twos = ["L1", "E2", "R2", "E3", "E4", "L5", "E6", "E7", "E8"], ["MED1", "BC1", "MED2", "MED4", "MED5"]
    assert crews_on(page) == dict.fromkeys(threes, 3) | dict.fromkeys(twos, 2)

    page.get_by_label("On duty now").fill("32")
    page.get_by_role("button", name="Set the crews").click()
    page.get_by_role("button", name="Close E8").click()
    expect(page.get_by_role("region", name="Station 8")).to_contain_text("E8 is closed by order")


def test_a_winchester_station_at_two_shows_or(page, sign_in, example, member):
    station = station_of(example("winchester"), "1")
    sign_in(officer_at(member, station))
    page.set_viewport_size(PHONE)
    page.goto(form_url(station))
    status = page.get_by_role("region", name="Station 1").locator("header .standing")
    expect(status).to_have_text("BOTH")
    page.get_by_label("People on duty").fill("2")
    page.get_by_role("button", name="Report").click()
    expect(page.locator(".messagelist")).to_contain_text("Dispatch can send only one of M1 and E1.")
    assert width_of(page) <= PHONE["width"]
    page.get_by_role("link", name="See the staffing board").click()
    expect(page).to_have_url(board_url(station.department))
    expect(status).to_have_text("OR")


def test_a_refresh_keeps_what_is_typed_and_says_when_it_fails(page, sign_in, rogers, member):
    sign_in(member(rogers, "supervisor"))
    page.clock.install()
    page.goto(board_url(rogers))
    region, notice, address = page.locator("[data-refresh]"), page.locator(".refresh-notice"), "**/now/"

    def refresh_to(text):
        page.route(address, lambda route: route.fulfill(body=f'{text} <input id="note">'), times=1)
        page.clock.fast_forward(A_REFRESH)
        expect(region).to_contain_text(text)

    refresh_to("First")
    page.locator("#note").press_sequentially("half a")
    refresh_to("Second")
    page.keyboard.type(" word")
    expect(page.locator("#note")).to_have_value("half a word")

    # Chromium logs a real network failure as a console error, which would fail the test.
    page.evaluate("() => { window.online = fetch; window.fetch = () => Promise.reject(new TypeError()) }")
    page.clock.fast_forward(A_REFRESH)
    expect(notice).to_contain_text("Cannot reach the server")
    page.evaluate("() => { window.fetch = online }")
    page.clock.fast_forward(A_REFRESH)
    expect(notice).to_be_hidden()

    page.context.clear_cookies()
    page.clock.fast_forward(A_REFRESH)
    expect(notice).to_contain_text("Your sign-in has run out")
    expect(region).to_contain_text("36 on duty")
    page.get_by_role("link", name="Sign in again").click()
    expect(page.get_by_label("Username")).to_be_visible()
