"""A whole policy, as text, Word and PDF: its tables and lists are offered, and come in whole."""

import io

import pytest
from PIL import Image as Picture
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Image, PageBreak, Paragraph, Spacer

from runcards.imports.sites import SiteImporter
from runcards.imports.stations import StationImporter
from tests.support.imports import rows
from tests.support.table_writers import (
    BODY,
    Grid,
    clean_rows,
    docx,
    pdf,
    pdf_table,
    read_back,
    refusal,
    word_paragraph,
    word_runs,
    word_table,
    xlsx,
)

PROSE = "Every company officer is to read this order aloud at the start of each shift and keep a copy in the cab."
UNITS = ["Call type", "Units"]
CARDS = [[f"Fire in district {number}", f"{number % 4 + 1}E 1L"] for number in range(1, 41)]
SCHOOLS = [["Oak School", "12 Oak St"], ["Elm School", "500 Elm St"], ["Ash School", "7 Ash Ave"]]
TOWERS = ["Bank Tower – 1 Main St", "Mill Lofts, 90 River Rd"]
POLICY = [
    *("PURPOSE", PROSE, "ASSIGNMENTS", Grid([UNITS, *CARDS])),
    *("SCHOOLS", PROSE, Grid(SCHOOLS), "HIGH-RISES", TOWERS, PROSE),
]


def as_lines(parts):
    for part in parts:
        if isinstance(part, Grid):
            yield from ("\t".join(row) for row in part.rows)
        else:
            yield from [part] if isinstance(part, str) else (f"- {item}" for item in part)
        yield ""


def as_text(parts):
    """Broken into pages with a header and footer, as text copied from a PDF is."""
    lines = list(as_lines(parts))
    pages = [lines[start : start + 20] for start in range(0, len(lines), 20)]
    return "".join("\n".join(["Elm Park FD", "", *page, "", f"Page {n}", "", ""]) for n, page in enumerate(pages, 1))


def as_word(parts):
    def xml(part):
        if isinstance(part, list):
            return "".join(word_paragraph(item, list_id=1) for item in part)
        return word_paragraph(part) if isinstance(part, str) else part

    return docx(*map(xml, parts), lists=[("bullet", "\uf0b7")])


def as_pdf(parts, ruled):
    story = []
    for part in parts:
        if isinstance(part, list):
            story += [Paragraph(item, BODY, bulletText="•") for item in part]
        else:
            has_headings = isinstance(part, Grid) and part.rows[0] == UNITS
            story += [pdf_table(part, ruled=ruled, repeats=int(has_headings)) if isinstance(part, Grid) else part]
        story.append(Spacer(1, 12))
    return pdf(*story, height=500)


every_form = pytest.mark.parametrize(
    "write",
    [
        as_text,
        as_word,
        lambda parts: docx(*map(word_paragraph, as_lines(parts))),
        lambda parts: as_pdf(parts, ruled=True),
        lambda parts: as_pdf(parts, ruled=False),
    ],
    ids=["text", "Word", "Word with tabs", "ruled PDF", "unruled PDF"],
)


@every_form
def test_each_table_and_list_is_offered_and_comes_in_whole(write):
    content = write(POLICY)
    options = dict(read_back(content).asked["table"].options)
    assert sorted(options) == ["1", "2", "3", "all"]
    assert "under “ASSIGNMENTS”: Call type | Units" in options["1"]
    assert "3 rows, under “SCHOOLS”" in options["2"]
    assert "2 items, under “HIGH-RISES”: Bank Tower" in options["3"]
    assert clean_rows(content, {"table": "1"}) == CARDS
    assert clean_rows(content, {"table": "2"}, form=SiteImporter.form) == SCHOOLS
    towers = clean_rows(content, {"table": "3"}, form=SiteImporter.form)
    assert towers == [["Bank Tower", "1 Main St"], ["Mill Lofts", "90 River Rd"]]


def test_a_pdfs_table_is_described_by_its_pages():
    assert "pages 1 to 3" in dict(read_back(as_pdf(POLICY, ruled=True)).asked["table"].options)["1"]


@every_form
def test_lists_under_an_assignment_are_run_cards(elm, write):
    sections = ["STILL ALARM", "Assignment: 1 Engine", ["Car Fire – No exposures", "Trash Fire"]]
    sections += ["BOX ALARM", "Assignment: 2 Engines & 1 Ladder", ["Barn Fire"]]
    content = write([PROSE, PROSE, *sections])
    options = read_back(content).asked["table"].options
    every_item = next(value for value, label in options if label.startswith("The items of all 2 sections"))
    found = rows(elm, "cards", content, answers={"table": every_item})
    assert [row["subject"] for row in found] == ["Car Fire", "Trash Fire", "Barn Fire"]
    assert found[2]["detail"] == "2 engines and 1 ladder"


