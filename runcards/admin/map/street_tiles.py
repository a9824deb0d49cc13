"""Cutting centerlines into square tiles that a browser can draw, however large the map is."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from runcards.engine.streets.centerlines import NAME_BREAK, Centerlines, Direction, runs
from runcards.engine.streets.stored import PER_DEGREE

# streets.js has the same three.
TILE_PIXELS = 512
STEPS_PER_PIXEL = 2
MAX_ZOOM = 20
# A line this near a tile is in it, so that a wide one is not cut along the edge.
MARGIN_PIXELS = 12
# Zoomed out, the lesser streets are left off until the busiest tile has no more than this.
MAX_TILE_SEGMENTS = 16_000
NAMES_FROM_ZOOM = 13
MAIN_ROAD_MPH = 40
# Web Mercator ends here.
MAX_LATITUDE = 85.05
STREET, MAIN_ROAD, WALK = 0, 1, 2


class StreetTiles:
    """The tiles of one map. Get it with `centerlines.derived(StreetTiles)`."""

    def __init__(self, centerlines: Centerlines) -> None:
        self._columns = columns = centerlines.columns
        self._texts = centerlines.texts
        is_main = (columns["limited_access"] > 0) | (columns["speeds"] >= MAIN_ROAD_MPH)
        is_walk = columns["directions"] == Direction.NEITHER
        self._kinds = np.select([is_walk, is_main], [WALK, MAIN_ROAD], STREET).astype(np.int8)

        corners = [
            _projected(edge.reduceat(columns["coordinates"], columns["starts"][:-1]))
            for edge in (np.minimum, np.maximum)
        ]
        low, high = np.minimum(*corners), np.maximum(*corners)
        # Main roads come first, and then the longer streets, each whole.
        lengths = np.hypot(*(high - low).T)
        street_lengths = np.where(columns["names"] > 0, np.bincount(columns["names"], lengths)[columns["names"]], 0)
        self._ranked = np.lexsort((columns["names"], -street_lengths, ~is_main, is_walk)).astype(np.int32)
        self._low, self._high = low[self._ranked], high[self._ranked]
        self._shown: dict[int, int] = {}

    def tile(self, zoom: int, x: int, y: int) -> dict[str, Any]:
        """Return a tile's lines. Line n has `counts[n]` points, each a step east and south from the point before.

        The first step is from the tile's top left corner. `names[n]` is an index into `texts`.
        """
        world = 256 * 2**zoom
        corner = np.array([x, y]) * TILE_PIXELS
        shown = self._count_shown(zoom)
        starts_before = self._low[:shown] <= (corner + TILE_PIXELS + MARGIN_PIXELS) / world
        ends_after = self._high[:shown] >= (corner - MARGIN_PIXELS) / world
        segments = np.sort(self._ranked[:shown][(starts_before & ends_after).all(axis=1)])

        starts = self._columns["starts"]
        counts = starts[segments + 1] - starts[segments]
        pixels = _projected(self._columns["coordinates"][runs(starts[segments], counts)]) * world - corner
        points = np.rint(pixels * STEPS_PER_PIXEL).astype(np.int64)
        lines = np.arange(len(segments)).repeat(counts)
        is_new = np.ones(len(points), dtype=bool)
        is_new[1:] = (points[1:] != points[:-1]).any(axis=1) | (lines[1:] != lines[:-1])
        counts = np.bincount(lines[is_new], minlength=len(segments))
        is_drawn = counts > 1
        points, segments = points[is_new & is_drawn[lines]], segments[is_drawn]

        names = self._columns["names"][segments] if zoom >= NAMES_FROM_ZOOM else segments[:0]
        texts, indexes = np.unique(names, return_inverse=True)
        return {
            "steps": np.diff(points, axis=0, prepend=[[0, 0]]).ravel().tolist(),
            "counts": counts[is_drawn].tolist(),
            "kinds": self._kinds[segments].tolist(),
            "names": indexes.tolist(),
            "texts": [self._texts[text].partition(NAME_BREAK)[0] for text in texts.tolist()],
        }

    def _count_shown(self, zoom: int) -> int:
        """Return how many of the ranked segments are drawn at this zoom. It is the same in every tile."""
        if zoom not in self._shown:
            across = (self._low * (256 * 2**zoom / TILE_PIXELS)).astype(np.int64)
            tiles = (across[:, 0] << 32) + across[:, 1]
            order = np.argsort(tiles, kind="stable")
            is_too_many = tiles[order[MAX_TILE_SEGMENTS:]] == tiles[order[:-MAX_TILE_SEGMENTS]]
            self._shown[zoom] = int(order[MAX_TILE_SEGMENTS:][is_too_many].min(initial=len(order)))
        return self._shown[zoom]


def _projected(coordinates: NDArray[np.int32]) -> NDArray[np.float64]:
    """Return stored coordinates in Web Mercator, as shares of the world's width from its top left corner."""
    degrees = coordinates / PER_DEGREE
    latitudes = np.radians(degrees[:, 1].clip(-MAX_LATITUDE, MAX_LATITUDE))
    return np.stack([degrees[:, 0] / 360 + 0.5, 0.5 - np.arcsinh(np.tan(latitudes)) / (2 * np.pi)], axis=1)
