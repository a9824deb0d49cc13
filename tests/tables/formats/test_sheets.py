"""A workbook or a document's table is read as it shows, in every format."""

import io
import struct
import zipfile
from datetime import datetime

import pytest
from xlwt.CompoundDoc import XlsDoc

from incidents.history.columns import EXPORT
from tests.support.imports import problems, rows
from tests.support.table_writers import Grid, clean_rows, docx, ods, pdf, read_back, refusal, xls, xlsx, zipped

workbooks = pytest.mark.parametrize("write", [xlsx, xls, ods])
every_format = pytest.mark.parametrize("write", [xlsx, xls, ods, docx, pdf])
COUNTS = ["Call type", "Engines", "Ladders"]
UNITS = ["Call type", "Units"]
BARN = ["Barn Fire", "3E 1L"]


def edited(content, name, old, new):
    archive = zipfile.ZipFile(io.BytesIO(content))
    files = {each: archive.read(each).decode() for each in archive.namelist()}
    assert old in files[name]
    return zipped(files | {name: files[name].replace(old, new)})


def with_rows(xml):
    return edited(xlsx(Grid([UNITS, BARN])), "xl/worksheets/sheet1.xml", "</sheetData>", f"{xml}</sheetData>")


@every_format
def test_a_cell_merged_down_holds_for_each_of_its_rows(write):
    table = [COUNTS, ["Barn Fire", 3, 1], ["Silo Fire", "", 2], ["Shed Fire", 1, ""], ["Car Fire", "", 1]]
    assert clean_rows(write(Grid(table, [(1, 1, 2, 1)]))) == [
        ["Barn Fire", "3", "1"],
        ["Silo Fire", "3", "2"],
        ["Shed Fire", "1", ""],
        ["Car Fire", "", "1"],
    ]


def test_merged_stations_and_counts_reach_the_import(elm):
    units = Grid([["Station", "Unit", "Type"], [2, "E91", "Engine"], ["", "L91", "Ladder"]], [(1, 0, 2, 0)])
    assert ["at station 2" in row["detail"] for row in rows(elm, "units", xlsx(units))] == [True, True]
    cards = Grid([COUNTS, ["Barn Fire", 3, 1], ["Silo Fire", "", 2]], [(1, 1, 2, 1)])
    assert rows(elm, "cards", xlsx(cards))[1]["detail"] == "3 engines and 2 ladders"


@every_format
def test_a_merged_title_and_headings_in_two_rows(write):
    table = [
        ["Run cards 2026", "", ""],
        ["Call type", "Apparatus", ""],
        ["", "Engines", "Ladders"],
        ["Barn Fire", 3, 1],
    ]
    result = read_back(write(Grid(table, [(0, 0, 0, 2), (1, 0, 2, 0), (1, 1, 1, 2)])))
    assert result.headings == tuple(COUNTS)
    assert result.rows == [["Barn Fire", "3", "1"]]


@every_format
def test_the_engines_of_two_alarms_are_not_taken_for_one_alarms(write):
    table = [["Call type", "1st", "", "2nd", ""], ["", *COUNTS[1:], *COUNTS[1:]], ["Barn Fire", 3, 1, 2, 1]]
    result = read_back(write(Grid(table, [(0, 0, 1, 0), (0, 1, 0, 2), (0, 3, 0, 4)])))
    assert result.headings == ("Call type", "1st Engines", "1st Ladders", "2nd Engines", "2nd Ladders")


@every_format
def test_a_heading_merged_across_names_every_column_under_it(write):
    result = read_back(write(Grid([[*UNITS, ""], ["Barn Fire", "3E", "1L"]], [(0, 1, 0, 2)])))
    assert result.headings == ("Call type", "Units", "Units (column 3)")
    alike = Grid([[*UNITS, ""], [*BARN, ""]], [(0, 1, 0, 2), (1, 1, 1, 2)])
    assert clean_rows(write(alike))[0][:2] == BARN


