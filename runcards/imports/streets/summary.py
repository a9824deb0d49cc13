"""A map summed up for its preview."""

from typing import Any

import numpy as np
import shapely

from importing.preview import Preview
from runcards.drawn_streets import OSM_CREDIT, Frame
from runcards.engine.fleet import Point
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import NO_NUMBER, Centerlines, Direction
from runcards.engine.streets.roads.network import RoadNetwork
from runcards.engine.streets.stored import PER_DEGREE
from runcards.imports.streets.pieces import distance, report_pieces, report_stations
from runcards.maps import Map
from tables.choices import counted

# With fewer than this share of the streets named, or numbered, the preview says so.
FEW = 0.2
MAX_EDGES_MARKED = 3000
MAX_DOTS = 8000


def streets_in_brief(streets: Centerlines) -> str:
    """Return a map's size and what it knows, such as "120 segments, 14.2 miles to drive, …"."""
    directions = streets.columns["directions"]
    network = network_of(streets)
    facts = [
        counted(len(streets), "segment"),
        f"{distance(network.metres.sum()) if network else 'none'} to drive",
        f"{_is_numbered(streets).mean():.0%} with house numbers",
        f"{np.isin(directions, (Direction.FORWARD, Direction.BACKWARD)).sum():,} one way",
        f"{(directions == Direction.NEITHER).sum():,} not driven",
    ]
    return ", ".join([*facts, f"in {counted(int(network.pieces.max()) + 1, 'piece')}"] if network else facts)


def points_in_brief(points: AddressPoints) -> str:
    return f"{counted(len(points), 'address point')} on {counted(len(np.unique(points.columns['streets'])), 'street')}"


def network_of(streets: Centerlines) -> RoadNetwork | None:
    """Return the streets that can be driven, or None if none can."""
    return None if (streets.columns["directions"] == Direction.NEITHER).all() else streets.derived(RoadNetwork)


def report_streets(streets: Centerlines, stations: dict[str, Point], preview: Preview, *, has_points: bool) -> None:
    """Remark on what the map lacks, and list what is cut off. Raises Unanswered if it is in many pieces."""
    numbered, named = _is_numbered(streets).mean(), (streets.columns["names"] > 0).mean()
    if named < FEW:
        preview.remark(
            f"{_only(named)} of the streets have names, so few addresses or corners can be found. "
            "If a column holds the names, say which."
        )
    if numbered < FEW and not has_points:
        preview.remark(
            f"{_only(numbered)} of the streets have usable address ranges, so a call is placed only by its corner or "
            "by CAD's position. Say which columns hold the ranges, or import address points too."
        )
    if "one_way" not in preview.layout:
        preview.remark("No column says which streets are one way, so every street is driven in both directions.")
    if network := network_of(streets):
        report_stations(network, stations, preview)
        report_pieces(network, preview)
    else:
        preview.remark("None of these streets can be driven, so travel times stay by straight line.")


def picture_of(data: Centerlines | AddressPoints, stations: dict[str, Point]) -> dict[str, Any]:
    """Return the stations with the address points, or with the streets and what is cut off, for `Preview.picture`."""
    degrees = data.columns["coordinates"] / PER_DEGREE
    corners = [Point(*corner[::-1].tolist()) for corner in (degrees.min(axis=0), degrees.max(axis=0))]
    drawing = Map([], [*corners, *stations.values()], data if isinstance(data, Centerlines) else None)
    picture: dict[str, Any] = {
        "width": drawing.width,
        "height": drawing.height,
        "stations": [(number, *drawing.spot(point)) for number, point in stations.items()],
    }
    captions = ["Squares are stations."] if stations else []
    if isinstance(data, Centerlines) and drawing.streets:
        cut_off = _cut_off_path(data, drawing.streets.frame)
        picture |= {"minor": drawing.streets.minor_path, "main": drawing.streets.main_path, "marked": cut_off}
        captions += ["Red streets are cut off from the rest." if cut_off else "", drawing.streets.small_print]
    else:
        spots = (drawing.spot(Point(y, x)) for x, y in degrees[:: len(degrees) // MAX_DOTS + 1].tolist())
        picture["dots"] = "".join(f"M{x},{y}h0" for x, y in spots)
        captions.append(OSM_CREDIT if OSM_CREDIT in data.texts else "")
    return picture | {"caption": " ".join(filter(None, captions))}


def _cut_off_path(streets: Centerlines, frame: Frame) -> str:
    """Return the longest of the edges that are cut off, as the `d` attribute of an SVG path."""
    if not (network := network_of(streets)):
        return ""
    edges = np.flatnonzero(network.is_cut_off)
    lines = network.shapes(edges[np.argsort(-network.metres[edges])][:MAX_EDGES_MARKED])
    drawn = shapely.simplify(shapely.transform(lines, frame.project), 0.5)
    return "".join(f"M{' '.join(f'{x:.1f},{y:.1f}' for x, y in line.coords)}" for line in drawn)


def _is_numbered(streets: Centerlines) -> np.ndarray:
    return streets.columns["ranges"].max(axis=1) > NO_NUMBER


def _only(share: float) -> str:
    return f"Only {max(share, 0.01):.0%}" if share else "None"
