"""Page furniture: the headers, footers and page numbers that end up in a document's text when it is copied."""

import re
from collections import Counter
from itertools import groupby

from tables.formats.documents.blocks import Block

PAGE_NUMBER = re.compile(r"\bpage:? ?\d+( ?(of|/) ?\d+)?\b|\A(\d+ of \d+|[-–] ?\d+ ?[-–])\Z", re.IGNORECASE)
# What Word prints in the margin for tracked changes, and the word that marks a table's next page.
ASIDE = re.compile(r"(Formatted|Deleted|Comment(ed)? \[\w+\]): .*|(?i:\(?(table )?continued[a-z ]*\)?)")
# What the preview says of a skipped header or footer.
HEADER_OR_FOOTER = "A page header or footer."


def without_page_number(text: str) -> str:
    """Return the text with "Page 3 of 9" and the like reduced to "page", so that all pages' footers match."""
    return PAGE_NUMBER.sub("page", text)


def repeated_titles(blocks: list[Block]) -> set[str]:
    """Return the short paragraphs that appear more than once, page numbers aside."""
    counts = Counter(without_page_number(block.text) for block in blocks if _is_short(block))
    return {text for text, count in counts.items() if count > 1}


def mark_furniture(blocks: list[Block]) -> None:
    """Set `is_furniture` on page numbers, the lines that recur beside them, and Word's margin notes."""
    repeated = repeated_titles(blocks)
    filled = [block for block in blocks if block.text]
    runs = [
        list(run)
        for is_repeated, run in groupby(filled, key=lambda block: without_page_number(block.text) in repeated)
        if is_repeated
    ]
    numbered = [block for run in runs if any(PAGE_NUMBER.search(line.text) for line in run) for block in run]
    counts = Counter(without_page_number(block.text) for block in numbered)
    # A line that is beside the page number only now and then is the document's own.
    usual = max(counts.values(), default=0) / 2
    for block in numbered:
        block.is_furniture |= counts[without_page_number(block.text)] > max(usual, 1)
    for block in filled:
        block.is_furniture |= bool(
            not block.is_row and (PAGE_NUMBER.fullmatch(block.text) or ASIDE.fullmatch(block.text))
        )


def _is_short(block: Block) -> bool:
    return bool(block.text) and not (block.is_row or block.marker or block.is_prose)
