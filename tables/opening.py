"""Any file as sheets of text cells. Its first bytes tell its kind, since names often lie."""

import re
import zipfile
from pathlib import PurePosixPath

from common.errors import Refused
from tables.choices import Questions
from tables.formats import delimited
from tables.formats.documents.parts import as_choices, document_sheets, find_parts
from tables.formats.documents.text import is_policy_text, text_blocks
from tables.formats.documents.word import read_word
from tables.formats.encodings import readable_as
from tables.formats.maps import geodatabases, geojson, osm, shapefiles
from tables.formats.maps.features import ANY_MAP, MapSpec
from tables.formats.maps.kml import read_kml
from tables.formats.packages import COMPOUND_FILE, HAS_PASSWORD, related_parts
from tables.formats.safe_xml import refusing_damage
from tables.formats.spreadsheets import workbooks
from tables.limits import MAX_BYTES, MAX_TEXT_DOCUMENT_BYTES, check_size, open_zip
from tables.sheet import Sheet

ZIP = b"PK\x03\x04"
PICTURE = "This is a picture or a scan. Type or paste its table as text."
UNREAD = {
    b"{\\rtf": "This is an RTF document. In Word, choose Save As and Word Document (.docx).",
    b"\x00\x00\x27\x0a": "This is one part of a shapefile. Zip the .shp together with its .dbf and .prj.",
    b"\x1f\x8b": "This file is compressed with gzip. Unpack it first.",
    **dict.fromkeys((b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8"), PICTURE),
}
SINGLE_FILES = (".csv", ".tsv", ".txt", ".json", ".geojson", ".kml", ".gpkg", ".osm", ".pbf")
# With a comment or a Markdown fence above it, it is still JSON, and is refused as faulty JSON.
JSON_START = re.compile(r'((//|```).*\n)?[\[\x1e]?\s*\{\s*"')
DAMAGED_ARCHIVE = "The archive is damaged, or packed in an unusual way. Zip it again."


def open_sheets(content: bytes, questions: Questions, maps: MapSpec = ANY_MAP) -> list[Sheet]:
    """Return the sheets of a file of any format. Those that share a name are different readings of one text."""
    check_size(len(content))
    if content.startswith(ZIP):
        with refusing_damage(DAMAGED_ARCHIVE):
            return _read_zip(content, questions, maps)
    if content.startswith(COMPOUND_FILE):
        return workbooks.read_workbook(content)
    if re.match(rb"(\xef\xbb\xbf)?\s*%PDF", content[:1024]):
        from tables.formats.pdf.document import read_pdf

        return document_sheets(read_pdf(content, questions))
    return _read_text(content, questions, maps)


def _read_text(content: bytes, questions: Questions, maps: MapSpec) -> list[Sheet]:
    """Return the sheets of a file that is not a zip, an old workbook or a PDF: a map, a document or a plain table."""
    for mark, advice in UNREAD.items():
        if content.startswith(mark):
            raise Refused(advice)
    if content.startswith(geodatabases.SQLITE):
        return [geodatabases.read_geopackage(content, maps, questions)]
    if osm.PBF_START.match(content):
        return [osm.read_osm(content, maps, questions)]
    encoding = _declared_encoding(content) or delimited.choose_encoding(content, questions)
    start = content[:2000].decode(encoding, "ignore").lstrip("\ufeff \t\r\n")
    if JSON_START.match(start):
        return [geojson.read_geojson(content, encoding, questions, maps)]
    if start.startswith("<") and re.search(r"<(\w+:)?kml\b|opengis\.net/kml|<Placemark", start):
        return read_kml(content, encoding, questions)
    if start.startswith("<") and re.search(r"<osm\s", start):
        return [osm.read_osm(content, maps, questions)]
    if re.match(r"<(\?xml|!doctype|html|table)", start, re.IGNORECASE):
        raise Refused("This is a web page or XML. Open it in a spreadsheet or GIS, and save it as XLSX or GeoJSON.")
    whole = delimited.readings(content, encoding)
    text = content.decode(encoding).lstrip("\ufeff") if len(content) <= MAX_TEXT_DOCUMENT_BYTES else ""
    parts = find_parts(text_blocks(text)) if is_policy_text(text) else []
    return as_choices(parts, whole) if len(parts) > 1 else whole


def _declared_encoding(content: bytes) -> str:
    """Return the encoding that an XML file names, if its bytes can be read so."""
    declared = re.match(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""", content[:200])
    return readable_as(content, declared[1].decode()) if declared else ""


def _read_zip(content: bytes, questions: Questions, maps: MapSpec) -> list[Sheet]:
    """Return the sheets of a zip: a Word document, a workbook, a shapefile, a geodatabase, or one file among others."""
    archive = open_zip(content)
    # A Mac adds a hidden twin of each file.
    names = [name for name in archive.namelist() if not PurePosixPath(name).name.startswith(".")]
    main_part = related_parts(archive, "").get("officeDocument", "")
    if main_part.startswith("word/"):
        return document_sheets(read_word(archive, main_part, questions))
    if main_part.startswith("xl/") or _is_ods(archive):
        return workbooks.read_workbook(content)
    if any(name.lower().endswith(".shp") for name in names):
        return shapefiles.read_shapefiles(archive, names, questions, maps)
    if any(name.lower().endswith(".gdbtable") for name in names):
        return [geodatabases.read_geodatabase(archive, names, maps, questions)]
    inner = [name for name in names if name.lower().endswith(SINGLE_FILES)]
    if not inner:
        raise Refused("This zip holds no table or map that is read. Unpack it, or save it as XLSX, DOCX or CSV.")
    name = inner[0]
    if len(inner) > 1:
        name = questions.ask("file", "The zip holds several files. Which one?", [(member, member) for member in inner])
    check_size(archive.getinfo(name).file_size, max(MAX_BYTES, maps.most_bytes), "Unpacked, the file")
    return _read_text(archive.read(name), questions, maps)


def _is_ods(archive: zipfile.ZipFile) -> bool:
    """Return whether it is an OpenDocument spreadsheet. One with a password, or of another kind, is refused."""

    def start_of(name: str) -> bytes:
        if name not in archive.namelist():
            return b""
        with archive.open(name) as file:
            return file.read(100_000)

    if b"opendocument" not in (kind := start_of("mimetype")):
        return False
    if b"encryption-data" in start_of("META-INF/manifest.xml"):
        raise Refused(HAS_PASSWORD)
    if b"spreadsheet" not in kind:
        raise Refused("This is an OpenDocument file, but not a spreadsheet. Save it as a Word document (.docx).")
    return True
