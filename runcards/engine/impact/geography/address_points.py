"""How one set of address points differs from another."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from runcards.engine.impact.geography.matching import Keys, Rows, keys_of, match_rows, shared_numbers
from runcards.engine.impact.geography.words import MAX_LISTED, counted, first_names, length_words, with_the_rest
from runcards.engine.impact.remarks import Remark
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.roads.network import METRES_PER_DEGREE, METRES_PER_MILE
from runcards.engine.streets.stored import PER_DEGREE

# A point that moves less than this is still on its building.
MOVED_METRES = 10


@dataclass(frozen=True, eq=False)
class PointDifferences:
    """Rows of the two sets of points. `moved_from` and `moved_to` are in step, the farthest move first."""

    old: AddressPoints
    new: AddressPoints
    removed: Rows
    added: Rows
    moved_from: Rows
    moved_to: Rows
    # The old points that the new set does not have just as they were.
    touched: Rows

    @property
    def remarks(self) -> list[Remark]:
        metres = _metres_apart(self.old, self.new, self.moved_from[:MAX_LISTED], self.moved_to[:MAX_LISTED])
        moves = [f" ({length_words(each / METRES_PER_MILE)})" for each in metres.tolist()]
        remarks = [
            _remark("Removed", self.old, self.removed),
            _remark("Added", self.new, self.added),
            _remark("Moved", self.new, self.moved_to, moves),
        ]
        if slight := len(self.touched) - len(self.removed) - len(self.moved_from):
            points = counted(slight, "address point")
            limit = length_words(MOVED_METRES / METRES_PER_MILE)
            remarks.append(Remark(f"Moved by less than {limit}, or given another city or ZIP code: {points}."))
        return list(filter(None, remarks))


def point_differences(old: AddressPoints, new: AddressPoints) -> PointDifferences:
    """Return the points that were removed, added and moved. Case and spacing are ignored."""
    old_texts, new_texts = shared_numbers(old, new, lambda text: " ".join(text.casefold().split()))

    def keys(*names: str, with_position: bool = False) -> tuple[Keys, Keys]:
        return _keys(old, old_texts, names, with_position), _keys(new, new_texts, names, with_position)

    same = match_rows(*keys("numbers", "streets", "cities", "zip_codes", with_position=True))
    in_place = match_rows(*keys("numbers", "streets", with_position=True), after=same)
    # The same number and street in another city is another address.
    shifted = match_rows(*keys("numbers", "streets", "cities"), after=in_place)
    metres = _metres_apart(old, new, shifted.old, shifted.new)
    moved = np.argsort(-metres, kind="stable")[: np.count_nonzero(metres >= MOVED_METRES)]
    return PointDifferences(
        old, new, shifted.only_old, shifted.only_new, shifted.old[moved], shifted.new[moved], same.only_old
    )


def _keys(points: AddressPoints, texts: Rows, names: tuple[str, ...], with_position: bool) -> Keys:
    columns = [texts[points.columns[name]] for name in names]
    return keys_of([*columns, *points.columns["coordinates"].T] if with_position else columns)


def _metres_apart(old: AddressPoints, new: AddressPoints, old_rows: Rows, new_rows: Rows) -> NDArray[np.float64]:
    start, end = old.columns["coordinates"][old_rows] / PER_DEGREE, new.columns["coordinates"][new_rows] / PER_DEGREE
    east, north = (end - start).T
    return np.hypot(east * np.cos(np.radians(start[:, 1])), north) * METRES_PER_DEGREE


def _remark(verb: str, points: AddressPoints, rows: Rows, endings: list[str] | None = None) -> Remark | None:
    if not len(rows):
        return None
    names = [f"{point.number} {point.street}" for point in map(points.__getitem__, rows[:MAX_LISTED].tolist())]
    if endings:
        names = [name + ending for name, ending in zip(names, endings, strict=True)]
    text = f"{verb} ({counted(len(rows), 'address point')}): {first_names(names, len(rows))}."
    return Remark(text, details=with_the_rest(names, len(rows)))
