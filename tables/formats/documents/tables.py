"""Where a document's tables start and end."""

from collections.abc import Iterator
from itertools import groupby

from tables.formats.documents.blocks import Block
from tables.formats.documents.furniture import HEADER_OR_FOOTER, repeated_titles, without_page_number
from tables.sheet import count_filled, marked, marks_of, skipped_line

# So many rows of one width, and then so many of another, are two tables with nothing between them.
STEADY_ROWS = 4


def find_tables(blocks: list[Block]) -> list[range]:
    """Return each table as a range of the blocks. A table goes on past blank lines and page headers at one width."""
    repeated = repeated_titles(blocks)
    tables: list[range] = []
    width = 0
    for run in _runs(blocks):
        run_width = max(len(blocks[index].cells) for index in run)
        if tables and run_width == width and _continues(blocks, tables[-1], run, repeated):
            tables[-1] = range(tables[-1].start, run.stop)
        else:
            tables.append(run)
        width = run_width
    return [table for table in tables if sum(bool(blocks[index].text) for index in table) > 1]


def table_lines(blocks: list[Block]) -> list[list[str]]:
    """Return a line for each of a table's blocks."""
    rows = [block.cells for block in blocks if block.is_row and block.text and not block.is_furniture]
    # Typists press Tab until the text lines up, so that rows with as many values have different numbers of cells.
    is_padded = len({count_filled(row) for row in rows}) == 1 and len(set(map(len, rows))) > 1
    lines = []
    for index, block in enumerate(blocks):
        if block.is_furniture or not (block.is_row or _is_short_row(blocks, index)):
            lines.append(skipped_line([block.text], HEADER_OR_FOOTER))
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
        indexes = list(group)
        start = indexes[0]
        steady_above = False
        for _, same_width in groupby(indexes, key=lambda index: len(blocks[index].cells)):
            rows = list(same_width)
            is_steady = len(rows) >= STEADY_ROWS
            if is_steady and steady_above and not any(map(str.isdigit, blocks[rows[0]].text)):
                yield range(start, rows[0])
                start = rows[0]
            steady_above = is_steady
        yield range(start, indexes[-1] + 1)


def _continues(blocks: list[Block], table: range, run: range, repeated: set[str]) -> bool:
    """Return whether a run of rows continues the table above it, after a page break or a row with one cell."""
    first, next_row = blocks[table.start], blocks[run.start]
    if next_row.is_heading and not blocks[table.stop - 1].is_heading and next_row.text != first.text:
        return False
    between = [block for block in blocks[table.stop : run.start] if block.text and not block.is_furniture]
    is_page_break = all(
        without_page_number(block.text) in repeated and block.is_title and not block.is_heading for block in between
    )
    return is_page_break or _is_short_row(blocks, table.stop)


def _is_short_row(blocks: list[Block], index: int) -> bool:
    """Return whether a paragraph is a row with one cell: a few words, directly between two rows."""
    block = blocks[index]
    is_between = 0 < index < len(blocks) - 1 and blocks[index - 1].is_row and blocks[index + 1].is_row
    return is_between and block.is_title and not block.is_heading and (block.indent > 0 or not block.text.endswith(":"))
