"""A document's lists, and their items as rows."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, takewhile

from tables.formats.documents.blocks import TERM, Block
from tables.formats.styled import without_strokes

# "Assignment: 2 Engines", under a heading.
FIELD = re.compile(r"([^\W\d][\w/' ]{0,29}): +(\S.*)")
# "Example School, 500 Elm St" or "Example School (500 Elm St)".
NAME_AND_ADDRESS = re.compile(r"(\D.{0,200}?)(?:, +| +\()(\d+ [A-Z\d][^()]+)\)?")
MIN_UNMARKED_ITEMS = 3


@dataclass
class Item:
    """One entry of a list."""

    block: Block
    # The lines that it wraps onto, and the items indented under it.
    more: list[Block] = field(default_factory=list)

    def cells(self) -> list[str]:
        """Return its name, and what is said of it after a dash, colon or comma."""
        text = self.block.body
        found = TERM.fullmatch(text) or NAME_AND_ADDRESS.fullmatch(text)
        name, rest = found.groups() if found else (text, "")
        return [name, " ".join(filter(None, [rest, *(block.body for block in self.more)]))]


@dataclass
class Section:
    """A heading with labelled lines under it, and perhaps a list that they apply to."""

    # The index of its heading among the paragraphs, and of the paragraph after its labelled lines.
    start: int
    stop: int
    fields: dict[str, str]


def find_lists(paragraphs: list[Block], attached: set[int]) -> list[range]:
    """Return each list as a range of the paragraphs. `attached` has the indexes of those with no blank line above."""
    lists = []
    index = 0
    while index < len(paragraphs):
        is_marked = _is_item(paragraphs, index)
        found = _marked_list(paragraphs, index, attached) if is_marked else _unmarked_list(paragraphs, index)
        if found:
            lists.append(found)
        index = found.stop if found else index + 1
    return lists


def items_of(blocks: list[Block]) -> list[Item]:
    """Return a list's items, each with its wrapped lines and the items indented under it."""
    items: list[Item] = []
    for block in blocks:
        is_under = items and items[0].block.marker and (not block.marker or block.indent > items[0].block.indent)
        if is_under:
            items[-1].more.append(block)
        else:
            items.append(Item(block))
    return items


def find_sections(paragraphs: list[Block]) -> list[Section]:
    """Return the sections whose first label is the one that most of them share, if at least two do."""
    sections = []
    for is_field, group in groupby(range(len(paragraphs)), key=lambda index: _is_field(paragraphs[index])):
        indexes = list(group)
        if is_field and indexes[0] and paragraphs[indexes[0] - 1].is_title:
            fields: dict[str, str] = {}
            for index in indexes:
                label, _, value = paragraphs[index].text.partition(":")
                label = without_strokes(label).capitalize()
                fields[label] = f"{fields.get(label, '')}\n{value.strip()}".strip()
            sections.append(Section(indexes[0] - 1, indexes[-1] + 1, fields))
    for label, count in Counter(label for section in sections for label in section.fields).most_common(1):
        return [section for section in sections if label in section.fields and count > 1]
    return []


def short_lists_in_a_row(paragraphs: list[Block], lists: list[range]) -> Iterator[range]:
    """Yield each run of short lists that have one title each between them, as a list of run cards does."""
    run: list[range] = []
    for found in [*lists, range(0)]:
        is_short = len(found) > 0 and found.start > 0 and _is_short_list(paragraphs[found.start - 1 : found.stop])
        if run and not (is_short and found.start == run[-1].stop + 1):
            if len(run) > 1:
                yield range(run[0].start - 1, run[-1].stop)
            run = []
        if is_short:
            run.append(found)


def _is_short_list(blocks: list[Block]) -> bool:
    """Return whether the blocks are a title and marked items, none of them long."""
    title = blocks[0]
    is_title = not (title.is_row or title.text.endswith(".") or _is_field(title))
    return is_title and bool(blocks[1].marker) and not any(block.is_prose for block in blocks)


def _is_field(block: Block) -> bool:
    return not (block.is_row or block.is_heading) and bool(FIELD.fullmatch(block.wording))


def _is_item(paragraphs: list[Block], index: int) -> bool:
    """Return whether it has a marker, and is not the numbered title of the items that follow it."""
    block, after = paragraphs[index], paragraphs[index + 1 : index + 2]
    is_numbered = block.marker[:1].isalnum() and block.marker[-1] in ".)"
    if is_numbered and block.is_title and after and after[0].marker:
        return _marker_kind(after[0]) == _marker_kind(block) or block.indent > after[0].indent
    return bool(block.marker)


def _marker_kind(block: Block) -> str:
    """Return the marker with its count taken out, so that "2." matches "7." and "(a)" matches "(c)"."""
    return re.sub("[a-z]+", "a", re.sub("[A-Z]+", "A", re.sub(r"\d+", "1", block.marker)))


def _marked_list(paragraphs: list[Block], start: int, attached: set[int]) -> range:
    stop = start + 1
    while stop < len(paragraphs) and (_is_item(paragraphs, stop) or _is_wrapped(paragraphs, stop, attached)):
        stop += 1
    return range(start, stop)


def _is_wrapped(paragraphs: list[Block], index: int, attached: set[int]) -> bool:
    """Return whether a paragraph is the rest of the list item above it."""
    block = paragraphs[index]
    if block.is_row or block.marker or block.is_heading or block.text.endswith(":"):
        return False
    if block.text[0].islower():
        return True
    is_last_line = block.text.endswith(".") and not block.is_prose and index + 1 not in attached
    return index in attached and (block.indent > 0 or is_last_line)


def _unmarked_list(paragraphs: list[Block], start: int) -> range:
    """Return a run of terms with their meanings, or of short lines under a title or colon. Empty if there is none."""
    following = range(start, len(paragraphs))
    is_introduced = start > 0 and (paragraphs[start - 1].text.endswith(":") or paragraphs[start - 1].is_title)
    is_upper = paragraphs[start].text.isupper()
    short = list(takewhile(lambda n: _is_entry(paragraphs[n], is_upper), following)) if is_introduced else []
    terms = sum(paragraphs[index].is_term for index in short)
    if len(short) >= MIN_UNMARKED_ITEMS and terms < len(short) / 2:
        return range(start, short[-1] + 1)
    found = list(takewhile(lambda index: paragraphs[index].is_term, following))
    return range(start, found[-1] + 1) if len(found) > 1 else range(0)


def _is_entry(block: Block, is_upper: bool) -> bool:
    """Return whether a line can be an item of a list with no bullets. Capitals start a new list, unless `is_upper`."""
    if block.is_row or block.marker or block.is_heading or block.is_prose or block.text.endswith(":"):
        return False
    return (block.is_title or block.is_term) and (is_upper or not block.text.isupper())
