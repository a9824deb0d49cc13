"""Which field each column holds."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from tables.choices import match_key
from tables.formats.maps.features import ANY_MAP, MapSpec

IGNORED = "ignored"
# A shapefile cuts its headings to this length.
DBF_HEADING_LENGTH = 10
SHORT_WORDS = {
    **dict.fromkeys(("no", "nu", "nr", "num", "nbr", "numb"), "number"),
    **dict.fromkeys(("sta", "stn"), "station"),
    **dict.fromkeys(("inc", "inci", "incid"), "incident"),
    **dict.fromkeys(("addr", "adr"), "address"),
    **dict.fromkeys(("desc", "descr"), "description"),
    **dict.fromkeys(("dttm", "datetime"), "date time"),
    **dict.fromkeys(("nm", "nam"), "name"),
    "str": "street",
    "disp": "dispatch",
    "bldg": "building",
    "fac": "facility",
    "typ": "type",
    "cd": "code",
    "and": "",
}


@dataclass(frozen=True)
class Column:
    """A field that an importer reads, and the headings that it goes by."""

    name: str
    label: str
    # Its usual headings, separated by commas. Of two columns that could be it, the earlier heading here wins.
    headings: str = ""
    # Any number of columns may hold it.
    several: bool = False


@dataclass(frozen=True)
class Layout:
    """One table's headings, and the field that each column holds."""

    headings: tuple[str, ...]
    # Blank where a heading was not recognised.
    fields: tuple[str, ...]

    @cached_property
    def places(self) -> dict[str, list[int]]:
        """Return the indexes of the columns that hold each field."""
        found: dict[str, list[int]] = {}
        for index, name in enumerate(self.fields):
            found.setdefault(name, []).append(index)
        return found

    @property
    def recognised(self) -> int:
        return sum(map(bool, self.fields))

    def __contains__(self, name: str) -> bool:
        return name in self.places


@dataclass(frozen=True, kw_only=True)
class TableSpec:
    """The description of one kind of table: its fields, and how to recognise them. It is not a Django form."""

    columns: Sequence[Column]
    # The table must have at least one field from each of these groups.
    needs: Sequence[Sequence[str]]
    most_rows: int = 100_000
    maps: MapSpec = ANY_MAP
    # The field for a heading that no list could name, such as "38 on duty".
    recognise: Callable[[str], str] = lambda heading: ""
    # The fields of a table with no headings, if this can be its first row.
    unheaded: Callable[[Sequence[str]], Sequence[str]] = lambda cells: ()
    # The lines as a table, if they are a list or a printed form of this kind. It is given their separator, if any.
    reshape: Callable[[Iterable[list[str]], str], list[list[str]] | None] = lambda lines, separator: None

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def usual(self) -> dict[str, tuple[int, str]]:
        """Return the rank and field of each usual heading, keyed by its plain form. The lowest rank wins."""
        return {
            match_key(heading): (rank, column.name)
            for column in reversed(self.columns)
            for rank, heading in reversed(list(enumerate([*column.headings.split(","), column.label])))
            if heading
        }

    def field_of(self, heading: str) -> str:
        """Return the field that a heading usually stands for, or blank."""
        return self._claim(heading)[1]

    def lacking(self, layout: Layout) -> list[Sequence[str]]:
        """Return the groups in `needs` of which the layout has no field."""
        return [need for need in self.needs if not any(name in layout for name in need)]

    def missing_columns(self, layout: Layout) -> str:
        """Return a sentence that names every column that is needed and was not recognised. Blank if there is none."""
        wanted = (" or ".join(self.by_name[name].label.lower() for name in need) for need in self.lacking(layout))
        if not (named := ", nor as the ".join(wanted)):
            return ""
        found = ", ".join(heading[:40] for heading in layout.headings[:12])
        return f"No column was recognised as the {named}. Say which column holds what. The headings are: {found}."

    def layout(self, cells: Sequence[str], chosen: Mapping[str, str]) -> Layout:
        """Return the layout that a line of headings gives.

        `chosen` has the user's own fields, by plain heading. Of two columns that could be one field, the better match
        gets it.
        """
        headings = _distinct(cells)
        claims = [
            (-1, chosen[match_key(heading)] or IGNORED) if match_key(heading) in chosen else self._claim(cell)
            for heading, cell in zip(headings, cells, strict=True)
        ]
        best = {name: rank for rank, name in sorted(claims, reverse=True)}
        shared = {IGNORED, *(column.name for column in self.columns if column.several)}
        return Layout(headings, tuple(name if name in shared or rank == best[name] else "" for rank, name in claims))

    def _claim(self, heading: str) -> tuple[int, str]:
        """Return how well a heading matches a field, lower being better, and the field.

        It is blank if none matches. The user's choice ranks -1 and a usual heading from 0. Then come one with brackets
        or a plural (100), one that `recognise` knows (200), and an abbreviation (300).
        """
        if not heading or len(heading) > 200:
            return 0, ""
        unbracketed = re.sub(r"\s*[(\[].*", "", heading, flags=re.DOTALL)
        if exact := self.usual.get(match_key(heading)):
            return exact
        rank, name = self.usual.get(match_key(unbracketed)) or self.usual.get(
            match_key(unbracketed).removesuffix("s"), (0, "")
        )
        if name:
            return rank + 100, name
        if name := self.recognise(heading):
            return 200, name
        rank, name = self.usual.get(_spelled_out(unbracketed)) or self._cut_short(heading)
        return rank + 300, name

    def _cut_short(self, heading: str) -> tuple[int, str]:
        """Return the rank and field of a heading such as STATION_NU, if only one field's headings start so."""
        if len(heading) != DBF_HEADING_LENGTH or " " in heading or not ("_" in heading or heading.isupper()):
            return 0, ""
        start = match_key(heading)
        claims = [claim for usual, claim in self.usual.items() if len(start) > 6 and usual.startswith(start)]
        return min(claims) if len({name for _, name in claims}) == 1 else (0, "")


def _spelled_out(heading: str) -> str:
    """Return a heading in plain form with its abbreviations written out: StaNo is "stationnumber"."""
    words = re.findall(r"[A-Z]+(?![a-z])|[^\W\d_][a-z]*|\d+|#", heading)
    return match_key("".join(SHORT_WORDS.get(word.lower(), word) for word in words))


def _distinct(cells: Sequence[str]) -> tuple[str, ...]:
    """Return a different heading for each column. A blank or repeated one is known by its column's number."""
    headings: dict[str, str] = {}
    for number, cell in enumerate(cells, 1):
        heading = " ".join(cell.split())[:200] if match_key(cell) else f"Column {number}"
        heading = f"{heading} (column {number})" if match_key(heading) in headings else heading
        key = match_key(heading)
        if key in headings:
            # The file itself has a heading such as "Unit (column 3)".
            key += "_" * number
        headings[key] = heading
    return tuple(headings.values())
