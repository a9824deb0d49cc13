"""A document as a flat list of paragraphs and table rows, whichever format it came in."""

import re
from dataclasses import dataclass
from functools import cached_property

from tables.formats.styled import STROKE, styled, without_strokes

PROSE_WORDS = 14
MAX_TITLE_WORDS = 10
# Word's own bullets are private characters of the Symbol and Wingdings fonts.
BULLET = r"[-–—*+•·◦▪■□●○‣⁃➢➤►✓o\x7f\uf000-\uf0ff]"
NUMBERING = r"\(?(?:\d{1,3}(?:\.\d{1,3}){0,5}|[A-Za-z]|[ivx]{2,4}|[IVX]{2,4})[.)]"
MARKER = re.compile(f"{BULLET}|{NUMBERING}")
LIST_ITEM = re.compile(rf"((?:(?:{BULLET}|{NUMBERING})\s+|[•●▪◦]){{1,3}})(?=\S)")
# "Car fire: 1 Engine", "E = Engine", or a term and its meaning either side of a dash.
TERM = re.compile(r"(\S.{0,79}?)(?::\s+|\s+[-–—=]\s+|—)(\S.*)", re.DOTALL)
MARKDOWN_RULE = re.compile(r"[:|\s]*-[-:|\s]*")


@dataclass
class Block:
    """One paragraph, table row or blank line of a document."""

    # A paragraph has one cell, which keeps its indent. A blank line has none.
    cells: list[str]
    is_row: bool = False
    # From 1. It is 0 where pages are not known.
    page: int = 0
    # A paragraph styled as a heading, or a row styled as a table's headings.
    is_heading: bool = False
    # A page's header or footer.
    is_furniture: bool = False

    @cached_property
    def text(self) -> str:
        return " ".join(" ".join(self.cells).split())

    @cached_property
    def wording(self) -> str:
        """Return the text without its strike-through marks, for judging what kind of block it is."""
        return without_strokes(self.text)

    @cached_property
    def marker(self) -> str:
        """Return the bullet or number of a list's item. Blank for anything else."""
        found = None if self.is_row or self.is_heading else LIST_ITEM.match(self.wording)
        return found[1].strip() if found else ""

    @property
    def body(self) -> str:
        """Return the text after its bullet or number."""
        if not self.marker:
            return self.text
        marker = "".join(f"{re.escape(character)}{STROKE}?" for character in self.marker)
        return re.sub(marker, "", self.text, count=1).strip()

    @property
    def indent(self) -> int:
        return len(self.cells[0]) - len(self.cells[0].lstrip()) if self.cells else 0

    @property
    def is_prose(self) -> bool:
        return not self.is_row and self.wording.count(" ") + 1 >= PROSE_WORDS

    @property
    def is_term(self) -> bool:
        """Return whether it is a term and its meaning, such as "Car fire: 1 Engine"."""
        found = None if self.is_row or self.is_heading or self.marker else TERM.fullmatch(self.wording)
        return bool(found and len(found[1].split()) <= MAX_TITLE_WORDS and ". " not in found[1])

    @property
    def is_title(self) -> bool:
        """Return whether it is styled as a heading, or is a few words that make no sentence."""
        if self.is_row or not self.text:
            return False
        return self.is_heading or (self.wording.count(" ") < MAX_TITLE_WORDS and not self.wording.endswith("."))


def typed_block(line: str, *, page: int = 0, is_heading: bool = False) -> Block:
    """Return a line of typed text as a row if it has tabs or Markdown's bars, and otherwise as a paragraph."""
    line = re.sub(r"~~([^~]+)~~", lambda found: styled(found[1], is_struck=True), line)
    line = re.sub(r"\*\*|</?(?:u|b|i|em|strong|sup)>", "", line)
    if not (stripped := line.strip()):
        return Block([], page=page)
    if stripped.startswith("|") and stripped.count("|") > 2:
        cells = [cell.strip() for cell in stripped[1:].removesuffix("|").split("|")]
        return Block([""] * len(cells) if MARKDOWN_RULE.fullmatch(stripped) else cells, is_row=True, page=page)
    filled = [cell.strip() for cell in line.split("\t") if cell.strip()]
    is_item = len(filled) == 2 and MARKER.fullmatch(without_strokes(filled[0]))
    if not is_item and not is_heading and (len(filled) > 1 or line.endswith("\t")):
        return Block([cell.strip() for cell in line.split("\t")], is_row=True, page=page)
    if hashes := re.match(r"#{1,6} +(?=\S)", stripped):
        return Block([stripped[hashes.end() :]], page=page, is_heading=True)
    return Block([line.rstrip().replace("\t", " ")], page=page, is_heading=is_heading)
