"""A PDF's pages as one run of paragraphs and rows."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, takewhile
from typing import Any

from tables.choices import Questions
from tables.formats.documents.blocks import LIST_ITEM, Block, typed_block
from tables.formats.documents.furniture import PAGE_NUMBER, without_page_number
from tables.formats.pdf.lines import Margins, TextLine, lines_of, words_of
from tables.formats.pdf.pages import Box, Page, read_pages
from tables.formats.pdf.ruled import RuledTable, ruled_tables
from tables.formats.pdf.scans import content_of, pages_to_read
from tables.formats.pdf.unruled import LINE_PITCH, UnruledTable, is_close, pitch, with_tables
from tables.formats.styled import unwrapped, without_strokes
from tables.sheet import marked, marks_of

Item = TextLine | RuledTable
# The share of a page's height, at its top or bottom, in which a header or footer stands.
MARGIN = 0.2
# A line that stands alone this near the edge, in points, is a header or footer even with no page to compare.
EDGE = 48
MERGED_ACROSS_PAGES = "A merged cell may run on into it from the page before. Type what belongs in its blank cell."


@dataclass
class PageItems:
    """A page's ruled tables, and the lines of text outside them."""

    number: int
    box: Box
    # From the top down.
    items: list[Item]


def read_pdf(content: bytes, questions: Questions) -> list[Block]:
    """Return a PDF's paragraphs and table rows, page by page, after asking about any scanned pages."""
    with closing(read_pages(content)) as drawn:
        found = [(content_of(page), _items(page)) for page in drawn]
    wanted = pages_to_read({page.number: kind for kind, page in found}, questions)
    pages = [page for _, page in found if page.number in wanted]
    furniture = _take_furniture(pages)
    blocks = list(_body([item for page in pages for item in page.items]))
    _mark_page_breaks(blocks)
    # Each page's header and footer go after its body, where the preview lists them as skipped.
    return sorted([*blocks, *furniture], key=lambda block: block.page)


def _items(page: Page) -> PageItems:
    tables, words = ruled_tables(*words_of(page), page.number)
    items: list[Item] = [*tables, *lines_of(words, page.number)]
    return PageItems(page.number, page.box, sorted(items, key=lambda item: item.box.top))


def _take_furniture(pages: list[PageItems]) -> list[Block]:
    """Remove and return the page numbers, and what stands in the same place at the edge of most pages."""
    counts = Counter(key for page in pages for key in {_repeat_key(item) for item in page.items})
    taken = []
    for page in pages:
        # From the top down, and then from the bottom up.
        for edge, inner in ((0, 1), (-1, -2)):
            while page.items and _distance_from_edge(page.items[edge], page.box) < MARGIN * page.box.height:
                item = page.items[edge]
                is_repeated = counts[_repeat_key(item)] >= max(2, (len(pages) - 1) / 2)
                is_numbered = isinstance(item, TextLine) and (item.text.isdecimal() or PAGE_NUMBER.search(item.text))
                neighbour = page.items[inner] if len(page.items) > 1 else None
                is_alone = _is_alone_at_edge(item, neighbour, page.box)
                if not (is_repeated or is_numbered or is_alone) or _belongs_to_body(item, neighbour, counts):
                    break
                taken.append(Block([item.text], page=page.number, is_furniture=True))
                del page.items[edge]
    return taken


def _repeat_key(item: Item) -> tuple[int, str]:
    """Return a key that is the same for a header or footer on every page: its rough height and its text."""
    return round(item.box.top / 4), "page" if item.text.isdecimal() else without_page_number(item.text)


def _distance_from_edge(item: Item, page: Box) -> float:
    return min(item.box.y - page.top, page.bottom - item.box.y)


def _is_alone_at_edge(item: Item, neighbour: Item | None, page: Box) -> bool:
    if not isinstance(item, TextLine) or neighbour is None:
        return False
    gap = max(neighbour.box.top - item.box.bottom, item.box.top - neighbour.box.bottom)
    return _distance_from_edge(item, page) < EDGE and gap > 2 * item.height


def _belongs_to_body(item: Item, neighbour: Item | None, counts: Counter[tuple[int, str]]) -> bool:
    """Return whether a line that recurs is a table's headings, or text that happens to start or end several pages."""
    if not isinstance(item, TextLine) or not isinstance(neighbour, TextLine) or PAGE_NUMBER.search(item.text):
        return False
    distance = abs(pitch(item, neighbour)) / item.height
    if len(item.phrases) > 1 and not PAGE_NUMBER.search(neighbour.text):
        # For each of the neighbour's phrases, how many of this line's it lines up with.
        under = [
            sum(phrase.left < above.right and above.left < phrase.right for above in item.phrases)
            for phrase in neighbour.phrases
        ]
        is_row = len(under) > 1 and (distance < LINE_PITCH or (distance < 3 and 0 not in under))
        return is_row or (under == [1] and distance < 2 and counts[_repeat_key(neighbour)] < 2)
    return distance < 3


