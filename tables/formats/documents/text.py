"""Typed text as a document."""

import csv
import io
import re
from collections import Counter
from itertools import groupby

from tables.formats.documents.blocks import MARKER, Block, typed_block
from tables.formats.documents.columns import Phrase, cells_of, find_columns
from tables.limits import MAX_COLUMNS

# Words with single spaces between them. Two spaces after a full stop only start a sentence.
PHRASE = re.compile(r"\S+(?:(?: |(?<=[.?!:])  )\S+)*+")
MIN_SPACED_ROWS = 3


def text_blocks(text: str) -> list[Block]:
    """Return a block for each line. Form feeds, as a PDF's text has, number the pages."""
    pages = text.split("\f")
    first = 1 if len(pages) > 1 else 0
    blocks = [typed_block(line, page=n) for n, page in enumerate(pages, first) for line in page.splitlines()]
    return with_spaced_tables(blocks)


def is_policy_text(text: str) -> bool:
    """Return whether the text has paragraphs of prose, and is not a spreadsheet's export with long notes."""
    sentences = (line for line in text.splitlines() if "\t" not in line and line.rstrip().endswith((".", ":")))
    if sum(Block([line]).is_prose for line in sentences) < 2:
        return False
    return not any(_is_export(text, separator) for separator in ",;\t")


def with_spaced_tables(blocks: list[Block]) -> list[Block]:
    """Return the blocks, with paragraphs that are lined up in columns by spaces turned into rows."""
    result = []
    for is_spaced, group in groupby(blocks, key=lambda block: 1 < len(_phrases(block)) <= MAX_COLUMNS):
        run = list(group)
        if not is_spaced or len(run) < MIN_SPACED_ROWS:
            result += run
            continue
        lines = [_phrases(block) for block in run]
        columns = find_columns(lines)
        result += [
            Block(cells_of(line, places, len(columns.extents)), is_row=True, page=block.page)
            for block, line, places in zip(run, lines, columns.places, strict=True)
        ]
    return result


def _phrases(block: Block) -> list[Phrase]:
    if block.is_row or not block.cells or "  " not in block.cells[0]:
        return []
    phrases = [Phrase(found.start(), found.end(), found[0]) for found in PHRASE.finditer(block.cells[0])]
    return [] if len(phrases) == 2 and MARKER.fullmatch(phrases[0].text) else phrases


def _is_export(text: str, separator: str) -> bool:
    """Return whether the text reads as a table with this separator: most of its rows have the same width."""
    try:
        rows = [row for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True) if row]
    except csv.Error:
        return False
    width, count = Counter(map(len, rows)).most_common(1)[0]
    # A document's own tables have tabs too, but no quoted cells of several lines.
    is_quoted = any("\n" in cell for row in rows for cell in row)
    return width > 1 and count >= 0.6 * len(rows) and (separator != "\t" or is_quoted)
