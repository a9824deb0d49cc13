"""The tables and lists of a document, as sheets for the user to choose from."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from common.errors import Refused
from tables.choices import counted
from tables.formats import delimited
from tables.formats.documents.blocks import BULLET, Block
from tables.formats.documents.furniture import HEADER_OR_FOOTER, mark_furniture
from tables.formats.documents.lists import Section, find_lists, find_sections, items_of, short_lists_in_a_row
from tables.formats.documents.tables import find_tables, table_lines
from tables.formats.styled import without_strokes
from tables.limits import MAX_DOCUMENT_LINES, MAX_DOCUMENT_PARTS
from tables.sheet import WHOLE, Sheet, skipped_line

STREET_ADDRESS = re.compile(r"\d+ \S+ [^\W\d]")
EVERYTHING = "The whole document, read as one table"


@dataclass
class Part:
    """One table or list of a document, which the user can choose to import."""

    # The indexes of its blocks.
    span: range
    label: str
    # Its lines, in each way that they can be read.
    readings: list[Sheet]
    is_table: bool = False


def document_sheets(blocks: list[Block]) -> list[Sheet]:
    """Return the sheets of a Word document or PDF: its parts, numbered in order, and then the whole of it."""
    parts = find_parts(blocks)
    if any(block.is_row and not block.is_furniture for block in blocks):
        lines = [skipped_line(block.cells, HEADER_OR_FOOTER) if block.is_furniture else block.cells for block in blocks]
        whole = [_sheet(lines)]
    else:
        whole = _as_typed([block for block in blocks if not block.is_furniture])
    if len(parts) == 1:
        outside = [block for index, block in enumerate(blocks) if index not in parts[0].span and block.text]
        # With nothing else to choose, there is nothing to ask.
        if parts[0].is_table or sum(not block.is_furniture for block in outside) <= 1:
            parts[0].readings = [replace(sheet, is_default=True) for sheet in parts[0].readings]
    return as_choices(parts, whole) if parts else whole


def as_choices(parts: list[Part], whole: list[Sheet]) -> list[Sheet]:
    """Return the sheets of the parts, named 1, 2, 3 and so on, and then those of the whole document."""
    numbered = [
        replace(sheet, name=str(number), label=part.label)
        for number, part in enumerate(parts, 1)
        for sheet in part.readings
    ]
    return [*numbered, *(replace(sheet, name=WHOLE, label=EVERYTHING) for sheet in whole)]


def find_parts(blocks: list[Block]) -> list[Part]:
    """Return the document's tables and lists, in order. Page headers and footers are marked on the way."""
    if len(blocks) > MAX_DOCUMENT_LINES:
        raise Refused(f"The document has more than {MAX_DOCUMENT_LINES:,} lines. Copy out the part that you need.")
    mark_furniture(blocks)
    parts = list(PartFinder(blocks).parts())
    if len(parts) > MAX_DOCUMENT_PARTS:
        raise Refused(f"The document has more than {MAX_DOCUMENT_PARTS:,} tables and lists. Save the pages you need.")
    return sorted(parts, key=lambda part: (part.span.start, -len(part.span)))


