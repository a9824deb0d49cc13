"""The routes behind the Map page. tests/browser/test_map.py drives the page itself."""

from datetime import timedelta

import pytest
import shapely
from django.contrib.staticfiles import finders
from django.urls import reverse
from django.utils import timezone

from departments.models import Station
from incidents.models import StreetClosure
from runcards.admin.map import sites
from runcards.engine import document
from runcards.models import Site, Zone
from tests.support.admin import signed_in, url, writes
from tests.support.drafts import extend, start_draft
from tests.support.map_page import ZONED, areas, boundaries, map_url, post
from tests.support.streets import ACROSS_THE_RIVER, load_fordham

BOW_TIE = {"type": "Polygon", "coordinates": [[[-95, 45], [-94, 46], [-94, 45], [-95, 46], [-95, 45]]]}
SQUARE = shapely.box(-95.02, 45.0, -95.01, 45.01).__geo_interface__
EVERYWHERE = {"west": -96, "south": 44, "east": -94, "north": 46}
CALL = {"call_type": "Car Fire", **ACROSS_THE_RIVER._asdict()}


@pytest.fixture
def fordham(db):
    return load_fordham(ZONED)


@pytest.fixture
def signed(fordham):
    return fordham.revisions.get(number=1)


@pytest.fixture
def draft(fordham):
    return start_draft(fordham)


@pytest.fixture
def admin(fordham, member):
    return signed_in(member(fordham, "administrator"))


def zones_of(client, revision):
    return {zone["name"]: zone for zone in client.get(map_url(revision, "zones")).json()["zones"]}


def new_zone(name, geometry=SQUARE):
    return {"name": name, "layer": "First due", "seen": "", "geometry": geometry}


def test_the_menu_opens_the_revision_in_force_and_its_streets_may_be_kept(admin, signed, draft):
    page = admin.get(reverse("admin:maps"), follow=True)
    assert page.context["revision"] == signed
    assert finders.find("leaflet/leaflet.js")
    streets = page.context["map"]["streets"]["url"]
    tile = admin.get(f"{streets}&z=0&x=0&y=0")
    assert tile["Cache-Control"] == "private, max-age=2592000, immutable"
    assert admin.get(f"{streets}&z=99&x=0&y=0").status_code == 400
    assert admin.get(f"{streets}0&z=0&x=0&y=0").status_code == 404


def test_a_dragged_border_is_saved_for_both_zones_and_no_other(admin, draft):
    before = boundaries(draft)
    stretch = {"points": [[-95, 44.99], [-95, 45.005], [-95, 45.02]], "grabbed": 1, "to": [-94.99, 45.005]}
    with writes() as written:
        step = post(admin, draft, "zones_edit", zone="West", step="bend", claim="take", follow="on", **stretch)
    assert written == []
    post(admin, draft, "zones_save", changed=step.json()["zones"], change_reason="New subdivision")
    # A triangle 0.03 degrees tall and 0.01 wide changes hands.
    sizes = {name: area.area for name, area in areas(draft).items()}
    assert sizes == pytest.approx({"West": 0.00195, "Southeast": 0.00075, "Northeast": 0.0009})
    assert boundaries(draft)["Northeast"] == before["Northeast"]
    last = Zone.objects.get(revision=draft, name="West").history.latest()
    assert last.history_change_reason == "New subdivision"


def test_a_save_with_one_bad_zone_saves_nothing(admin, draft):
    Zone.objects.filter(revision=draft, name="Northeast").update(aliases=["Uptown"])
    before, zones = boundaries(draft), zones_of(admin, draft)
    for bad, status, words in [
        (zones["Southeast"] | {"geometry": BOW_TIE}, 400, "Southeast: The boundary is not a simple area"),
        (zones["Southeast"] | {"geometry": None}, 400, "Southeast has no boundary"),
        (zones["Southeast"] | {"seen": "older"}, 409, "Southeast was changed or deleted"),
        (new_zone("southeast"), 400, "already a zone named Southeast"),
        (new_zone("Uptown"), 400, "Uptown"),
        (new_zone(" "), 400, "required"),
        (new_zone("x" * 101), 400, "at most 100"),
        (new_zone("\ud800"), 400, "needs its name"),
        (new_zone("A\0"), 400, "Null characters"),
        (new_zone("Line", {"type": "LineString"}), 400, "must be a Polygon"),
        ("West", 400, "needs its name"),
    ]:
        reply = post(admin, draft, "zones_save", changed=[zones["West"] | {"geometry": SQUARE}, bad])
        assert (reply.status_code, words in reply.json()["error"]) == (status, True), reply.json()
        assert boundaries(draft) == before


