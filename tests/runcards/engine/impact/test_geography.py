"""Fordham's blocks are 0.691 miles from south to north, and 0.01 degrees from west to east is 0.489 miles."""

import random
from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.findings import PolicyError
from runcards.engine.fleet import IndexedFleet, Point
from runcards.engine.impact import impact
from runcards.engine.impact.geography import first_due, places
from runcards.engine.impact.geography.address_points import point_differences
from runcards.engine.impact.geography.comparing import could_move, moves
from runcards.engine.impact.geography.streets import street_differences
from runcards.engine.policy import compile_policy
from runcards.engine.streets.address_points import AddressPoint, AddressPoints
from runcards.engine.streets.centerlines import Centerlines, Direction, Segment, Side
from tests.support.streets import FORDHAM, fordham_policy, river_segments

LOW_BRIDGE = Segment(line=[(-95.01, 45.0), (-95.005, 45.0)], names=("Low Bridge Rd",))


def box(west, east, south=44.99, north=45.05):
    return f"POLYGON (({west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}))"


def zones(border=-95.0075, west="name: West", east="name: East"):
    return f"""  zones:
    - {{{west}, boundary: "{box(-95.03, border)}"}}
    - {{{east}, boundary: "{box(border, -94.97)}"}}
"""


def policy(more="", segments=None, points=None, settings=""):
    text = FORDHAM.replace("state: MN", f"state: MN, {settings}") + more
    return fordham_policy(text, segments and Centerlines.of(segments), points)[0]


def without_streets(mapped):
    document = replace(mapped.document, settings=replace(mapped.settings, street_map=""))
    return compile_policy(document, mapped.catalog, mapped.time_zone.key, mapped.maps)


def compared(before, after):
    assert could_move(before, after)
    return moves(before, after, fordham_policy()[1])


def handovers(found):
    return {(each.title, each.hours): each.streets for each in found.first_due.handovers}


def edited(name, block=0, **changes):
    """Return Fordham's streets with one block changed."""
    segments = river_segments()
    row = [row for row, segment in enumerate(segments) if segment.names == (name,)][block]
    segments[row] = replace(segments[row], **changes)
    return segments


def edits(segments):
    found = street_differences(Centerlines.of(river_segments()), Centerlines.of(segments))
    return [(each.remark.text, *each.remark.details) for each in found.edits]


def address_points(*rows):
    return AddressPoints.of(
        AddressPoint(number=number, street=street, point=Point(*point)) for number, street, *point in rows
    )


def test_a_first_street_map_hands_the_far_bank_to_the_engine_that_can_drive_there():
    found = handovers(compared(without_streets(policy()), policy()))
    streets = dict(found["E1 → E2", ""].streets())
    # As the crow flies all of Cove Ave is nearer Station 1. By road its north end is 3.01 miles from there and 3.99
    # from Station 2, so E1 keeps half the difference.
    assert streets["Cove Ave"] == pytest.approx(4 * 0.691 - 0.49, abs=0.06)
    assert not {"Acre Ave", "Bay Ave"} & set(streets)


def test_a_new_bridge_is_named_and_hands_the_streets_beyond_it_to_the_nearer_engine():
    found = compared(policy(), policy(segments=[*river_segments(), LOW_BRIDGE]))
    assert [each.remark.text for each in found.streets.edits] == ["Added (1 segment, 0.2 miles): Low Bridge Rd."]
    (handover,) = found.first_due.handovers
    assert handover.remark.text.startswith("E2 → E1 on ")
    assert dict(handover.streets.streets())["Cove Ave"] == pytest.approx(4 * 0.691 - 0.49, abs=0.06)


def test_streets_that_no_unit_can_reach_any_more_are_a_loss():
    spur = [
        Segment(line=[(-94.98, 45.04), (-94.98, 45.045)], names=("Mill Bridge",)),
        Segment(line=[(-94.98, 45.045), (-94.98, 45.055)], names=("Mill Ln",)),
    ]
    found = compared(policy(segments=[*river_segments(), *spur]), policy(segments=[*river_segments(), spur[1]]))
    remark = found.first_due.cut_off_remark
    assert remark.text == "No unit has a way through to 0.7 miles: Mill Ln."
    assert remark.reduces