class PartFinder:
    """Finds the tables, lists and labelled sections among a document's blocks."""

    def __init__(self, blocks: list[Block]) -> None:
        self._blocks = blocks
        self._tables = find_tables(blocks)
        between_rows = {index for table in self._tables for index in table if not blocks[index].is_row}
        # Lists are looked for in the body: the blocks that say something. These are their indexes in `blocks`.
        self._indexes = [
            n for n, block in enumerate(blocks) if block.text and not block.is_furniture and n not in between_rows
        ]
        self._body = [blocks[index] for index in self._indexes]
        attached = {n for n, index in enumerate(self._indexes) if n and self._indexes[n - 1] == index - 1}
        lists = find_lists(self._body, attached)
        self._marked_lists = {found.start: found for found in lists if self._body[found.start].marker}
        self._sections = find_sections(self._body)
        self._sections_with_lists = [section for section in self._sections if section.stop in self._marked_lists]
        taken = {n for section in self._sections_with_lists for n in range(section.start, section.stop + 1)}
        self._lists = [found for found in lists if taken.isdisjoint(found)]
        self._listed = {index for found in self._lists for index in found}
        self._headings = [n for n, block in enumerate(self._body) if n not in self._listed and _is_heading(block)]

    def parts(self) -> Iterator[Part]:
        """Yield each table and list. Parts can overlap: lists that belong together are offered as one too."""
        yield from map(self._table, self._tables)
        yield from (self._list(found) for found in self._lists if len(found) > 1)
        sections, with_lists = self._sections, self._sections_with_lists
        for run in short_lists_in_a_row(self._body, self._lists):
            blocks = self._body[run.start : run.stop]
            label = self._label("Lists with their titles", run, counted(len(blocks), "line"), _texts(blocks))
            # A numbered title would otherwise be taken for an item.
            titled = [self._body[n] if n in self._listed else _as_title(self._body[n]) for n in run]
            yield Part(self._span(run), label, _as_typed(titled))
        for section in with_lists:
            yield self._section_items("List", [section])
        if len(with_lists) > 1:
            yield self._section_items(f"The items of all {len(sections)} sections like this", sections)
        if sections:
            rows = [{"Name": self._body[section.start].body} | section.fields for section in sections]
            kind = f"The headings of all {len(sections)} sections like this"
            yield self._records(kind, range(sections[0].start, sections[-1].stop), rows)

    def _table(self, table: range) -> Part:
        lines = table_lines(self._blocks[table.start : table.stop])
        within = range(bisect_left(self._indexes, table.start), bisect_left(self._indexes, table.stop))
        rows = [line for line in lines if any(line)]
        label = self._label("Table", within, counted(len(rows), "row"), rows[0] if rows else [])
        return Part(table, label, [_sheet([*lines, *self._next_line(within)])], is_table=True)

    def _list(self, found: range) -> Part:
        blocks = self._body[found.start : found.stop]
        items = items_of(blocks)
        rows = [item.cells() for item in items]
        are_addresses = all(STREET_ADDRESS.match(name) for name, _ in rows)
        headed = [["Address", "Name"] if are_addresses else ["Item", "Detail"], *rows, *self._next_line(found)]
        # "House fire:" says what the items under it are for.
        title = [_as_title(block) for block in self._body[max(found.start - 1, 0) : found.start] if block.is_title]
        typed = _as_typed([*title, *blocks] if blocks[0].marker else blocks)
        label = self._label("List", found, counted(len(items), "item"), _texts(blocks))
        return Part(self._span(found), label, [replace(_sheet(headed), is_fallback=True), *typed, _sheet(headed[1:])])

    def _section_items(self, kind: str, sections: list[Section]) -> Part:
        """Return a row for each item, with its section's labelled lines as columns."""
        rows = []
        for section in sections:
            found = self._marked_lists.get(section.stop, range(section.start, section.start + 1))
            for item in items_of(self._body[found.start : found.stop]):
                name, detail = item.cells()
                rows.append({"Name": name, "Notes": detail} | section.fields)
        return self._records(kind, range(sections[0].start, max(found.stop, sections[-1].stop)), rows)

    def _records(self, kind: str, within: range, rows: list[dict[str, str]]) -> Part:
        headings = list({heading: None for row in rows for heading in row})
        lines = [headings, *([row.get(heading, "") for heading in headings] for row in rows)]
        label = self._label(kind, range(within.start + 1, within.stop), counted(len(rows), "row"), lines[1])
        return Part(self._span(within), label, [_sheet(lines)])

    def _next_line(self, within: range) -> list[list[str]]:
        """Return what follows a part as a skipped line, so that the preview shows where reading stopped."""
        return [skipped_line([block.text], "After the table or list.") for block in self._body[within.stop :][:1]]

    def _span(self, within: range) -> range:
        """Return the range of blocks that a range of the body covers."""
        return range(self._indexes[within.start], self._indexes[within.stop - 1] + 1)

    def _label(self, kind: str, within: range, size: str, first_cells: Sequence[str]) -> str:
        """Return how a part is described to the user: its kind, page, size, heading and first cells."""
        above = bisect_left(self._headings, within.start)
        heading = self._headings[above - 1] if above else -1
        where = [f"under “{_shortened(self._body[heading].text, 60)}”"] if above else []
        if heading != within.start - 1:
            before = self._body[within.start - 1]
            if not before.is_row:
                where.append(f"after “{_shortened(before.text, 100)}”")
        start = " | ".join(_shortened(cell, 40) for cell in [cell for cell in first_cells if cell][:3])
        return f"{kind}, {', '.join([self._pages(within), size, *where])}: {start}"

    def _pages(self, within: range) -> str:
        first, last = self._body[within.start].page, self._body[within.stop - 1].page
        if not first:
            return f"line {self._indexes[within.start] + 1}"
        return f"page {first}" if first == last else f"pages {first} to {last}"


def _is_heading(block: Block) -> bool:
    return block.is_title and not (block.is_term or block.text.endswith(":") or re.fullmatch(BULLET, block.marker))


def _as_title(block: Block) -> Block:
    return Block([f"{block.body}:"]) if block.marker and not block.text.endswith(":") else Block([block.body])


def _sheet(lines: list[list[str]]) -> Sheet:
    return Sheet(lines=partial(iter, lines), length=len(lines), needs_review=True)


def _as_typed(blocks: list[Block]) -> list[Sheet]:
    """Return the readings that the paragraphs would have if they were pasted."""
    text = "\n".join("".join(block.cells) for block in blocks)
    return [replace(sheet, needs_review=True) for sheet in delimited.readings(text.encode(errors="replace"), "utf-8")]


def _texts(blocks: list[Block]) -> list[str]:
    return [block.body for block in blocks[:3]]


def _shortened(text: str, length: int) -> str:
    text = " ".join(without_strokes(text).split())
    return text if len(text) <= length else f"{text[: length - 1].rstrip()}…"
