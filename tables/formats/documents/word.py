"""Word documents, read from their XML. python-docx is not used: it drops tracked insertions and list numbers."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from common.errors import Refused
from tables.choices import Questions
from tables.formats.documents.blocks import MARKER, Block, typed_block
from tables.formats.documents.numbering import Numbering, value_of
from tables.formats.documents.text import with_spaced_tables
from tables.formats.merges import MergedCell, SparseRow, laid_out
from tables.formats.packages import related_parts
from tables.formats.safe_xml import parse_member, refusing_damage
from tables.formats.styled import styled
from tables.limits import MAX_COLUMNS
from tables.review import confirm_leaving_out
from tables.sheet import padded

ACCEPT, REJECT = "accept", "reject"
INSERTED, DELETED = ("ins", "moveTo", "cellIns"), ("del", "moveFrom", "cellDel")
CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# The ticks of the Wingdings font. Any other symbol is shown as unknown, and not dropped.
SYMBOLS = {"F0FC": "✓", "F0FE": "☑", "F0B7": "•", "F0A7": "•"}
OFF = ("0", "false", "off")
# A picture of 6 square inches or more, in Word's units, may be a table.
LARGE_PICTURE = 6 * 914_400**2


def read_word(archive: zipfile.ZipFile, part: str, questions: Questions) -> list[Block]:
    """Return a Word document's blocks, after asking about tracked changes and large pictures."""
    with refusing_damage("The Word document is damaged. Open it in Word and save it again."):
        root = parse_member(archive, part)
        # A drawing is saved twice, the second time for older versions of Word.
        for fallback in list(root.iter("Fallback")):
            fallback.clear()
        blocks = list(WordReader(archive, part, root, _dropped_changes(root, questions)).blocks(root))
        pictures = _count_pictures(root)
    if pictures and not any(block.text for block in blocks):
        raise Refused("This document is a scan: it holds pictures, and no text. Find the original, or type the table.")
    if pictures:
        problem = f"Large pictures and embedded files cannot be read, and the document has {pictures}."
        confirm_leaving_out("pictures", problem, questions)
    return with_spaced_tables(blocks)


def _dropped_changes(root: Element, questions: Questions) -> tuple[str, ...]:
    """Return the tags of the tracked changes that the user does not want."""
    if not any(element.tag in (*INSERTED, *DELETED) for element in root.iter()):
        return ()
    text = "The document has tracked changes that nobody has accepted or rejected. Which version is to be read?"
    options = [(ACCEPT, "With the changes made"), (REJECT, "As it was before them")]
    return DELETED if questions.ask("tracked changes", text, options, suggestion=ACCEPT) == ACCEPT else INSERTED


def _count_pictures(root: Element) -> int:
    drawings = [drawing for drawing in root.iter("drawing") if drawing.find(".//blip") is not None]
    areas = [
        int(size.get("cx", 0)) * int(size.get("cy", 0)) for drawing in drawings for size in drawing.findall("*/extent")
    ]
    embedded = sum(element.tag in ("OLEObject", "altChunk") for element in root.iter())
    return embedded + sum(area >= LARGE_PICTURE for area in areas)


