"""Writing a known table in each format, and reading it back with no database."""

import csv
import io
import json
import zipfile
from dataclasses import dataclass, field
from xml.sax.saxutils import escape

import openpyxl
import shapefile
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

from common.errors import Refused
from runcards.imports.cards.columns import card_form
from tables.choices import ImportChoices, Questions
from tables.table import Table as ReadTable

CARDS = card_form(lambda name: False)
BODY = getSampleStyleSheet()["BodyText"]


@dataclass
class Grid:
    """A sheet to write. Rows and columns count from 0. In text, ~ starts and ends what is struck through."""

    rows: list
    # Each is its top, left, bottom and right.
    merges: list = field(default_factory=list)
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()
    is_hidden: bool = False
    name: str = "Cards"

    def cells(self):
        return [(r, c, value) for r, row in enumerate(self.rows) for c, value in enumerate(row) if value != ""]

    def merge_at(self, row, column):
        return next((m for m in self.merges if m[0] <= row <= m[2] and m[1] <= column <= m[3]), None)


def runs(text):
    """Split text at each ~, and return each part with whether it is struck through."""
    return [(part, bool(number % 2)) for number, part in enumerate(str(text).split("~")) if part]


def xlsx(*grids, is_1904=False):
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    if is_1904:
        book.epoch = CALENDAR_MAC_1904
    for grid in grids:
        sheet = book.create_sheet(grid.name)
        sheet.sheet_state = "hidden" if grid.is_hidden else "visible"
        for row, column, value in grid.cells():
            cell, parts = sheet.cell(row + 1, column + 1, value), runs(value)
            if len(parts) > 1:
                cell.value = CellRichText([TextBlock(InlineFont(strike=struck), part) for part, struck in parts])
            elif parts[0][1]:
                cell.value, cell.font = parts[0][0], Font(strike=True)
        for top, left, bottom, right in grid.merges:
            sheet.merge_cells(start_row=top + 1, start_column=left + 1, end_row=bottom + 1, end_column=right + 1)
        for row in grid.hidden_rows:
            sheet.row_dimensions[row + 1].hidden = True
        for column in grid.hidden_columns:
            sheet.column_dimensions[get_column_letter(column + 1)].hidden = True
    book.save(output)
    return output.getvalue()


def xls(*grids, is_1904=False):
    book, output = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = is_1904
    for grid in grids:
        sheet = book.add_sheet(grid.name, cell_overwrite_ok=True)
        sheet.visibility = int(grid.is_hidden)
        for top, left, bottom, right in grid.merges:
            sheet.merge(top, bottom, left, right)
        for row, column, value in grid.cells():
            if "~" in str(value):
                parts = [(part, xlwt.easyfont(f"struck_out {int(struck)}")) for part, struck in runs(value)]
                sheet.write_rich_text(row, column, parts)
            else:
                sheet.write(row, column, xlwt.Formula(value[1:]) if str(value).startswith("=") else value)
        for row in grid.hidden_rows:
            sheet.row(row).hidden = True
        for column in grid.hidden_columns:
            sheet.col(column).hidden = True
    book.save(output)
    return output.getvalue()


def ods(*grids, is_1904=False):
    def cell(grid, row, column, value):
        merge = grid.merge_at(row, column)
        if merge and merge[:2] != (row, column):
            return "<table:covered-table-cell/>"
        own = ""
        if merge:
            own = f' table:number-rows-spanned="{merge[2] - row + 1}"'
            own += f' table:number-columns-spanned="{merge[3] - column + 1}"'
        if str(value).startswith("="):
            return f'<table:table-cell table:formula="of:{value}"/>'
        if not isinstance(value, str):
            own += f' office:value-type="float" office:value="{value}"'
        spans = (f'<text:span text:style-name="{struck}">{escape(part)}</text:span>' for part, struck in runs(value))
        return f"<table:table-cell{own}><text:p>{''.join(spans)}</text:p></table:table-cell>"

    def shown(is_hidden):
        return f'table:visibility="{"collapse" if is_hidden else "visible"}"'

    def table(grid):
        columns = "".join(f"<table:table-column {shown(column in grid.hidden_columns)}/>" for column in range(9))
        rows = "".join(
            f"<table:table-row {shown(r in grid.hidden_rows)}>"
            f"{''.join(cell(grid, r, c, value) for c, value in enumerate(row))}"
            '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
            for r, row in enumerate(grid.rows)
        )
        rest = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
        style = "hidden" if grid.is_hidden else "shown"
        return f'<table:table table:name="{grid.name}" table:style-name="{style}">{columns}{rows}{rest}</table:table>'

    prefixes = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "style"))
    content = (
        f"<office:document-content {prefixes}><office:automatic-styles>"
        '<style:style style:name="True"><style:text-properties style:text-line-through-type="single"/></style:style>'
        '<style:style style:name="hidden"><style:table-properties table:display="false"/></style:style>'
        "</office:automatic-styles><office:body><office:spreadsheet>"
        f'<table:null-date table:date-value="{"1904-01-01" if is_1904 else "1899-12-30"}"/>'
        f"{''.join(map(table, grids))}</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def word_runs(text):
    return "".join(
        f'<w:r><w:rPr><w:strike w:val="{int(struck)}"/></w:rPr><w:t>{escape(part)}</w:t></w:r>'
        for part, struck in runs(text)
    ).replace("\t", "</w:t><w:tab/><w:t>")


def word_paragraph(text="", list_id=0, level=0, xml=""):
    numbering = f'<w:pPr><w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{list_id}"/></w:numPr></w:pPr>'
    return f"<w:p>{numbering if list_id else ''}{word_runs(text)}{xml}</w:p>"


def word_table(grid):
    def cell(row, column, value):
        top, left, bottom, right = grid.merge_at(row, column) or (row, column, row, column)
        if column != left:
            return ""
        down = f'<w:vMerge w:val="{"restart" if row == top else "continue"}"/>' if bottom > top else ""
        content = value if str(value).startswith("<w:p>") else word_paragraph(value)
        return f'<w:tc><w:tcPr><w:gridSpan w:val="{right - left + 1}"/>{down}</w:tcPr>{content}</w:tc>'

    rows = ("".join(cell(r, c, value) for c, value in enumerate(row)) for r, row in enumerate(grid.rows))
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in rows)}</w:tbl><w:p/>"