def test_a_document_with_one_table_needs_no_answer_and_shows_where_reading_stopped():
    result = read_back(docx(word_paragraph(PROSE), Grid([UNITS, *CARDS]), word_paragraph("By order of the chief")))
    assert result.rows == CARDS
    assert result.skipped == ["By order of the chief"]


def test_an_export_with_long_notes_is_not_a_document():
    note = f"{PROSE}\n- one\n- two\n{PROSE}\n- three\n- four\n{PROSE}"
    for separator in ",\t":
        text = f'Call type{separator}Units{separator}Note\nBarn Fire{separator}1E{separator}"{note}"\n'
        assert clean_rows(text) == [["Barn Fire", "1E", note]]


def test_columns_typed_with_spaces_keep_their_blank_cells():
    lines = ["Call type    Engines  Ladders", "Barn Fire    3        1", "Lift Assist           1"]
    assert clean_rows(docx(*map(word_paragraph, lines)))[1] == ["Lift Assist", "", "1"]


def test_tracked_changes_are_asked_about():
    changed = f"<w:del>{word_runs('2E').replace('w:t>', 'w:delText>')}</w:del><w:ins>{word_runs('3E')}</w:ins>"
    table = word_table(Grid([UNITS, ["Barn Fire", word_paragraph(xml=changed)], ["Silo Fire", "1E"]]))
    head, _, tail = table.rpartition("<w:tr>")
    content = docx(f"{head}<w:tr><w:trPr><w:del/></w:trPr>{tail}")
    assert list(read_back(content).asked) == ["tracked changes"]
    assert clean_rows(content, {"tracked changes": "accept"}) == [["Barn Fire", "3E"]]
    assert clean_rows(content, {"tracked changes": "reject"}) == [["Barn Fire", "2E"], ["Silo Fire", "1E"]]


def test_words_automatic_numbers_are_values_only_where_they_stand_alone():
    lists = [("decimal", "%1."), ("ordinal", "%1 alarm:")]
    stations = [["Station", "Name"], *([word_paragraph(list_id=1), name] for name in ("North", "South"))]
    assert clean_rows(docx(Grid(stations), lists=lists), form=StationImporter.form) == [["1", "North"], ["2", "South"]]
    for list_id, expected in ((1, "Engine\nLadder"), (2, "1st alarm: Engine\n2nd alarm: Ladder")):
        cell = word_paragraph("Engine", list_id) + word_paragraph("Ladder", list_id)
        assert clean_rows(docx(Grid([UNITS, ["Barn Fire", cell]]), lists=lists)) == [["Barn Fire", expected]]


def test_a_raised_digit_is_not_part_of_a_count():
    raised = '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>1</w:t></w:r>'
    assert clean_rows(docx(Grid([UNITS, ["Barn Fire", word_paragraph("3", xml=raised)]]))) == [["Barn Fire", "3¹"]]
    table = pdf_table(Grid([UNITS, ["Barn Fire", ""]]))
    table._cellvalues[1][1] = Paragraph("3<super>1</super>", BODY)
    assert clean_rows(pdf(table)) == [["Barn Fire", "3¹"]]


def test_a_ruled_cell_keeps_its_own_line_breaks_but_not_those_of_wrapping():
    table = [
        UNITS,
        ["Barn Fire", "2 Engines, 1 Ladder, 1 Rescue and 1 Chief"],
        ["Silo Fire", "E1\nL1"],
        ["Car Fire", "1E"],
    ]
    assert clean_rows(pdf(pdf_table(Grid(table), widths=[100, 85]))) == table[1:]


def test_a_table_with_no_lines_between_its_rows_is_not_read_as_one_row():
    style = [("LINEBEFORE", (0, 0), (-1, -1), 1, "black"), ("LINEBELOW", (0, 0), (-1, 0), 1, "black")]
    content = pdf(
        pdf_table(Grid([UNITS, *CARDS[:3]]), ruled=False, style=[*style, ("BOX", (0, 0), (-1, -1), 1, "black")])
    )
    assert list(read_back(content).asked) == ["wrapped lines"]
    assert clean_rows(content, {"wrapped lines": "separate"}) == CARDS[:3]


def drawn(draw):
    output = io.BytesIO()
    canvas = Canvas(output)
    draw(canvas)
    canvas.save()
    return output.getvalue()


def typed(canvas, lines, mode=0):
    for number, cells in enumerate(lines):
        for x, cell in zip((72, 220), cells, strict=True):
            canvas.drawString(x, 500 - 14 * number, cell, mode=mode)


def test_evenly_spaced_lines_that_may_be_one_row_are_asked_about():
    content = drawn(lambda canvas: typed(canvas, [UNITS, ["Fire in a barn or other", "3E"], ["farm building", ""]]))
    assert "3 (“farm building”)" in read_back(content).asked["wrapped lines"].text
    assert clean_rows(content, {"wrapped lines": "join"}) == [["Fire in a barn or other farm building", "3E"]]


