"""What PDFium finds on each page: letters, straight lines and pictures. Positions are points, with y running down."""

import ctypes
import math
import threading
from collections import Counter
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from common.errors import Refused
from tables.formats.packages import HAS_PASSWORD
from tables.limits import MAX_PDF_CHARACTERS, MAX_PDF_PAGES, MAX_PDF_SEGMENTS

# PDFium may be used by one thread at a time.
LOCK = threading.Lock()
# A filled box no thicker than this is a line.
MAX_LINE_THICKNESS = 3.0
ASCENT, DESCENT = 0.9, 0.25
# How PDFium gives a hyphen at the end of a line.
LINE_END_HYPHENS = (0x02, 0xFFFE)


class Box(NamedTuple):
    """A rectangle on the page. `x` and `y` are its centre."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def around(self, other: "Box") -> "Box":
        """Return the smallest box that holds both."""
        return Box(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))

    def holds(self, other: "Box") -> bool:
        """Return whether the middle of the other box is inside this one."""
        return self.left <= other.x < self.right and self.top <= other.y < self.bottom


class Letter(NamedTuple):
    text: str
    box: Box
    # Whether the file has a space before it, and not only a gap.
    after_space: bool
    # It runs up or down the page, as a narrow column's heading may.
    is_turned: bool


@dataclass
class Page:
    """One page's contents, turned so that its text is upright."""

    number: int
    box: Box
    letters: list[Letter] = field(default_factory=list)
    # Horizontal and vertical lines, as boxes with no thickness.
    rules: list[Box] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    # How many points its drawings have. Text that was turned into outlines has very many.
    segments: int = 0
    # Its text is invisible, as that laid over a scan by character recognition is.
    is_recognised: bool = False


def read_pages(content: bytes) -> Generator[Page, None, None]:
    """Yield each page. PDFium is locked until the generator ends or is closed."""
    with LOCK:
        try:
            with pdfium.PdfDocument(content) as document:
                yield from _pages(document)
        except pdfium.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise Refused(HAS_PASSWORD) from error
            raise Refused("The PDF is damaged or cut short. Save or download it again.") from error


def _pages(document: Any) -> Iterator[Page]:
    if len(document) > MAX_PDF_PAGES:
        raise Refused(f"The PDF has more than {MAX_PDF_PAGES} pages. Print the pages that you need to a new PDF.")
    letters = segments = 0
    for index in range(len(document)):
        source = document[index]
        # Filled-in forms, and strokes drawn by a reviewer, become part of the page when it is next loaded.
        if raw.FPDFPage_GetAnnotCount(source) and raw.FPDFPage_Flatten(source, raw.FLAT_NORMALDISPLAY) == 1:
            source.close()
            source = document[index]
        text = source.get_textpage()
        letters += text.count_chars()
        if letters > MAX_PDF_CHARACTERS or segments > MAX_PDF_SEGMENTS:
            raise Refused("The PDF holds too much text or drawing. Print the pages that you need to a new PDF.")
        page = PageReader(source, text, index + 1).page
        segments += page.segments
        source.close()
        yield page


