"""Laying the book out as a PDF on US Letter."""

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from reportlab.lib import colors
from reportlab.lib.enums import TA_CENTER
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    KeepTogether,
    PageTemplate,
    Spacer,
    Table,
)
from reportlab.platypus.tableofcontents import TableOfContents

from runcards.drawn_streets import NAME_SIZE, Spot
from runcards.exports.parts import Book, Chart, Grid
from runcards.exports.typesetting import BOLD, REGULAR, cell, paragraph

MARGIN = 48
PADDING = 4
WIDTH, HEIGHT = letter[0] - 2 * MARGIN, letter[1] - 2 * MARGIN - 10
NAVY = colors.HexColor("#1f3344")
PALE = colors.HexColor("#e9eef2")
RULE = colors.HexColor("#9aa7b1")
MINOR_STREET = colors.HexColor("#b4bec6")
MAIN_STREET = colors.HexColor("#7d8b96")
# A titled table of up to this many rows is never split across pages.
MAX_UNSPLIT_ROWS = 16
# A table of more rows than this is laid out in pieces, which is far quicker.
ROWS_PER_PIECE = 400
# Unused here, but the last release had this name.
FONT = pdfmetrics.getFont(REGULAR)

BODY = ParagraphStyle("body", fontName=REGULAR, fontSize=9.5, leading=13, spaceAfter=5)
CELL = ParagraphStyle("cell", BODY, fontSize=8.5, leading=11.5, spaceAfter=0)
LABEL = ParagraphStyle("label", CELL, fontName=BOLD)
TITLE = ParagraphStyle("title", fontName=BOLD, fontSize=22, leading=27, textColor=NAVY, spaceAfter=4)
EDITION = ParagraphStyle("edition", BODY, fontSize=14, leading=18, spaceAfter=10)
CHAPTER = ParagraphStyle("chapter", TITLE, fontSize=14, leading=18, spaceBefore=14, spaceAfter=6)
CAPTION = ParagraphStyle("caption", TITLE, fontSize=10, leading=13, spaceBefore=8, spaceAfter=4)
FOOTER = ParagraphStyle("footer", BODY, fontSize=7.5, leading=9, rightIndent=50)
ZONE = ParagraphStyle("zone", BODY, fontSize=11, alignment=TA_CENTER)
STATION = ParagraphStyle("station", ZONE, fontName=BOLD, textColor=colors.white)
STREET = ParagraphStyle("street", ZONE, fontSize=NAME_SIZE, textColor=colors.HexColor("#3c4a55"))


class Deferred(Flowable):
    """A flowable that is made only when its page is reached, so that a long table is never in memory whole."""

    def __init__(self, make: Callable[[], Flowable]) -> None:
        super().__init__()
        self.make = make


class Pages(BaseDocTemplate):
    """The document template. It makes deferred flowables, and adds each chapter to the contents and bookmarks."""

    def filterFlowables(self, flowables: list[Any]) -> None:
        if isinstance(flowables[0], Deferred):
            flowables[0] = flowables[0].make()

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
        initialFontName=REGULAR,
    )
    frame = Frame(MARGIN, MARGIN + 10, WIDTH, HEIGHT, 0, 0, 0, 0)
    pages.addPageTemplates(PageTemplate(frames=[frame], onPageEnd=partial(_draw_footer_and_watermark, book)))
    pages.multiBuild(list(_story(book)))
    return output.getvalue()


def _story(book: Book) -> Iterator[Any]:
    """Yield the book's flowables in order. The contents come after the first two chapters."""
    yield from (paragraph(book.department, TITLE), paragraph(book.edition, EDITION), paragraph(book.notice, BODY))
    for number, chapter in enumerate(book.chapters):
        if number == 2:
            yield paragraph("Contents", CHAPTER)
            yield TableOfContents(levelStyles=[ParagraphStyle("contents", BODY, spaceAfter=0)], dotsMinLevel=0)
        yield CondPageBreak(HEIGHT - 1 if chapter.starts_page or number == 2 else 150)
        heading = paragraph(chapter.title, CHAPTER)
        heading.chapter = chapter.title
        yield heading
        yield from (paragraph(text, BODY) for text in chapter.paragraphs)
        for chart in chapter.charts:
            small_print = chart.map.streets.small_print if chart.map.streets else ""
            yield KeepTogether([paragraph(chart.title, CAPTION), MapPicture(chart), paragraph(small_print, FOOTER)])
        for position, grid in enumerate(grid for grid in chapter.grids if grid.rows):
            caption = [paragraph(grid.title, CAPTION)] if grid.title else []
            parts = [*caption, *_pieces(grid), Spacer(1, 4)]
            # The first table stays under the chapter's heading, even if that splits it.
            if position and grid.title and len(grid.rows) <= MAX_UNSPLIT_ROWS:
                yield KeepTogether(parts)
            else:
                yield CondPageBreak(70)
                yield from parts


def _pieces(grid: Grid) -> Iterator[Any]:
    """Yield a grid as one table, or as several deferred ones if it is long."""
    if len(grid.rows) <= ROWS_PER_PIECE:
        yield _table(grid, grid.rows)
        return
    for start in range(0, len(grid.rows), ROWS_PER_PIECE):
        yield Deferred(partial(_table, grid, grid.rows[start : start + ROWS_PER_PIECE]))


