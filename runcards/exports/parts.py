"""What the book is made of. The PDF and the printable page both lay this out."""

from collections.abc import Sequence
from dataclasses import dataclass

from runcards.maps import Map, Spot


@dataclass(frozen=True)
class Grid:
    title: str
    # Each heading with its share of the width. A table with blank headings has labels down its first column.
    columns: Sequence[tuple[str, float]]
    rows: Sequence[Sequence[str]]

    @property
    def has_headings(self) -> bool:
        return any(heading for heading, _ in self.columns)

    @property
    def percents(self) -> list[int]:
        return [round(100 * share / sum(each for _, each in self.columns)) for _, share in self.columns]


@dataclass(frozen=True)
class Chart:
    title: str
    map: Map
    stations: Sequence[tuple[str, Spot]]
    # What is written on each zone, and where.
    labels: Sequence[tuple[str, Spot]]


@dataclass(frozen=True)
class Chapter:
    title: str
    paragraphs: Sequence[str] = ()
    grids: Sequence[Grid] = ()
    charts: Sequence[Chart] = ()
    starts_page: bool = False


@dataclass(frozen=True)
class Book:
    department: str
    edition: str
    notice: str
    # Across every page of a revision that is not the one in force.
    watermark: str
    footer: str
    chapters: Sequence[Chapter]