def _body(items: list[Item]) -> Iterator[Block]:
    """Yield the blocks of the pages' items. A blank line is put either side of each ruled table."""
    lines = [item for item in items if isinstance(item, TextLine)]
    margins = Margins(lines)
    for is_text, group in groupby(items, key=lambda item: isinstance(item, TextLine)):
        run = list(group)
        if is_text:
            yield from _text(with_tables([item for item in run if isinstance(item, TextLine)]), margins)
        for table in (item for item in run if isinstance(item, RuledTable)):
            yield Block([], page=table.page)
            yield from (Block(row, is_row=True, page=table.page) for row in table.rows)
            yield Block([], page=table.page)


def _wraps(above: TextLine, line: TextLine, margins: Margins) -> bool:
    """Return whether a line continues the paragraph of the line above."""
    is_next = line.page != above.page or pitch(above, line) <= LINE_PITCH * line.height
    starts_anew = LIST_ITEM.match(without_strokes(line.text)) or re.match(r"[A-Z][^:]{0,30}: |\|", line.text)
    is_finished = line.page != above.page and above.text.endswith((".", ":"))
    return is_next and margins.is_full(above, line) and not (starts_anew or is_finished)


def _text(items: list[TextLine | UnruledTable], margins: Margins) -> Iterator[Block]:
    above: TextLine | None = None
    for paragraph in _paragraphs(items, margins):
        lines = paragraph.lines if isinstance(paragraph, UnruledTable) else paragraph
        if above and not is_close(above, lines[0]):
            yield Block([], page=above.page)
        above = lines[-1]
        if isinstance(paragraph, UnruledTable):
            yield from paragraph.blocks(margins)
            continue
        text = lines[0].text
        for line in lines[1:]:
            text = unwrapped(text, line.text)
        indent = round((lines[0].box.left - margins.left) / 3) if LIST_ITEM.match(without_strokes(text)) else 0
        yield typed_block(" " * min(indent, 100) + text, page=lines[0].page)


def _paragraphs(items: list[TextLine | UnruledTable], margins: Margins) -> list[list[TextLine] | UnruledTable]:
    """Return the items with each paragraph's lines gathered into a list. Tables stay as they are."""
    paragraphs: list[list[TextLine] | UnruledTable] = []
    for item in items:
        last = paragraphs[-1] if paragraphs else None
        if isinstance(item, UnruledTable):
            paragraphs.append(item)
        elif isinstance(last, list) and _wraps(last[-1], item, margins):
            last.append(item)
        else:
            paragraphs.append([item])
    return paragraphs


def _mark_page_breaks(blocks: list[Block]) -> None:
    """Mark the rows either side of a page break in a table, if their blank cells may be the break's doing."""
    filled = (block for block in blocks if block.text)
    for width, table in groupby(filled, key=lambda block: len(block.cells) if block.is_row else 0):
        rows = list(table) if width else []
        # The first rows are left out, since headings are often merged.
        merged = {column for row in rows[2:] for column in marks_of(row.cells).from_above if row.text != rows[1].text}
        pages = [list(page) for _, page in groupby(rows, key=lambda row: row.page)]
        for before, page in pairwise(pages):
            headings = _repeated_headings(page, rows)
            last = before[-1]
            if any(not last.cells[column] for column in merged):
                _mark(last, fault=MERGED_ACROSS_PAGES)
            for first in page[len(headings) :][:1]:
                blank = {column for column, cell in enumerate(first.cells) if not cell}
                if any(_is_usually_filled(column, before) for column in blank - merged):
                    _mark(first, may_continue=True)
                    for heading in headings:
                        heading.is_furniture = True
                elif blank & merged:
                    _mark(first, fault=MERGED_ACROSS_PAGES)


def _repeated_headings(page: list[Block], table: list[Block]) -> list[Block]:
    """Return the rows at the top of a page that repeat the table's first rows."""
    pairs = zip(page, table, strict=False)
    return [row for row, _ in takewhile(lambda pair: pair[0].text == pair[1].text, pairs)]


def _is_usually_filled(column: int, rows: list[Block]) -> bool:
    return bool(rows[-1].cells[column]) and sum(bool(row.cells[column]) for row in rows) >= 0.75 * len(rows)


def _mark(row: Block, **marks: Any) -> None:
    row.cells = marked(row.cells, replace(marks_of(row.cells), **marks))