def docx(*body, lists=()):
    """Return a Word document. Each of `lists` is a number format and its text, and has an id from 1."""

    def links(**targets):
        listed = (f'<Relationship Id="{kind}" Type="urn:x/{kind}" Target="{name}"/>' for kind, name in targets.items())
        return f"<Relationships>{''.join(listed)}</Relationships>"

    numbering = "".join(
        f'<w:abstractNum w:abstractNumId="{number}"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="{style}"/>'
        f'<w:lvlText w:val="{text}"/></w:lvl></w:abstractNum>'
        f'<w:num w:numId="{number}"><w:abstractNumId w:val="{number}"/></w:num>'
        for number, (style, text) in enumerate(lists, 1)
    )
    parts = "".join(word_table(each) if isinstance(each, Grid) else each for each in body)
    return zipped(
        {
            "_rels/.rels": links(officeDocument="word/document.xml"),
            "word/_rels/document.xml.rels": links(numbering="numbering.xml"),
            "word/numbering.xml": f'<w:numbering xmlns:w="urn:w">{numbering}</w:numbering>',
            "word/document.xml": f'<w:document xmlns:w="urn:w"><w:body>{parts}</w:body></w:document>',
        }
    )


def pdf_table(grid, *, ruled=True, widths=None, style=(), repeats=1):
    def cell(value):
        parts = (f"<strike>{escape(part)}</strike>" if struck else escape(part) for part, struck in runs(value))
        return Paragraph("".join(parts).replace("\n", "<br/>"), BODY)

    spans = [("SPAN", (left, top), (right, bottom)) for top, left, bottom, right in grid.merges]
    lines = [("GRID", (0, 0), (-1, -1), 0.5, "black")] if ruled else []
    rows = [[cell(value) for value in row] for row in grid.rows]
    return Table(rows, widths, repeatRows=repeats, style=[*spans, *lines, *style])


def pdf(*story, height=792, **options):
    """Return a PDF in which every page has a header and a footer."""

    def furniture(canvas, document):
        canvas.drawString(72, height - 30, "Elm Park Fire Department")
        canvas.drawRightString(540, height - 30, "Order 12")
        canvas.drawCentredString(306, 25, f"Page {document.page}")

    def flowable(part):
        return pdf_table(part) if isinstance(part, Grid) else Paragraph(part, BODY) if isinstance(part, str) else part

    output = io.BytesIO()
    template = SimpleDocTemplate(output, pagesize=(612, height), invariant=True, **options)
    template.build(list(map(flowable, story)), onFirstPage=furniture, onLaterPages=furniture)
    return output.getvalue()


@dataclass
class Result:
    headings: tuple = ()
    rows: list = field(default_factory=list)
    skipped: list = field(default_factory=list)
    # The message for each refused row, and for the file under None.
    refused: dict = field(default_factory=dict)
    # The open questions, by key.
    asked: dict = field(default_factory=dict)


def read_back(content, answers=None, form=CARDS, **choices):
    """Read a table, and return its rows with whatever was skipped, refused or asked."""
    result, questions = Result(), Questions(answers)
    try:
        table = ReadTable(
            content.encode() if isinstance(content, str) else content, form, ImportChoices(**choices), questions
        )
        result.headings = table.layout.headings
        table.check_columns()
        for row in table.rows(lambda number, text, why: result.skipped.append(text)):
            try:
                row.check()
                result.rows.append([*row.cells, *[""] * (len(row.layout.headings) - len(row.cells))])
            except Refused as refusal:
                result.refused[row.number] = refusal.message
    except Refused as refusal:
        result.refused[None] = refusal.message
    result.asked = {question.key: question for question in questions.asked.values() if question.is_open}
    return result


def clean_rows(content, answers=None, **options):
    """Return the rows of a table that must have nothing refused."""
    result = read_back(content, answers, **options)
    assert result.refused == {}
    return result.rows


def refusal(content, answers=None, **options):
    """Return why the whole file was refused."""
    return read_back(content, answers, **options).refused[None]


def delimited(table, separator=",", **options):
    output = io.StringIO()
    csv.writer(output, delimiter=separator, **options).writerows(table)
    return output.getvalue()


def workbook(**sheets):
    """Return an XLSX file with a sheet for each keyword."""
    return xlsx(*(Grid(table, name=title) for title, table in sheets.items()))


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()


def geojson(*features, **more):
    listed = [{"type": "Feature", "properties": fields, "geometry": shape} for fields, shape in features]
    return json.dumps({"type": "FeatureCollection", "features": listed, **more})


def shapefile_zip(features, prj=None):
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        for name in features[0][0]:
            writer.field(name, "C")
        for fields, shape in features:
            writer.record(*fields.values())
            writer.point(*shape["coordinates"])
    files = {f"maps/layer.{ending}": part.getvalue() for ending, part in parts.items()}
    return zipped(files | ({"maps/layer.prj": prj} if prj else {}))