def test_a_sideways_page_with_a_watermark_is_read():
    def draw(canvas):
        canvas.translate(600, 0)
        canvas.rotate(90)
        typed(canvas, [UNITS, *CARDS[:5]])
        canvas.rotate(45)
        canvas.drawString(400, 230, "DRAFT")

    assert clean_rows(drawn(draw)) == CARDS[:5]


def scan(width=400, height=500):
    output = io.BytesIO()
    Picture.new("L", (20, 20), 200).save(output, "PNG")
    return Image(io.BytesIO(output.getvalue()), width, height)


def test_a_scan_is_refused_and_scanned_pages_are_asked_about():
    assert "is a scan" in refusal(drawn(lambda canvas: scan().drawOn(canvas, 0, 0)))
    assert "is a scan" in refusal(pdf(scan(), PageBreak(), scan()))
    table = Grid([UNITS, *CARDS[:3]])
    content = pdf(table, PageBreak(), scan())
    assert "on page 2." in read_back(content).asked["scanned pages"].text
    assert clean_rows(content, {"scanned pages": "leave out"}) == CARDS[:3]
    assert clean_rows(pdf(scan(60, 60), table)) == CARDS[:3]


def test_text_that_a_machine_recognised_is_read_only_if_the_user_says_so():
    content = drawn(lambda canvas: (scan().drawOn(canvas, 0, 100), typed(canvas, [UNITS, *CARDS[:3]], mode=3)))
    assert "is a scan on page 1" in refusal(content)
    assert clean_rows(content, {"recognised text": "read"}) == CARDS[:3]


def test_a_word_document_of_pictures_is_a_scan():
    drawing = '<w:r><w:drawing><inline><extent cx="5000000" cy="7000000"/><blip/></inline></w:drawing></w:r>'
    assert "is a scan" in refusal(docx(word_paragraph(xml=drawing)))
    assert list(read_back(docx(Grid([UNITS, *CARDS]), word_paragraph(xml=drawing))).asked) == ["pictures"]


BOX_CARD = [
    ["BOX ALARM TYPE:", "BOX ALARM #", "LOCATION OR AREA:"],
    ["Barn Fire", "100", "Entire town"],
    ["ALARM LEVEL", "ENGINES", "LADDERS"],
    ["Still", "E1", "L1"],
    ["Box", "E2", ""],
]


@pytest.mark.parametrize("write", [lambda grid: as_text([grid]).replace("Page 1", ""), xlsx, docx, pdf])
def test_a_printed_box_card_is_read_in_any_format(elm, write):
    found = rows(elm, "cards", write(Grid(BOX_CARD)))
    assert [row["subject"] for row in found] == ["Barn Fire", "Barn Fire, alarm 2"]
    assert found[0]["detail"].startswith("Engine 1 and Ladder 1")


@every_form
@pytest.mark.parametrize(
    "parts",
    [
        ["Car fire: 1 Engine", "Barn fire: 2 Engines, 1 Ladder"],
        ["Car fire:", ["1- Engine"], "Barn fire:", ["2- Engines", "1- Ladder"]],
        ["1. Car fire", ["1 Engine"], "2. Barn fire", ["2 Engines", "1 Ladder"]],
    ],
)
def test_a_list_of_run_cards_is_read_in_any_format(elm, write, parts):
    content = write([PROSE, *parts, PROSE, Grid(SCHOOLS)])
    found = rows(elm, "cards", content, answers={"table": "1"})
    assert {row["subject"]: row["detail"] for row in found} == {
        "Car fire": "1 engine",
        "Barn fire": "2 engines and 1 ladder",
    }


@pytest.mark.parametrize("alignment", ["TOP", "MIDDLE", "BOTTOM"])
def test_a_merged_cell_in_a_table_with_no_lines_is_not_taken_for_a_blank(alignment):
    table = [["Zone", *UNITS], ["North", "Barn Fire", "3E"], ["", "Silo Fire", "2E"], ["South", "Car Fire", "1E"]]
    style = [("VALIGN", (0, 0), (-1, -1), alignment)]
    result = read_back(pdf(pdf_table(Grid(table, [(1, 0, 2, 0)]), ruled=False, style=style)))
    assert "merged cell" in " ".join(result.refused.values())


def test_a_list_of_addresses_is_a_list_of_sites():
    content = as_word(["HIGH-RISES", ["1 Main St – Bank Tower", "90 River Rd"]])
    assert clean_rows(content, form=SiteImporter.form) == [["1 Main St", "Bank Tower"], ["90 River Rd", ""]]


def test_rows_with_no_upright_lines_keep_the_columns_of_those_that_have_them():
    style = [("LINEBELOW", (0, 0), (-1, -1), 1, "black"), ("BOX", (0, 0), (-1, -1), 1, "black")]
    table = pdf_table(Grid([UNITS, *CARDS[:3]]), ruled=False, style=[*style, ("GRID", (0, 1), (-1, 1), 1, "black")])
    assert clean_rows(pdf(table)) == CARDS[:3]
