"""A workbook of any format, as sheets."""

from common.errors import Refused
from tables.formats.packages import COMPOUND_FILE, DAMAGED_WORKBOOK, related_parts, workbook_stream
from tables.formats.safe_xml import refusing_damage
from tables.formats.spreadsheets.ods import read_ods
from tables.formats.spreadsheets.xlsx import read_xlsx
from tables.limits import open_zip
from tables.sheet import Sheet


def read_workbook(content: bytes) -> list[Sheet]:
    """Return every sheet of an XLSX, XLS or ODS file, hidden ones too."""
    if content.startswith(COMPOUND_FILE):
        from tables.formats.spreadsheets.xls import read_xls

        return read_xls(workbook_stream(content))
    archive = open_zip(content)
    if "content.xml" in archive.namelist():
        return read_ods(archive)
    with refusing_damage(DAMAGED_WORKBOOK):
        part = related_parts(archive, "")["officeDocument"]
    if part.endswith(".bin"):
        raise Refused("This is a binary workbook (.xlsb). Save it as XLSX.")
    return read_xlsx(archive, part)