class WordReader:
    """Walks a document's XML in order, counting list numbers and pages. `dropped` are the change tags to ignore."""

    def __init__(self, archive: zipfile.ZipFile, part: str, root: Element, dropped: tuple[str, ...]) -> None:
        parts = related_parts(archive, part)
        styles, numbering, notes = (
            parse_member(archive, parts.get(name, "")) for name in ("styles", "numbering", "footnotes")
        )
        self._styles = {style.get("styleId", ""): style for style in styles.findall("style")}
        self._numbering = Numbering(numbering)
        self._footnotes = {note.get("id"): "".join(text.text or "" for text in note.iter("t")) for note in notes}
        self._dropped = dropped
        # Only Word itself records where the pages broke.
        self._page = 0 if root.find(".//lastRenderedPageBreak") is None else 1

    def blocks(self, container: Element) -> Iterator[Block]:
        for paragraphs in self._joined(container):
            if paragraphs[0].tag == "tbl":
                yield from self._table(paragraphs[0])
                continue
            marker, indent = self._marker(paragraphs[-1])
            text = "".join(map(self._text, paragraphs))
            is_heading = self._setting(paragraphs[-1], "pPr", "outlineLvl") not in ("", "9")
            if marker and text.strip():
                text = f"{' ' * indent}{marker} {' '.join(text.splitlines())}"
            for line in text.split("\n"):
                yield typed_block(line, page=self._page, is_heading=is_heading)
            yield from self._text_boxes(paragraphs)

    def _text_boxes(self, paragraphs: list[Element]) -> Iterator[Block]:
        for paragraph in paragraphs:
            for box in self._within(paragraph, ("txbxContent",)):
                yield from self.blocks(box)

    def _within(self, parent: Element, tags: tuple[str, ...]) -> Iterator[Element]:
        """Yield the nearest descendants with these tags, through content controls, links and the changes wanted."""
        for child in parent:
            if child.tag in tags:
                yield child
            elif child.tag not in self._dropped:
                yield from self._within(child, tags)

    def _is_dropped(self, element: Element, properties: str) -> bool:
        return any(element.find(f"{properties}/{tag}") is not None for tag in self._dropped)

    def _joined(self, container: Element) -> Iterator[list[Element]]:
        """Yield each table, and each paragraph with those that a tracked change joins to it."""
        waiting: list[Element] = []
        for element in self._within(container, ("p", "tbl")):
            if element.tag == "tbl" and waiting:
                yield waiting
                waiting = []
            waiting.append(element)
            if not self._is_dropped(element, "pPr/rPr"):
                yield waiting
                waiting = []
        if waiting:
            yield waiting

    def _table(self, table: Element) -> Iterator[Block]:
        rows = [row for row in self._within(table, ("tr",)) if not self._is_dropped(row, "trPr")]
        cells = [[cell for cell in self._within(row, ("tc",)) if not self._is_dropped(cell, "tcPr")] for row in rows]
        if all(len(row) < 2 for row in cells) or (len(rows) == 1 and table.find("tr/tc/tbl") is not None):
            # It only frames what is inside it.
            for cell in (cell for row in cells for cell in row):
                yield from self.blocks(cell)
            return
        sparse = []
        pages = []
        width = 0
        # Merged cells by their first row and column, and the last of them in each column.
        merges: dict[tuple[int, int], MergedCell] = {}
        above: dict[int, MergedCell] = {}
        for number, row in enumerate(rows):
            texts = {}
            column = int(value_of(row, "trPr/gridBefore", "0"))
            page = self._page
            for cell in cells[number]:
                right = column + max(int(value_of(cell, "tcPr/gridSpan", "1")), 1) - 1
                merge = MergedCell(number, column, number, right)
                if _continues(cell, "vMerge") and column in above and above[column].bottom == number - 1:
                    merge = above[column]._replace(bottom=number)
                elif _continues(cell, "hMerge") and column - 1 in above:
                    merge = above[column - 1]._replace(right=right)
                elif text := self._cell_text(cell):
                    texts[column] = text
                above[column] = merges[merge.top, merge.left] = merge
                column = right + 1
            # Each cell of a row that starts a page records the break.
            self._page = min(self._page, page + 1)
            width = min(max(width, column), MAX_COLUMNS)
            sparse.append(SparseRow(number, texts))
            pages.append(self._page)
        merged = [merge for merge in merges.values() if not merge.is_single]
        for number, line in enumerate(laid_out(sparse, merged)):
            is_heading = number == 0 and self._is_heading(rows[0])
            yield Block(padded(line, width), is_row=True, page=pages[number], is_heading=is_heading)
        yield Block([], page=self._page)

    def _is_heading(self, row: Element) -> bool:
        runs = [run for run in self._within(row, ("r",)) if run.findtext("t")]
        return row.find("trPr/tblHeader") is not None or all(self._setting(run, "rPr", "b") for run in runs)

    def _cell_text(self, cell: Element) -> str:
        lines = []
        for paragraphs in self._joined(cell):
            if paragraphs[0].tag == "tbl":
                lines += [row.text for row in self._table(paragraphs[0])]
                continue
            marker, _ = self._marker(paragraphs[-1])
            text = "".join(map(self._text, paragraphs)).strip()
            # Alone, a number is the cell's value. Before text it only counts the lines, unless it has words.
            if not text:
                lines.append(marker.strip("().") if re.search(r"\w", marker) else "")
            else:
                lines.append(text if MARKER.fullmatch(marker) else f"{marker} {text}".strip())
            lines += [block.text for block in self._text_boxes(paragraphs)]
        return "\n".join(filter(None, lines))

    def _marker(self, paragraph: Element) -> tuple[str, int]:
        """Return the paragraph's number or bullet, and its indent."""
        list_id = self._setting(paragraph, "pPr", "numPr/numId")
        level = int(self._setting(paragraph, "pPr", "numPr/ilvl") or 0)
        return self._numbering.next_marker(list_id, level), self._numbering.indent(list_id, level) if list_id else 0

    def _text(self, paragraph: Element) -> str:
        parts = []
        paragraph_style = value_of(paragraph, "pPr/pStyle")
        for run in self._within(paragraph, ("r",)):
            text = "".join(map(self._run_part, run))
            # Hidden text is asked about as if it were struck through.
            is_struck = any(
                self._setting(run, "rPr", name, paragraph_style) for name in ("strike", "dstrike", "vanish")
            )
            is_raised = self._setting(run, "rPr", "vertAlign") == "superscript"
            is_note = run.find("footnoteReference") is not None
            parts.append(styled(text, is_struck=is_struck, is_raised=is_raised and not is_note))
        return "".join(parts)

    def _run_part(self, element: Element) -> str:
        match element.tag:
            case "t" | "delText":
                return element.text or ""
            case "sym":
                return SYMBOLS.get(element.get("char", "").upper(), "\ufffd")
            case "footnoteReference":
                return f" ({self._footnotes.get(element.get('id'), '').strip()})"
            case "lastRenderedPageBreak":
                self._page += 1
        return CHARACTERS.get(element.tag, "")

    def _setting(self, element: Element, group: str, name: str, outer_style: str = "") -> str:
        """Return a property of a paragraph or run, from itself or its styles. Blank if it is unset or turned off."""
        path = f"{group}/{name}"
        own_style = value_of(element, f"{group}/{group[0]}Style")
        for source in (element, *self._style_chain(own_style), *self._style_chain(outer_style)):
            if (found := source.find(path)) is not None:
                value = found.get("val", "on")
                return "" if group == "rPr" and value in OFF else value
        return ""

    def _style_chain(self, style_id: str) -> list[Element]:
        """Return a style and the styles that it is based on, nearest first."""
        styles: list[Element] = []
        while style_id in self._styles and len(styles) < 20:
            styles.append(self._styles[style_id])
            style_id = value_of(styles[-1], "basedOn")
        return styles


def _continues(cell: Element, merge: str) -> bool:
    """Return whether the cell is merged with the one above it ("vMerge") or before it ("hMerge")."""
    return cell.find(f"tcPr/{merge}") is not None and value_of(cell, f"tcPr/{merge}") != "restart"
