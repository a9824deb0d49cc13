"""A first pass over a file of centerlines, which settles what its columns and their codes mean."""

import re
from collections import Counter
from collections.abc import Container
from functools import cache, partial

from common.errors import Refused
from departments.jobs import ReportProgress
from importing.preview import Preview
from runcards.engine.addresses.vocabulary import DIRECTIONALS, SUFFIXES
from runcards.imports.addresses.columns import MAY_BE_A_PART
from runcards.imports.streets.codes import kinds_of, speeds_of, ways_of
from runcards.imports.streets.osm_tags import CLASSES, osm_road
from runcards.imports.streets.roads import Kind, Road, Way
from tables.choices import match_key, try_all
from tables.layouts import IGNORED, Layout
from tables.table import NOTHING, Row, Table

CODED = ("one_way", "speed", "road_class", "osm_tag")
PAIRS = ("left_from left_to", "right_from right_to", "both_from both_to", "from_level to_level")
MAY_BE_ONE_WAY = re.compile(r"onewa?y|1way|travel|traffic(dir|flow)")
OSM_KEYS = {"one_way": "oneway", "speed": "maxspeed"}
SIDES_OF_NAME = [
    ("pre_direction", "A direction before the name: N Main St"),
    ("post_direction", "A direction after it: Main St N"),
    ("one_way", "Which way traffic goes"),
    (IGNORED, "None of these"),
]


