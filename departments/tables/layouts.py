"""Which field each column holds."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from departments.tables.choices import plain

IGNORED = "ignored"


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    # Its usual headings, separated by commas. Of two columns that could be it, the earlier heading here wins.
    headings: str = ""
    # Any number of columns may hold it.
    several: bool = False


@dataclass(frozen=True)
class Layout:
    headings: tuple[str, ...]
    # Blank where a heading was not recognised.
    fields: tuple[str, ...]

    @cached_property
    def places(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for place, name in enumerate(self.fields):
            found.setdefault(name, []).append(place)
        return found

    @property
    def recognised(self) -> int:
        return sum(map(bool, self.fields))

    def __contains__(self, name: str) -> bool:
        return name in self.places


@dataclass(frozen=True, kw_only=True)
class Form:
    """What one kind of table looks like."""

    columns: Sequence[Column]
    # Each needs one of its fields.
    needs: Sequence[Sequence[str]]
    most_rows: int = 100_000
    # The field for a heading that no list could name, such as "38 on duty".
    recognise: Callable[[str], str] = lambda heading: ""
    # The fields of a table with no headings, if this can be its first row.
    unheaded: Callable[[Sequence[str]], Sequence[str]] = lambda cells: ()

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def usual(self) -> dict[str, tuple[int, str]]:
        """Each heading's rank and field."""
        return {
            plain(heading): (rank, column.name)
            for column in reversed(self.columns)
            for rank, heading in reversed(list(enumerate([*column.headings.split(","), column.label])))
            if heading
        }

    def lacking(self, layout: Layout) -> list[Sequence[str]]:
        return [need for need in self.needs if not any(name in layout for name in need)]

    def layout(self, cells: Sequence[str], chosen: Mapping[str, str]) -> Layout:
        """`chosen` gives the user's own fields, by plain heading."""
        headings = _distinct(cells)
        claims = [
            (-1, chosen[plain(heading)] or IGNORED) if plain(heading) in chosen else self._claim(cell)
            for heading, cell in zip(headings, cells, strict=True)
        ]
        best = {name: rank for rank, name in sorted(claims, reverse=True)}
        shared = {IGNORED, *(column.name for column in self.columns if column.several)}
        return Layout(headings, tuple(name if name in shared or rank == best[name] else "" for rank, name in claims))

    def _claim(self, heading: str) -> tuple[int, str]:
        if not heading or len(heading) > 200:
            return 0, ""
        unbracketed = re.sub(r"\s*[(\[].*", "", heading, flags=re.DOTALL)
        if exact := self.usual.get(plain(heading)):
            return exact
        rank, name = self.usual.get(plain(unbracketed)) or self.usual.get(plain(unbracketed).removesuffix("s"), (0, ""))
        return (rank + 100, name) if name else (200, self.recognise(heading))


def _distinct(cells: Sequence[str]) -> tuple[str, ...]:
    """A column with no heading, or with another's, is known by its number."""
    headings: dict[str, str] = {}
    for number, cell in enumerate(cells, 1):
        heading = " ".join(cell.split())[:200] if plain(cell) else f"Column {number}"
        heading = f"{heading} (column {number})" if plain(heading) in headings else heading
        headings[plain(heading) + "_" * number * (plain(heading) in headings)] = heading
    return tuple(headings.values())
