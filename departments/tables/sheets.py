"""Any file as sheets of text cells. Its first bytes tell its kind, since names often lie."""

import re
import zipfile
import zlib
from pathlib import PurePosixPath

from departments.errors import Refused
from departments.tables import delimited, geojson, shapefiles, workbooks
from departments.tables.choices import Questions
from departments.tables.limits import MOST_BYTES, check_size, open_zip
from departments.tables.sheet import Sheet

UNREAD = {
    b"\xd0\xcf\x11\xe0": "This is an old Excel or Word file, or one with a password. Save it as XLSX or CSV.",
    b"%PDF": "This is a PDF. Copy its table and paste the text, or save it as XLSX or CSV.",
    b"\x00\x00\x27\x0a": "This is one part of a shapefile. Zip the .shp together with its .dbf and .prj.",
    b"\x1f\x8b": "This file is compressed with gzip. Unpack it first.",
    b"\x89PNG": "This is a picture. Type or paste its table as text.",
    b"\xff\xd8\xff": "This is a picture. Type or paste its table as text.",
}
SINGLE_FILES = (".csv", ".tsv", ".txt", ".json", ".geojson")


def open_sheets(content: bytes, questions: Questions) -> list[Sheet]:
    """Sheets that share a name are other readings of the same text."""
    check_size(len(content))
    if content.startswith(b"PK\x03\x04"):
        try:
            return _unpacked(content, questions)
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
            raise Refused("The archive is damaged, or packed in an unusual way. Zip it again.") from error
    return _of_text(content, questions)


def _of_text(content: bytes, questions: Questions) -> list[Sheet]:
    for mark, advice in UNREAD.items():
        if content.startswith(mark):
            raise Refused(advice)
    encoding = delimited.choose_encoding(content, questions)
    start = content[:2000].decode(encoding, "ignore").lstrip("\ufeff \t\r\n")
    if re.match(r'\[?\s*\{\s*"', start):
        return [geojson.read_geojson(content, encoding, questions)]
    if re.match(r"<(\?xml|!doctype|html|table|kml)", start, re.IGNORECASE):
        raise Refused("This is a web page or XML. Open it in a spreadsheet or GIS, and save it as XLSX or GeoJSON.")
    return delimited.readings(content, encoding)


def _unpacked(content: bytes, questions: Questions) -> list[Sheet]:
    archive = open_zip(content)
    # A Mac adds a hidden twin of each file.
    names = [name for name in archive.namelist() if not PurePosixPath(name).name.startswith(".")]
    if "[Content_Types].xml" in names and any(name.startswith("xl/") for name in names):
        return workbooks.read_workbook(content)
    if any(name.lower().endswith(".shp") for name in names):
        return shapefiles.read_shapefiles(archive, names, questions)
    if len(inner := [name for name in names if name.lower().endswith(SINGLE_FILES)]) == 1:
        check_size(archive.getinfo(inner[0]).file_size, MOST_BYTES, "Unpacked, the file")
        return _of_text(archive.read(inner[0]), questions)
    raise Refused("This is not an XLSX workbook, a zipped shapefile or a zip of one table. Save it as XLSX or CSV.")
