"""The two maps, before and after, of what moves between two revisions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle, groupby
from typing import Any

import shapely

from runcards.admin.map.widget import AMBER, BLUE, GREEN, GREY, PALETTE, PURPLE, RED, MapLayer, feature, map_widget
from runcards.engine.impact.geography.address_points import PointDifferences
from runcards.engine.impact.geography.comparing import Moves
from runcards.engine.impact.geography.first_due import FirstDueChanges
from runcards.engine.impact.geography.places import Move
from runcards.engine.impact.geography.streets import Edit, StreetDifferences
from runcards.engine.impact.geography.territory import Transfer
from runcards.models import Revision

# The most that one layer holds of areas or points, and of street segments for each kind of edit.
MAX_FEATURES = 400
MAX_SEGMENTS = 2000
EDIT_COLOURS = {Edit.REMOVED: RED, Edit.ADDED: GREEN, Edit.DIRECTION: PURPLE, Edit.SPEED: BLUE, Edit.REDRAWN: GREY}


def before_and_after(before: Revision, after: Revision, found: Moves) -> list[dict[str, Any]]:
    """Return the widgets of two maps that move together, or none if there is nothing to draw."""
    widgets = []
    for revision, is_after in ((before, False), (after, True)):
        layers = [layer for layer in _layers(found, is_after) if layer.features]
        title = f"{'After' if is_after else 'Before'}: {revision}"
        widgets.append((layers, map_widget(revision, layers, title=title, zones=True, link="moves")))
    return [widget for _, widget in widgets] if any(layers for layers, _ in widgets) else []


def _layers(found: Moves, is_after: bool) -> Iterator[MapLayer]:
    yield _ground([transfer for transfer, _ in found.transfers], is_after)
    if found.first_due:
        yield from _first_due(found.first_due, is_after)
    # Their colours would be confused with the units', so they start switched off if any unit's streets are drawn.
    shown = not (found.first_due and found.first_due.handovers)
    if found.streets:
        yield replace(_streets(found.streets, is_after), shown=shown)
    if found.points:
        yield replace(_points(found.points, is_after), shown=shown)
    if found.addresses:
        yield replace(_places("Addresses", found.addresses.moves, is_after, radius=3), shown=shown)
    yield _places("Hazard sites", found.sites, is_after, radius=7)


def _title(title: str, count: int, most: int = MAX_FEATURES) -> str:
    return f"{title} (not all)" if count > most else title


def _ground(transfers: Sequence[Transfer], is_after: bool) -> MapLayer:
    features = []
    for transfer in transfers[:MAX_FEATURES]:
        old, new = transfer.old_zone or "no zone", transfer.new_zone or "no zone"
        label = f"From {old} to {new}"
        features.append(
            feature(transfer.ground, colour=AMBER, fill=0.3, dashed=True, label=label, caption=new if is_after else old)
        )
    return MapLayer(_title("Ground", len(transfers)), features, [(AMBER, "Changes zone")], fit=True)


def _first_due(changes: FirstDueChanges, is_after: bool) -> Iterator[MapLayer]:
    """Yield a layer for each type, with only the first switched on. A street has the colour of that side's unit."""
    for position, (type_name, group) in enumerate(groupby(changes.handovers, lambda handover: handover.type_name)):
        handovers = list(group)
        units = dict.fromkeys(unit for each in handovers for unit in (each.old_unit, each.new_unit))
        colours = dict(zip(units, cycle(PALETTE)))
        features = [
            feature(
                each.streets.geometry(),
                colour=colours[each.new_unit if is_after else each.old_unit],
                weight=4,
                label=f"{each.title} {each.hours}".strip(),
            )
            for each in handovers[:MAX_FEATURES]
        ]
        # With more units than colours, a street's label has to tell them apart.
        legend = [(colour, unit or "No unit") for unit, colour in colours.items()] if len(units) <= len(PALETTE) else []
        title = _title(f"First due: {type_name}", len(handovers))
        yield MapLayer(title, features, legend, shown=position == 0, fit=position == 0)
    if len(changes.cut_off):
        lines = feature(changes.cut_off.geometry(), colour=RED, weight=5, label="No way through")
        yield MapLayer("No way through", [lines] if is_after else [], [(RED, "No unit can get there")])


def _streets(differences: StreetDifferences, is_after: bool) -> MapLayer:
    edits = [each for each in differences.edits if is_after or each.edit is not Edit.ADDED]
    features = [
        feature(
            shapely.MultiLineString(list(each.centerlines.shapes(each.segments[:MAX_SEGMENTS]))),
            colour=EDIT_COLOURS.get(each.edit, AMBER),
            weight=3,
            dashed=True,
            label=each.edit.value,
        )
        for each in reversed(edits)
    ]
    legend = dict.fromkeys(
        (EDIT_COLOURS[each.edit], each.edit.value) if each.edit in EDIT_COLOURS else (AMBER, "Otherwise changed")
        for each in edits
    )
    most = max((len(each.segments) for each in edits), default=0)
    return MapLayer(_title("Edited streets", most, MAX_SEGMENTS), features, list(legend), fit=True)


def _points(differences: PointDifferences, is_after: bool) -> MapLayer:
    if is_after:
        points, groups = differences.new, [(GREEN, "Added", differences.added), (BLUE, "Moved", differences.moved_to)]
    else:
        points, groups = (
            differences.old,
            [(RED, "Removed", differences.removed), (BLUE, "Moved", differences.moved_from)],
        )
    features = [
        feature(point.point, colour=colour, radius=3, fill=0.8, label=f"{verb}: {point.number} {point.street}")
        for colour, verb, rows in groups
        for point in map(points.__getitem__, rows[:MAX_FEATURES].tolist())
    ]
    title = _title("Address points", max(len(rows) for _, _, rows in groups))
    return MapLayer(
        title, features, [(colour, f"{verb} point") for colour, verb, rows in groups if len(rows)], fit=True
    )


def _places(title: str, moves: Sequence[Move], is_after: bool, radius: float) -> MapLayer:
    """Return each place where that side puts it. One that is no longer found stays where it was, in red."""
    features = []
    for move in moves[:MAX_FEATURES]:
        if point := (move.new.point or move.old.point) if is_after else move.old.point:
            colour = RED if move.is_lost and is_after else PURPLE
            features.append(feature(point, colour=colour, radius=radius, fill=0.8, label=move.sentence))
    meanings = {RED: "No longer found", PURPLE: "Changes place or zone"}
    colours = dict.fromkeys(each["properties"]["colour"] for each in features)
    return MapLayer(_title(title, len(moves)), features, [(colour, meanings[colour]) for colour in colours], fit=True)
