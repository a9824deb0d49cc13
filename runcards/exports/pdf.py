"""The book laid out on US Letter, in fonts that come with ReportLab."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.sax.saxutils import escape

from reportlab.graphics import shapes
from reportlab.lib import colors
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Frame,
    KeepTogether,
    PageTemplate,
    Paragraph,
    Spacer,
    Table,
)
from reportlab.platypus.tableofcontents import TableOfContents

from runcards.exports.parts import Book, Chart, Grid

MARGIN = 48
WIDTH, HEIGHT = letter[0] - 2 * MARGIN, letter[1] - 2 * MARGIN - 10
NAVY, PALE, RULE = colors.HexColor("#1f3344"), colors.HexColor("#e9eef2"), colors.HexColor("#9aa7b1")
# A shorter table is never split across pages, and a longer one is laid out in pieces, which is far quicker.
SHORT_TABLE, PIECE = 16, 400

FONT = TTFont("Vera", "Vera.ttf")
pdfmetrics.registerFont(FONT)
pdfmetrics.registerFont(TTFont("VeraBold", "VeraBd.ttf"))

BODY = ParagraphStyle("body", fontName="Vera", fontSize=9, leading=12.5, spaceAfter=5)
CELL = ParagraphStyle("cell", BODY, fontSize=8, leading=10.5, spaceAfter=0)
LABEL = ParagraphStyle("label", CELL, fontName="VeraBold")
TITLE = ParagraphStyle("title", fontName="VeraBold", fontSize=22, leading=27, textColor=NAVY, spaceAfter=4)
EDITION = ParagraphStyle("edition", BODY, fontSize=14, leading=18, spaceAfter=10)
CHAPTER = ParagraphStyle("chapter", TITLE, fontSize=14, leading=18, spaceBefore=14, spaceAfter=6)
CAPTION = ParagraphStyle("caption", TITLE, fontSize=10, leading=13, spaceBefore=8, spaceAfter=4)


class Pages(BaseDocTemplate):
    def afterFlowable(self, flowable: Any) -> None:
        if title := getattr(flowable, "chapter", ""):
            self.canv.bookmarkPage(title)
            self.canv.addOutlineEntry(title, title)
            self.notify("TOCEntry", (0, title, self.page, title))


def as_pdf(book: Book) -> bytes:
    output = io.BytesIO()
    pages = Pages(
        output,
        pagesize=letter,
        title=f"{book.department}: {book.edition}",
        author=book.department,
        initialFontName="Vera",
    )
    frame = Frame(MARGIN, MARGIN + 10, WIDTH, HEIGHT, 0, 0, 0, 0)
    pages.addPageTemplates(PageTemplate(frames=[frame], onPageEnd=partial(_margins, book)))
    pages.multiBuild(list(_story(book)))
    return output.getvalue()


def _story(book: Book) -> Iterator[Any]:
    yield from (_text(book.department, TITLE), _text(book.edition, EDITION), _text(book.notice, BODY))
    for number, chapter in enumerate(book.chapters):
        if number == 2:
            yield _text("Contents", CHAPTER)
            yield TableOfContents(levelStyles=[ParagraphStyle("contents", BODY, spaceAfter=0)], dotsMinLevel=0)
        yield CondPageBreak(HEIGHT - 1 if chapter.starts_page or number == 2 else 150)
        heading = _text(chapter.title, CHAPTER)
        heading.chapter = chapter.title
        yield heading
        yield from (_text(paragraph, BODY) for paragraph in chapter.paragraphs)
        yield from (KeepTogether([_text(chart.title, CAPTION), _drawing(chart)]) for chart in chapter.charts)
        for grid in (grid for grid in chapter.grids if grid.rows):
            parts = [*[_text(grid.title, CAPTION)] * bool(grid.title), *_tables(grid), Spacer(1, 4)]
            yield from (
                [KeepTogether(parts)] if len(grid.rows) <= SHORT_TABLE and grid.title else [CondPageBreak(70), *parts]
            )


def _tables(grid: Grid) -> Iterator[Table]:
    shares = sum(share for _, share in grid.columns)
    headings = [[_text(heading, LABEL) for heading, _ in grid.columns]] * grid.has_headings
    style = [
        ("FONTNAME", (0, 0), (-1, -1), "Vera"),
        ("GRID", (0, 0), (-1, -1), 0.4, RULE),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("BACKGROUND", (0, 0), (-1, 0) if headings else (0, -1), PALE),
        *((side, (0, 0), (-1, -1), 4) for side in ("LEFTPADDING", "RIGHTPADDING")),
        *((side, (0, 0), (-1, -1), 2) for side in ("TOPPADDING", "BOTTOMPADDING")),
    ]
    for start in range(0, len(grid.rows), PIECE):
        rows = [[_text(cell, CELL) for cell in row] for row in grid.rows[start : start + PIECE]]
        widths = [WIDTH * share / shares for _, share in grid.columns]
        # Splitting inside a row is the last resort, for a cell that is longer than a page.
        yield Table(headings + rows, widths, style=style, repeatRows=len(headings), splitInRow=1)


def _drawing(chart: Chart) -> Any:
    scale, height = WIDTH / chart.map.width, chart.map.height
    group = shapes.Group(transform=(scale, 0, 0, scale, 0, 0))

    def write(text: str, x: float, y: float, font: str, colour: Any) -> None:
        group.add(
            shapes.String(
                x, height - y - 4, _legible(text), fontName=font, fontSize=11, fillColor=colour, textAnchor="middle"
            )
        )

    for area in chart.map.areas:
        outline = shapes.Path(fillColor=PALE, strokeColor=NAVY, strokeWidth=1)
        for (x, y), *rest in filter(None, area.rings):
            outline.moveTo(x, height - y)
            for x, y in rest:
                outline.lineTo(x, height - y)
            outline.closePath()
        group.add(outline)
    for number, (x, y) in chart.stations:
        group.add(shapes.Circle(x, height - y, 7 + 2.2 * min(len(number), 4), fillColor=NAVY, strokeColor=colors.white))
        write(number[:4], x, y, "VeraBold", colors.white)
    for name, (x, y) in chart.labels:
        write(name, x, y, "Vera", colors.black)
    return shapes.Drawing(WIDTH, height * scale, group, initialFontName="Vera")


def _margins(book: Book, canvas: Any, pages: Pages) -> None:
    canvas.saveState()
    canvas.setFont("Vera", 7.5)
    canvas.drawString(MARGIN, MARGIN - 12, _legible(f"{book.department[:50]} · {book.footer}"))
    canvas.drawRightString(MARGIN + WIDTH, MARGIN - 12, f"Page {pages.page}")
    if book.watermark:
        canvas.translate(letter[0] / 2, letter[1] / 2)
        canvas.rotate(50)
        canvas.setFont("VeraBold", 760 / len(book.watermark))
        canvas.setFillColor(colors.Color(0.7, 0.1, 0.1, alpha=0.14))
        canvas.drawCentredString(0, -35, book.watermark)
    canvas.restoreState()


def _text(text: str, style: ParagraphStyle) -> Paragraph:
    return Paragraph("<br/>".join(escape(_legible(line)) for line in text.splitlines()), style)


def _legible(text: str) -> str:
    """The font is Latin. Any other letter is shown by its number, since it would otherwise vanish."""
    text = text.replace("→", "->").replace("\t", " ")
    return "".join(
        char if char.isprintable() and ord(char) in FONT.face.charToGlyph else f"[U+{ord(char):04X}]" for char in text
    )