def test_a_second_editor_cannot_overwrite_a_zone_but_can_save_another(admin, draft):
    zones = zones_of(admin, draft)
    replies = [
        post(admin, draft, "zones_save", changed=[zones[name] | {"geometry": SQUARE}]).status_code
        for name in ("West", "West", "Northeast")
    ]
    assert replies == [200, 409, 200]


def test_a_malformed_step_is_refused(admin, draft):
    line = [[-95, 44.99], [-95, 45], [-95, 45.02]]
    for step in [
        {"step": "bend", "points": line, "grabbed": 0, "to": [-95, 45]},
        {"step": "bend", "points": line, "grabbed": 1, "to": [-95, float("nan")]},
        {"step": "bend", "points": [[1, 1], [2, 2], [3, 3]], "grabbed": 1, "to": [2, 3]},
        {"step": "straighten", "points": [[1], {}]},
        {"step": "move", "points": [[-95, 45]], "to": [-95, 89.999]},
        {"step": "add", "ground": BOW_TIE},
        {"step": "cut", "ground": [1]},
    ]:
        assert post(admin, draft, "zones_edit", zone="West", claim="take", **step).status_code == 400, step


def test_faults_are_found_in_changes_that_are_not_saved(admin, draft):
    assert post(admin, draft, "zones_faults").json()["faults"] == []
    [fault] = post(admin, draft, "zones_faults", changed=[new_zone("Campus")]).json()["faults"]
    assert fault["feature"]["properties"]["label"] == "West and Campus overlap"


def test_each_change_needs_its_role_and_zones_and_sites_need_a_draft(fordham, signed, draft, admin, member):
    editor, supervisor = (signed_in(member(fordham, role)) for role in ("editor", "supervisor"))
    zones = {"changed": [new_zone("Campus")]}
    place = {"number": "3", "name": "New", "address": "1 Bay Ave", "latitude": 45, "longitude": -95}
    with writes() as written:
        assert post(supervisor, draft, "zones_save", **zones).status_code == 403
        assert post(supervisor, draft, "site", **place).status_code == 403
        assert post(editor, draft, "station", **place).status_code == 403
        assert post(editor, signed, "closures_save", street="Bay Ave", reason="Parade").status_code == 403
        assert post(admin, signed, "zones_save", **zones).status_code == 409
        assert post(admin, signed, "site", **place).status_code == 409
    assert written == []


def test_a_station_is_added_and_moved_but_not_from_a_stale_page(admin, signed, fordham):
    added = post(admin, signed, "station", number="3", latitude=45.03, longitude=-95.02).json()["stations"][-1]
    assert "already has a station" in post(admin, signed, "station", number="3", latitude=45, longitude=-95).text
    moves = [
        post(admin, signed, "station", row=added["row"], seen=added["seen"], latitude=north, longitude=-95.02)
        for north in (45.04, 45.01)
    ]
    assert [move.status_code for move in moves] == [200, 409]
    assert Station.objects.get(department=fordham, number="3").latitude == 45.04


def test_a_site_is_placed_in_the_draft_and_a_signed_one_cannot_be_moved_through_it(admin, draft, signed):
    found = admin.get(map_url(draft, "find"), {"address": "2nd St & Bay Ave"}).json()
    position = {"latitude": found["latitude"], "longitude": found["longitude"]}
    assert position == pytest.approx({"latitude": 45.01, "longitude": -95.01})
    post(admin, draft, "site", name="School", address="200 Bay Ave", **position)
    assert Site.objects.get(name="School").revision == draft
    mill = Site.objects.get(revision=signed)
    assert post(admin, draft, "site", row=mill.pk, seen="45.005,-95.02", **position).status_code == 409


def test_too_many_sites_are_counted_and_those_with_no_position_are_placed_by_address(admin, draft, monkeypatch):
    near = [document.Site(name=f"Shed {n}", address=f"{n} Dock Ave", latitude=45.5, longitude=-94.5) for n in (1, 3)]
    unplaced = [document.Site(name="Inn", address="250 Cove Ave"), document.Site(name="Lost", address="1 Nowhere Rd")]
    extend(draft, sites=[*near, *unplaced])
    monkeypatch.setattr(sites, "MAX_SITES", 2)
    counts = admin.get(map_url(draft, "sites"), EVERYWHERE).json()["features"]
    assert sorted(count["properties"]["badge"] for count in counts) == ["1", "2"]
    by_address = admin.get(map_url(draft, "sites_by_address")).json()
    assert [each["properties"]["site"]["name"] for each in by_address["features"]] == ["Inn"]
    assert "1 hazard site" in by_address["note"]


