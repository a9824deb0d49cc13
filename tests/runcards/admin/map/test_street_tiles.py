import numpy as np

from runcards.admin.map import street_tiles
from runcards.admin.map.street_tiles import MAIN_ROAD, StreetTiles
from runcards.engine.streets.centerlines import Centerlines, Segment

# At zoom 14 the world is 8,192 tiles wide, so this many degrees span a tile. Tile 4096, 4096 starts at 0, 0.
TILE = 360 / 8192


def line(name, *shares, **more):
    return Segment(line=[(east * TILE, -south * TILE) for east, south in shares], names=(name, "Alias"), **more)


def test_a_tile_holds_the_lines_that_cross_it_in_half_pixels():
    streets = [line("Through St", (-1, 0.5), (2, 0.5)), line("Elsewhere St", (3, 3), (4, 4))]
    tile = StreetTiles(Centerlines.of(streets)).tile(14, 4096, 4096)
    assert np.reshape(tile["steps"], (-1, 2)).cumsum(axis=0).tolist() == [[-1024, 512], [2048, 512]]
    assert [tile["texts"][name] for name in tile["names"]] == ["Through St"]


def test_a_tile_with_no_street_is_empty():
    tile = StreetTiles(Centerlines.of([line("A St", (0, 0), (1, 1))])).tile(14, 9, 9)
    assert not any(tile.values())


def test_a_crowded_zoom_keeps_the_main_roads_and_then_the_longest_streets(monkeypatch):
    monkeypatch.setattr(street_tiles, "MAX_TILE_SEGMENTS", 2)
    streets = [
        line("Short St", (0.1, 0.1), (0.3, 0.1)),
        line("Long St", (1.1, 0.1), (1.9, 0.1)),
        line("Ramp", (0.1, 0.5), (0.2, 0.5), is_limited_access=True),
    ]
    tiles = StreetTiles(Centerlines.of(streets))
    far = tiles.tile(13, 2048, 2048)
    assert far["texts"] == ["Long St", "Ramp"]
    assert far["kinds"][1] == MAIN_ROAD
    assert tiles.tile(14, 4096, 4096)["texts"] == ["Short St", "Ramp"]