@every_format
def test_a_cell_merged_across_columns_is_asked_about_and_a_banner_is_refused(write):
    table = [COUNTS, ["Barn Fire", 2, ""], ["North district", "", ""], ["Shed Fire", 1, 1]]
    content, key = write(Grid(table, [(1, 1, 1, 2), (2, 0, 2, 2)])), "merged Engines and Ladders"
    assert list(read_back(content).asked) == [key]
    assert read_back(content, {key: "first"}).rows[0] == ["Barn Fire", "2", ""]
    result = read_back(content, {key: "each"})
    assert result.rows == [["Barn Fire", "2", "2"], ["Shed Fire", "1", "1"]]
    assert "merged across the table" in result.refused[3]


@every_format
def test_struck_rows_and_words_are_asked_about(write):
    content = write(Grid([UNITS, ["Barn Fire", "~2E~ 3E 1L"], ["~Silo Fire~", "1E"], ["Shed Fire", "1E"]]))
    asked = read_back(content).asked
    assert "3 (“Silo Fire 1E”)" in asked["struck rows"].text
    assert "2 (“2E 3E 1L”)" in asked["struck text"].text
    result = read_back(content, {"struck rows": "leave out", "struck text": "leave out"})
    assert result.rows == [BARN, ["Shed Fire", "1E"]]
    assert "Silo Fire 1E" in result.skipped
    kept = clean_rows(content, {"struck rows": "import", "struck text": "import"})
    assert kept[:2] == [["Barn Fire", "2E 3E 1L"], ["Silo Fire", "1E"]]


@workbooks
def test_hidden_rows_and_columns_are_asked_about(write):
    table = [COUNTS, ["Barn Fire", 3, 1], ["Silo Fire", 2, 2]]
    content = write(Grid(table, hidden_rows=(2, 7), hidden_columns=(1, 6)))
    asked = read_back(content).asked
    assert "out: 3 (“Silo Fire 2 2”)." in asked["hidden rows"].text
    assert "hidden: B (“Engines”)." in asked["hidden columns"].text
    assert clean_rows(content, {"hidden rows": "leave out", "hidden columns": "import"}) == [["Barn Fire", "3", "1"]]
    assert clean_rows(content, {"hidden rows": "import", "hidden columns": "leave out"})[1] == ["Silo Fire", "", "2"]


@workbooks
def test_a_hidden_sheet_that_fits_is_asked_about(write):
    old = Grid([UNITS, ["Silo Fire", "1E"]], name="Old", is_hidden=True)
    for shown in (Grid([UNITS, BARN]), Grid([["Read me"]])):
        assert ("Old", "Old (hidden)") in read_back(write(shown, old)).asked["sheet"].options
    assert clean_rows(write(Grid([UNITS, BARN]), Grid([["Hot"], ["Cold"]], name="Lists", is_hidden=True))) == [BARN]


@workbooks
def test_a_formula_with_no_saved_value_is_refused_by_row_and_can_be_corrected(write):
    content = write(Grid([COUNTS, ["Barn Fire", 3, 1], ["Silo Fire", "=1+3", 2]]))
    assert "“Engines” is a formula with no saved value" in read_back(content).refused[3]
    assert clean_rows(content, corrections={"3": {"Engines": "4"}})[1] == ["Silo Fire", "4", "2"]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ('<c t="e"><f>A9</f><v>#REF!</v></c>', "#REF!"),
        ('<c t="e"><f>NA()</f><v>#N/A</v></c>', "#N/A"),
        # A library's stand-in for a result.
        ("<c><f>1+3</f><v>0</v></c>", "no saved value"),
    ],
)
def test_a_formula_that_failed_is_refused_by_row(cell, cause):
    assert cause in read_back(with_rows(f'<row><c t="str"><v>Silo Fire</v></c>{cell}</row>')).refused[3]


def test_a_formula_with_a_saved_value_gives_it():
    row = '<row><c t="str"><f>A9</f><v>Silo Fire</v></c><c><f>0.1*30</f><v>2.9999999999999996</v></c></row>'
    assert clean_rows(with_rows(row))[1] == ["Silo Fire", "3"]


