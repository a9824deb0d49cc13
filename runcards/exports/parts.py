"""The parts of the printed book, which both the PDF and the printable page lay out."""

from collections.abc import Sequence
from dataclasses import dataclass

from runcards.drawn_streets import StreetName
from runcards.maps import Map, Spot


@dataclass(frozen=True)
class Grid:
    """A table in the book."""

    title: str
    # Each heading with its share of the width. A table with blank headings has labels down its first column.
    columns: Sequence[tuple[str, float]]
    rows: Sequence[Sequence[str]]

    @property
    def has_headings(self) -> bool:
        return any(heading for heading, _ in self.columns)

    @property
    def percents(self) -> list[int]:
        """Return each column's width as a percentage of the table's."""
        total = sum(share for _, share in self.columns)
        return [round(100 * share / total) for _, share in self.columns]


@dataclass(frozen=True)
class Chart:
    """A map in the book, with its stations, zone labels and street names."""

    title: str
    map: Map
    stations: Sequence[tuple[str, Spot]]
    # What is written on each zone, and where.
    labels: Sequence[tuple[str, Spot]]
    street_names: Sequence[StreetName] = ()


@dataclass(frozen=True)
class Chapter:
    """A heading with the paragraphs, maps and tables under it."""

    title: str
    paragraphs: Sequence[str] = ()
    grids: Sequence[Grid] = ()
    charts: Sequence[Chart] = ()
    starts_page: bool = False


@dataclass(frozen=True)
class Book:
    """The whole book of one revision, ready to lay out."""

    department: str
    edition: str
    notice: str
    # Across every page of a revision that is not the one in force.
    watermark: str
    footer: str
    chapters: Sequence[Chapter]