def test_a_tried_call_follows_the_roads_and_writes_nothing(admin, signed):
    with writes() as written:
        reply = admin.get(map_url(signed, "call"), CALL | {"call_type": "House Fire"}).json()
    routes = {
        tuple(sorted(route["properties"]["units"])): route["geometry"]["coordinates"] for route in reply["routes"]
    }
    assert written == []
    assert routes["E2",] == [[-94.98, 45.0], [-94.98, 45.0], [-95.005, 45.0], [-95.005, 45.005], [-95.005, 45.005]]
    assert [-95.01, 45.04] in routes["E1", "L1"]
    assert "by road" in reply["html"]


def test_a_draft_with_a_fault_says_why_it_cannot_answer(admin, draft):
    extend(draft, zones=[document.Zone(name="Broken", boundary="POLYGON")])
    assert "cannot answer calls until" in admin.get(map_url(draft, "call"), CALL).json()["error"]
    assert zones_of(admin, draft)["Broken"]["faulty"]


def test_try_a_call_says_where_the_position_came_from_and_links_to_the_map(admin, signed):
    page = admin.get(reverse("admin:try_call"), {"call_type": "Car Fire", "address": "150 Acre Ave", "alarm": "1"})
    assert "45.00500, -95.02000, from the hazard site" in page.text
    assert admin.get(page.context["map_url"]).context["call"]["address"] == "150 Acre Ave"


def test_a_click_offers_its_block_and_the_cross_streets_in_order(admin, signed):
    street = admin.get(map_url(signed, "closures_street"), {"latitude": 45.012, "longitude": -95.0201}).json()
    assert street["cross_streets"] == ["1st St", "2nd St", "3rd St", "4th St", "5th St"]
    block = post(admin, signed, "closures_preview", street=street["street"], area=street["block"]).json()
    assert block["words"] == "This closes 1 block (0.69 mi) of Acre Ave."
    stretch = post(admin, signed, "closures_preview", street="Acre Ave", from_street="2nd St", to_street="4th St")
    assert stretch.json()["words"] == "This closes 2 blocks (1.38 mi) of Acre Ave."
    assert not StreetClosure.objects.exists()


def test_a_closure_ends_by_the_departments_clock(admin, signed, fordham):
    tomorrow = (timezone.now() + timedelta(days=1)).astimezone(fordham.tzinfo).replace(hour=18, second=0, microsecond=0)
    post(admin, signed, "closures_save", street="Bay Ave", reason="Parade", ends_at=f"{tomorrow:%Y-%m-%dT%H:%M}")
    assert StreetClosure.objects.get().ends_at == tomorrow


def test_live_units_are_drawn_where_they_report_or_else_in_quarters(admin, signed, fordham, cad):
    report = {"status": "available", "latitude": 45.03, "longitude": -95.02}
    assert cad(fordham).put("/api/v1/departments/fordham/units/E1/status/", report, format="json").status_code < 300
    units = admin.get(map_url(signed, "live")).json()["units"]
    places = {unit["properties"]["badge"]: unit["geometry"]["coordinates"] for unit in units}
    assert places == {"E1": [-95.02, 45.03], "L1": [-95.01, 45.0], "E2": [-94.98, 45.0]}


def test_a_unit_on_scene_with_no_fix_is_drawn_at_its_incident(admin, signed, fordham, cad):
    api = cad(fordham)
    api.post("/api/v1/departments/fordham/incidents/", CALL | {"cad_id": "F1"}, format="json")
    api.put("/api/v1/departments/fordham/units/E2/status/", {"status": "on_scene"}, format="json")
    units = admin.get(map_url(signed, "live")).json()["units"]
    there = [unit["properties"]["label"] for unit in units if unit["geometry"]["coordinates"] == [-95.005, 45.005]]
    assert there == ["Incident F1: Car Fire", "E2: on scene, incident F1"]


def test_the_forms_lead_to_the_map_or_show_one(admin, draft, fordham):
    assert f"{map_url(draft)}?zone=West" in admin.get(url(Zone.objects.get(revision=draft, name="West"))).text
    for row in (Site.objects.get(revision=draft), Station.objects.filter(department=fordham).first()):
        assert '"pick": ["id_latitude", "id_longitude"]' in admin.get(url(row)).text
    started = admin.post(f"{reverse('admin:runcards_start_draft')}?department=fordham&then=map")
    assert started["Location"] == f"{map_url(fordham.revisions.get(number=3))}?tool=zones"