def _table(grid: Grid, rows: Sequence[Sequence[str]]) -> Table:
    shares = sum(share for _, share in grid.columns)
    widths = [WIDTH * share / shares for _, share in grid.columns]
    headings = [[paragraph(heading, LABEL) for heading, _ in grid.columns]] if grid.has_headings else []
    text_widths = [width - 2 * PADDING for width in widths]
    cells = [[cell(text, CELL, text_width) for text, text_width in zip(row, text_widths, strict=True)] for row in rows]
    # Only a very tall row is split across pages. That takes paragraphs: plain text would run off the page.
    must_split = any(
        _height(content, text_width) > HEIGHT / 2
        for row in cells
        for content, text_width in zip(row, text_widths, strict=True)
    )
    if must_split:
        cells = [[paragraph(text, CELL) for text in row] for row in rows]
    style = [
        ("FONT", (0, 0), (-1, -1), CELL.fontName, CELL.fontSize, CELL.leading),
        ("GRID", (0, 0), (-1, -1), 0.4, RULE),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("BACKGROUND", (0, 0), (-1, 0) if headings else (0, -1), PALE),
        *((side, (0, 0), (-1, -1), PADDING) for side in ("LEFTPADDING", "RIGHTPADDING")),
        *((side, (0, 0), (-1, -1), 2) for side in ("TOPPADDING", "BOTTOMPADDING")),
    ]
    return Table(headings + cells, widths, style=style, repeatRows=len(headings), splitInRow=int(must_split))


def _height(content: Any, width: float) -> float:
    return CELL.leading * len(content.splitlines()) if isinstance(content, str) else content.wrap(width, HEIGHT)[1]


class MapPicture(Flowable):
    """A chart drawn across the page: zones, streets and numbered stations, with their names."""

    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self.chart = chart
        self.scale = WIDTH / chart.map.width
        self.width = WIDTH
        self.height = chart.map.height * self.scale

    def draw(self) -> None:
        chart = self.chart
        canvas = self.canv
        height = chart.map.height
        canvas.scale(self.scale, self.scale)
        canvas.setLineJoin(1)
        outlines = [self._path(area.rings, is_closed=True) for area in chart.map.areas]
        canvas.setFillColor(PALE)
        for outline in outlines:
            canvas.drawPath(outline, fill=1, stroke=0)
        if streets := chart.map.streets:
            self._stroke([self._path(streets.minor)], MINOR_STREET, 0.5)
            self._stroke([self._path(streets.main)], MAIN_STREET, 1)
        self._stroke(outlines, NAVY, 1.8 if streets else 1)
        for text, spot, angle in chart.street_names:
            self._label(text, STREET, spot, angle)
        for name, spot in chart.labels:
            self._label(name, ZONE, spot)
        canvas.setLineWidth(1)
        canvas.setFillColor(NAVY)
        canvas.setStrokeColor(colors.white)
        for number, (x, y) in chart.stations:
            canvas.circle(x, height - y, 7 + 2.2 * min(len(number), 4), fill=1)
            _write(canvas, number[:4], STATION, x - WIDTH / 2, height - y - 4)

    def _path(self, lines: Iterable[Sequence[Spot]], *, is_closed: bool = False) -> Any:
        height = self.chart.map.height
        path = self.canv.beginPath()
        for (x, y), *rest in filter(None, lines):
            path.moveTo(x, height - y)
            for x, y in rest:
                path.lineTo(x, height - y)
            if is_closed:
                path.close()
        return path

    def _stroke(self, paths: Iterable[Any], colour: colors.Color, width: float) -> None:
        self.canv.setStrokeColor(colour)
        self.canv.setLineWidth(width)
        for path in paths:
            self.canv.drawPath(path)

    def _label(self, text: str, style: ParagraphStyle, middle: Spot, angle: float = 0) -> None:
        """Write text around a spot, turned clockwise by the angle. It hides any streets behind it."""
        canvas = self.canv
        canvas.saveState()
        canvas.translate(middle[0], self.chart.map.height - middle[1])
        canvas.rotate(-angle)
        size = style.fontSize
        if self.chart.map.streets:
            width = pdfmetrics.stringWidth(text, style.fontName, size) + 4
            canvas.setFillColor(colors.white, alpha=0.85)
            canvas.roundRect(-width / 2, -0.6 * size, width, 1.2 * size, 2, stroke=0, fill=1)
            canvas.setFillAlpha(1)
        _write(canvas, text, style, -WIDTH / 2, -0.36 * size)
        canvas.restoreState()


def _write(canvas: Any, text: str, style: ParagraphStyle, left: float, baseline: float) -> None:
    """Draw text on the canvas, in a box as wide as the page's text."""
    written = paragraph(text, style)
    _, height = written.wrapOn(canvas, WIDTH, HEIGHT)
    written.drawOn(canvas, left, baseline + style.fontSize - height)


def _draw_footer_and_watermark(book: Book, canvas: Any, pages: Pages) -> None:
    """Draw a page's footer, its number and any watermark."""
    canvas.saveState()
    _write(canvas, f"{book.department[:50]} · {book.footer}", FOOTER, MARGIN, MARGIN - 12)
    canvas.setFont(REGULAR, FOOTER.fontSize)
    canvas.drawRightString(MARGIN + WIDTH, MARGIN - 12, f"Page {pages.page}")
    if book.watermark:
        canvas.translate(letter[0] / 2, letter[1] / 2)
        canvas.rotate(50)
        canvas.setFont(BOLD, 760 / len(book.watermark))
        canvas.setFillColor(colors.Color(0.7, 0.1, 0.1, alpha=0.14))
        canvas.drawCentredString(0, -35, book.watermark)
    canvas.restoreState()