class PageReader:
    """Reads one of PDFium's pages into `page`."""

    def __init__(self, source: Any, text: Any, number: int) -> None:
        self._text = text.raw
        # PDFium writes its results into these.
        self._matrix = raw.FS_MATRIX()
        self._x, self._y = ctypes.c_double(), ctypes.c_double()
        count = text.count_chars()
        # The page is turned so that most of its text runs left to right.
        turns = Counter(self._quarter_turns(index) for index in range(0, count, count // 100 + 1))
        self._turns = next((turn for turn, _ in turns.most_common() if turn is not None), 0)
        self.page = Page(number, self._box(*source.get_bbox()))
        self.page.letters = list(self._letters(count))
        by_invisibility: Counter[bool] = Counter()
        for item in source.get_objects():
            if item.type == raw.FPDF_PAGEOBJ_TEXT:
                by_invisibility[raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE] += 1
            elif item.type == raw.FPDF_PAGEOBJ_IMAGE:
                self.page.pictures.append(self._box(*_placement(item).on_rect(0, 0, 1, 1)))
            elif item.type == raw.FPDF_PAGEOBJ_PATH:
                self.page.segments += raw.FPDFPath_CountSegments(item)
                if self.page.segments > MAX_PDF_SEGMENTS:
                    raise Refused(f"Page {number} holds too much drawing. Print the other pages to a new PDF.")
                self.page.rules += self._rules(item)
        self.page.is_recognised = by_invisibility[True] > by_invisibility[False]

    def _quarter_turns(self, index: int) -> int | None:
        """Return which way a letter runs. None if it is slanted, as a watermark is."""
        raw.FPDFText_GetMatrix(self._text, index, self._matrix)
        turns = math.atan2(self._matrix.b, self._matrix.a) / (math.pi / 2)
        return round(turns) % 4 if math.isfinite(turns) and abs(turns - round(turns)) < 0.1 else None

    def _box(self, x1: float, y1: float, x2: float, y2: float) -> Box:
        """Return the box with these PDF corners, turned with the page and with y running down."""
        for _ in range(self._turns):
            x1, y1, x2, y2 = y1, -x1, y2, -x2
        if x1 > x2:
            x1, x2 = x2, x1
        return Box(x1, -y1, x2, -y2) if y1 > y2 else Box(x1, -y2, x2, -y1)

    def _letters(self, count: int) -> Iterator[Letter]:
        rect = raw.FS_RECTF()
        after_space = False
        # The last letter's own top and bottom, its box, and which way it ran.
        edges = (0.0, 0.0)
        last = self.page.box
        turns: int | None = None
        for index in range(count):
            letter = _character(raw.FPDFText_GetUnicode(self._text, index))
            if letter.isspace():
                after_space = after_space or not raw.FPDFText_IsGenerated(self._text, index)
                continue
            raw.FPDFText_GetLooseCharBox(self._text, index, rect)
            box = self._box(rect.left, rect.top, rect.right, rect.bottom)
            # A letter level with the last has its direction and size, which saves three calls for most letters.
            if turns == self._turns and (box.top, box.bottom) == edges:
                last = Box(box.left, last.top, box.right, last.bottom)
            else:
                edges = (box.top, box.bottom)
                turns = self._quarter_turns(index)
                last = self._full_height(box, index) if turns == self._turns else box
            if turns is not None and box.width < 1e5 and 0 < box.height < 1e5:
                yield Letter(letter, last, after_space, turns != self._turns)
            after_space = False

    def _full_height(self, box: Box, index: int) -> Box:
        """Return the box as tall as a line of text of that size. Fonts differ in how tall they say they are."""
        size = raw.FPDFText_GetFontSize(self._text, index) * math.hypot(self._matrix.c, self._matrix.d)
        if not 2 < size < 200:
            return box
        raw.FPDFText_GetCharOrigin(self._text, index, self._x, self._y)
        baseline = self._box(self._x.value, self._y.value, self._x.value, self._y.value).top
        return Box(box.left, baseline - ASCENT * size, box.right, baseline + DESCENT * size)

    def _rules(self, path: Any) -> Iterator[Box]:
        """Yield the horizontal and vertical lines that a path draws, as strokes or as thin filled boxes."""
        fill, stroke = ctypes.c_int(), ctypes.c_int()
        raw.FPDFPath_GetDrawMode(path, fill, stroke)
        for points in _subpaths(path):
            if stroke.value:
                boxes = [self._box(*start, *end) for start, end in pairwise(points)]
            else:
                xs, ys = zip(*points, strict=True)
                boxes = [self._box(min(xs), min(ys), max(xs), max(ys))]
            for box in boxes:
                if box.height <= MAX_LINE_THICKNESS and box.height < box.width < 1e5:
                    yield Box(box.left, box.y, box.right, box.y)
                elif box.width <= MAX_LINE_THICKNESS and box.width < box.height < 1e5:
                    yield Box(box.x, box.top, box.x, box.bottom)


def _character(code: int) -> str:
    if code in LINE_END_HYPHENS:
        return "-"
    return chr(code) if 0 < code < 0x110000 else "\ufffd"


def _placement(item: Any) -> Any:
    """Return the matrix from an object's own space to the page's, through the forms that hold it."""
    matrix = item.get_matrix()
    while (item := item.container) is not None:
        matrix = matrix.multiply(item.get_matrix())
    return matrix


def _subpaths(path: Any) -> list[list[tuple[float, float]]]:
    """Return the runs of straight lines in a path."""
    matrix = _placement(path)
    x, y = ctypes.c_float(), ctypes.c_float()
    runs: list[list[tuple[float, float]]] = []
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not runs or raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_LINETO:
            runs.append([])
        runs[-1].append(matrix.on_point(x.value, y.value))
        if raw.FPDFPathSegment_GetClose(segment):
            runs[-1].append(runs[-1][0])
    return [run for run in runs if len(run) > 1]