@workbooks
@pytest.mark.parametrize(("is_1904", "serial"), [(True, 44633), (False, 46095)])
def test_a_bare_serial_number_is_in_the_workbooks_date_system(elm, write, is_1904, serial):
    table = [["Incident", "Call type", "Units", "Time"], [44633, "Alarm", "E1", serial + 0.395833]]
    (row,) = rows(elm, "history", write(Grid(table), is_1904=is_1904))
    assert row["subject"] == "44633"
    assert "2026-03-14 09:30:00" in row["detail"]


@pytest.mark.parametrize("is_1904", [True, False])
def test_a_formatted_date_is_the_same_in_both_systems(is_1904):
    table = [["Call type", "Units", "Time"], ["Alarm", "E1", datetime(2026, 3, 14, 9, 30)]]  # noqa: DTZ001
    assert clean_rows(xlsx(Grid(table), is_1904=is_1904), form=EXPORT)[0][2] == "2026-03-14 09:30:00"


def test_small_files_that_describe_huge_sheets_are_read_or_refused():
    assert "row numbered 2,000,000,000" in refusal(with_rows('<row r="2000000000"><c><v>1</v></c></row>'))
    styled = "".join(f'<row r="{number}"><c r="XFD{number}" s="0"/></row>' for number in range(3, 5000))
    assert clean_rows(with_rows(styled)) == [BARN]
    merge = '</sheetData><mergeCells><mergeCell ref="A3:XFD1048576"/></mergeCells>'
    assert clean_rows(edited(with_rows(""), "xl/worksheets/sheet1.xml", "</sheetData>", merge)) == [BARN]
    repeated = '<table:table-row table:number-rows-repeated="2000000000" table:visibility'
    assert "may have 2,000,000 cells" in refusal(
        edited(ods(Grid([UNITS])), "content.xml", "<table:table-row table:visibility", repeated)
    )


def test_xml_with_entities_is_refused():
    doctype = '<!DOCTYPE x [<!ENTITY a "aaaa">]>'
    for content in (
        edited(with_rows(""), "xl/worksheets/sheet1.xml", "<worksheet", f"{doctype}<worksheet"),
        edited(ods(Grid([UNITS])), "content.xml", "<office:document-content ", f"{doctype}<office:document-content "),
        edited(docx(Grid([UNITS])), "word/document.xml", "<w:document ", f"{doctype}<w:document "),
        f'<?xml version="1.0"?>{doctype}<kml>&a;</kml>',
    ):
        assert "DOCTYPE" in refusal(content)


def compound_file(stream_name, stream=b"\0" * 5000):
    output = io.BytesIO()
    XlsDoc().save(output, stream)
    content, name = output.getvalue(), f"{stream_name}\0".encode("utf-16-le")
    start = content.index("Workbook".encode("utf-16-le"))
    return content[:start] + name.ljust(64, b"\0") + len(name).to_bytes(2, "little") + content[start + 66 :]


def test_files_with_a_password_and_old_word_files_are_refused_as_such(department):
    start_of_book = bytes.fromhex("0908100000060500") + bytes(12)
    manifest = {"META-INF/manifest.xml": "<manifest:encryption-data/>", "content.xml": b"\x93\x01"}
    for content in (
        compound_file("EncryptedPackage"),
        compound_file("Workbook", start_of_book + bytes.fromhex("2f000600000001020304")),
        zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"} | manifest),
        pdf(Grid([UNITS, BARN]), encrypt="secret"),
    ):
        assert "has a password" in problems(department, "cards", content)
    assert "Save As and Word Document (.docx)" in refusal(compound_file("WordDocument"))


def test_an_xls_whose_sectors_run_in_a_circle_is_refused():
    content = bytearray(compound_file("Workbook"))
    entry = content.index("Workbook".encode("utf-16-le"))
    # A stream this small is kept in short sectors. Their table is now its last sector, which is all zeros.
    struct.pack_into("<ii", content, entry + 116, 0, 100)
    struct.pack_into("<ii", content, entry - 128 + 116, -2, 512)
    struct.pack_into("<ii", content, 60, 15, 1)
    assert "damaged" in refusal(bytes(content))
