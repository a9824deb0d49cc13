import io
import unicodedata

import pypdfium2
import pytest
from django.utils import timezone
from pypdf import PdfReader

from runcards.exports.files import export
from runcards.exports.parts import Book, Chapter, Grid
from runcards.exports.pdf import MARGIN, as_pdf
from tests.support.department_files import CEDAR, load

NAME = "Nguyễn Kūhiō Ἀθῆναι Їжак"
BLOCKS = {
    "Latin, with Extended-A, -B and IPA": (0x41, 0x2AF),
    "Modifier letters, such as the ʻokina": (0x2B0, 0x2FF),
    "Greek, before the Coptic letters": (0x370, 0x3E1),
    "Greek, after them": (0x3F0, 0x3FF),
    "Cyrillic and its supplement": (0x400, 0x52F),
    "Latin Extended Additional and Greek Extended": (0x1E00, 0x1FFF),
    "Latin Extended-C": (0x2C60, 0x2C7F),
    "Cyrillic Extended-B": (0xA640, 0xA69F),
}


def printed(title, *rows):
    """Return a PDF of one table, whose title is bold."""
    return as_pdf(Book("", "", "", "", "", [Chapter("Sites", grids=[Grid(title, [("", 1), ("", 1)], rows)])]))


def words_in(pdf):
    return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split()


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_a_name_is_printed_in_the_title_the_lists_and_the_cad_down_sheets(db, form):
    department = load(CEDAR.replace("Mary’s School", NAME).replace("Engine 2", NAME))
    department.name = unicodedata.normalize(form, NAME)
    department.save()
    text = " ".join(words_in(export(department.revisions.get(), "book.pdf", timezone.now())))
    for wanted in (f"{NAME} Response policy", f"{NAME} · ", f"100 N Main St St. {NAME}", f"Station 2 {NAME} (E2)"):
        assert wanted in text


@pytest.mark.parametrize("block", BLOCKS)
def test_every_letter_is_printed_plain_and_bold_whether_composed_or_not(block):
    first, last = BLOCKS[block]
    letters = [unicodedata.normalize("NFC", each) for each in map(chr, range(first, last + 1)) if each.isalpha()]
    typed = " ".join(letters)
    decomposed = unicodedata.normalize("NFD", typed)
    assert words_in(printed(decomposed, [typed, decomposed])) == ["Sites", *letters * 3, "·", "Page", "1"]


def test_an_accent_with_no_ready_made_letter_is_raised_above_a_capital():
    text = pypdfium2.PdfDocument(printed("", ["Ọ̀", ""]))[0].get_textpage()
    place = text.get_text_range().index("Ọ")
    letter_top, accent_bottom = text.get_charbox(place)[3], text.get_charbox(place + 1)[1]
    assert accent_bottom > letter_top


def test_signs_are_printed_and_what_no_font_has_is_shown_by_its_number():
    assert words_in(printed("", ["≥5 Ａ 北 🔥", "x́≤"]))[1:5] == ["≥5", "A", "[U+5317]", "[U+1F525]"]
    assert "≤" in words_in(printed("x́≤", ["", ""]))


def test_no_row_of_a_long_table_is_lost_and_no_text_runs_off_the_page():
    rows = [[f"site{number}", "note " * (1500 if number == 7 else 1)] for number in range(900)]
    pdf = printed("", *rows)
    words = words_in(pdf)
    assert [word for word in words if word.startswith("site")] == [site for site, _ in rows]
    assert words.count("note") == 899 + 1500
    for page in pypdfium2.PdfDocument(pdf):
        assert "note" not in page.get_textpage().get_text_bounded(bottom=-1000, top=MARGIN)
