"""Setting text for the PDF in Noto Sans, which has the Latin, Greek and Cyrillic alphabets."""

import io
import re
import unicodedata
from xml.sax.saxutils import escape

import pymupdf_fonts  # type: ignore[import-untyped]
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

REGULAR, BOLD = "NotoSans", "NotoSans-Bold"
# ReportLab's own fonts have the signs that Noto Sans lacks, such as ≥.
FALLBACKS = {REGULAR: "Vera", BOLD: "VeraBold"}


def _register(name: str, file: str | io.BytesIO) -> frozenset[str]:
    """Load a font, and return the characters that it prints."""
    font = TTFont(name, file)
    pdfmetrics.registerFont(font)
    return frozenset(char for char in map(chr, font.face.charToGlyph) if char.isprintable())


CHARACTERS = {
    REGULAR: _register(REGULAR, io.BytesIO(pymupdf_fonts.myfont("notos"))),
    BOLD: _register(BOLD, io.BytesIO(pymupdf_fonts.myfont("notosbo"))),
    "Vera": _register("Vera", "Vera.ttf"),
    "VeraBold": _register("VeraBold", "VeraBd.ttf"),
}


def paragraph(text: str, style: ParagraphStyle) -> Paragraph:
    """Return the text as typed. A character that no font has is shown by its number, so that it cannot vanish."""
    lines = _lines(text)
    if any(map(_has_marks, lines)):
        # An accent with no ready-made letter, as in Ọ̀, is put in its place by HarfBuzz.
        style = style.clone(style.name, shaping=1)
    return Paragraph("<br/>".join("".join(_markup(char, style) for char in line) for line in lines), style)


def cell(text: str, style: ParagraphStyle, width: float) -> str | Paragraph:
    """Return what to put in a table that is set in `style`: if possible wrapped text, which is many times quicker."""
    lines = _lines(text)
    font = style.fontName
    size = style.fontSize
    if all(CHARACTERS[font].issuperset(line) and not _has_marks(line) for line in lines):
        wrapped = simpleSplit("\n".join(lines), font, size, width)
        # Only a paragraph can break a word that is wider than its column.
        if all(" " in line or pdfmetrics.stringWidth(line, font, size) <= width for line in wrapped):
            return "\n".join(wrapped)
    return paragraph(text, style)


def _lines(text: str) -> list[str]:
    """Return the text's lines with accents composed, arrows spelled out and every kind of space made plain."""
    composed = unicodedata.normalize("NFC", text).replace("→", "->")
    return [re.sub(r"\s", " ", line) for line in composed.splitlines()]


def _has_marks(line: str) -> bool:
    return not line.isascii() and any(unicodedata.category(char).startswith("M") for char in line)


def _markup(char: str, style: ParagraphStyle) -> str:
    """Return one character as paragraph markup, in the fallback font if need be, or else as its code point."""
    font = style.fontName
    if char in CHARACTERS[font]:
        return escape(char)
    if char in CHARACTERS[FALLBACKS[font]]:
        sign = f'<font name="{FALLBACKS[font]}">{char}</font>'
        # A word is shaped in the font of its first letter, so the sign must be a word by itself.
        return f" {sign} " if style.shaping else sign
    # A variant of an ordinary letter, such as a full-width Ａ.
    plain = unicodedata.normalize("NFKC", char)
    return plain if plain.isalpha() and CHARACTERS[font].issuperset(plain) else f"[U+{ord(char):04X}]"
