"""Where a document's tables start and end."""

from collections.abc import Iterator
from itertools import groupby

from tables.formats.documents.blocks import Block
from tables.formats.documents.furniture import repeated_titles, without_page_number
from tables.sheet import marked, marks_of, skipped_line

# So many rows of one width, and then so many of another, are two tables with nothing between them.
STEADY_ROWS = 4


def find_tables(blocks: list[Block]) -> list[range]:
    """Return the places of each table's blocks. A table goes on past blank lines and page headers at the same width."""
    repeated = repeated_titles(blocks)
    tables: list[range] = []
    width = 0
    for run in _runs(blocks):
        own_width = max(len(blocks[place].cells) for place in run)
        if tables and own_width == width and _goes_on(blocks, tables[-1], run, repeated):
            tables[-1] = range(tables[-1].start, run.stop)
        else:
            tables.append(run)
        width = own_width
    return [table for table in tables if sum(bool(blocks[place].text) for place in table) > 1]


def table_lines(blocks: list[Block]) -> list[list[str]]:
    """Return a line for each of a table's blocks."""
    rows = [block.cells for block in blocks if block.is_row and block.text and not block.is_furniture]
    # Typists press Tab until the text lines up, so that rows with as many values have different numbers of cells.
    is_padded = len({sum(map(bool, row)) for row in rows}) == 1 and len(set(map(len, rows))) > 1
    lines = []
    for place, block in enumerate(blocks):
        if block.is_furniture or not (block.is_row or _is_short_row(blocks, place)):
            lines.append(skipped_line([block.text], "A page header or footer."))
        elif is_padded:
            lines.append(marked(list(filter(None, block.cells)), marks_of(block.cells)))
        else:
            lines.append(block.cells)
    return lines


def _runs(blocks: list[Block]) -> Iterator[range]:
    """Yield the runs of rows with nothing between them."""
    for is_row, group in groupby(range(len(blocks)), key=lambda n: blocks[n].is_row and not blocks[n].is_furniture):
        if not is_row:
            continue
        places = list(group)
        start, steady_above = places[0], False
        for _, same_width in groupby(places, key=lambda place: len(blocks[place].cells)):
            rows = list(same_width)
            is_steady = len(rows) >= STEADY_ROWS
            if is_steady and steady_above and not any(map(str.isdigit, blocks[rows[0]].text)):
                yield range(start, rows[0])
                start = rows[0]
            steady_above = is_steady
        yield range(start, places[-1] + 1)


def _goes_on(blocks: list[Block], table: range, run: range, repeated: set[str]) -> bool:
    first, next_row = blocks[table.start], blocks[run.start]
    if next_row.is_heading and not blocks[table.stop - 1].is_heading and next_row.text != first.text:
        return False
    between = [block for block in blocks[table.stop : run.start] if block.text and not block.is_furniture]
    is_page_break = all(
        without_page_number(block.text) in repeated and block.is_title and not block.is_heading for block in between
    )
    return is_page_break or _is_short_row(blocks, table.stop)


def _is_short_row(blocks: list[Block], place: int) -> bool:
    """Return whether a paragraph is a row with one cell: a few words, hard between two rows."""
    block = blocks[place]
    is_between = 0 < place < len(blocks) - 1 and blocks[place - 1].is_row and blocks[place + 1].is_row
    return is_between and block.is_title and not block.is_heading and (block.indent > 0 or not block.text.endswith(":"))
