"""Finding a house or a block among the address points."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from runcards.engine.addresses.address import Address
from runcards.engine.addresses.comparing import compare_numbers
from runcards.engine.addresses.parts.numbers import extent
from runcards.engine.addresses.tokens import BREAK, MAX_LENGTH, normal_number, words_of
from runcards.engine.fleet import Point, Source
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.geocoding.fits import Fit, assumed, best_of, fit_of
from runcards.engine.streets.geocoding.lines import metres_between, middle_of
from runcards.engine.streets.geocoding.names import StreetMatch, StreetNames
from runcards.engine.streets.geocoding.numbers import MAX_NUMBER, NumberIndex
from runcards.engine.streets.geocoding.towns import Area, Towns, normal_town
from runcards.engine.streets.stored import PER_DEGREE

# Houses that follow each other on one block are no farther apart than this, or than the second across a town line.
NEXT_HOUSE_METRES = 800
NEXT_TOWN_METRES = 100
_NUMBER = re.compile(r"\d+(?:[A-Z]| \d/\d|-\d+[A-Z]?|(?:&\d+)+)?")
_LETTERED = re.compile(r"(\d+)(?:[A-Z]| \d/\d)?")


class PointIndex:
    """Address points by street and number."""

    def __init__(self, points: AddressPoints) -> None:
        self._columns, self._texts = columns, texts = points.columns, points.texts
        self.names = StreetNames(texts, columns["streets"])
        self.towns = [texts[city] for city in np.unique(columns["cities"]).tolist()]
        # In normal form, for each text that is not so already.
        self._labels: dict[int, str] = {}
        ends = np.zeros((len(texts), 2), dtype=np.int32)
        for text in np.unique(columns["numbers"]).tolist():
            label = _label(texts[text])
            if label != texts[text]:
                self._labels[text] = label
            ends[text] = _ends(label)
        rows = np.flatnonzero(ends[columns["numbers"], 1])
        streets, at = self.names.streets_of(rows)
        rows = rows[at]
        lows, highs = ends[columns["numbers"][rows]].T
        self.numbers = NumberIndex(streets, len(self.names), rows, lows, highs)

    def house(self, matches: Sequence[StreetMatch], number: int, towns: Towns) -> list[Fit]:
        """Return the points with the call's number, whose first figures are `number`.

        12 is assumed for 12B, and the reverse, but 12A never is.
        """
        fits = []
        for match in matches:
            given = match.reading.number
            for row in self.numbers.touching(match.street.number, number, number):
                label = self._label_at(row)
                if label == given or self._is_within(match.reading, row, towns):
                    fits.append(self._fit(row, match, towns))
                elif _is_only_lettered_apart(given, label):
                    fits.append(assumed(self._fit(row, match, towns)))
        return fits

    def block(self, matches: Sequence[StreetMatch], low: int, high: int, name: str, towns: Towns) -> list[Fit]:
        """Return the middle of each run of points with numbers from `low` to `high`."""
        houses = []
        for match in matches:
            rows = self.numbers.touching(match.street.number, low, high)
            houses += [(_ends(self._label_at(row))[0], self._fit(row, match, towns, name)) for row in rows]
        houses.sort(key=lambda house: house[0])
        fits = [fit for _, fit in houses]
        streets = defaultdict(list)
        for fit in best_of(fits):
            streets[fit.street].append(fit)
        middles = [
            min(run, key=lambda fit: fit.is_assumed)._replace(point=middle_of([fit.point for fit in run]))
            for street in streets.values()
            for run in _runs(street)
        ]
        return middles or fits

    def _label_at(self, row: int) -> str:
        text = self._columns["numbers"].item(row)
        return self._labels.get(text, self._texts[text])

    def _area_at(self, row: int) -> Area:
        return Area(self._texts[self._columns["cities"].item(row)], self._texts[self._columns["zip_codes"].item(row)])

    def _is_within(self, call: Address, row: int, towns: Towns) -> bool:
        """Return whether the point is for several numbers, as 100-104 is, and the call's is among them."""
        label = self._label_at(row)
        if "-" not in label and "&" not in label:
            return False
        area = self._area_at(row)
        city = normal_town(area.city) or towns.home
        listed = replace(call, number=label, city=city, state=towns.state, zip_code=area.zip_code)
        return compare_numbers(call, listed).distance == (0, 0)

    def _fit(self, row: int, match: StreetMatch, towns: Towns, name: str = "") -> Fit:
        longitude, latitude = self._columns["coordinates"][row].tolist()
        point = Point(latitude / PER_DEGREE, longitude / PER_DEGREE)
        area = self._area_at(row)
        town = towns.compare(match.reading, area)
        return fit_of(point, Source.ADDRESS_POINT, name or self._label_at(row), match, area, town)


def _label(number: str) -> str:
    """Return a point's number as a call's would be read: 153C for "153 c". It is blank if it cannot be read."""
    if len(number) > MAX_LENGTH:
        return ""
    if number.isascii() and number.isdigit():
        return number.lstrip("0")
    words = words_of(number)
    if len(words) == 2 and "/" in words[1]:
        label = " ".join(words)
    else:
        label = normal_number("".join(words).replace(BREAK, "&"))
    return label if _NUMBER.fullmatch(label) else ""


def _ends(label: str) -> tuple[int, int]:
    """Return the lowest and highest number that a label may stand for, or two zeros if it is of no use."""
    figures = [int(figure) for figure in re.findall(r"\d+", label)]
    if not figures or max(figures) > MAX_NUMBER:
        return 0, 0
    return (min(figures), max(figures)) if "&" in label else extent(label) or (figures[0], figures[0])


def _is_only_lettered_apart(given: str, listed: str) -> bool:
    """Return whether one number is plain, and the other is the same but for a letter or a fraction."""
    plain, other = sorted((given, listed), key=len)
    found = _LETTERED.fullmatch(other)
    return found is not None and found[1] == plain


def _runs(houses: Sequence[Fit]) -> list[list[Fit]]:
    """Return the groups of houses that lie together. They are given in the order of their numbers."""
    runs: list[list[Fit]] = []
    for house in houses:
        for run in runs:
            limit = NEXT_TOWN_METRES if house.area.is_other_town(run[-1].area) else NEXT_HOUSE_METRES
            if metres_between(house.point, run[-1].point) <= limit:
                run.append(house)
                break
        else:
            runs.append([house])
    return runs