class Survey:
    """The file's `layout` as its cells show it, and the `road` that each row is. Raises Unanswered."""

    def __init__(self, table: Table, preview: Preview, progress: ReportProgress, *, is_in_usa: bool) -> None:
        self._preview = preview
        self._headings = table.layout.headings
        self._fields = list(table.layout.fields)
        self._chosen = set(map(match_key, preview.choices.columns))
        self._counts = self._counted(table, progress)
        self.is_osm = table.is_osm or any(map(self._holds_osm_classes, self._holding("osm_tag")))
        # The recognised columns first, since what the others hold depends on what is still missing.
        in_order = sorted(self._counts, key=lambda index: not self._fields[index])
        try_all(partial(self._settle, index) for index in in_order)
        self._drop_class_numbers()
        self._pair_with_left()
        self.layout = preview.layout = Layout(self._headings, tuple(self._fields))
        self._check_pairs(table)
        self._coded = [index for name in CODED for index in self._holding(name)]
        self._ways: dict[int, dict[str, Way]] = {}
        self._kinds: dict[int, dict[str, Kind | None]] = {}
        self._speeds: dict[int, dict[str, int]] = {}
        if not self.is_osm:
            try_all(partial(self._decode, index, is_in_usa) for index in self._coded)
        self._road = cache(self._osm_road if self.is_osm else self._coded_road)

    def road(self, row: Row) -> Road:
        return self._road(tuple([_cell(row, index) for index in self._coded]))

    def _counted(self, table: Table, progress: ReportProgress) -> dict[int, Counter[str]]:
        """Return the values in each column that holds codes, or whose heading leaves its meaning open."""
        counts: dict[int, Counter[str]] = {
            index: Counter()
            for index, (name, key) in enumerate(zip(self._fields, map(match_key, self._headings), strict=True))
            if name in (*CODED, "street_type")
            or (not name and (MAY_BE_A_PART.fullmatch(key) or MAY_BE_ONE_WAY.search(key) or key in ("st", "typ")))
        }
        for row in table.rows() if counts else ():
            progress("Looking over the columns", row.number, table.length)
            if row.layout != table.layout:
                raise Refused(f"Row {row.number} is under other headings. Import one table of streets.")
            for index, values in counts.items():
                values[_cell(row, index)] += 1
        return counts

    def _holding(self, name: str) -> list[int]:
        return [index for index, field in enumerate(self._fields) if field == name]

    def _share(self, index: int, words: Container[str]) -> float:
        """Return the share of the column's filled cells that are among these upper-case words. 1 if none is filled."""
        filled = {value: count for value, count in self._counts[index].items() if value not in ("", "-")}
        among = sum(count for value, count in filled.items() if value.upper().rstrip(".") in words)
        return among / sum(filled.values()) if filled else 1

    def _holds_osm_classes(self, index: int) -> bool:
        is_named = match_key(self._headings[index]) in ("highway", "fclass")
        return is_named and any(self._counts[index]) and self._share(index, {name.upper() for name in CLASSES}) > 0.5

    def _settle(self, index: int) -> None:
        """Give a column the field that its cells show it to hold, unless the user has chosen one."""
        name, key = self._fields[index], match_key(self._headings[index])
        if key in self._chosen or (self.is_osm and name):
            return
        if name == "osm_tag":
            self._fields[index] = "road_class" if key == "fclass" else ""
        elif name == "street_type" and self._share(index, SUFFIXES) < 0.3:
            # Local, Arterial and the like.
            self._fields[index] = "road_class" if key.endswith("type") else name
        elif not name and not self.is_osm and set(self._counts[index]) - {"", "-"}:
            self._fields[index] = self._unrecognised(index)

    def _unrecognised(self, index: int) -> str:
        heading = self._headings[index]
        key = match_key(heading)
        needs_parts = "street" in self._fields and "full_name" not in self._fields
        ask = partial(self._preview.questions.ask, f"column {heading}", lasting=True)
        if MAY_BE_ONE_WAY.search(key) or {"FT", "TF"} & set(self._counts[index]):
            if "one_way" in self._fields or len(self._counts[index]) > 10:
                return ""
            options = [("one_way", "Yes"), (IGNORED, "No")]
            return ask(f"Does the column “{heading}” say which streets are one way?", options, suggestion="one_way")
        if self._share(index, SUFFIXES) > 0.5:
            return "street_type" if needs_parts and "street_type" not in self._fields else ""
        if key == "type":
            return "road_class"
        if not needs_parts or self._share(index, DIRECTIONALS) < 0.9:
            return ""
        is_before = index < self._fields.index("street")
        likely = "pre_direction" if is_before else "post_direction"
        if likely in self._fields or key.startswith("lst"):
            return ""
        is_plain = is_before or re.search("suf|sfx|post", key)
        text = f"What does the column “{heading}” hold?"
        return ask(text, SIDES_OF_NAME, default=likely if is_plain else None, suggestion=likely)

    def _drop_class_numbers(self) -> None:
        """Leave a column of a city's own class numbers unread, if another column gives the classes in words."""
        columns = self._holding("road_class")
        numbered = [index for index in columns if not re.search(r"[^\W\d]", "".join(self._counts[index]))]
        for index in numbered if len(numbered) < len(columns) else ():
            if match_key(self._headings[index]) not in self._chosen:
                self._fields[index] = ""

    def _pair_with_left(self) -> None:
        """Read a heading such as TOADDR as the right side's, where TOADDL is the left's."""
        for end in ("from", "to"):
            if f"left_{end}" in self._fields and f"right_{end}" not in self._fields:
                for index in self._holding(f"both_{end}"):
                    self._fields[index] = f"right_{end}" if self._headings[index][-1] in "Rr" else ""

    def _check_pairs(self, table: Table) -> None:
        columns = table.form.by_name
        for name, indexes in self.layout.places.items():
            if name in columns and len(indexes) > 1 and not columns[name].several:
                first, second = (self._headings[index] for index in indexes[:2])
                raise Refused(f"Both “{first}” and “{second}” could be the {columns[name].label.lower()}. Ignore one.")
        for pair in map(str.split, PAIRS):
            for name, other in (pair, pair[::-1]):
                if name in self.layout and other not in self.layout:
                    raise Refused(
                        f"“{self._headings[self._holding(name)[0]]}” was read as “{columns[name].label}”, but no "
                        f"column as “{columns[other].label}” ({other}). Say which holds that, or ignore the first."
                    )

    def _decode(self, index: int, is_in_usa: bool) -> None:
        heading, counts = self._headings[index], self._counts[index]
        if self._fields[index] == "one_way":
            self._ways[index] = ways_of(heading, counts, self._preview.questions)
        elif self._fields[index] == "speed":
            self._speeds[index] = speeds_of(heading, counts, self._preview, is_in_usa=is_in_usa)
        elif self._fields[index] == "road_class":
            self._kinds[index] = kinds_of(heading, counts, self._preview)

    def _coded_road(self, values: tuple[str, ...]) -> Road:
        cells = dict(zip(self._coded, values, strict=True))
        kinds = [kind for index, meanings in self._kinds.items() if (kind := meanings[cells[index]])]
        return Road(
            kind=max(kinds, key=list(Kind).index, default=None),
            way=next((meanings[cells[index]] for index, meanings in self._ways.items()), Way.BOTH),
            speed_mph=next((meanings[cells[index]] for index, meanings in self._speeds.items()), 0),
            # That is what NENA means by it.
            may_be_freeway=any(
                match_key(f"{self._headings[index]} {cells[index]}") == "roadclassprimary" for index in self._kinds
            ),
        )

    def _osm_road(self, values: tuple[str, ...]) -> Road:
        keys = (OSM_KEYS.get(self._fields[index], self._headings[index].lower()) for index in self._coded)
        return osm_road({key: value.lower() for key, value in zip(keys, values, strict=True) if value})


def _cell(row: Row, index: int) -> str:
    """Return a cell's text. A hyphen is kept, since it can mean "against the line"."""
    text = row.cells[index] if index < len(row.cells) else ""
    return "" if text != "-" and text.lower() in NOTHING else text