def test_a_zone_that_goes_by_its_own_order_keeps_its_unit_whatever_the_streets():
    ordered = zones(east="name: East, running_order: {E: [E2, E1]}")
    found = compared(policy(ordered), policy(ordered, [*river_segments(), LOW_BRIDGE]))
    assert not found.first_due.handovers


def test_a_slower_turnout_at_night_hands_streets_over_only_then():
    found = handovers(compared(policy(), policy("  stations: [{station: 2, turnout_by_hours: {22:00-06:00: 3600}}]\n")))
    ((title, hours),) = found
    assert title == "E2 → E1"
    assert "22:00-06:00" in hours
    assert dict(found[title, hours].streets())["Dock Ave"] == pytest.approx(4 * 0.691, abs=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_the_first_unit_is_the_one_that_dispatch_sends(seed):
    chance = random.Random(seed)
    units = """  - {code: Q3, name: Quint 3, type: L, also_serves_as: [E], station: 3}
  - {code: E3, name: Engine 3, type: E, station: 3}
  - {code: E4, name: Engine 4, type: E, station: 4}
  - {code: X1, name: Aid Engine, type: E, agency: AID}
agencies: [{code: AID, name: Next Town, latitude: 45.04, longitude: -94.98}]
groups: [{code: FC, name: Fire company, types: [E, L]}]
policy:"""
    ways = [
        "note: plain",
        "ranking: station order, station_order: [4, 2]",
        "station_order: [3, 2, 1]",
        "running_order: {E: [X1, E2]}",
        "running_order: {FC: [Q3, E1]}",
        "ranking: proximity, running_order: {E: [X1]}",
    ]
    text = (
        FORDHAM.replace("policy:", units)
        .replace("types: [{", "  - {number: 3, latitude: 45.03, longitude: -95.02}\n  - {number: 4}\ntypes: [{")
        .replace("state: MN", f"state: MN, seconds_per_mile: {chance.choice([10, 102, 150.5])}")
    )
    text += "    - {name: Lift, assignment: 1L}\n"
    text += zones(chance.uniform(-95.02, -94.99), *(f"name: {name}, {chance.choice(ways)}" for name in "AB"))
    text += f"  stations: [{{station: 1, turnout_seconds: {chance.randrange(300)}, turnout_by_hours: {{Sat: 0}}}}]\n"
    text += chance.choice(["", "  crews: [{resource: E2, minimum: 3, peak_only: true}]\n"])
    segments = [replace(each, direction=chance.choice([*Direction, 0, 0, 0])) for each in river_segments()]
    mapped, fleet = fordham_policy(text, Centerlines.of(segments))
    points = [Point(chance.uniform(44.98, 45.06), chance.uniform(-95.035, -94.965)) for _ in range(30)]
    at = datetime(2024, 1, 19, 12, tzinfo=mapped.time_zone) + timedelta(days=seed % 2)

    first = first_due.FirstDue(mapped, IndexedFleet.of(fleet), ["E", "L"], points).at(at)

    for code, call_type in (("E", "Car Fire"), ("L", "Lift")):
        answers = [answer_call(mapped, Call(call_type=call_type, at=at, point=point), fleet) for point in points]
        assert [fleet[index].code for index in first[code]] == [each.selection.picks[0].unit for each in answers]


def test_a_map_that_is_too_large_to_compare_whole_says_about(monkeypatch):
    monkeypatch.setattr(first_due, "MAX_SAMPLES", 20)
    found = compared(without_streets(policy()), policy())
    assert found.first_due.streets.is_thinned
    assert found.first_due.handovers[0].remark.text.startswith("E1 → E2 on about ")


def test_the_order_of_segments_and_the_end_that_they_are_drawn_from_are_no_change():
    def reversed_segment(segment):
        left, right = (Side(side.last, side.first) for side in (segment.right, segment.left))
        direction = Direction.BACKWARD if segment.direction == Direction.FORWARD else segment.direction
        return replace(segment, line=segment.line[::-1], left=left, right=right, direction=direction)

    segments = [*edited("Bay Ave", direction=Direction.FORWARD), LOW_BRIDGE, LOW_BRIDGE]
    found = street_differences(Centerlines.of(segments), Centerlines.of(map(reversed_segment, segments[::-1])))
    assert not found.edits


@pytest.mark.parametrize(
    ("changes", "heading", "detail"),
    [
        ({"direction": Direction.BACKWARD}, "Direction changed", "Bay Ave, 100–199: two-way → one-way south"),
        ({"speed_mph": 25}, "Speed changed", "Bay Ave, 100–199: no speed → 25 mph"),
        ({"left": Side()}, "Address ranges changed", "Bay Ave, 100–198: 101–199 and 100–198 → 100–198"),
        ({"names": ("Bay Ave", "MN 7")}, "Renamed", "Bay Ave, 100–199: Bay Ave → Bay Ave / MN 7"),
    ],
)
def test_an_edited_block_is_given_with_its_old_and_new_values(changes, heading, detail):
    assert edits(edited("Bay Ave", **changes)) == [(f"{heading} (1 segment, 0.7 miles): Bay Ave.", detail)]


def test_a_street_that_is_drawn_again_nearby_is_neither_removed_nor_added_and_its_direction_is_still_compared():
    backward = [(-95.01, 45.0), (-95.02, 45.00004)]
    texts = edits(edited("1st St", line=backward, direction=Direction.FORWARD)[:-1])
    assert [text for text, _ in texts] == [
        "Removed (1 segment, 0.2 miles): Ferry Bridge Rd.",
        "Direction changed (1 segment, 0.5 miles): 1st St.",
        "Redrawn in about the same place (1 segment, 0.5 miles): 1st St.",
    ]
    assert texts[1][1] == "1st St: two-way → one-way west"


def test_a_shifted_map_does_not_take_a_freeway_for_the_street_under_it():
    segments = [*river_segments(), Segment(line=river_segments()[0].line, names=("I-90",), speed_mph=65)]
    shifted = [replace(each, line=[(east + 0.00003, north) for east, north in each.line]) for each in segments]
    (only,) = street_differences(Centerlines.of(segments), Centerlines.of(shifted)).edits
    assert only.remark.text.startswith("Redrawn in about the same place (28 segments")


def test_address_points_are_added_removed_and_moved():
    old = address_points(("1", "Elm St", 45, -95), ("2", "Elm St", 45, -95.001), ("3", "Elm St", 45, -95.002))
    new = address_points(("4", "Elm St", 45, -95), ("3", "ELM  ST", 45, -95.002), ("2", "Elm St", 45.01, -95.001))
    assert [remark.text for remark in point_differences(old, new).remarks] == [
        "Removed (1 address point): 1 Elm St.",
        "Added (1 address point): 4 Elm St.",
        "Moved (1 address point): 2 Elm St (0.7 miles).",
    ]


def test_a_moved_border_says_what_ground_streets_and_sites_change_hands():
    site = "  sites: [{name: Cannery, address: 150 Cove Ave}, {name: School, address: 150 Dock Ave}]\n"
    points = address_points(("7", "Cove Ave", 45.02, -95.005), ("7", "Bay Ave", 45.02, -95.01))
    found = compared(policy(zones() + site, points=points), policy(zones(-94.9975) + site, points=points))
    # 0.4885 miles by 6 blocks.
    ((_, remark),) = found.transfers
    assert remark.text.startswith("From East to West: 2.02 square miles, with 1 address point, along Cove Ave, ")
    assert [move.sentence for move in found.sites] == ["Cannery (150 Cove Ave) goes from East to West."]


def test_a_site_that_is_placed_by_its_address_gets_the_card_of_its_new_zone_in_the_impact():
    rest = """  sites: [{name: Cannery, address: 150 Cove Ave}]
  rules: [{number: 1, call_types: [Car Fire], zones: [East], add: 1L}]
"""
    (line,) = impact(policy(zones() + rest), policy(zones(-94.9975) + rest)).lines
    assert line.reduces


def test_a_renamed_zone_or_layer_and_a_rounded_border_move_nothing():
    renamed = zones(-95.0075001, "name: Westside, aliases: [West], layer: Boxes", "name: East, layer: Boxes")
    found = compared(policy(zones()), policy(renamed))
    assert not found.transfers


def test_a_new_name_on_the_same_boundary_moves_nothing_but_a_merger_does_even_with_an_alias():
    assert not compared(policy(zones()), policy(zones(west="name: Westside"))).transfers
    merged = f'  zones: [{{name: East, aliases: [West], boundary: "{box(-95.03, -94.97)}"}}]'
    ((transfer, _),) = compared(policy(zones()), policy(merged)).transfers
    assert (transfer.old_zone, transfer.new_zone) == ("West", "East")


def test_a_site_that_is_only_added_or_given_a_note_needs_no_comparison():
    sites = "  sites: [{name: Inn, address: 150 Bay Ave}]"
    more = "  sites: [{name: Inn, address: 150 Bay Ave, note: Knox box}, {name: Mill, address: 250 Bay Ave}]"
    assert not could_move(policy(sites), policy(more))


def test_overlapping_zones_in_a_new_order_hand_over_the_overlap():
    west, east = (
        f'    - {{name: {name}, boundary: "{area}"}}\n'
        for name, area in (("West", box(-95.03, -94.99)), ("East", box(-95.0, -94.97)))
    )
    found = compared(policy(f"  zones:\n{west}{east}"), policy(f"  zones:\n{east}{west}"))
    assert [remark.text.split(",")[0] for _, remark in found.transfers] == ["From West to East: 2.02 square miles"]


def test_ground_that_leaves_every_zone_goes_to_the_zone_outside_them_or_to_none():
    outside = "    - {name: County, outside_layer: First due}\n"
    for more, name in (("", "no zone of First due"), (outside, "County")):
        smaller = zones().replace("-94.97", "-94.98")
        ((_, remark),) = compared(policy(zones() + more), policy(smaller + more)).transfers
        assert remark.text.startswith(f"From East to {name}: 2.02 square miles")


def test_a_site_that_is_given_another_position_or_address_has_moved():
    before = (
        "  sites: [{name: Mill, address: 9 Elm St, latitude: 45, longitude: -95}, {name: Inn, address: 150 Bay Ave}]"
    )
    after = before.replace("latitude: 45", "latitude: 45.02").replace("150 Bay", "250 Bay")
    assert [move.sentence for move in compared(policy(before), policy(after)).sites] == [
        "Mill (9 Elm St) moves 1.4 miles.",
        "Inn (250 Bay Ave) moves 0.7 miles.",
    ]


def test_addresses_and_sites_that_the_new_map_lacks_are_no_longer_found():
    rest = zones() + "  sites: [{name: Cannery, address: 150 Cove Ave}]\n"
    found = compared(policy(rest), policy(rest, edited("Cove Ave", left=Side(), right=Side())))
    assert [move.sentence for move in found.sites] == [
        "Cannery (150 Cove Ave) no longer has a position, and leaves East."
    ]
    assert [move.name for move in found.addresses.moves if move.is_lost] == ["101 Cove Ave", "198 Cove Ave"]
    assert not found.addresses.is_sample


def test_a_sample_of_addresses_still_has_those_where_the_maps_differ(monkeypatch):
    monkeypatch.setattr(places, "MAX_OTHERS", 1)
    found = compared(policy(), policy(segments=edited("Dock Ave", 3, left=Side(), right=Side()))).addresses
    assert found.is_sample
    assert [move.name for move in found.moves] == ["401 Dock Ave", "498 Dock Ave"]


def test_a_new_map_or_formula_alone_is_an_impact_in_words():
    mapped = policy()
    words = f"27 street segments ({mapped.settings.street_map[:8]})"
    (added,) = impact(without_streets(mapped), mapped).remarks
    assert added.text.startswith(f"A street map is added: {words}.")
    (removed,) = impact(mapped, without_streets(mapped)).remarks
    assert removed.text.startswith(f"The street map is removed: {words}.")
    (slower,) = impact(mapped, policy(settings="seconds_per_mile: 120.5")).remarks
    assert slower.text.startswith("Travel now takes 39 seconds plus 120.5 seconds a mile. It was 39 seconds plus 102 ")


@pytest.mark.parametrize(
    "figure", [{"seconds_per_mile": 0}, {"seconds_per_mile": float("nan")}, {"travel_start_seconds": -1}]
)
def test_a_travel_figure_that_is_out_of_range_does_not_compile(figure):
    mapped = policy()
    with pytest.raises(PolicyError, match="must be from"):
        compile_policy(replace(mapped.document, settings=replace(mapped.settings, **figure)), mapped.catalog, "UTC")
