"""Working out which part of an address each column holds, since headings vary.

"Suffix" is a street type in one county and a direction in the next.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import islice

from common.errors import Refused
from importing.preview import Preview
from runcards.engine.addresses.vocabulary import COMMON_SUFFIXES, DIRECTIONALS, STATES, SUFFIXES
from runcards.imports.addresses.parts import ADDRESS_COLUMNS, HOUSE_NUMBER, PARTS, STARTS_WITH_HOUSE
from tables.choices import match_key, try_all
from tables.layouts import IGNORED, Layout
from tables.table import NOTHING, Row, Table

MAY_BE_A_PART = re.compile(
    r".*(dir|direction|directional|suf|suffix|sfx|prefix|pre|post)(\d|cd|code)?|quad(rant)?|type"
)
MAY_BE_THE_HOUSE = re.compile(r"number|num|no|nbr|house|hse|civic")
# Unless the house number has a column too, PD is as likely a police district.
VAGUE = re.compile(r"\w{,3}|quad(rant)?|half|fullname")
ROWS_SAMPLED = 500
BEFORE, AFTER = "pre_direction", "post_direction"
NO_PART = (IGNORED, "No part of it")


class AddressColumns:
    """A table's address columns, identified from their cells where the headings are ambiguous.

    It raises Unanswered if the cells are ambiguous too, and the user has not yet said.
    """

    def __init__(self, table: Table, preview: Preview, is_apparatus: Callable[[str], bool]) -> None:
        self._table = table
        self._questions = preview.questions
        self._from_headings = table.layout
        # The headings of the columns that the user has mapped by hand.
        self._chosen = set(map(match_key, preview.choices.columns))
        self._sample = list(islice(table.rows(), ROWS_SAMPLED))
        self._layout = self._without_strays(is_apparatus)
        self._layout = preview.layout = self._with_parts()
        self._is_changed = self._layout != self._from_headings

    def applied(self, row: Row) -> Row:
        """Return the row with the fields that its columns turned out to hold."""
        return replace(row, layout=self._layout) if self._is_changed and row.layout == self._from_headings else row

    def _without_strays(self, is_apparatus: Callable[[str], bool]) -> Layout:
        """Return the layout without the columns whose headings only look like parts of an address."""
        fields = list(self._from_headings.fields)
        for index, heading in enumerate(map(match_key, self._from_headings.headings)):
            if heading in self._chosen:
                continue
            is_vague = fields[index] in PARTS and VAGUE.fullmatch(heading) and "house" not in self._from_headings
            is_fleet = fields[index] == "suite" and any(map(is_apparatus, self._cells(index, self._sample)))
            if is_vague or is_fleet or (fields[index] == "suite" and heading.endswith("s")):
                fields[index] = ""
        return Layout(self._from_headings.headings, tuple(fields))

    def _with_parts(self) -> Layout:
        """Return the layout with a part for each unrecognised column whose cells show that it holds one."""
        layout = self._layout
        undecided = [
            index
            for index, heading in enumerate(map(match_key, layout.headings))
            if heading not in self._chosen and (not layout.fields[index] or heading == "type")
        ]
        fields = list(layout.fields)
        for index, part in zip(undecided, try_all(partial(self._part, index) for index in undecided), strict=True):
            if part and part in fields:
                raise Refused(f"Two columns hold the same part of the address. Ignore “{layout.headings[index]}”.")
            fields[index] = part or fields[index]
        return Layout(layout.headings, tuple(fields))

    def _part(self, index: int) -> str:
        """Return the part of the address that the column holds, or "" if it holds none."""
        layout = self._layout
        heading = match_key(layout.headings[index])
        is_split = "house" in layout or "street" in layout
        if not (is_split or MAY_BE_A_PART.fullmatch(heading) or MAY_BE_THE_HOUSE.fullmatch(heading)):
            return ""
        cells = self._cells(index, self._sample)
        if not cells and MAY_BE_A_PART.fullmatch(heading) and len(self._sample) == ROWS_SAMPLED:
            cells = self._cells(index, self._table.rows())
        if not cells or "state" in heading:
            return ""
        if MAY_BE_THE_HOUSE.fullmatch(heading) and all(map(HOUSE_NUMBER.fullmatch, cells)):
            is_numbered = any(STARTS_WITH_HOUSE.match(row["address"] or row["street"]) for row in self._sample)
            return "" if is_numbered or "house" in layout else "house"
        if cells & COMMON_SUFFIXES and len(cells & SUFFIXES.keys()) * 2 > len(cells):
            is_state = cells <= STATES.keys() and not (is_split and index == self._street_index + 1)
            return "" if is_state or "street_type" in layout else "street_type"
        if heading == "type" or (
            "street" in layout and all(STARTS_WITH_HOUSE.match(row["address"]) for row in self._sample)
        ):
            return ""
        if "house" in layout and cells <= {"1/2", "1/3", "1/4", "3/4"} and "house_suffix" not in layout:
            return "house_suffix"
        if cells <= DIRECTIONALS.keys() and cells != {"NO"}:
            return self._direction(index)
        if not (is_split and MAY_BE_A_PART.fullmatch(heading)):
            return ""
        if layout.fields[index - 1] == "house" and all(re.fullmatch(r"[A-Z]|\d/\d", cell) for cell in cells):
            return "house_suffix"
        return self._ask(index, [(column.name, column.label) for column in ADDRESS_COLUMNS if column.name in PARTS])

    @property
    def _street_index(self) -> int:
        """Return the index of the street's column, or failing that the whole address's, or else 0."""
        return (self._layout.places.get("street") or self._layout.places.get("address") or [0])[0]

    def _direction(self, index: int) -> str:
        """Return which side of the street name a column of directions goes.

        It asks unless the column order shows it.
        """
        layout = self._layout
        heading = match_key(layout.headings[index])
        is_in_order = "house" in layout and layout.places["house"][0] < index < self._street_index
        if "dir" in heading and is_in_order and BEFORE not in layout:
            return BEFORE
        if re.search("suf|sfx", heading) and self._street_index < index and AFTER not in layout:
            return AFTER
        sides = [(BEFORE, "A direction before the name: N Main St"), (AFTER, "A direction after it: Main St N")]
        return self._ask(index, [*sides, ("house_suffix", "A letter after the house number")])

    def _ask(self, index: int, options: list[tuple[str, str]]) -> str:
        heading = self._layout.headings[index]
        question = f"Which part of the address does the column “{heading}” hold?"
        answer = self._questions.ask(f"column {heading}", question, [*options, NO_PART], lasting=True)
        return "" if answer == IGNORED else answer

    def _cells(self, index: int, rows: Iterable[Row]) -> set[str]:
        """Return the column's distinct values in these rows, in capitals and without blanks."""
        cells = {row.cells[index] for row in rows if index < len(row.cells) and row.layout == self._from_headings}
        return {cell.upper().rstrip(".") for cell in cells if cell and cell.lower() not in NOTHING}
